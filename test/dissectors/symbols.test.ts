// The sizes of barcodes and symbols, against bwip-js and the capacities that the standards give.
import bwip from 'bwip-js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkDigitOf, expandUpcE, fitsUpcE } from '../../src/dissectors/symbols/check-digit.js';
import { qrBytes, qrModules } from '../../src/dissectors/symbols/qr.js';
import { check } from '../support/property.js';
import { BARCODES, barcodeSize, oracleSize, SYMBOLS, symbolSize } from '../support/symbols.js';

const raw = (bcid, text, options = {}) => bwip.raw({ bcid, text, ...options })[0];
const digits = (length) => fc.stringMatching(new RegExp(`^\\d{${length}}$`));
const samples = (arbitrary, numRuns = 12) => fc.sample(arbitrary, { numRuns, seed: 1 });
const widthOf = (symbology, text, module = 1, syntax = 'plain') =>
  barcodeSize(symbology, text, { barcodeModule: module }, syntax).width;
/** Without the gap that bwip-js leaves after the last bar. */
const barsOf = (...order) => raw(...order).sbs.filter((_, at, all) => at < all.length - 1 || at % 2 === 0);
const sum = (numbers) => numbers.reduce((a, b) => a + b);

test.each([
  ['ean13', 12],
  ['ean8', 7],
  ['upca', 11],
])('%s takes our check digit and no other', (bcid, length) => {
  for (const number of samples(digits(length))) {
    expect(() => raw(bcid, number + checkDigitOf(number))).not.toThrow();
    expect(() => raw(bcid, number + ((checkDigitOf(number) + 1) % 10))).toThrow(/check/i);
  }
});

test('UPC-E expands to a number with the same check digit', () => {
  for (let last = 0; last < 10; last++) {
    const long = expandUpcE(`012345${last}`);
    expect(fitsUpcE(long)).toBe(true);
    expect(() => raw('upce', `012345${last}${checkDigitOf(long)}`)).not.toThrow();
  }
  expect(fitsUpcE('01234567890')).toBe(false);
  expect(() => raw('upce', '01234567890')).toThrow();
});

test.each([
  ['EAN-13', 'ean13', '400638133393'],
  ['EAN-8', 'ean8', '9638507'],
  ['UPC-A', 'upca', '03600029145'],
  ['UPC-E', 'upce', '0425261'],
  ['CODE93', 'code93ext', 'Order 42', { includecheck: true }],
  ...samples(fc.stringMatching(/^(?:[a-z]|\d{1,7}){1,6}$/)).map((text) => ['CODE128', 'code128', text]),
])('%s has as many modules as %s of %s', (...[symbology, bcid, text, options]) => {
  expect(widthOf(symbology, text)).toBe(sum(barsOf(bcid, text, options)));
});

test('CODE128 with code sets has a character for each set and value', () => {
  const modules = sum(barsOf('code128', '^104^046^079^099^012^034', { raw: true }));
  expect(widthOf('CODE128', '{BNo{C\x0c\x22', 1, 'braces')).toBe(modules);
  expect(widthOf('CODE128', '\x68\x2e\x4f\x63\x0c\x22', 1, 'values')).toBe(modules);
});

test.each([
  ['CODE39', 'code39', 'ORDER-42'],
  ['ITF', 'interleaved2of5', '01234567'],
  ['CODABAR', 'rationalizedCodabar', 'A40-1$5.6+B'],
])('%s has as many narrow and wide bars', (symbology, bcid, text) => {
  expect(widthOf(symbology, text, 2)).toBe(sum(barsOf(bcid, text).map((bar) => (bar > 1 ? 5 : 2))));
});

test.each(['L', 'M', 'Q', 'H'])(
  'each QR version is full where bwip-js says, at level %s',
  (level) => {
    const options = (version) => ({ eclevel: level, fixedeclevel: true, version: String(version), mask: 1 });
    for (let version = 1; version <= 40; version++) {
      const full = 'a'.repeat(qrBytes(version, level));
      // Making a large symbol is slow.
      if (version <= 12 || version === 40)
        expect(raw('qrcode', full, options(version)).pixx).toBe(qrModules(version));
      expect(() => raw('qrcode', `${full}a`, options(version))).toThrow();
      expect(symbolSize('QR', full, { qrLevel: level }).width).toBe(qrModules(version));
    }
  },
  120_000,
);

