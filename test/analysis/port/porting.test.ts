// With two printers named, a healthy job is made to print on the second as it does on the first.
import { expect, test } from 'vitest';
import { hexOf, loudIn, raster } from '../../checks/cases.js';
import { barcode, dotsOf, inkOf, placesOf, symbol } from '../../paper/paper.js';
import { scanRows } from '../../paper/scan.js';
import { decode } from '../../support/decode.js';
import { ported } from './port.js';

// prettier-ignore
test.each([
  ['a code page number', 'epson', 'hp-engage-one', '1b7411 8f e0 0a', '1b7407 8f e0 0a'],
  ['text where the page is missing', 'epson', 'posiflex-aura', '1b7410 "Caf" e9 0a', '"Caf" 82 0a'],
  ['single-byte text where two-byte mode is on at first', 'epson', 'portable-80', '1b40 "Caf" 82 0a', '1b40 1c2e "Caf" 82 0a'],
  ['ESC R, which chooses a code page on HP', 'hp-engage-one', 'epson', '1b5207 8f 0a', '1b7411 8f 0a'],
  ['ESC K, which is a band on HP', 'hp-engage-one', 'epson', '1b4b 0200 ff81 0a', '1b2a00 0200 ff81 0a'],
  ['rows of dots as one raster', 'hp-engage-one', 'epson', '11 f0*72 11 0f*72', raster(72, 2, 'f0*72 0f*72')],
  ['a carriage return that feeds', 'hp-engage-one', 'epson', '"a" 0d "b" 0d0a', '"a" 0a "b" 0d0a'],
  ['a carriage return that must not feed', 'epson', 'portable-80', '"a" 0d0a', '"a" 0a'],
  ['a cut that prints the waiting line', 'hp-engage-one', 'epson', '"a" 1a', '"a" 0a 1b69'],
  ['a tab where there are no stops', 'epson', 'portable-80', '"a" 09 "b" 0a', '"a" 1b24 6000 "b" 0a'],
  ['a barcode’s default module', 'epson', 'portable-80', '1d6b04 "AB" 00', '1d7703 1d6b04 "AB" 00'],
  ['the byte that wakes a panel printer', 'csn-a2', 'portable-58', 'ff 1b6101 "a" 0a', '1b6101 "a" 0a'],
  ['the width of a narrower printer', 'portable-58', 'epson', '1b40 1b6101 "a" 0a', '1b40 1d57 8001 1b6101 "a" 0a'],
])('%s, from %s to %s', async (_, from, to, traffic, expected) => {
  expect((await ported(traffic, from, to)).job.toString('hex')).toBe(hexOf(expected));
});

test.each(['epson', 'hp-engage-one', 'posiflex-aura', 'bixolon-stp-103iii'])(
  'distances are as many dots on %s',
  async (to) => {
    const traffic = '1b3328 "a" 0a 1b24 6400 "b" 1b4a c8 1d4c 2000 "c" 0a';
    const { job } = await ported(traffic, 'portable-58', to);
    const heightsOf = (places) => places.map((place) => place.replace(/@\d+/, ''));
    expect(heightsOf(placesOf(job, to))).toEqual(['a,0', 'b,40', 'c,240']);
    expect(placesOf(job, to).map((place) => /@(\d+)/.exec(place)[1])).toEqual(['0', '100', '32']);
  },
);

test('a price at the right edge stays there on narrower paper', async () => {
  const { job } = await ported('"Tea" 1b24 1002 "2.50" 0a', 'epson', 'portable-58');
  expect(placesOf(job, 'portable-58')).toEqual(['Tea@0,0', '2.50@336,0']);
});

test('text that is centred by its position stays centred', async () => {
  const { job } = await ported('1b24 0801 "Shop" 0a', 'epson', 'portable-58');
  expect(placesOf(job, 'portable-58')).toEqual(['Shop@168,0']);
});

test('a downloaded image that has to shrink is printed each time, and stored no more', async () => {
  const { job } = await ported('1d2a 4803 f0*1728 1d2f00 1d2f00', 'epson', 'portable-58');
  expect(decode(job).sent.map(({ mnemonic }) => mnemonic)).toEqual(['GS v 0', 'GS v 0']);
});

test.each([
  ['a raster', raster(72, 48, 'ff*18 00*54 '.repeat(48))],
  ['bands', `1b3300 ${'1b2a21 4002 ff*432 00*1296 0a '.repeat(2)}`],
])('%s too wide for the paper shrinks in proportion', async (_, traffic) => {
  const { job } = await ported(traffic, 'epson', 'portable-58');
  expect(loudIn(job, 'portable-58')).toEqual([]);
  expect(inkOf(await dotsOf(job, 'portable-58')).rows).toEqual(Array(32).fill('#'.repeat(96)));
});

test.each([
  ['CODE128 with code sets', 'hp-engage-one', barcode(73, '{BNo{C\x0c\x22'), 'No1234'],
  [
    'a QR code that is too wide',
    'portable-58',
    `1d286b 0300 3143 10 ${symbol(49, 'x'.repeat(30))}`,
    'x'.repeat(30),
  ],
])('%s still scans on %s', async (_, to, traffic, text) => {
  const { job } = await ported(traffic, 'epson', to);
  expect(loudIn(job, to)).toEqual([]);
  expect((await scanRows(await dotsOf(job, to))).map((read) => read.text)).toEqual([text]);
});

test('text that the printer cannot show is left, and reported', async () => {
  const { edits, left } = await ported('ca d5 be dd 0a', 'portable-80', 'posiflex-aura');
  expect(edits).toEqual([]);
  expect(left).toMatchObject([{ offset: 0, length: 4, severity: 'warning' }]);
});
