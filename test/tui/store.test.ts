import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DecodingSink } from '../../src/analysis/decoding-sink.js';
import { findingRecord, itemRecord } from '../../src/decoder/index.js';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { validJob } from '../../src/testing/index.js';
import { NumberColumn, ObjectColumn } from '../../src/tui/store/column.js';
import { Payload } from '../../src/tui/store/payload.js';
import { Store } from '../../src/tui/store/store.js';
import { bytes, profileNamed } from '../support/decode.js';
import { check } from '../support/property.js';
import { streamInfo } from './harness.js';

const storeOf = (options = {}) =>
  new Store({ profile: profileNamed(), ignore: [], isLive: false, ...options });
const indexesOf = ({ entries }) =>
  Array.from({ length: entries.end - entries.first }, (_, at) => entries.first + at);

function play(steps, sink) {
  const streams = [0, 1].map((id) => sink.open(streamInfo(id)));
  steps.forEach(({ stream, step }, time) => {
    if (step.sent) streams[stream].data('to-printer', step.sent, time / 8, true);
    else if (step.reply) streams[stream].data('from-printer', step.reply, time / 8, true);
    else if (step.hangUp) streams[stream].event({ type: 'disconnected', text: 'closed' }, time / 8);
    else streams[stream].gap(step.way, { length: step.gap, cause: 'lost', hint: 'Again.' }, time / 8);
  });
  for (const stream of streams) stream.end();
}

/** Opcodes and small parameters, which make far more commands than uniform bytes do. */
const noise = fc.array(fc.oneof(fc.constantFrom(0x1b, 0x1d, 0x1c, 0x10, 0x1f, 4, 1, 2, 0x28), fc.nat(255)), {
  maxLength: 30,
});
const step = fc.oneof(
  fc.record({ sent: validJob('union', { maxItems: 6 }).map((job) => job.bytes) }),
  fc.record({ sent: noise.map((values) => Uint8Array.from(values)) }),
  fc.record({ sent: fc.constantFrom('100404', '100401', '1d4943', '1d6101').map(bytes) }),
  fc.record({ reply: fc.constantFrom('12', '72', '16', '13', '11', '5f4100', '14000000', 'ff').map(bytes) }),
  fc.record({ gap: fc.option(fc.nat(40)), way: fc.constantFrom('to-printer', 'from-printer') }),
  fc.constant({ hangUp: true }),
);
const traffic = fc.array(fc.record({ stream: fc.nat(1), step }), { maxLength: 14 });
const isPadding = (item) => item.why === 'padding';
const sorted = (findings) =>
  findings.map(({ rule, offset, message }) => `${rule} ${offset} ${message}`).sort();

describe('the index', () => {
  it('gives back every item and finding as the decoder gave it, after a switch of profile too', () =>
    check(
      fc.property(traffic, fc.constantFrom(...BUILT_IN_PROFILES.map(({ name }) => name)), (steps, name) => {
        const profile = profileNamed(name);
        const [items, findings] = [[], []];
        const sink = {
          item: (item) => items.push(item),
          finding: (finding) => findings.push(findingRecord(finding)),
        };
        play(steps, new DecodingSink(sink, { profile }));
        const store = storeOf();
        play(steps, store);
        store.work();
        store.switchProfile(profile);
        store.work();
        const { itemIndex } = store;
        const indexes = indexesOf(itemIndex);
        const kept = indexes
          .map((index) => itemIndex.entries.at(index))
          .filter(({ kind }) => kind !== 'event');
        const records = (list) => list.filter((item) => !isPadding(item)).map(itemRecord);
        expect(records(kept)).toEqual(records(items));
        const padded = (list) => list.filter(isPadding).reduce((sum, { length }) => sum + length, 0);
        expect(padded(kept)).toBe(padded(items));
        expect(sorted(indexes.flatMap((index) => itemIndex.findingsAt(index)))).toEqual(sorted(findings));
      }),
      150,
    ));

  it('takes about five bytes an item besides the payload', () => {
    const store = storeOf();
    const job = bytes('1b4501 "Tea" 1b4500 0a');
    const stream = store.open(streamInfo());
    stream.data('to-printer', Buffer.alloc(job.length * 50_000, job), null, false);
    stream.end();
    store.work();
    expect(store.itemIndex.entries.end).toBe(200_000);
    expect(store.itemIndex.sizeInBytes / 200_000).toBeLessThan(5.5);
  });

  it('keeps nothing of a symbol that the next job’s reset clears', () => {
    const store = storeOf();
    const stream = store.open(streamInfo());
    const job = bytes('1b40 1d286b 0500 315030 "hi" 1d286b 0300 315130 1d5601');
    stream.data('to-printer', Buffer.alloc(job.length * 100, job), null, false);
    stream.end();
    store.work();
    const { itemIndex } = store;
    expect(itemIndex.jobs).toBe(100);
    // One memory for the first job, and one that all the others share.
    const memories = new Set(indexesOf(itemIndex).map((index) => itemIndex.sectionAt(index).memory));
    expect([...memories].map(({ symbols }) => symbols)).toEqual([[], []]);
  });

  it('gives a row to a gap of four gigabytes, and no memory', () => {
    const store = storeOf();
    const stream = store.open(streamInfo());
    stream.data('to-printer', bytes('1b40'), null, true);
    stream.gap('to-printer', { length: 2 ** 32 + 5, cause: 'lost', hint: 'Again.' }, null);
    stream.data('to-printer', bytes('1b40 "after" 0a'), null, true);
    stream.end();
    store.work();
    const { itemIndex } = store;
    expect(itemIndex.entries.at(1)).toMatchObject({ kind: 'gap', offset: 2, length: 2 ** 32 + 5 });
    const after = itemIndex.find({ stream: 0, direction: 'to-printer', offset: 2 ** 32 + 10 });
    expect(itemRecord(itemIndex.entries.at(after)).text).toBe('after');
    expect(store.sizeInBytes).toBeLessThan(10_000);
  });
});

