// The barcodes and symbols that Epson has beyond the four manuals.
import * as data from '../../commands/barcode-data.js';
import { counted, quoted, standardSet } from '../../commands/barcodes.js';
import { dataMatrix, pdf417, qr, symbolFunctions } from '../../commands/symbols.js';
import { faultOfText } from '../../commands/text-forms.js';
import { type Names, orDigits } from '../../spec/declare.js';

const maxiCode = symbolFunctions(50, 'MaxiCode', 0x37, 141);
const dataBar = symbolFunctions(51, 'DataBar 2D', 0x4f);
const composite = symbolFunctions(52, 'Composite', 0x50);
const aztec = symbolFunctions(53, 'Aztec', 0x58, 3835);

/** The linear parts of a composite symbol, and how many digits those of a fixed length hold. */
const LINEAR_PARTS: Record<number, readonly [name: string, digits?: number]> = {
  65: ['EAN-8', 7],
  66: ['EAN-13', 12],
  67: ['UPC-A', 11],
  68: ['UPC-E', 6],
  69: ['UPC-E', 11],
  70: ['DataBar', 13],
  71: ['DataBar Truncated', 13],
  72: ['DataBar Stacked', 13],
  73: ['DataBar Stacked Omnidirectional', 13],
  74: ['DataBar Limited', 13],
  75: ['DataBar Expanded'],
  76: ['DataBar Expanded Stacked'],
  77: ['GS1-128'],
};
const MATRIX_PARTS: Names = { 65: 'chosen by the length', 66: 'CC-C' };

function linearFault(bytes: Uint8Array, type = 0) {
  const digits = LINEAR_PARTS[type]?.[1];
  return faultOfText(
    bytes,
    digits ? [new RegExp(`^\\d{${digits}}$`), `${digits} digits`] : [/^.{2,255}$/s, '2 to 255 bytes long'],
  );
}

const LINEAR_EXAMPLES = ['0491234512345'];

const sharedByGs1 = ({ open }: typeof dataBar) => [
  open(67, 'module width')
    .u8('n', 'width', { allowed: '2-8', unit: 'dots' })
    .sets(({ n }) => ({ dataBarModule: n })),
  open(71, 'widest stacked symbol').u16('n', 'width', {
    allowed: '0,106-3952',
    meaning: (n) => (n ? `${n} dots` : 'no limit'),
  }),
];

export const SYMBOLS = [
  ...standardSet({ upcE: data.SHORT_UPC_E, codabar: data.ANY_CASE_CODABAR }),
  counted(74, { ...data.automatic('GS1-128', '2-255'), characters: '0-127', alphabet: 'ASCII' }),
  counted(75, data.dataBar('DataBar')),
  counted(76, data.dataBar('DataBar Truncated')),
  counted(77, data.dataBar('DataBar Limited')),
  counted(78, {
    ...data.automatic('DataBar Expanded', '2-255'),
    characters: '32-127',
    alphabet: 'printable ASCII',
  }),
  counted(79, data.automatic('CODE128'), 1, 'CODE128 (automatic)'),
  pdf417.columns,
  pdf417.rows,
  pdf417.module.allow({ n: '1-8' }),
  pdf417.rowHeight.allow({ n: '2-8' }),
  pdf417.level,
  pdf417.options,
  qr.model.allow({ n1: '49-51' }),
  qr.module,
  qr.level,
  dataMatrix.shape,
  dataMatrix.module,
  ...[pdf417, qr, maxiCode, aztec, dataMatrix].map(({ store }) => store),
  ...[pdf417, qr, maxiCode, dataBar, composite, aztec, dataMatrix].flatMap(({ print, size }) => [
    print,
    size,
  ]),
  maxiCode
    .open(65, 'mode')
    .u8('n', 'mode', { allowed: '50-54', meaning: (n) => `mode ${n - 48}` })
    .sets(({ n }) => ({ maxiCodeMode: n - 48 })),
  ...sharedByGs1(dataBar),
  dataBar
    .open(80, 'store data')
    .allow({ p: '6-259' })
    .fixed('m', 48)
    .u8('n', 'type', { names: { 72: 'stacked', 73: 'stacked omnidirectional', 76: 'expanded stacked' } })
    .data('data', 'rest', {
      content: 'text',
      validate: (bytes, { n }) => linearFault(bytes, n),
      examples: LINEAR_EXAMPLES,
    })
    .summary(quoted)
    .does((_, bytes) => ({ type: 'storeSymbol', symbology: 'DataBar 2D', data: bytes })),
  ...sharedByGs1(composite),
  composite.open(72, 'text font').u8('n', 'font', {
    names: {
      ...orDigits('not printed', 'font A', 'font B', 'font C', 'font D', 'font E'),
      97: 'special font A',
      98: 'special font B',
    },
  }),
  composite
    .open(80, 'store data')
    .allow({ p: '6-2366' })
    .fixed('m', 48)
    .u8('a', 'part', { names: { 48: 'linear part', 49: '2D part' } })
    .u8('b', 'type', {
      allowed: '65-77',
      meaning: (b, { a }) => (a === 49 ? MATRIX_PARTS[b] : LINEAR_PARTS[b]?.[0]),
    })
    .require('b', 'b is 65 or 66 for the 2D part', ({ a, b }) => a !== 49 || b in MATRIX_PARTS)
    .data('data', 'rest', {
      content: 'text',
      validate: (bytes, { a, b }) => (a === 48 ? linearFault(bytes, b) : undefined),
      examples: LINEAR_EXAMPLES,
    })
    .summary(quoted)
    .does((_, bytes) => ({ type: 'storeSymbol', symbology: 'Composite', data: bytes })),
  aztec
    .open(66, 'mode and layers')
    .u8('n1', 'mode', { names: orDigits('full range', 'compact') })
    .u8('n2', 'layers', { allowed: '0-32', meaning: (n2) => (n2 ? `${n2} layers` : 'automatic layers') }),
  aztec
    .open(67, 'module size')
    .u8('n', 'size', { allowed: '2-16', unit: 'dots' })
    .sets(({ n }) => ({ aztecModule: n })),
  aztec
    .open(69, 'error correction')
    .u8('n', 'share', { allowed: '5-95', meaning: (n) => `${n}%` })
    .sets(({ n }) => ({ aztecCorrection: n })),
];
