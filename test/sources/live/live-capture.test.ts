import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { analyse } from '../../../src/analysis/analyse.js';
import { DecodingSink } from '../../../src/analysis/decoding-sink.js';
import { findingRecord, itemRecord } from '../../../src/decoder/index.js';
import { hexOf } from '../../../src/sources/live/addresses.js';
import { LiveCapture } from '../../../src/sources/live/live-capture.js';
import { fileHeader } from '../../../src/sources/live/pcapng-blocks.js';
import { Recorder } from '../../../src/sources/live/recorder.js';
import { ViewQueue } from '../../../src/sources/live/view-queue.js';
import { bytes } from '../../support/decode.js';
import { check } from '../../support/property.js';

const topology = { printer: { address: '192.0.2.2', port: 9100 }, twoWay: true };
const options = { topology, label: 'test', isSerial: false };
const START = 1_700_000_000_000_000;

const open = (connection = 0) => ({ type: 'open', host: undefined, connection, time: START });
const data = (job, connection = 0, from = 'host') => ({
  type: 'data',
  from,
  bytes: bytes(job),
  connection,
  time: START,
});
const closing = (connection) =>
  [{ type: 'close', from: 'host' }, { type: 'close', from: 'printer' }, { type: 'over' }].map((each) => ({
    ...each,
    connection,
    time: START,
  }));

function collector() {
  const records = [];
  const notices = [];
  return {
    records,
    notices,
    item: (item) => records.push(itemRecord(item)),
    finding: (finding) => records.push(findingRecord(finding)),
    notice: (text) => notices.push(text),
  };
}

async function view(events, sink = collector()) {
  const decoding = new DecodingSink(sink);
  const capture = new LiveCapture(decoding, options);
  await capture.add(events);
  capture.end();
  decoding.close();
  return sink;
}

/** A file in memory, on a disk with `room` bytes whose writes wait for `ready`. */
function recorder({ room = Infinity, ready = Promise.resolve() } = {}) {
  let content = Buffer.alloc(0);
  const file = {
    async write(blocks, at) {
      await ready;
      if (content.length === room) throw new Error('full');
      const piece = blocks.subarray(at, at + room - content.length);
      content = Buffer.concat([content, piece]);
      return { bytesWritten: piece.length };
    },
    truncate: async (size) => void (content = content.subarray(0, size)),
    close: async () => undefined,
  };
  const listener = { failed: vi.fn(), fellBehind: vi.fn() };
  const recording = new Recorder(
    file,
    { topology, header: fileHeader('escpos-inspect 0.1.0', 'test'), ...listener },
    1 << 20,
  );
  async function reopen() {
    await recording.close();
    const sink = collector();
    await analyse({ bytes: content }, sink);
    return sink.records;
  }
  return { ...listener, add: (...events) => events.forEach((event) => recording.add(event)), reopen };
}

const turn = () => new Promise((resolve) => setImmediate(resolve));

const event = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .constantFrom('1b40', '100401', '"Tea" 0a', '1d7201', '1b61', '1d7630 00 0100 0900')
      .map(data),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom('12', '72', '00', '13', '5f 41').map((reply) => data(reply, 0, 'printer')),
  },
  fc.record({ type: fc.constantFrom('close', 'reset', 'idle'), from: fc.constantFrom('host', 'printer') }),
);
const step = fc.tuple(event, fc.nat(2), fc.constantFrom(1, 999, 300_001, 6_000_000));

test('a recording decodes as its events did live', () =>
  check(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (steps) => {
      let time = START;
      const later = steps.map(([what, connection, wait]) => ({ ...what, connection, time: (time += wait) }));
      const events = [open(0), open(1), open(2), data('0a'), ...later];
      const { add, reopen } = recorder();
      add(...events);
      const { records } = await view(events);
      expect(records.length).toBeGreaterThan(0);
      expect(await reopen()).toEqual(records);
    }),
  ));

