// HP's commands for barcodes and 2D symbols.
import { concatenated } from '../../../common/bytes.js';
import * as data from '../../commands/barcode-data.js';
import * as barcodes from '../../commands/barcodes.js';
import { wholePage } from '../../commands/page.js';
import { dataMatrix, qr } from '../../commands/symbols.js';
import type { Action, LinearSymbology } from '../../spec/actions.js';
import { type Declaration, family } from '../../spec/declare.js';
import { qrSize } from './replies.js';

const barcode = family('barcode');
const symbol = family('symbol');

/** Only the NUL ends it. Other vendors also end a retail code at its full length. */
const terminated = (m: number, rules: data.BarcodeData, name: string = rules.symbology) =>
  barcodes
    .selecting(m, name)
    .terminated('data', { validate: data.validatorOf(rules), examples: rules.examples })
    .summary(barcodes.quoted)
    .does((_, bytes) => ({ type: 'barcode', symbology: rules.symbology, data: bytes, syntax: 'plain' }));

const printsPdf417 = <N extends string>(declaration: Declaration<N>) =>
  declaration
    .summary(barcodes.quoted)
    .does((_, bytes) => ({ type: 'symbol', symbology: 'PDF417', data: bytes }));

const countedPdf417 = (m: number, size: number, allowed: string) =>
  printsPdf417(
    barcodes
      .selecting(m, 'PDF417')
      .number('n', 'length', size, { role: 'count', allowed, unit: 'bytes' })
      .data('data', ({ n }) => n, { content: 'text' }),
  );

export const NATIVE_BARCODES = [
  barcodes.counted(72, data.CODE93),
  printsPdf417(
    barcodes.selecting(10, 'PDF417').terminated('data', {
      validate: data.validatorOf({
        ...data.automatic('PDF417', '1-1000'),
        characters: '32-255',
        alphabet: 'bytes from 20 up',
      }),
      examples: ['PDF 417'],
    }),
  ),
  countedPdf417(75, 1, '1-255'),
  countedPdf417(79, 2, '1-2799'),
];

const DATABAR_TYPES: readonly (readonly [LinearSymbology, name?: string])[] = [
  ['DataBar', 'GS1 DataBar'],
  ['DataBar Truncated', 'GS1 DataBar Truncated'],
  ['DataBar Stacked', 'GS1 DataBar Stacked'],
  ['DataBar Stacked Omnidirectional', 'GS1 DataBar Stacked Omnidirectional'],
  ['DataBar Limited', 'GS1 DataBar Limited'],
  ['DataBar Expanded', 'GS1 DataBar Expanded'],
  ['UPC-A'],
  ['UPC-E'],
  ['EAN-13'],
  ['EAN-8'],
  ['GS1-128', 'GS1-128 with CC-A or CC-B'],
  ['GS1-128', 'GS1-128 with CC-C'],
];

/** Each type may carry a composite part after its own data, so only the length is checked. */
const dataBars = DATABAR_TYPES.flatMap(([symbology, name = symbology], index) => {
  const rules = { ...data.automatic(symbology, '1-2436'), examples: ['0123456789012'] };
  // The first type holds 14 digits. That keeps it apart from the portable's QR code on the same m.
  const lengths = index ? rules.lengths : '1-255';
  return [
    terminated(0x51 + index, rules, name),
    barcodes.counted(0x61 + index, { ...rules, lengths }, 2, name),
  ];
});

const PADDED_ITF: data.BarcodeData = {
  ...data.ITF,
  fault(digits) {
    const fault = data.ITF.fault?.(digits);
    const outcome = 'The printer puts a 0 in front, unless US ETX GS 0 has switched that off.';
    return fault && { ...fault, outcome };
  },
};

const withEvenDigits = (action: Action): Action =>
  action.type === 'barcode' && action.symbology === 'ITF' && action.data.length % 2
    ? { ...action, data: concatenated([0x30], action.data) }
    : action;

/** By `m`, from 0 in the form that ends in NUL and from 65 in the counted one. */
const IN_BOTH_FORMS = [
  data.UPC_A,
  data.UPC_E,
  data.EAN_13,
  data.EAN_8,
  data.CODE39,
  PADDED_ITF,
  data.CODABAR,
];

