// The caches of glyphs and of encoded symbols change nothing.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { check } from '../support/property.js';

/** A cache that confused two calls would give each the result of whichever came first. */
async function expectSameInEitherOrder(load, calls) {
  vi.resetModules();
  const forwards = await load();
  vi.resetModules();
  const backwards = await load();
  expect(calls.map((call) => forwards(...call))).toEqual(
    calls
      .toReversed()
      .map((call) => backwards(...call))
      .toReversed(),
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
  return check(
    fc.asyncProperty(fc.array(call, { minLength: 40, maxLength: 60 }), (calls) =>
      expectSameInEitherOrder(load, calls),
    ),
    3,
  );
});

test('a symbol is the same whichever symbols were encoded before it', () => {
  const call = fc.tuple(
    fc.constantFrom('qrcode', 'microqrcode'),
    fc.constantFrom('1', '12345', 'RECEIPT'),
    fc.record({ eclevel: fc.constantFrom('L', 'M'), fixedeclevel: fc.constant(true) }),
  );
  const load = async () => (await import('../../src/paper/symbols/bwip.js')).encode;
  return check(
    fc.asyncProperty(fc.array(call, { minLength: 12, maxLength: 16 }), (calls) =>
      expectSameInEitherOrder(load, calls),
    ),
    2,
  );
});
