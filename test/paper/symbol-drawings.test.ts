// Every drawing has the size that was measured, and an independent scanner reads its data back.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureBarcode, measureSymbol } from '../../src/dissectors/symbols/measure.js';
import { isBlack } from '../../src/paper/bitmap.js';
import { drawBarcode } from '../../src/paper/symbols/linear.js';
import { drawSymbol } from '../../src/paper/symbols/matrix.js';
import { check } from '../support/property.js';
import { BARCODES, bytesOf, DPI, settingsWith, SYMBOLS } from '../support/symbols.js';
import { enlarged } from './paper.js';
import { scanRows } from './scan.js';

const READABLE = {
  barcodeModule: 2,
  barcodeHeight: 30,
  qrModule: 3,
  pdf417Module: 2,
  dataMatrixModule: 3,
  aztecModule: 3,
  dataBarModule: 2,
};

function barcodeOf({ symbology, syntax = 'plain' }, data) {
  const [action, settings] = [
    { type: 'barcode', symbology, syntax, data: bytesOf(data) },
    settingsWith(READABLE),
  ];
  const size = measureBarcode(action, settings);
  return { size, drawing: size.isEncodable ? drawBarcode(action, settings, size) : undefined };
}

function symbolOf(kind, data, room = 576) {
  const request = { symbology: kind.symbology, data: bytesOf(data) };
  const settings = settingsWith({ ...READABLE, ...kind.settings });
  const size = measureSymbol(request, settings, room, DPI);
  return { size, drawing: size.isEncodable ? drawSymbol(request, settings, size, DPI) : undefined };
}

/** Checks the drawing's size, and gives what a scanner reads from it. */
async function scanned({ size, drawing }) {
  const { bitmap, scaleX, scaleY } = drawing;
  expect([bitmap.width * scaleX, bitmap.height * scaleY]).toEqual([size.width, size.height]);
  const rows = Array.from({ length: bitmap.height }, (_, y) =>
    Array.from({ length: bitmap.width }, (_, x) => (isBlack(bitmap, x, y) ? '#' : '.')).join(''),
  );
  const dots = enlarged(rows, scaleX, scaleY);
  // The scanner now and then fails to locate a sound Micro QR, unless it is told that the picture holds nothing else.
  const found =
    (await scanRows(dots))[0] ?? (await scanRows(dots, { isPure: true, formats: ['MicroQRCode'] }))[0];
  return found && Buffer.from(found.bytes).toString('latin1');
}

test.each([
  ...BARCODES.map((kind) => ({ ...kind, print: barcodeOf })),
  ...SYMBOLS.map((kind) => ({ ...kind, print: symbolOf })),
])('$name is drawn at its size and scans', async (kind) => {
  let [runs, undrawn] = [0, 0];
  await check(
    fc.asyncProperty(kind.data, async (data) => {
      const printed = kind.print(kind, data);
      fc.pre(printed.size.reason !== 'capacity');
      runs++;
      if (!printed.drawing && kind.mayBeSmaller) return void undrawn++;
      const expected = kind.scans?.(data) ?? data;
      expect(await scanned(printed)).toEqual(
        typeof expected === 'string' ? expected : expect.stringMatching(expected),
      );
    }),
    12,
  );
  expect(undrawn).toBeLessThanOrEqual(runs / 10);
});

test.each([
  ['a Micro QR that is hard to locate', 'QR', { qrModel: 'micro' }, 'PAKA'],
  ['QR in Kanji mode', 'QR', {}, '\x93\x5f'.repeat(10)],
  ['PDF417 in the rows that were set', 'PDF417', { pdf417Rows: 5 }, 'Ticket 1041. '.repeat(3)],
  ['DataMatrix with FNC1 and ESC', 'DataMatrix', {}, '\x1b110AB\x1b121\x1b\x1b', '10AB\x1d21\x1b'],
  ['a DataMatrix macro', 'DataMatrix', {}, '[)>\x1e05\x1dAB\x1e\x04'],
  [
    'MaxiCode with short fields',
    'MaxiCode',
    { maxiCodeMode: 3 },
    'B1050A\x1d56\x1d1\x1dX',
    'B1050A\x1d056\x1d001\x1dX',
  ],
  [
    'DataBar Expanded without brackets',
    'DataBar 2D',
    {},
    '019950110153000631030012341526013110A{(',
    '019950110153000631030012341526013110A(',
  ],
])('%s scans', async (...[, symbology, settings, data, expected = data]) => {
  expect(await scanned(symbolOf({ symbology, settings }, data))).toBe(expected);
});

test('DataMatrix scans in every encodation, however its last run ends', () => {
  const run = fc.oneof(
    ...[
      /^[A-Z ]{1,14}$/,
      /^[a-z ]{1,14}$/,
      /^[A-C*>\r]{1,14}$/,
      /^[!-/:-@]{1,14}$/,
      /^\d{1,5}$/,
      /^[\x80-\xff]{1,4}$/,
    ].map((pattern) => fc.stringMatching(pattern)),
  );
  return check(
    fc.asyncProperty(fc.array(run, { minLength: 1, maxLength: 3 }), async (runs) => {
      expect(await scanned(symbolOf({ symbology: 'DataMatrix' }, runs.join('')))).toBe(runs.join(''));
    }),
    150,
  );
});

// A symbol of 64 x 64 modules holds 280 codewords.
test.each([249, 250, 277, 278])('DataMatrix scans with a run of %i bytes', async (length) => {
  const data = '\xe9'.repeat(length);
  const printed = symbolOf({ symbology: 'DataMatrix' }, data);
  expect([printed.size.width, await scanned(printed)]).toEqual([64 * 3, data]);
});

test('a composite symbol has a size but no drawing', () => {
  expect(symbolOf({ symbology: 'Composite' }, '(21)A')).toMatchObject({
    size: { isEncodable: true },
    drawing: undefined,
  });
});