describe('against the size that bwip-js chooses', () => {
  test.each(BARCODES)('$name', (kind) => {
    check(
      fc.property(kind.data, (data) => {
        const size = barcodeSize(kind.symbology, data, kind.settings, kind.syntax);
        const theirs = oracleSize(kind, data);
        if (kind.mayBeSmaller) expect(size.width).toBeLessThanOrEqual(theirs.width);
        else expect(size).toMatchObject(theirs);
      }),
      60,
    );
  });

  test.each(SYMBOLS)('$name', (kind) => {
    let [runs, smaller] = [0, 0];
    check(
      fc.property(kind.data, (data) => {
        const size = symbolSize(kind.symbology, data, kind.settings);
        const theirs = oracleSize(kind, data);
        if (!theirs) return;
        expect(size.isEncodable).toBe(true);
        if (!theirs.width) return;
        if (!kind.mayBeSmaller) expect(size).toMatchObject(theirs);
        expect(size.width).toBeLessThanOrEqual(theirs.width);
        if (size.width === theirs.width) expect(size.height).toBeLessThanOrEqual(theirs.height);
        runs++;
        if (size.width !== theirs.width || size.height !== theirs.height) smaller++;
      }),
      40,
    );
    // A measure that was simply too low would be smaller nearly every time.
    expect(smaller).toBeLessThanOrEqual(runs / 2);
  });

  test('each of the smaller Aztec shapes is full where bwip-js says', () => {
    const sideOf = (length) => symbolSize('Aztec', 'E'.repeat(length)).width;
    const lengths = Array.from({ length: 300 }, (_, index) => index + 1);
    const kind = SYMBOLS.find(({ name }) => name === 'Aztec');
    for (const last of lengths.filter((length) => sideOf(length) < sideOf(length + 1)))
      for (const length of [last, last + 1])
        expect(sideOf(length)).toBe(oracleSize(kind, 'E'.repeat(length)).width);
  });
});

// The standards give these as the most that each symbology holds.
test.each([
  ['QR', '1', 7089, {}],
  ['QR', 'A', 4296, {}],
  ['QR', '\x93\x5f', 1817, {}],
  ['QR', '1', 35, { qrModel: 'micro' }],
  ['QR', 'A', 21, { qrModel: 'micro' }],
  ['QR', '\x93\x5f', 9, { qrModel: 'micro' }],
  ['PDF417', '1', 2710, {}],
  ['PDF417', 'A', 1850, {}],
  ['PDF417', '\xe9', 1108, {}],
  ['DataMatrix', '1', 3116, {}],
  ['DataMatrix', 'A', 2335, {}],
  ['DataMatrix', '\xe9', 1556, {}],
  ['DataMatrix', 'A', 72, { dataMatrixRectangle: true }],
  ['MaxiCode', 'A', 93, { maxiCodeMode: 4 }],
  ['MaxiCode', '1', 138, { maxiCodeMode: 4 }],
  ['MaxiCode', 'A', 77, { maxiCodeMode: 5 }],
])('%s holds %j %i times and no more under %j', (symbology, unit, count, settings) => {
  expect(symbolSize(symbology, unit.repeat(count), settings).isEncodable).toBe(true);
  expect(symbolSize(symbology, unit.repeat(count + 1), settings).reason).toBe('capacity');
});

test('DataBar Expanded holds 74 digits', () => {
  const withDigits = (count) =>
    barcodeSize('DataBar Expanded', `010950110153000390${'1'.repeat(count - 18)}`);
  expect(withDigits(74).isEncodable).toBe(true);
  expect(withDigits(75).reason).toBe('capacity');
});

test.each([
  ['UPC-A', '03600029145', '036000291452'],
  ['UPC-E', '04210000526', '04252614'],
  ['UPC-E', '425261', '04252614'],
  ['EAN-13', '4006381333930', '4006381333930'],
  ['EAN-13', '400638133393|(21)A', '4006381333931'],
  ['EAN-8', '9638507', '96385074'],
  ['CODE39', 'AB', '*AB*'],
  ['CODE39', '*AB*CD', '*AB*'],
  ['ITF', '12345', '1234'],
  ['CODABAR', 'a1b', 'a1b'],
  ['CODE128', '{BNo{{{1{C\x0c\x05{A{Sy', 'No{1205y', 'braces'],
  ['GS1-128', '(01)0401234567890* {1{(', '(01)04012345678901 ('],
  ['DataBar', '0401234567890', '(01)04012345678901'],
  ['DataBar', '04012345678909', '(01)04012345678909'],
  ['DataBar Limited', '0401234567890|(21)A', '(01)04012345678901'],
  ['DataBar Expanded', '(10)A{1(21){(', '(10)A(21)('],
  ['DataBar Expanded', '(01)04012345678909(77)A', '(01)04012345678909(77)A'],
  ['DataBar Stacked', '0401234567890', undefined],
])('%s of %j has the text %j', (...[symbology, data, text, syntax]) => {
  expect(barcodeSize(symbology, data, {}, syntax)).toMatchObject({ isEncodable: true, text });
});

