// Expected values are from Star's Line Mode and Graphic Mode manuals.
import { describe, expect, test } from 'vitest';
import { explain } from '../../../src/analysis/explain/topic.js';
import { faults, healthy, mends } from '../../checks/cases.js';
import { bytes, decode, profileNamed } from '../../support/decode.js';

/** Each `|` is the end of an item. */
function expectFramed(source, profile) {
  const { sent, loud } = decode(source, { profile, checks: [] });
  expect(sent.map(({ length }) => length)).toEqual(source.split('|').map((part) => bytes(part).length));
  expect(loud).toEqual([]);
}

describe.each(['star-line', 'star-prnt'])('%s frames', (profile) => {
  test.each([
    '1b40 | 18 | 1b1e4610 | 1b1d7420 | 1b5244 | 1b2f31 | 1b2046 | 1b693501 | 1b5705 | 1b6800',
    '1b45 | "A" | 1b46 | 1b2d01 | 1b5f31 | 1b34 | 1b35 | 0a | 0f | 12 | 1b617f | 1b7a31 | 1b30 | 1b4aff | 1b4901',
    '0c | 0b | 1b4310 | 1b430016 | 1b4e02 | 1b4f | 1b42020400 | 1b44081000 | 09 | 1b6c01 | 1b5130',
    '1b1d41 1000 | 1b1d52 f8ff | 1b1d6132 | 1b26 01 01 41 1e*48 | 1b26 31 30 41 | 1b2501 | 1b70 | 1b71',
    '1b2431 | 1b73070f | 1b743030 | 1b72 7721 00*72 | 1b1d3d 0030 00*12288',
    '1b1d5030 | 1b1d5032 01 | 1b1d5033 0000 0000 0001 0001 | 1b1d5034 1000 | 1b1d5035 f8ff | 1b1d5036 | 1b1d5037',
    '1b4b 0200 1b40 | 1b4c 0100 0a | 1b6b 0100 1b*24 | 1b58 0100 1d5600 | 1b1e4cff',
    '1b62 34 31 39 1e "AB" 1e | 1b62 08 02 01 30 "a1d" 1e',
    '1b1d795330 01 | 1b1d795331 03 | 1b1d795332 08 | 1b1d794432 02 01 0200 "12" 03 0100 0a | 1b1d7950 | 1b1d7949',
    '1b1d785330 00 0102 | 1b1d785330 01 0300 | 1b1d785331 08 | 1b1d785332 0a | 1b1d7844 0100 41 | 1b1d7850',
    '1b6433 | 1b07 1414 | 07 | 1c | 1a | 19 | 1b1d07 010505 | 1b1d1911 310000 | 1b1d1912 011400',
    '1b1e6436 | 1b1e7202 | 1b1e4100 | 1b1e4320 | 1b1e6301 | 1b1d630101 | 1b1d23 "+10004" 0a00 | 1b3f0a00',
    '1b1d6730 0000 | 1b1d6831 010001 | 1b163000 | 1b1d1a11 000000 | 1b1d2f57 | 1b1d2f33 0100 0a',
    '1b1d2a30 "002" "12" | 1b1d2a31 "024024" | 1b1d2a32 "00100" | 1b1d2b 01 00 0200 1b45 | 1b1d2942 0200 3001',
    '1b1d734f 00*9 | 1b1d7350 | 1b1d7352 00 020000 1b40 | 1b1d7355 00 01 010000 00 | 1b1d7349 00 01*9 ff',
    '1b1e6103 | 1b0601 | 1b0618 | 17 | 1b1e4530 | 1b1d03 030000 | 1b232a0a00 | 1b1d2949 0100 31',
  ])('%s', (source) => expectFramed(source, profile));
});

test.each([
  ['1b4d | 1b67 | 1b50 | 1b3a | 0e | 14 | 1b0e | 1b14 | 05 | 04', 'star-line'],
  ['1b1c71 01 0100 0100 ff*8 | 1b1c70 01 33', 'star-line'],
  ['"bk" | 0a | 1b2a7241 | 62 0200 1b40 | 6b 0100 62 | 1b2a724e "2" 00 1b40 | 1b2a7242 | "bk"', 'star-line'],
  ['1b2a7241 | 1b2a7256 31 "20" 00 | 1b2a7253 | 1b2a727330 31 "7" 00 | 1b2a7265 "3" 00 | 07', 'star-line'],
  [
    '1b2a7261 | 1b2a7274 "11" 00 | 1b2a726d72 "4" 00 | 1b2a7265 "13" 00 | 1b0c19 | 1b0c0a | 1b2a7262',
    'star-graphic',
  ],
  [
    '1b1e61ff | 1b1d2853 05 02 "A1" | 1b232357 382c "00000001" 0a00 | 1b1d4240 0100 0c | 1b1e4241',
    'star-graphic',
  ],
  [
    '1b1d53 01 0100 0200 00 1b40 | 1b1d58 01 0100 0200 02000000 00 ff1b | 1b1d284c 0600 3045 2020 0101',
    'star-prnt',
  ],
  ['1b1d2955 0200 3001 | 1b1d2955 0500 41 01020304 | 1b1d6201 | 1b1e4602 | 1b1d1914 010a0a', 'star-prnt'],
  ['1b40 | 1b1d7404 | 1b1e4601 | 1b1d795332 04 | 1b161301 | 1b1d03 010000 | 1d564200', 'union'],
])('frames %s under %s', expectFramed);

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
