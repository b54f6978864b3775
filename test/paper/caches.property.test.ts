// The caches of glyphs and of encoded symbols change nothing.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { check } from '../support/property.js';

/** A cache that confused two calls would give each the result of whichever came first. So two copies take them in turn. */
async function checkSameInEitherOrder(load, call) {
  vi.resetModules();
  const forwards = await load();
  vi.resetModules();
  const backwards = await load();
  check(
    fc.property(fc.array(call, { minLength: 8, maxLength: 12 }), (calls) => {
      const reversed = calls.toReversed().map((each) => backwards(...each));
      expect(calls.map((each) => forwards(...each))).toEqual(reversed.toReversed());
    }),
    20,
  );
}

test('a glyph is the same whichever glyphs were drawn before it', () => {
  const call = fc.tuple(
    fc.constantFrom('e', 'é', 'e\u0301'),
    fc.record({ width: fc.constantFrom(9, 12), height: fc.constantFrom(17, 24) }),
    fc.record({
      bold: fc.boolean(),
      doubleStrike: fc.boolean(),
      italic: fc.boolean(),
      script: fc.constantFrom('normal', 'subscript', 'superscript'),
    }),
  );
  const load = async () => (await import('../../src/paper/png/glyphs.js')).glyphOf;
  return checkSameInEitherOrder(load, call);
});

test('a symbol is the same whichever symbols were encoded before it', () => {
  const call = fc.tuple(
    fc.constantFrom('qrcode', 'microqrcode'),
    fc.constantFrom('1', '12345', 'RECEIPT'),
    fc.record({ eclevel: fc.constantFrom('L', 'M'), fixedeclevel: fc.constant(true) }),
  );
  const load = async () => (await import('../../src/paper/symbols/bwip.js')).encode;
  return checkSameInEitherOrder(load, call);
});
