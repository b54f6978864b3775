// What the tap adds to a status round trip on loopback. docs/performance.md explains the figures.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const ROUNDS = 2000;
const LIMIT_MS = 2;
const REQUEST = Buffer.of(0x10, 0x04, 0x01);
/** In a process of its own, as a printer would be. */
const PRINTER = `
  require('node:net')
    .createServer({ noDelay: true }, (socket) => socket.on('data', () => socket.write('\\x12')).on('error', () => {}))
    .listen(0, '127.0.0.1', function () { console.error('listening on 127.0.0.1:' + this.address().port); });`;

const folder = mkdtempSync(join(tmpdir(), 'escpos-bench-'));
const env = { ...process.env, ESCPOS_INSPECT_TAPS: folder };
const children: ChildProcess[] = [];

async function serve(args: string[], isRead = true): Promise<number> {
  const child = spawn(process.execPath, args, { env });
  children.push(child);
  if (isRead) child.stdout.resume();
  const [said] = await once(child.stderr, 'data');
  const port = /listening on 127\.0\.0\.1:(\d+)/.exec(String(said))?.[1];
  if (!port) throw new Error(`it did not start: ${said}`);
  return Number(port);
}

async function roundTrip(socket: Socket): Promise<number> {
  const start = performance.now();
  socket.write(REQUEST);
  await once(socket, 'data');
  return performance.now() - start;
}

const percentile = (times: number[], share: number) =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * share)];

try {
  const printer = await serve(['-e', PRINTER]);
  const tap = ['bin/escpos-inspect.js', 'tap', '--listen', '0', '--to', `127.0.0.1:${printer}`];
  const ports = {
    direct: printer,
    'tap, listing': await serve(tap),
    'tap, JSON and recording': await serve([...tap, '--json', '--record', join(folder, 'tap.pcapng')]),
    'tap, output blocked': await serve([...tap, '--json'], false),
  };
  const routes = Object.entries(ports).map(([name, port]) => ({
    name,
    socket: connect({ port, host: '127.0.0.1', noDelay: true }),
    times: [] as number[],
  }));
  // The routes take turns, so that a busy spell slows them alike. The pause lets each fall asleep, as between polls.
  for (let round = 0; round < ROUNDS; round++) {
    for (const { socket, times } of routes) {
      await sleep(1);
      times.push(await roundTrip(socket));
    }
  }
  const direct = percentile(routes[0].times, 0.5);
  for (const { name, socket, times } of routes) {
    socket.destroy();
    const [median, slow] = [percentile(times, 0.5), percentile(times, 0.99)];
    const added = name === 'direct' ? '' : `, ${(median - direct).toFixed(2)} ms added`;
    console.log(`${name}: median ${median.toFixed(2)} ms${added}, 99th percentile ${slow.toFixed(2)} ms`);
    if (median - direct >= LIMIT_MS) process.exitCode = 1;
  }
} finally {
  // A tap outlives its display, so killing the children would not end it.
  spawnSync(process.execPath, ['bin/escpos-inspect.js', 'tap', '--stop', 'all'], { env });
  await Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
