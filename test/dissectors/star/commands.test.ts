// Expected values are from Star's Line Mode and Graphic Mode manuals.
import { describe, expect, test } from 'vitest';
import { explain } from '../../../src/analysis/explain/topic.js';
import { faults, healthy, mends } from '../../checks/cases.js';
import { decode, profileNamed } from '../../support/decode.js';

test('"b" and "k" are commands only in raster mode', () => {
  const { sent, text } = decode('"bk" 0a 1b2a7241 62 0100 6b 1b2a7242 "kb" 0a', { profile: 'star-line' });
  expect([sent.map(({ length }) => length), text]).toEqual([[2, 1, 4, 4, 4, 2, 1], 'bkkb']);
});

test.each([
  ['1b1d7404 d5', 'star-line', '€'],
  ['1b1d740a 8f', 'star-line', 'П'],
  ['1b5232 5b', 'star-line', 'Ä'],
  ['1b2401 82a0', 'star-line', 'あ'],
  ['1b1d7480 e282ac', 'star-prnt', '€'],
  ['1b1d2955 0200 3001 e282ac', 'star-prnt', '€'],
  ['1b1d7404 d5', 'union', '€'],
])('%s under %s is %s', (source, profile, text) => expect(decode(source, { profile }).text).toBe(text));

const barcode = (kind, data, mode = '31') => `1b62 ${kind} 32 ${mode} 30 "${data}" 1e`;

faults('range', [
  ['a cut that there is not', '1b40 "Tea" 0a 1b6407', /n = 7/, 'star-line'],
  ['a symbology that there is not', barcode('20', '123'), /up to the RS/, 'star-line'],
  ['a module that only CODE39 has', barcode('33', '400638133393', '34'), /n3 = 52/, 'star-line'],
]);

faults('unsupported-command', [
  ['a picture of StarPRNT', '1b1d53 01 0100 0100 00 00', /only of StarPRNT/, 'star-line'],
  ['a short size of Line Mode', '1b1d6100 0e "Tea" 0a', /only of Star Line Mode/, 'star-prnt'],
  ['a raster setting too early', '1b2a7251 "1" 00', /outside raster mode/, 'star-graphic'],
]);

faults('barcode-data', [
  ['a letter in EAN', barcode('33', '40063813339X'), /cannot encode "X"/, 'star-line'],
]);

mends('barcode-data', [
  ['a bare percent sign', barcode('36', '50% off'), barcode('36', '50%0 off'), 'star-line'],
  ['the code set of ESC/POS', barcode('36', '{BNo. 42'), barcode('36', 'No. 42'), 'star-line'],
]);

describe('advice is in Star’s commands', () => {
  faults('cut-through-text', [['a cut with no feed', '1b1d6100 "Tea" 0a 1b6401', /ESC d 3/, 'star-line']]);
  faults('too-wide', [['a long barcode', barcode('36', 'x'.repeat(20), '33'), /n3 of ESC b/, 'star-line']]);
  faults('unprinted-text', [['rows with no end', '1b2a7241 62 0100 ff', /ESC \* r B/, 'star-graphic']]);
  mends('code-page', [
    [
      'Cyrillic',
      '91afa0e1a8a1ae 20 a7a0 20 afaeaae3afaae3 0a',
      '1b1d740a 91afa0e1a8a1ae 20 a7a0 20 afaeaae3afaae3 0a',
      'star-line',
    ],
  ]);
});

/** As a driver sends a page, with a NUL before it and an end that the next byte completes. */
const DRIVER_JOB = `1b40 1b1e6130 1b1e4100 1b1d03030000 1b2a7252 1b2a7241 1b2a7251 "0" 00 1b2a7250 "0" 00 1b2a7246 "1" 00
  1b2a7245 "13" 00 00 1b2a7259 "12" 00 62 0200 f00f 62 0100 18 1b2a7259 "1" 00 1b0c 04 1b2a7242 1b1d03040000`;

healthy([
  ['a wrong check digit, which the printer replaces', barcode('33', '4006381333930'), 'star-line'],
  ['an odd number of ITF digits', barcode('35', '123'), 'star-line'],
  ['a line that ESC @ prints', '"Tea" 1b40', 'star-line'],
  ['a driver’s page', DRIVER_JOB, 'star-graphic'],
  ['a driver’s page in Line Mode', DRIVER_JOB, 'star-line'],
]);

test('explain gives the meaning in the profile’s language, and finds Star’s commands without one', async () => {
  const titles = async (topic, profile) =>
    (await explain(topic, profileNamed(profile))).articles.map(({ title }) => title[1]);
  expect(await titles('ESC d', 'star-line')).toEqual(['Cut']);
  expect(await titles('ESC d', 'union')).toEqual(['Print and feed lines']);
  expect(await titles('ESC GS a', 'union')).toEqual(['Justify']);
  expect(await titles('ESC * r Y', 'star-graphic')).toEqual(['Raster: move down']);
});