test.each([
  ['CODE128', '', /no data/],
  ['CODE128', 'AB', /code set/, 'braces'],
  ['CODE128', '\x68\x67', /code set/, 'values'],
  ['CODE39', '**', /no data/],
  ['CODE39', 'A\x1b', /byte 1b/],
  ['CODE93', '\xe9', /byte e9/],
  ['ITF', '1', /two digits/],
  ['CODABAR', '1234', /each end/],
  ['CODABAR', 'A1B2C', /each end/],
  ['CODABAR', 'A', /each end/],
  ['UPC-E', '01234567890', /zeros/],
  ['UPC-E', '24210000526', /0 or 1/],
  ['EAN-13', '123', /12 or 13 digits/],
  ['EAN-8', '963850X', /"X"/],
  ['DataBar', '04012345678AB', /"A"/],
  ['DataBar Stacked', '1'.repeat(15), /13 digits/],
  ['DataBar Limited', '2401234567890', /0 or 1/],
  ['DataBar Expanded', '(10)A#', /"#"/],
  ['DataBar Expanded', 'AB', /application identifier/],
])('%s refuses %j', (...[symbology, data, problem, syntax]) => {
  expect(barcodeSize(symbology, data, {}, syntax)).toMatchObject({
    reason: 'content',
    problem: expect.stringMatching(problem),
  });
});

test.each([
  ['QR', '', {}, /no data/],
  ['QR', 'NABC', { qrBlocks: true }, /blocks/],
  ['MaxiCode', 'Parcel 9', { maxiCodeMode: 2 }, /postcode/],
  ['DataBar 2D', 'ABC', {}, /application identifier/],
])('%s refuses %j under %j', (symbology, data, settings, problem) => {
  expect(symbolSize(symbology, data, settings)).toMatchObject({
    reason: 'content',
    problem: expect.stringMatching(problem),
  });
});

test('the portable’s byte C1 is one FNC1', () => {
  expect(widthOf('GS1-128', '\xc11012\xc12134')).toBe(
    sum(barsOf('gs1-128', '(10)12(21)34', { dontlint: true })),
  );
});

describe('shaped to the room', () => {
  const ticket = 'Ticket 1041. '.repeat(30);

  test('PDF417 takes fewer columns, and is too wide only at its narrowest', () => {
    // A row has 17 modules for each column and 69 for its frame.
    expect(symbolSize('PDF417', ticket, {}, 69 + 17 * 5).width).toBe(69 + 17 * 5);
    expect(symbolSize('PDF417', 'A', {}, 10).width).toBe(69 + 17);
  });

  test('PDF417 keeps the rows and columns that were set', () => {
    expect(symbolSize('PDF417', ticket, { pdf417Rows: 20 }).height).toBe(60);
    expect(symbolSize('PDF417', 'A', { pdf417Columns: 12 }, 100).width).toBe(69 + 17 * 12);
  });

  test('DataBar Expanded Stacked takes two characters to a row', () => {
    const data = '(01)04012345678901(10)AB';
    const { pixx, pixy } = raw('databarexpandedstacked', data, { segments: 2 });
    expect(symbolSize('DataBar 2D', data, {}, 101)).toMatchObject({ width: pixx, height: pixy });
  });

  test('a composite symbol is never too wide', () => {
    expect(symbolSize('Composite', '(21)A', {}, 40)).toMatchObject({ isEncodable: true, width: 40 });
  });
});

test('any bytes give a whole size, or a problem that is safe to print', () => {
  const kinds = fc.constantFrom(...BARCODES, ...SYMBOLS);
  const data = fc.oneof(fc.string({ unit: 'binary-ascii' }), fc.uint8Array({ maxLength: 300, size: 'max' }));
  check(
    fc.property(kinds, data, (kind, bytes) => {
      const size = BARCODES.includes(kind)
        ? barcodeSize(kind.symbology, bytes, kind.settings, kind.syntax)
        : symbolSize(kind.symbology, bytes, kind.settings);
      if (size.isEncodable) expect(`${size.width} ${size.height}`).toMatch(/^[1-9]\d* [1-9]\d*$/);
      else expect(size.problem).toMatch(/^(?!.*(?:NaN|Infinity|undefined))[ -~]+$/);
    }),
    1000,
  );
});
