import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { layOut, linesOf, loadPngRenderer } from '../../src/paper/index.js';
import { widthOf } from '../../src/common/width.js';
import { validJob } from '../../src/testing/index.js';
import { sample } from '../support/cli.js';
import { bytes, decode } from '../support/decode.js';
import { check } from '../support/property.js';
import { sheetsOf, textOf } from './paper.js';

const LONGEST = 160_000;
const pngOf = await loadPngRenderer();
const repeated = (body, runs = 1) => `1d3a ${body} 1d3a 1d5eff0000*${runs}`;

test.each([
  ['feeds', '"a" 1b64ff*10000', '20 m of paper'],
  ['a macro of feeds', repeated('"a" 1b64ff*600', 1000), '20 m of paper'],
  ['a macro that moves no paper', `"a" 0a ${repeated('1b4501*600', 1000)}`, 'too many runs of a macro'],
  ['a macro of pulses', `"a" 0a ${repeated('1b70000101*400', 1000)}`, '100,000 marks'],
  ['a line that is written over and over', '411b240000*10000', 'a line that never ends'],
  ['a page that is printed again and again', '1b4c "a" 1b0c*10000', '20 m of paper'],
  [
    'a page that is erased again and again',
    '1b4c 411b240000*4000 1b57 6400 6400 0100 0100 18*100000',
    'too many passes over a page',
  ],
  ['large text on one spot', `1d2177 ${repeated('"WWWWWW" 1b4b02', 100)}`, 'too much overprinting'],
  ['a row that is repeated', '1b2e0001ffffff*100', '20 m of paper', 'hp-engage-one'],
])('%s is cut short with a notice', (_, traffic, limit, profile = 'epson') => {
  const [sheet] = sheetsOf(traffic, profile);
  expect(sheet.height).toBeLessThanOrEqual(LONGEST);
  expect(sheet.notices).toEqual([`The rest of the job is left out, after ${limit}.`]);
});

test('the job after one that was cut short is whole', () => {
  expect(textOf('"a" 1b64ff*100 1d5600 "b" 0a').slice(-2)).toEqual([
    expect.stringContaining('left out'),
    'b',
  ]);
});

test('a claimed size draws only what came', () => {
  const [sheet] = sheetsOf('1d7630 03 ffff ffff ff*100');
  expect([sheet.height, sheet.marks[0].bitmap.data.length]).toEqual([2, 73]);
});

test('mutated jobs give sheets of bounded size, safe text and a PNG', () => {
  const seeds = [
    readFileSync(sample('long-qr-code.bin')),
    readFileSync(sample('cooked-serial-port.bin')),
    bytes(
      '1b4c 1b57 0a00 0a00 c800 c800 1b5401 "page" 1d24 4000 1b2a 21 0200 ff*6 1b0c 18 1d6b04 "A" 00 0c 1d5600',
    ),
    bytes(`${repeated('1b7b01 1d2111 "ab" 09 1b5601 e0 0a')} 1c26 c4e3 1d2a 01 01 55*8 0a 1d2f03`),
  ];
  const cases = fc.constantFrom(...BUILT_IN_PROFILES).chain((profile) =>
    fc.record({
      profile: fc.constant(profile.name),
      parts: fc.array(
        fc.oneof(
          fc.constantFrom(...seeds),
          validJob(profile).map((job) => job.bytes),
        ),
        { minLength: 1, maxLength: 3 },
      ),
      edits: fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 3 })), { maxLength: 8 }),
      columns: fc.integer({ min: 2, max: 80 }),
    }),
  );
  check(
    fc.property(cases, ({ profile, parts, edits, columns }) => {
      const job = [...Buffer.concat(parts)];
      for (const [at, dropped, added] of edits) job.splice(at % (job.length + 1), dropped, ...added);
      const { items } = decode(Buffer.from(job), { profile, checks: [] });
      const offsets = new Set(items.map(({ offset }) => offset));
      const sheets = layOut(items);
      expect(sheets.map(({ job: number }) => number)).toEqual(sheets.map((_, index) => index + 1));
      for (const sheet of sheets) {
        const isValid = ({ x, y, width, height, offset }) =>
          [x, y, width, height].every(Number.isInteger) && offsets.has(offset);
        expect(sheet.marks.filter((mark) => !isValid(mark))).toEqual([]);
        const lines = linesOf(sheet, columns).map(({ runs }) => runs.map(({ text }) => text).join(''));
        expect(
          lines.filter((line) => widthOf(line) > columns || /[\p{Cc}\p{Bidi_Control}]/u.test(line)),
        ).toEqual([]);
        const header = Buffer.from(pngOf(sheet));
        expect(header.readUInt32BE(16)).toBe(sheet.width);
        expect(header.readUInt32BE(20)).toBeLessThan(LONGEST + 300);
      }
    }),
    50,
  );
});
