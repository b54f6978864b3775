// What the tap holds, delivers and gives up, over loopback. The forwarder runs in this process.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { configOf } from '../../../src/cli/tap/config.js';
import { Forwarder } from '../../../src/cli/tap/forwarder.js';
import { analyse } from '../../../src/index.js';
import { readCapture } from '../../../src/sources/index.js';
import { temporaryFolder } from '../../support/cli.js';
import { bytes } from '../../support/decode.js';
import { digest, eventually, mockPrinter, till } from '../../support/tap.js';

const onLinux = test.runIf(process.platform === 'linux');
const lines = (count) => Buffer.from(Array.from({ length: count }, (_, n) => `Item ${n}\n`).join(''));

async function tapTo(printer) {
  const record = join(temporaryFolder(), 'tap.pcapng');
  const [notices, events] = [[], []];
  const forwarder = new Forwarder(configOf({ listen: '0', to: printer.address, record }), {
    notice: (text) => notices.push(text),
    event: (event) => events.push(event),
    changed: () => undefined,
  });
  const port = Number(/:(\d+),/.exec((await forwarder.start()).summary)[1]);
  onTestFinished(() => Promise.all([forwarder.stop(), forwarder.stop()]));
  const sent = () =>
    events.reduce((sum, { from, bytes }) => sum + ((from === 'host' && bytes?.length) || 0), 0);
  const cutOff = () => events.find(({ type }) => type === 'cut off');
  return { port, record, sent, cutOff, stop: () => forwarder.stop(), said: () => notices.join('\n') };
}

async function recorded(path) {
  const [payload, faults] = [[], []];
  const ignore = () => undefined;
  const data = (direction, part) => direction === 'to-printer' && payload.push(Buffer.from(part));
  await readCapture(
    { path },
    { open: () => ({ data, gap: ignore, event: ignore, end: ignore }), notice: ignore },
  );
  const finding = (each) => each.severity !== 'note' && faults.push(each);
  await analyse({ path }, { item: ignore, finding });
  return { payload: Buffer.concat(payload), faults };
}

/** Resolves with the count once it has stopped growing. */
async function settled(count) {
  for (let before = 0; ; before = count()) {
    await delay(400);
    if (before > 0 && count() === before) return before;
  }
}

onLinux('the tap gives a stopped printer little more than it takes', async () => {
  const printer = await mockPrinter((socket) => socket.pause());
  const tap = await tapTo(printer);
  (await till(tap.port)).stream.write(Buffer.alloc(8 << 20, 'A'));
  // The mock's own buffers take about 200 KB. Left to itself, Linux would queue 2.5 MB or more for it.
  expect(await settled(tap.sent)).toBeLessThan(700_000);
});

