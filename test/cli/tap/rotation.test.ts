import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { analyse } from '../../../src/analysis/analyse.js';
import { configOf } from '../../../src/cli/tap/config.js';
import { describe } from '../../../src/cli/tap/describe.js';
import { openTarget, record } from '../../../src/cli/tap/recording.js';
import { readCapture } from '../../../src/sources/index.js';
import { temporaryFolder } from '../../support/cli.js';
import { bytes } from '../../support/decode.js';
import { check } from '../../support/property.js';

const LIMIT = 50_000;
const RECEIPT = bytes('1b40 "Tea 2.50" 0a 1d7630 00 3000 4000 55*3072 1d564200');

/** Builds a tap's events, on a clock that `wait` moves. */
function traffic() {
  const events = [];
  let [time, connection] = [1_700_000_000e6, -1];
  const add = (event) => void events.push({ ...event, connection, time });
  return {
    events,
    wait: (seconds) => void (time += seconds * 1e6),
    open: () => (connection++, add({ type: 'open', host: undefined })),
    send: (sent, from = 'host') => add({ type: 'data', from, bytes: sent }),
    /** In small reads, as from a serial port. */
    trickle(job) {
      for (let at = 0; at < job.length; at += 200, time += 20_000) this.send(job.subarray(at, at + 200));
    },
    close() {
      for (const from of ['host', 'printer']) add({ type: 'close', from });
      add({ type: 'over' });
    },
  };
}

/** Records the events to till.pcapng in the folder, and returns the paths of all that the folder then holds. */
async function recordTo(folder, events, flags = {}) {
  const config = configOf({ listen: '9100', record: join(folder, 'till.pcapng'), rotate: '50k', ...flags });
  const listener = { notice: vi.fn(), stopped: vi.fn() };
  const recorder = record(await openTarget(config.record), config.record.path, describe(config), listener);
  for (const event of events) recorder.add(event);
  await recorder.close();
  expect(listener.notice).not.toHaveBeenCalled();
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

async function faultsIn(path) {
  const faults = [];
  const finding = ({ severity, message }) => severity !== 'note' && faults.push(message);
  await analyse({ path }, { item: vi.fn(), finding });
  return faults;
}

/** The payload of the files, joined as `cat` would. */
async function payloadOf(...paths) {
  const writes = [];
  const data = (_, written) => void writes.push(Buffer.from(written));
  await readCapture(
    { bytes: Buffer.concat(paths.map((path) => readFileSync(path))) },
    { open: () => ({ data, gap: vi.fn(), event: vi.fn(), end: vi.fn() }), notice: vi.fn() },
  );
  return Buffer.concat(writes);
}

const count = (length) => Array.from({ length }, (_, index) => index);

function jobs(number) {
  const till = traffic();
  count(number).forEach(() => (till.open(), till.trickle(RECEIPT), till.close()));
  return till.events;
}

function oneConnection(between) {
  const till = traffic();
  till.open();
  till.send(bytes('1d61ff'));
  count(40).forEach(() => (till.trickle(RECEIPT), between(till)));
  return till.events;
}

const poll = (till) => (till.wait(0.5), till.send(bytes('100401')), till.send(bytes('12'), 'printer'));

test.each([
  ['a connection for each job', jobs(40)],
  ['one connection, with pauses', oneConnection((till) => till.wait(30))],
  ['automatic status', oneConnection((till) => (till.send(bytes('10000000'), 'printer'), till.wait(30)))],
  ['one connection that polls', oneConnection((till) => count(12).forEach(() => poll(till)))],
])('%s: every file is healthy when read alone', async (_, events) => {
  const paths = await recordTo(temporaryFolder(), events);
  expect(paths.length).toBeGreaterThan(4);
  for (const path of paths) {
    expect(await faultsIn(path)).toEqual([]);
    expect(statSync(path).size).toBeLessThanOrEqual(LIMIT);
    if (path !== paths.at(-1)) expect(statSync(path).size).toBeGreaterThan(LIMIT * 0.74);
  }
});

test('whatever the traffic, no file is too large, and the files have every byte, apart or joined', () =>
  check(
    fc.asyncProperty(
      fc.array(
        fc.tuple(fc.constantFrom(1, 2, 500, 16_300, 65_536), fc.constantFrom(0, 0.1, 9), fc.boolean()),
        { minLength: 4, maxLength: 12 },
      ),
      async (writes) => {
        const till = traffic();
        const sent = writes.map(([length], index) => Buffer.alloc(length, 0x41 + index));
        till.open();
        for (const [index, [, pause, reconnects]] of writes.entries()) {
          till.wait(pause);
          if (reconnects) till.close();
          if (reconnects) till.open();
          till.send(sent[index]);
        }
        const paths = await recordTo(temporaryFolder(), till.events);
        const apart = [];
        for (const path of paths) {
          expect(statSync(path).size).toBeLessThanOrEqual(LIMIT);
          apart.push(await payloadOf(path));
        }
        expect(Buffer.concat(apart).equals(Buffer.concat(sent))).toBe(true);
        expect((await payloadOf(...paths)).equals(Buffer.concat(sent))).toBe(true);
      },
    ),
    15,
  ));

test('a restart goes on with the series, and --keep deletes only its oldest files', async () => {
  const folder = temporaryFolder();
  const at = (name) => join(folder, name);
  await recordTo(folder, jobs(1), { rotate: undefined, record: at('till-00004.pcapng') });
  await recordTo(folder, jobs(1), { record: at('other.pcapng') });
  await recordTo(folder, jobs(1));
  renameSync(at('till-00001.pcapng'), at('till-20260301.pcapng'));
  writeFileSync(at('till.pcapng'), 'precious');
  mkdirSync(at('till-00005.pcapng'));
  const strangers = readdirSync(folder);
  const series = () => readdirSync(folder).filter((name) => !strangers.includes(name));

  await recordTo(folder, jobs(1), { keep: 2 });
  await recordTo(folder, jobs(1), { keep: 2 });
  expect(series()).toEqual(['till-00001.pcapng', 'till-00002.pcapng']);
  await recordTo(folder, jobs(10), { keep: 2 });
  expect(series()).toEqual(['till-00003.pcapng', 'till-00006.pcapng']);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(strangers));
  expect(readFileSync(at('till.pcapng'), 'utf8')).toBe('precious');
});

