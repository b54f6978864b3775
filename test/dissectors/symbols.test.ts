// The facts about symbols, against bwip-js.
import bwip from 'bwip-js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { union } from '../../src/dissectors/profiles.js';
import { checkDigitOf, expandUpcE, fitsUpcE } from '../../src/dissectors/symbols/check-digit.js';
import { barcodeWidth } from '../../src/dissectors/symbols/linear.js';
import { symbolFitOf } from '../../src/dissectors/symbols/matrix.js';
import { qrBytes, qrModules, qrVersion } from '../../src/dissectors/symbols/qr.js';

const raw = (bcid, text, options = {}) => bwip.raw({ bcid, text, ...options })[0];
const digits = (length) => fc.stringMatching(new RegExp(`^\\d{${length}}$`));
const samples = (arbitrary, numRuns = 12) => fc.sample(arbitrary, { numRuns, seed: 1 });
const widthOf = (symbology, text, module = 1, syntax = 'plain') =>
  barcodeWidth({ symbology, data: Buffer.from(text, 'latin1'), syntax }, module);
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
      expect(qrVersion(Buffer.from(full), level)).toBe(version);
    }
  },
  120_000,
);

test.each([
  ['QR', 'qrcode', { eclevel: 'L', fixedeclevel: true }, {}, 0],
  ['QR', 'microqrcode', { eclevel: 'L', fixedeclevel: true }, { qrModel: 'micro' }, 0],
  ['DataMatrix', 'datamatrix', {}, {}, 4],
  ['PDF417', 'pdf417', { columns: 3 }, { pdf417Columns: 3 }, 0],
  ['Aztec', 'azteccode', {}, {}, 10],
])('%s is never wider than %s, nor much narrower', (symbology, bcid, options, settings, slack) => {
  const texts = samples(
    fc.stringMatching(bcid === 'microqrcode' ? /^[a-c1-3A]{1,14}$/ : /^(?:[a-z]{4}|\d{9}|[A-Z]{7}){1,8}$/),
  );
  for (const text of texts) {
    const { modules } = symbolFitOf(
      { symbology, data: Buffer.from(text) },
      { ...union.powerOn, ...settings },
    );
    const { pixx } = raw(bcid, text, options);
    expect(modules).toBeLessThanOrEqual(pixx);
    expect(modules).toBeGreaterThanOrEqual(pixx - slack);
  }
});