describe('live traffic', () => {
  it('stays within its budget, and what is left is still right', () => {
    const budget = 2_000_000;
    const store = storeOf({ isLive: true, budget });
    const stream = store.open(streamInfo());
    let peakBytes = 0;
    for (let job = 0; job < 20_000; job++) {
      stream.data('to-printer', bytes(`1b40 1b6109 "job ${job}" 0a 1d5601 100404`), job, true);
      stream.data('from-printer', bytes(job % 2 ? '72' : '12'), job + 0.01, true);
      if (job % 50 === 0) store.work();
      peakBytes = Math.max(peakBytes, job % 50 === 0 ? store.sizeInBytes : 0);
    }
    stream.end();
    store.work();
    store.close();
    const { itemIndex, capture } = store;
    expect(peakBytes).toBeLessThanOrEqual(budget);
    expect(capture.droppedBytes).toBeGreaterThan(capture.bytes['to-printer'] / 2);
    const texts = indexesOf(itemIndex)
      .map((index) => itemIndex.entries.at(index))
      .filter(({ kind }) => kind === 'text');
    expect(texts.length).toBeGreaterThan(100);
    expect(texts.map((item) => itemRecord(item).text)).toEqual(texts.map(({ time }) => `job ${time}`));
    expect(texts.at(-1).time).toBe(19_999);
  });

  it('keeps its offsets when it is decoded again after losing its start', () => {
    const store = storeOf({ isLive: true, budget: 300_000 });
    const stream = store.open(streamInfo());
    for (let line = 0; line < 1000; line++) stream.data('to-printer', bytes('1b40 41*997 0a'), line, true);
    stream.end();
    store.work();
    store.switchProfile(profileNamed('epson'));
    store.work();
    store.close();
    const { entries } = store.itemIndex;
    expect(entries.at(0)).toMatchObject({ kind: 'gap', offset: 0, length: store.capture.droppedBytes });
    expect(entries.at(entries.end - 1)).toMatchObject({ offset: 999_999, length: 1 });
  });
});

describe('the parts', () => {
  it('a column keeps its indexes when its start is dropped, and skips pages that were never written', () => {
    const column = new NumberColumn();
    column.set(5, 1);
    column.set(1_000_000, 2);
    expect(column.sizeInBytes).toBeLessThan(5000);
    expect([column.seek(6, 1), column.seek(999_999, -1), column.seek(0, 1, 2)]).toEqual([
      1_000_000, 5, 1_000_000,
    ]);
    column.dropBefore(500_000);
    expect([column.seek(999_999, -1), column.at(1_000_000)]).toEqual([undefined, 2]);
  });

  it('a column gives back any number, whatever stood in its page before', () =>
    check(
      fc.property(
        fc.array(
          fc.tuple(
            fc.nat(9000),
            fc.oneof(fc.nat(300), fc.nat(70_000), fc.maxSafeNat(), fc.double({ min: 0 })),
          ),
        ),
        (writes) => {
          const column = new NumberColumn();
          for (const [index, value] of writes) column.set(index, value);
          for (const [index, value] of new Map(writes)) expect(column.at(index)).toBe(value);
        },
      ),
    ));

  it('an object column holds more objects than its codes could number', () => {
    const column = new ObjectColumn();
    for (let index = 0; index < 70_000; index++) column.push({ index });
    column.dropBefore(10_000);
    expect([10_000, 65_536, 69_999].map((index) => column.at(index).index)).toEqual([10_000, 65_536, 69_999]);
  });

  it('a payload slices as one flat array would', () =>
    check(
      fc.property(
        fc.array(fc.oneof(fc.uint8Array({ maxLength: 400, size: 'max' }), fc.nat(50))),
        fc.nat(900),
        fc.nat(900),
        (parts, from, length) => {
          const payload = new Payload();
          for (const part of parts) {
            if (typeof part === 'number') payload.skip(part);
            else payload.append(part);
          }
          const flat = Buffer.concat(parts.map((part) => new Uint8Array(part)));
          expect([...payload.slice(from, from + length)]).toEqual([...flat.subarray(from, from + length)]);
        },
      ),
    ));
});
