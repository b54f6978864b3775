// The player against mock printers on loopback, in this process.
import type { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evenSteps, type Step } from '../../../src/analysis/send/steps.js';
import { Player, type PlayOptions } from '../../../src/cli/bench/player.js';
import { TrafficLog } from '../../../src/cli/bench/traffic-log.js';
import { openPrinter } from '../../../src/cli/link/open-printer.js';
import { settingsOf, targetOf } from '../../../src/cli/link/target.js';
import { UserError } from '../../../src/common/errors.js';
import { union } from '../../../src/dissectors/profiles.js';
import type { PrinterConnector } from '../../../src/sources/live/printer-link.js';
import { Wire } from '../../../src/sources/live/wire.js';
import { digest, everyByte, mockPrinter } from '../../support/tap.js';

const write = (hex: string, gap = 0): Step => ({ gap, write: Buffer.from(hex, 'hex') });
const closing = (socket: Socket) => socket.on('end', () => socket.end());
const topology = { printer: { address: '192.0.2.2', port: 9100 }, twoWay: true };

function playerOver(printer: PrinterConnector, options: Partial<PlayOptions> = {}) {
  const lines: string[] = [];
  const writtenAt: number[] = [];
  const out = { line: (text: string) => void lines.push(text) };
  const log = new TrafficLog(out, { topology, label: '', isSerial: false }, { profile: union, json: false });
  const wire = new Wire((event) => {
    if (event.type === 'data' && event.from === 'host') writtenAt.push(event.time / 1000);
    log.add(event);
  });
  const usual = {
    reconnects: true,
    wait: 600,
    timeout: 0,
    owed: () => log.owed(),
    isListingBehind: () => false,
  };
  const player = new Player(printer, wire, { ...usual, ...options });
  const play = (steps: Iterable<Step>) => player.play(steps).finally(() => log.end());
  return { player, log, lines, writtenAt, play };
}

async function bench(serve: (socket: Socket) => unknown, options: Partial<PlayOptions> = {}) {
  const mock = await mockPrinter((socket) => (serve(socket), socket));
  const printer = await openPrinter(targetOf(mock.address), settingsOf({}), () => undefined);
  return { mock, ...playerOver(printer, options) };
}

test('a late reply in two pieces is waited for, and no longer', async () => {
  const answer = async (socket: Socket) => {
    await delay(1200);
    socket.write('_TM-');
    await delay(1200);
    socket.write('T88V\0');
  };
  const { play, lines, player } = await bench((socket) =>
    closing(socket).once('data', () => void answer(socket)),
  );
  await play([write('1b401d4943')]);
  expect(lines).toEqual([expect.stringMatching(/TM-T88V.*answers GS I 67 at 2/)]);
  expect(player.unanswered).toBe(0);
});

test('a reply that never comes is given up', async () => {
  const { play, player } = await bench(closing, { wait: 0.1 });
  await play([write('100401100404')]);
  expect([player.sent, player.unanswered]).toEqual([6, 2]);
});

test('nothing is owed for a request inside pixels, and a printer need not close', async () => {
  const { play, mock } = await bench(() => undefined);
  await play([write('1d76300003000100100401')]);
  expect((await mock.connection(0)).hex()).toBe('1d76300003000100100401');
});

test('a printer that pauses and then talks still gets the end of the job', async () => {
  const job = everyByte(1 << 20, 'end');
  const dawdle = (socket: Socket) => setTimeout(() => socket.resume().write(Buffer.of(0x11)), 1500);
  const { play, mock } = await bench((socket) => dawdle(closing(socket).pause()), { owed: () => 0 });
  await play(evenSteps([job]));
  const got = await mock.connection(0);
  await got.received(job.length);
  expect([digest(got.bytes()), got.error]).toEqual([digest(job), undefined]);
});

test('a step that closes gives the next its own connection', async () => {
  const { play, mock } = await bench(closing);
  await play([write('41'), { gap: 0, write: 'close' }, write('42')]);
  await (await mock.connection(1)).received(1);
  expect(mock.connections.map((each) => each.hex())).toEqual(['41', '42']);
});

test('a pause follows every write', async () => {
  const { play, writtenAt } = await bench(closing, { pause: 40 });
  await play([write('41'), write('42'), write('43')]);
  const gaps = writtenAt.slice(1).map((time, index) => time - (writtenAt[index] ?? 0));
  expect(gaps.map((gap) => gap >= 39.9)).toEqual([true, true]);
});

test('a reset is a failure, even after the last byte', async () => {
  const { play } = await bench((socket) => socket.on('end', () => socket.resetAndDestroy()));
  await expect(play([write('1b40')])).rejects.toThrow('The printer reset the connection.');
});

test('so is a close before the job has come', async () => {
  const { play } = await bench((socket) => socket.destroy());
  await expect(play([write('1b40', 300)])).rejects.toThrow(/reset/);
});

test('a printer that closes only its own direction is none', async () => {
  const { play, mock } = await bench((socket) => socket.end());
  await play([write('1b40', 300)]);
  await (await mock.connection(0)).received(2);
});

function* endless(): Generator<Step> {
  for (const step = { gap: 0, write: Buffer.alloc(1 << 16, 'Tea\n') }; ;) yield step;
}

test('a printer that stops taking data is given up', async () => {
  const { play, player } = await bench((socket) => socket.pause(), { timeout: 0.5 });
  await expect(play(endless())).rejects.toThrow('took no data for 0.5 s');
  expect(player.sent).toBeGreaterThan(0);
});

test('a signal ends a gap', async () => {
  const stop = new AbortController();
  const interrupt = () => stop.abort(new UserError('Interrupted.'));
  const { play, player } = await bench((socket) => socket.on('data', interrupt), { signal: stop.signal });
  await expect(play([write('41'), write('42', 1e12)])).rejects.toThrow('Interrupted.');
  expect(player.sent).toBe(1);
});

test('the time that writes take does not add up, and a long hold does not bunch what follows', async () => {
  // Every look at the clock takes a millisecond, so that the machine's own speed plays no part.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => ++now);
  onTestFinished(() => clock.mockRestore());
  const times: number[] = [];
  const replies = new PassThrough();
  const link = {
    replies,
    send: () => Promise.resolve(void (now += times.push(now) === 20 ? 1000 : 5)),
    drain: () => Promise.resolve(),
    end: () => void replies.end(),
    destroy: () => undefined,
  };
  const { play } = playerOver({ connect: () => Promise.resolve(link) });
  await play(Array.from({ length: 30 }, () => write('41', 20)));
  const between = (from: number, to: number) => (times[to] ?? NaN) - (times[from] ?? NaN);
  expect(Math.abs(between(0, 19) - 19 * 20)).toBeLessThan(5);
  expect(Math.abs(between(20, 29) - 9 * 20)).toBeLessThan(5);
});