test('a connection that polls for ever does not keep the jobs of another out of view', async () => {
  const at = (second, ...events) => events.map((event) => ({ ...event, time: START + second * 1e6 }));
  const poll = (second) => at(second, data('100401'), data('12', 0, 'printer'));
  const job = at(0, open(1), data('"Job" 0a', 1), ...closing(1));
  const { records } = await view([open(), ...poll(0), ...job, ...[1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap(poll)]);
  // The polls of seconds 0 to 5 come before it.
  expect(records.find(({ text }) => text === 'Job').offset).toBe(6 * 3);
  expect(records.filter(({ kind, answers }) => kind === 'reply' && answers !== null)).toHaveLength(10);
});

test('a full disk is reported once, and leaves a file that ends with a whole packet', async () => {
  const { add, reopen, failed } = recorder({ room: 1000 });
  for (const event of [open(), data('"Kept" 0a'), data('"Lost"*500'), data('"Lost"')]) await turn(add(event));
  expect((await reopen()).map(({ text, mnemonic }) => text ?? mnemonic)).toEqual(['Kept', 'LF']);
  expect(failed).toHaveBeenCalledOnce();
});

test('a disk that cannot keep up leaves a gap of the right size', async () => {
  let release;
  const { add, reopen, fellBehind } = recorder({ ready: new Promise((resolve) => (release = resolve)) });
  const image = data('1d7630 00 8000 0001 55*32768');
  add(open(), ...Array(70).fill(image));
  await turn(release());
  add(data('1b40 "After" 0a'));
  const records = await reopen();
  expect(fellBehind).toHaveBeenCalledOnce();
  expect(records.some(({ rule }) => rule === 'capture-gap')).toBe(true);
  expect(records.find(({ text }) => text === 'After').offset).toBe(70 * image.bytes.length + 2);
});

function drain(queue) {
  const events = [];
  while (!queue.isEmpty) events.push(...queue.take());
  return events;
}

test('a full view queue stays small however many connections go by, and counts every byte', async () => {
  const queue = new ViewQueue(1000);
  for (let connection = 0; connection < 5000; connection++)
    for (const event of [open(connection), data('"Job" 0a', connection), ...closing(connection)])
      queue.add(event);
  queue.add(open(5000));
  const events = drain(queue);
  expect(events.length).toBeLessThan(30);
  queue.add(data('1b40 "After" 0a', 5000));
  const { records } = await view([...events, ...drain(queue)]);
  expect(records.find(({ text }) => text === 'After').offset).toBe(5000 * 4 + 2);
});

test('what is skipped in a hurry becomes a gap', async () => {
  const queue = new ViewQueue();
  for (const event of [open(), data('"A"*100'), data('12', 0, 'printer')]) queue.add(event);
  queue.skip();
  const gaps = (await view(drain(queue))).records.filter(({ rule }) => rule === 'capture-gap');
  expect(gaps.map(({ direction, length }) => `${direction} ${length}`)).toEqual([
    'to-printer 100',
    'from-printer 1',
  ]);
});

test('after a fault in the decoder, the traffic goes on to a new stream', async () => {
  const sink = collector();
  const { item } = sink;
  sink.item = (each) => {
    if (itemRecord(each).text === 'Bad') throw new Error('a bug');
    item(each);
  };
  await view([open(0), data('"Bad" 0a'), ...closing(0), open(1), data('"Good" 0a', 1)], sink);
  expect(sink.notices).toEqual([expect.stringContaining('a bug')]);
  expect(sink.records[0]).toMatchObject({ stream: 1, text: 'Good' });
});

test.each([
  ['192.0.2.7', 'c0000207'],
  ['::', '0'.repeat(32)],
  ['2001:db8::1', '20010db8000000000000000000000001'],
  ['::ffff:192.0.2.7', '00000000000000000000ffffc0000207'],
  ['fe80::a:b%eth0', 'fe8000000000000000000000000a000b'],
  ['1:2:3:4:5:6:7:8', '00010002000300040005000600070008'],
])('%s in a packet', (address, hex) => expect(hexOf(address)).toBe(hex));