test('a tap that is stopped delivers the job in hand, and takes no new connection', async () => {
  const job = lines(80_000);
  const printer = await mockPrinter((socket) => socket.pause().on('end', () => socket.end()));
  const tap = await tapTo(printer);
  (await till(tap.port)).stream.end(job);
  const connection = await printer.connection(0);
  await settled(tap.sent);
  const stopping = tap.stop();
  await delay(10);
  await expect(till(tap.port)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  connection.stream.resume();
  expect(await stopping).toBe(0);
  await connection.received(job.length);
  expect(digest(connection.bytes())).toBe(digest(job));
  expect(tap.said()).not.toMatch(/not delivered|reset|dropped|broke|half-closed/);
});

test('a job that is still coming when the tap is stopped is finished, and polls do not keep it going', async () => {
  const printer = await mockPrinter();
  const tap = await tapTo(printer);
  const host = await till(tap.port);
  host.stream.write('One\n');
  const connection = await printer.connection(0);
  await connection.received(4);
  const stopping = tap.stop();
  await delay(100);
  host.stream.write(bytes('"Two" 0a 1d564200'));
  const polling = setInterval(() => host.stream.write(bytes('100401')), 70);
  onTestFinished(() => clearInterval(polling));
  expect(await stopping).toBe(0);
  expect(connection.bytes().subarray(0, 12)).toEqual(bytes('"One" 0a "Two" 0a 1d564200'));
});

onLinux('stopped twice, the tap counts and records every byte that it did not deliver', async () => {
  const job = lines(100_000);
  const printer = await mockPrinter((socket) => socket.pause());
  const tap = await tapTo(printer);
  const host = await till(tap.port);
  host.stream.write(job);
  await settled(tap.sent);
  const [, left] = await Promise.all([tap.stop(), tap.stop()]);
  await eventually(() => expect(host.error).toBe('ECONNRESET'));
  const connection = await printer.connection(0);
  await once(connection.stream.resume(), 'end');
  const missing = job.length - connection.size;
  expect(left).toBeGreaterThanOrEqual(missing);
  expect(digest(tap.cutOff().undelivered)).toBe(digest(job.subarray(connection.size)));
  const words = `${missing.toLocaleString('en')} bytes from the host were not delivered`;
  expect(tap.said()).toContain(words);
  const { payload, faults } = await recorded(tap.record);
  expect(digest(payload)).toBe(digest(connection.bytes()));
  expect(faults).toMatchObject([{ rule: 'link-fault', severity: 'error', offset: connection.size }]);
  expect(faults[0].message).toContain(`The tap was stopped. ${words}`);
});

onLinux(
  'when a stalled printer resets, the till is reset and the rest of its job is accounted for',
  async () => {
    const job = lines(100_000);
    const printer = await mockPrinter((socket) => socket.pause());
    const tap = await tapTo(printer);
    const host = await till(tap.port);
    host.stream.write(job);
    const sent = await settled(tap.sent);
    (await printer.connection(0)).stream.resetAndDestroy();
    await eventually(() => expect([host.error, tap.cutOff()?.cause]).toEqual(['ECONNRESET', 'reset']));
    expect(sent + tap.cutOff().undelivered.length).toBe(job.length);
    expect(tap.said()).toMatch(/printer reset the connection.*not delivered.*had not taken the last/);
    expect(await tap.stop()).toBe(0);
  },
);

test('a job for a printer that is off is recorded as not delivered', async () => {
  const off = await mockPrinter();
  await off.close();
  const tap = await tapTo(off);
  (await till(tap.port)).stream.end('Lost order\n');
  await eventually(() => expect(tap.said()).toContain('11 bytes from the host were not delivered'));
  await tap.stop();
  const { payload, faults } = await recorded(tap.record);
  expect([payload.length, faults[0].message]).toEqual([0, expect.stringContaining('could not reach')]);
});

test('a job written after the printer has hung up is not taken for delivered', async () => {
  const printer = await mockPrinter(() => undefined);
  const tap = await tapTo(printer);
  const host = await till(tap.port);
  await delay(300);
  (await printer.connection(0)).stream.destroy();
  await eventually(() => expect(host.ended).toBe(true));
  host.stream.end('Too late\n');
  await eventually(() => expect(tap.said()).toContain('had not taken the last 9 bytes'));
});

test('jobs wait in order for a printer that refuses a second connection', async () => {
  const jobs = [];
  const server = createServer((socket) => {
    server.close();
    socket.on('data', (job) => jobs.push(String(job)));
    socket.on('close', () => setTimeout(() => jobs.length < 3 && server.listen(port, '127.0.0.1'), 200));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  onTestFinished(() => void server.close());
  const tap = await tapTo({ address: `127.0.0.1:${port}` });
  for (const job of ['One', 'Two', 'Three']) {
    (await till(tap.port)).stream.end(job);
    await eventually(() => expect(jobs[0]).toBe('One'));
  }
  await eventually(() => expect(jobs).toEqual(['One', 'Two', 'Three']));
});

test('a tap that is stopped lets the printer finish, and passes its last reply on', async () => {
  const printer = await mockPrinter((socket) =>
    socket.on('end', () => setTimeout(() => socket.end(bytes('00')), 500)),
  );
  const tap = await tapTo(printer);
  const host = await till(tap.port);
  host.stream.write(bytes('"Tea" 0a 1d7201'));
  await (await printer.connection(0)).received(7);
  expect(await tap.stop()).toBe(0);
  await eventually(() => expect([host.hex(), host.ended]).toEqual(['00', true]));
});