/** The PDF417 row height, in dots, that goes with each module width of `GS w`. */
const ROW_HEIGHTS: Readonly<Record<number, number>> = { 2: 7, 3: 10, 4: 13, 5: 17, 6: 20 };

const pdf417Size = (module: number, rowHeight = ROW_HEIGHTS[module] ?? module) => ({
  pdf417Module: module,
  pdf417RowHeight: rowHeight / module,
});

export const SYMBOL_DEFAULTS = { barcodeHeight: 216, dataBarModule: 3, pdf417Columns: 7, ...pdf417Size(3) };

export const SYMBOLS = [
  barcodes.hriPosition.allow({ n: '0-3' }),
  barcodes.hriFont,
  barcodes.height,
  barcodes.moduleWidth.sets(({ n }) => ({ barcodeModule: n, ...pdf417Size(n) })),
  ...IN_BOTH_FORMS.flatMap((rules, m) =>
    [terminated(m, rules), barcodes.counted(65 + m, rules)].map((form) => form.amend(withEvenDigits)),
  ),
  barcodes.counted(73, data.RAW_CODE128),
  barcodes.counted(74, data.automatic('CODE128'), 1, 'CODE128 (automatic)'),
  barcodes.counted(78, data.automatic('GS1-128'), 1, 'GS1-128 (automatic)'),
  ...NATIVE_BARCODES,
  ...dataBars,
  barcode('GS k', 'Barcodes side by side')
    .is({ onlyIn: 'standard' })
    .mode('m', 'symbology', { allowed: 0xff })
    .u8('n', 'step', { names: ['end and print', 'begin'] })
    .sets(({ n }, { model }) =>
      n ? { barcodeRow: true } : { barcodeRow: false, pageArea: wholePage(model), pageDirection: 0 },
    )
    .does(({ n }) => ({ type: 'barcodeRow', step: n ? 'begin' : 'print' })),
  barcode('GS q', 'DataBar settings')
    .u8('a', 'module', { allowed: '2-6', unit: 'dots' })
    .u8('b', 'X undercut', { allowed: '0-5', meaning: (b) => `X undercut ${b}` })
    .u8('c', 'Y undercut', { allowed: '0-5', meaning: (c) => `Y undercut ${c}` })
    .u8('d', 'separator height', { allowed: '2-12', meaning: (d) => `separator ${d}` })
    .u8('e', 'segments a row', { allowed: [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22], unit: 'segments' })
    .u16('f', 'line height', { allowed: '1-500', meaning: (f) => `height ${f}` })
    .require('b', 'b is below a', ({ a, b }) => b < a)
    .require('c', 'c is below a', ({ a, c }) => c < a)
    .require('d', 'd is from a to twice a', ({ a, d }) => d >= a && d <= 2 * a)
    .sets(({ a }) => ({ dataBarModule: a })),
  symbol('GS p', 'PDF417 settings')
    .u8('a', 'ratio, height', { allowed: '1-10' })
    .u8('b', 'ratio, width', { allowed: '1-100', meaning: (b, { a }) => `ratio ${a}:${b}` })
    .u8('c', 'rows', { allowed: '3-90', unit: 'rows' })
    .u8('d', 'columns', { allowed: '7-30', unit: 'columns' })
    .u8('e', 'module width', { allowed: '1-7', meaning: (e) => `modules ${e} dots wide` })
    .u8('f', 'row height', { allowed: '2-25', meaning: (f) => `${f} high` })
    .sets(({ d, e, f }) => ({ pdf417Columns: d, ...pdf417Size(e, f) })),
  qr.model,
  qr.module,
  qr.level,
  qr.store,
  qr.print,
  qr.size.replies(qrSize),
  qr
    .open(68, 'data parsing')
    .u8('m', 'mode', { names: { 48: 'manual', 49: 'automatic' } })
    .sets(({ m }) => ({ qrBlocks: m === 48 })),
  dataMatrix.shape,
  dataMatrix.module,
  dataMatrix.store,
  dataMatrix.print,
];
