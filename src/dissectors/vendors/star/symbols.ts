// QR codes and PDF417.
import { quoted } from '../../commands/barcodes.js';
import { ERROR_LEVELS, symbolFunctions } from '../../commands/symbols.js';
import { family } from '../../spec/declare.js';
import type { DataBlock } from '../../spec/fields.js';
import { pdf417Fit, qrSize } from './replies.js';

const command = family('symbol');

const SYMBOL_DATA = { content: 'text' } as const;

function joined(segments: readonly DataBlock[]): Uint8Array {
  const data = new Uint8Array(segments.reduce((length, { bytes }) => length + bytes.length, 0));
  let at = 0;
  for (const { bytes } of segments) {
    data.set(bytes, at);
    at += bytes.length;
  }
  return data;
}

const qrModule = command('ESC GS y S 2', 'QR: module size')
  .u8('n', 'size', { allowed: '1-8', unit: 'dots' })
  .sets(({ n }) => ({ qrModule: n }));

const QR = [
  command('ESC GS y S 0', 'QR: model')
    .u8('n', 'model', { names: { 1: 'model 1', 2: 'model 2' } })
    .sets(({ n }) => ({ qrModel: n === 1 ? 1 : 2 })),
  command('ESC GS y S 1', 'QR: error correction')
    .u8('n', 'level', { names: ['L (7%)', 'M (15%)', 'Q (25%)', 'H (30%)'] })
    .sets(({ n }) => ({ qrLevel: ERROR_LEVELS[n] ?? 'L' })),
  qrModule,
  command('ESC GS y D 1', 'QR: store data')
    .fixed('m', 0)
    .u16('n', 'length', { role: 'count', allowed: '1-7089', unit: 'bytes' })
    .data('data', ({ n }) => n, SYMBOL_DATA)
    .summary(quoted)
    .does((_, data) => ({ type: 'storeSymbol', symbology: 'QR', data })),
  command('ESC GS y D 2', 'QR: store data in segments')
    .u8('a', 'count', { allowed: '1-255', unit: 'segments' })
    .repeat(
      'segment',
      ({ a }) => a,
      (segment) =>
        segment
          .u8('m', 'encoding', { names: { 1: 'digits', 2: 'alphanumeric', 3: 'bytes', 4: 'Kanji' } })
          .u16('n', 'length', { role: 'count', allowed: '1-7089', unit: 'bytes' })
          .data('data', ({ n }) => n, SYMBOL_DATA),
    )
    .summary((values, _, segments) => quoted(values, joined(segments)))
    .does((_, __, segments) => ({ type: 'storeSymbol', symbology: 'QR', data: joined(segments) })),
  command('ESC GS y P', 'QR: print').does(() => ({ type: 'printSymbol', symbology: 'QR' })),
  command('ESC GS y I', 'QR: ask for the size').replies(qrSize),
];

const orAutomatic = (noun: string) => (n: number) => (n ? `${n} ${noun}` : `automatic ${noun}`);

const PDF417 = [
  command('ESC GS x S 0', 'PDF417: shape')
    .mode('n', 'method', { names: { 0: 'by ratio' } })
    .u8('p1', 'height', { allowed: '1-99' })
    .u8('p2', 'width', { allowed: '1-99' })
    .sets(() => ({ pdf417Rows: 0, pdf417Columns: 0 })),
  command('ESC GS x S 0', 'PDF417: rows and columns')
    .is({ remark: 'The manual does not allow both to be 0, which is what a common library sends.' })
    .mode('n', 'method', { names: { 1: 'rows and columns' } })
    .u8('p1', 'rows', { allowed: '0,3-90', meaning: orAutomatic('rows') })
    .u8('p2', 'columns', { allowed: '0-30', meaning: orAutomatic('columns') })
    .require('p2', 'rows times columns is at most 928', ({ p1, p2 }) => p1 * p2 <= 928)
    .sets(({ p1, p2 }) => ({ pdf417Rows: p1, pdf417Columns: p2 })),
  command('ESC GS x S 1', 'PDF417: error correction')
    .u8('n', 'level', { allowed: '0-8' })
    .sets(({ n }) => ({ pdf417Level: n })),
  command('ESC GS x S 2', 'PDF417: module width')
    .u8('n', 'width', { allowed: '1-10', unit: 'dots' })
    .sets(({ n }) => ({ pdf417Module: n })),
  command('ESC GS x S 3', 'PDF417: row height')
    .u8('n', 'height', { allowed: '1-10', unit: 'module widths' })
    .sets(({ n }) => ({ pdf417RowHeight: n })),
  command('ESC GS x D', 'PDF417: store data')
    .is({ outOfRange: 'The printer reads the data and drops it.' })
    .u16('n', 'length', { role: 'count', allowed: '1-1024', unit: 'bytes' })
    .data('data', ({ n }) => n, SYMBOL_DATA)
    .summary(quoted)
    .does((_, data) => ({ type: 'storeSymbol', symbology: 'PDF417', data })),
  command('ESC GS x P', 'PDF417: print').does(() => ({ type: 'printSymbol', symbology: 'PDF417' })),
  command('ESC GS x I', 'PDF417: ask whether it fits').replies(pdf417Fit),
];

export const SYMBOLS = [...QR, ...PDF417];

/** Epson's functions for the GS1 symbols, behind an ESC. */
function gs1Functions(cn: number, symbology: 'DataBar 2D' | 'Composite', kindBytes: number) {
  const { open, print } = symbolFunctions(cn, symbology, 0);
  return [
    open(67, 'module width')
      .u8('n', 'width', { unit: 'dots' })
      .sets(({ n }) => ({ dataBarModule: n })),
    open(71, 'widest stacked symbol').u16('n', 'width', { unit: 'dots' }),
    open(72, 'text font').u8('n', 'font'),
    open(80, 'store data')
      .fixed('m', 48)
      .number('n', 'kind', kindBytes)
      .data('data', 'rest', SYMBOL_DATA)
      .summary(quoted)
      .does((_, data) => ({ type: 'storeSymbol', symbology, data })),
    print.is({ lineStart: undefined }),
  ].map((each) => each.as('ESC GS ( k'));
}

export const PRNT_SYMBOLS = [
  qrModule.allow({ n: '1-255' }),
  ...gs1Functions(51, 'DataBar 2D', 1),
  ...gs1Functions(52, 'Composite', 2),
];
