// With one printer named, what it lacks is said in commands that it has.
import { expect, test } from 'vitest';
import { fix, loadProfile } from '../../../src/index.js';
import { dither, graphic, hexOf, loudIn, PRINT_QR, raster, storeQr } from '../../checks/cases.js';
import { barcode, dotsOf, inkOf, symbol, textOf } from '../../paper/paper.js';
import { scanRows } from '../../paper/scan.js';
import { bytes, decode, profileNamed } from '../../support/decode.js';
import { rewritten } from './port.js';

const QR_MODEL_2 = '1d286b 0400 3141 3200';
const QR_SIZE = '1d286b 0300 3143 05';

// prettier-ignore
test.each([
  ['graphics as a raster', 'portable-58', `1b40 ${graphic(16, 16, 'f00f*16')} "Hi" 0a`, `1b40 ${raster(2, 16, 'f00f*16')} "Hi" 0a`],
  ['graphics after text, on a line of their own', 'portable-58', `"a" ${graphic(8, 2, 'f00f')}`, `"a" 0a ${raster(1, 2, 'f00f')}`],
  ['a tall raster in strips', 'epson', raster(1, 4800, '81*4800'), `${raster(1, 1024, '81*1024')} `.repeat(4) + raster(1, 704, '81*704')],
  ['a font by the print mode, and back', 'portable-58', '1b4501 1b4d01 "a" 1b4d00 "b" 0a', '1b4501 1b2109 "a" 1b2108 "b" 0a'],
  ['a size that the print mode resets', 'portable-58', '1d2122 1b4d01 "a" 0a', '1d2122 1b2131 1d2122 "a" 0a'],
  ['a size by the print mode', 'hp-engage-one-a793', '1d2111 "a" 1d2100 0a', '1b2130 "a" 1b2100 0a'],
  ['a full cut as the partial one', 'posiflex-aura', '"a" 0a 1d564103', '"a" 0a 1d564203'],
  ['a code page by its own number', 'hp-engage-one', '1b7428 "5" a4 0a', '1b7415 "5" a4 0a'],
  ['text in a page that it has', 'posiflex-aura', '1b7410 "Caf" e9 0a', '"Caf" 82 0a'],
  ['motion units as dots', 'portable-58', '1d50 6565 1b4a 10 1b4a 20', '1b4a 20 1b4a 40'],
  ['a move sideways as a position', 'portable-80', '"ab" 1b5c 1000 "c" 0a', '"ab" 1b24 2800 "c" 0a'],
  ['a QR code without the model that it has anyway', 'portable-58', `${QR_MODEL_2} ${QR_SIZE} ${storeQr('"abc"')} ${PRINT_QR}`, `${QR_SIZE} ${storeQr('"abc"')} ${PRINT_QR}`],
  ['another vendor’s QR command as its own', 'epson', '1d6b61 00 02 0300 "abc"', `1d286b 0300 3145 31 ${storeQr('"abc"')} ${PRINT_QR}`],
  ['nothing for styles that are switched off', 'portable-58', '1c2e 1b7b00 1d6200 1c2d31 "a" 0a', '1c2e "a" 0a'],
])('%s on %s', async (_, profile, traffic, expected) => {
  const { job } = await rewritten(traffic, profile);
  expect(job.toString('hex')).toBe(hexOf(expected));
  expect(loudIn(job, profile)).toEqual([]);
});

test.each([
  ['a drawer pulse', 'portable-58', '1b70003c78'],
  ['enlarged two-byte text', 'portable-58', '1c5701 cad5 0a'],
  ['upside-down text', 'portable-58', '1b7b01 "a" 0a'],
  ['a value that means nothing on any printer', 'epson', '1b6107 "a" 0a'],
  ['graphics that are stored and never printed', 'portable-58', '1d284c 0b00 3070 30 0101 31 0800 0100 ff'],
  ['a logo that the capture does not hold', 'portable-58', '1d284c 0600 3045 2020 0101'],
  ['a page whose letters it lacks', 'posiflex-aura', '1b7435 "a" a1a3 0a'],
  ['a symbol with no data, and its set-up', 'portable-58', '1d286b 0300 3043 02 1d286b 0300 3051 30'],
])('%s stays on %s, and is still reported', async (_, profile, traffic) => {
  expect((await rewritten(traffic, profile)).edits).toEqual([]);
  expect(loudIn(traffic, profile)).not.toEqual([]);
});

const DOTS = dither(96);
const PICTURES = {
  graphics: graphic(32, 24, DOTS),
  'graphics with a 4-byte length': `1d384c 6a000000 3070 30 0101 31 2000 1800 ${DOTS} 1d284c 0200 3032`,
  'doubled graphics by columns': `1d284c 6a00 3071 30 0202 31 2000 1800 ${DOTS} 1d284c 0200 3032`,
  'graphics under a key, printed twice': `1d284c 6b00 3053 30 4142 01 2000 1800 31 ${DOTS} ${'1d284c 0600 3055 4142 0101 '.repeat(2)}`,
  'an image by columns': `1d5130 00 2000 0300 ${DOTS}`,
  'a raster': raster(4, 24, DOTS),
  'a page': `1b4c 1b57 0000 0000 8000 4000 1b5400 1b24 1000 1b2a21 2000 ${DOTS} 0c`,
};

test.each(
  Object.keys(PICTURES).flatMap((form) => [
    [form, 'portable-58'],
    [form, 'hp-engage-one'],
  ]),
)('%s keeps its dots on %s', async (form, profile) => {
  const { job } = await rewritten(PICTURES[form], profile);
  expect(loudIn(job, profile)).toEqual([]);
  expect(inkOf(await dotsOf(job, profile))).toEqual(inkOf(await dotsOf(PICTURES[form])));
});

test.each([
  ['QRCode', 'epson-tm-t88iii', `${QR_MODEL_2} ${QR_SIZE} ${symbol(49, 'Order 42')}`, 'Order 42'],
  ['PDF417', 'portable-58', `1d286b 0300 3043 02 ${symbol(48, 'Order 42')}`, 'Order 42'],
  ['DataMatrix', 'posiflex-aura', `1d286b 0300 3643 06 ${symbol(54, 'Order 42')}`, 'Order 42'],
  ['Aztec', 'hp-engage-one', symbol(53, 'Order 42'), 'Order 42'],
  ['DataBar', 'posiflex-aura', `1d4802 ${barcode(75, '2001234567890')}`, '0120012345678909'],
])('%s scans from the picture that %s gets', async (format, name, traffic, text) => {
  const profile = await loadProfile(name);
  const { bytes: job, counts } = await fix(bytes(`${traffic} 0a`), { profile });
  expect(counts).toMatchObject({ error: 0, warning: 0 });
  expect(decode(job, { profile }).sent.map(({ mnemonic }) => mnemonic)).not.toContain('GS ( k');
  const [read] = await scanRows(await dotsOf(job, profile));
  expect(read.format).toContain(format);
  expect(read.text.replace(/[()]/g, '')).toBe(text);
});

test('fix leaves nothing for a second run', async () => {
  const profile = profileNamed('portable-58');
  const traffic = `1b40 1b4d01 "Tea" 0a ${PICTURES.graphics} ${symbol(48, 'abc')} "Bye" 0a 1d564100`;
  const first = await fix(bytes(traffic), { profile });
  expect(first.counts).toMatchObject({ error: 0, warning: 0 });
  expect(textOf(first.bytes, profile).join('\n')).toMatch(/Tea[^]*Bye/);
  expect((await fix(first.bytes, { profile })).edits).toEqual([]);
});
