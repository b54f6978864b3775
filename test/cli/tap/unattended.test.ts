import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runningTaps } from '../../../src/cli/tap/running-taps.js';
import { run, temporaryFolder } from '../../support/cli.js';
import { eventually, isolateTaps, mockPrinter, start, startTap, till } from '../../support/tap.js';

// Windows has no signal that one process can send and another catch.
const unixTest = test.skipIf(process.platform === 'win32');
const GOES_ON = /The tap goes on\. Stop it with "escpos-inspect tap --stop \d+"/;

/** Loses the display in the middle of a job, and sees that job and the next arrive. */
async function printThrough(lose) {
  const recording = join(temporaryFolder(), 'till.pcapng');
  const printer = await mockPrinter();
  const tap = await startTap(['--listen', '0', '--to', printer.address, '--record', recording]);
  const host = await till(tap.port);
  host.stream.write('Before\n');
  await (await printer.connection(0)).received(7);
  await lose(tap);
  host.stream.end('After\n');
  await eventually(() => expect(host.ended).toBe(true));
  (await till(tap.port)).stream.end('Next\n');
  await (await printer.connection(1)).received(5);
  expect(printer.connections.map((each) => String(each.bytes()))).toEqual(['Before\nAfter\n', 'Next\n']);
  await eventually(() => expect(readFileSync(recording, 'latin1')).toMatch(/Before[^]*After[^]*Next/));
  return tap;
}

unixTest('with its output closed, the tap goes on, and its first process still stops it', async () => {
  const tap = await printThrough(({ child }) => child.stdout.destroy());
  await eventually(() => expect(tap.stderr).toMatch(/The output was closed/));
  expect(tap.stderr).toMatch(GOES_ON);
  (await till(tap.port)).stream.end();
  await eventually(() => expect(tap.stderr).toContain('closed without carrying anything'));
  expect(await tap.stop()).toBe(0);
  expect(await runningTaps()).toEqual([]);
});

unixTest('after SIGHUP, a listing into a pipe goes on too', async () => {
  const tap = await printThrough(({ child }) => child.kill('SIGHUP'));
  await eventually(() => expect(tap.stdout).toContain('"Next"'));
  expect(tap.stderr).toMatch(GOES_ON);
  expect(await tap.stop()).toBe(0);
});

test('with its display killed, the tap goes on, logs its notices, and is found and stopped', async () => {
  const tap = await printThrough((running) => running.stop('SIGKILL'));
  if (process.platform !== 'win32') expect(tap.stderr).toMatch(GOES_ON);
  const [listed, ...others] = (await run(['tap', '--list', '--json'])).records();
  expect([listed, others]).toMatchObject([{ listen: { port: tap.port }, hasDisplay: false }, []]);
  (await till(tap.port)).stream.end();
  await eventually(() =>
    expect(readFileSync(listed.log, 'utf8')).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d .*without carrying/m),
  );

  const second = await run(['tap', '--listen', String(tap.port)]);
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining(`--stop ${listed.pid}`)]);
  expect((await run(['tap', '--stop', String(tap.child.pid)])).status).toBe(0);
  await expect(till(tap.port)).rejects.toThrow('ECONNREFUSED');
  expect(await runningTaps()).toEqual([]);
});

test('--background returns with the tap ready, and a tap that was killed leaves only its log', async () => {
  const folder = isolateTaps();
  const started = await run(['tap', '--listen', '0', '--emulate', '--background', '--json']);
  expect([started.status, started.stderr]).toEqual([0, expect.stringMatching(GOES_ON)]);
  const [{ pid, listen, log }] = started.records();
  const host = await till(listen.port);
  host.stream.write(Buffer.of(0x10, 0x04, 0x01));
  await host.received(1);
  expect((await run(['tap', '--list'])).stdout).toMatch(
    new RegExp(`^Tap ${pid}: listening on .*emulating[^]*1 connection, no display`),
  );
  await eventually(() => expect(existsSync(log)).toBe(true));
  process.kill(pid, 'SIGKILL');
  await eventually(async () => expect(await runningTaps()).toEqual([]));
  expect(readdirSync(folder).map((name) => join(folder, name))).toEqual([log]);
});

test('--stop ends a listing as a signal does', async () => {
  const tap = await startTap(['--listen', '0']);
  (await till(tap.port)).stream.write('Tea\n');
  await eventually(() => expect(tap.stdout).toContain('Connection from'));
  expect((await run(['tap', '--stop'])).status).toBe(0);
  expect([await tap.exited, tap.stdout]).toEqual([0, expect.stringContaining('"Tea"')]);
});

/** A tap whose printer has stopped reading in the middle of a job. */
async function stalledTap() {
  const job = Buffer.alloc(1e6, 'Tea 2.50\n');
  const printer = await mockPrinter((socket) => socket.pause().on('end', () => socket.end()));
  const tap = await startTap(['--listen', '0', '--to', printer.address]);
  tap.child.stdout.destroy();
  (await till(tap.port)).stream.end(job);
  const connection = await printer.connection(0);
  await eventually(() => expect(tap.stderr).toMatch(GOES_ON));
  return { job, tap, connection };
}

// Only on Linux does the tap know how much of a job the system still holds.
const linuxTest = test.runIf(process.platform === 'linux');

linuxTest('a signal to both processes, as from a service manager, is one request to stop', async () => {
  const { job, tap, connection } = await stalledTap();
  const [{ entry }] = await runningTaps();
  for (const pid of [entry.pid, tap.child.pid]) process.kill(pid, 'SIGTERM');
  await eventually(() => expect(tap.stderr).toContain('Stopping once the printer has'));
  connection.stream.resume();
  expect(await tap.exited).toBe(0);
  await connection.received(job.length);
});

linuxTest('a second signal gives up, and the tap says what is left and exits 1', async () => {
  const { tap } = await stalledTap();
  const [{ entry }] = await runningTaps();
  tap.child.kill('SIGTERM');
  await eventually(() => expect(tap.stderr).toContain('Stopping once the printer has'));
  expect(await tap.stop()).toBe(1);
  for (const text of [tap.stderr, readFileSync(entry.log, 'utf8')]) expect(text).toContain('not delivered');
});

unixTest('a display that is lost before the tap is ready leaves nothing behind', async () => {
  // The display dies as soon as it has asked the forwarder to start.
  const dies = `data:text/javascript,import{ChildProcess as C}from"node:child_process";const s=C.prototype.spawn;C.prototype.spawn=function(o){setImmediate(()=>process.kill(process.pid,"SIGKILL"));return s.call(this,o)}`;
  const folder = temporaryFolder();
  const tap = start(['tap', '--listen', '0', '--record', join(folder, 'till.pcapng')], {
    nodeOptions: ['--import', dies],
  });
  // The forwarder holds standard error open for as long as it runs, so this waits for both.
  await tap.exited;
  expect([tap.child.signalCode, tap.stderr]).toEqual(['SIGKILL', '']);
  expect([...readdirSync(folder), ...readdirSync(isolateTaps())]).toEqual([]);
});