test.each([
  ['50M', 50e6],
  ['1.5gb', 1.5e9],
  ['65536', 65536],
])('--rotate %s', (rotate, size) =>
  expect(configOf({ listen: '1', record: 'a', rotate }).record.rotate.size).toBe(size),
);

test.each([
  [{ rotate: '1M' }, /--rotate goes with --record/],
  [{ record: 'a', keep: 3 }, /--keep goes with --rotate/],
  [{ record: 'a', rotate: '1M', keep: 0 }, /1 or more/],
  [{ record: 'a', rotate: '50' }, /50k or more/],
  [{ record: 'a', rotate: 'daily' }, /such as 50M/],
])('%j is refused', (flags, message) => expect(() => configOf({ listen: '1', ...flags })).toThrow(message));

test('bytes that were not delivered are no part of the job in any file that they fill', async () => {
  const till = traffic();
  till.open();
  till.send(RECEIPT);
  const undelivered = Buffer.alloc(120_000, 'A');
  till.events.push({ ...till.events.at(-1), type: 'cut off', cause: 'stopped', undelivered, unconfirmed: 0 });
  const files = await recordTo(temporaryFolder(), till.events);
  const payloads = await Promise.all(files.map((file) => payloadOf(file)));
  expect(files.length).toBeGreaterThan(2);
  expect(Buffer.concat(payloads)).toEqual(RECEIPT);
  expect(await faultsIn(files.at(-1))).toEqual([expect.stringContaining('120,000 bytes from the host')]);
});
