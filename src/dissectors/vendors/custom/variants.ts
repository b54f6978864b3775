// Where Custom departs from Epson. These stay out of the union, in which they would hide faults on other printers.
import { SPACE } from '../../../common/bytes.js';
import { bytesOfLatin1, hex, latin1, quote } from '../../../common/format.js';
import { CODE128, CODE93 } from '../../commands/barcode-data.js';
import { moduleWidth, quoted, selecting, terminated } from '../../commands/barcodes.js';
import { cutI } from '../../commands/mechanism.js';
import { printerId } from '../../commands/status.js';
import { ERROR_LEVELS, qr, symbolFunctions } from '../../commands/symbols.js';
import { printMode } from '../../commands/text.js';
import { digit, family, orDigits } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { countedReply } from '../../spec/reply.js';
import { IDS } from '../epson/replies.js';
import { fullCut } from './mechanism.js';
import { orAutomatic, storeAndPrint } from './printing.js';

const text = family('text');
const mechanism = family('mechanism');

const ITALICS = 6;
const usualStyles = printMode.command.fields.flatMap(
  (field) => (field.kind === 'number' && field.bits) || [],
);

const TEXT = [
  printMode.redefine('n', { bits: [...usualStyles, flag(ITALICS, 'italics')] }).sets((values, context) => ({
    ...printMode.command.sets?.(values, context),
    italic: (values.n & (1 << ITALICS)) !== 0,
  })),
  text('ESC 4', 'Italics')
    .u8('n', 'switch', { names: orDigits('off', 'on') })
    .sets(({ n }) => ({ italic: digit(n) === 1 })),
  text('ESC U', 'Underline (ESC U)')
    .u8('n', 'switch', { meaning: (n) => (n ? 'on' : 'off') })
    .sets(({ n }) => ({ underline: n ? 1 : 0 })),
  family('feed')('CAN', 'Drop the line').does(() => ({ type: 'clear' })),
];

const MECHANISM = [
  cutI.does(fullCut),
  mechanism('ESC C', 'Collect tickets in the bin').u8('n', 'switch', { names: ['off', 'on'] }),
  family('image')('FS 0xC0', 'Place part of a logo')
    .is({ remark: 'Only the VKP80II-SX has this form.' })
    .data('places and sizes', () => 13),
];

const BARCODES = [
  moduleWidth.allow({ n: '1-6' }),
  terminated(7, CODE93),
  terminated(8, CODE128),
  selecting(20, 'CODE32').terminated('data').summary(quoted),
  selecting(90, 'CODE32')
    .u8('n', 'length', { role: 'count', allowed: '8-9', unit: 'bytes' })
    .data('data', ({ n }) => n, { content: 'text' })
    .summary(quoted),
];

const MODULE = { allowed: '2-24', unit: 'dots' };
const SIZE = { meaning: orAutomatic('size') };
const aztec = symbolFunctions(80, 'Aztec', 0).open;
const dataMatrix = symbolFunctions(81, 'DataMatrix', 0).open;

const SYMBOLS = [
  qr.module.allow({ n: MODULE.allowed }),
  qr.level
    .redefine('n', { names: { 48: 'automatic', 49: 'L (7%)', 50: 'M (15%)', 51: 'Q (25%)', 52: 'H (30%)' } })
    .sets(({ n }) => ({ qrLevel: ERROR_LEVELS[n - 49] ?? 'L' })),
  aztec(65, 'type').u8('n', 'type', { names: ['full', 'rune'] }),
  aztec(67, 'module size')
    .u8('n', 'size', MODULE)
    .sets(({ n }) => ({ aztecModule: n })),
  aztec(68, 'size').u8('n', 'size', { allowed: '0-36', ...SIZE }),
  aztec(69, 'error correction').u8('n', 'level', { allowed: '0-4', meaning: orAutomatic('level') }),
  ...storeAndPrint(aztec, 'Aztec', 52),
  dataMatrix(65, 'encoding').u8('n', 'encoding', {
    names: ['ASCII', 'C40', 'text', 'X12', 'EDIFACT', 'base 256', 'automatic'],
  }),
  dataMatrix(66, 'rotation').u8('n', 'switch', { names: ['off', 'on'] }),
  dataMatrix(67, 'module size')
    .u8('n', 'size', MODULE)
    .sets(({ n }) => ({ dataMatrixModule: n })),
  dataMatrix(68, 'size').u8('n', 'size', { allowed: '0-29', ...SIZE }),
  ...storeAndPrint(dataMatrix, 'DataMatrix', 51),
];

const twoByteId = countedReply(
  'Two-byte model ID',
  [2, 5],
  () => true,
  (body) => hex(body),
);
const printerIds = printerId({
  ...IDS,
  3: countedReply(
    'ROM version',
    [...bytesOfLatin1('1.00')],
    (byte) => byte >= SPACE,
    (body) => quote(latin1(body)),
  ),
  5: twoByteId,
  255: twoByteId,
});

export const VARIANTS = [printerIds, ...TEXT, ...MECHANISM, ...BARCODES, ...SYMBOLS];
