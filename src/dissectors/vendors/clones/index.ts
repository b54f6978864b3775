// Printers that copy Epson's command set, and the extensions that popular libraries send them.
import { quoted } from '../../commands/barcodes.js';
import { ERROR_LEVELS } from '../../commands/symbols.js';
import { family } from '../../spec/declare.js';
import { dialect } from '../../spec/profile.js';
import { ranges } from '../../spec/ranges.js';
import { barcodeIndent, chineseEncoding, selfTest, withUtf8AtOnce } from './common.js';
import { PERIPAGE } from './peripage.js';
import { SETUP_TOOLS } from './setup-tools.js';

const text = family('text');
const mechanism = family('mechanism');
const symbol = family('symbol');

const SYMBOL_TYPES = ['PDF417', 'DataMatrix', 'QR'] as const;

export const clones = dialect('clones', [
  mechanism('ESC B', 'Buzzer')
    .u8('n', 'count', { allowed: '1-9', unit: 'beeps' })
    .u8('t', 'length', { allowed: '1-9', meaning: (t) => `length ${t}` })
    .does(() => ({ type: 'beep' })),
  symbol('GS Z', '2D symbol type')
    .u8('n', 'type', { names: SYMBOL_TYPES })
    .sets(({ n }) => ({ directSymbology: SYMBOL_TYPES[n] ?? 'QR' })),
  symbol('ESC Z', '2D symbol')
    .is({ lineStart: true })
    .u8('v', 'version or columns')
    .u8('r', 'error correction')
    .u8('k', 'module size', { unit: 'dots' })
    .u16('n', 'length', { role: 'count', unit: 'bytes' })
    .data('data', ({ n }) => n, { content: 'text' })
    .summary(quoted)
    .does(({ r, k }, data) => ({
      type: 'symbol',
      data,
      module: k,
      level: ERROR_LEVELS.find((level) => level.charCodeAt(0) === r) ?? ERROR_LEVELS[r],
    })),
  mechanism('BEL', 'Bell or drawer').does(() => ({ type: 'beep' })),
  // Text or a command comes next. Any other control code is more likely a parameter of HP's ESC 4.
  text('ESC 4', 'Italics')
    .is({ followedBy: ranges('9-10,13,16,27-29,32-255') })
    .summary(() => 'on')
    .sets(() => ({ italic: true })),
  text('ESC 4', 'Italics')
    .fn('n', '0-1', 'switch')
    .summary(({ n }) => (n ? 'on' : 'off'))
    .sets(({ n }) => ({ italic: n === 1 })),
  text('ESC 5', 'Italics off').sets(() => ({ italic: false })),
  ...PERIPAGE,
  family('status')('DC1', 'XON'),
]);

/** Xprinter, Gprinter, Rongta, Zjiang, Munbyn and their like: from Munbyn's manual, their SDKs and their setup tools. */
export const deskClones = dialect('desk clones', [
  mechanism('ESC C', 'Kitchen alarm')
    .u8('m', 'count', { allowed: '1-20', unit: 'times' })
    .u8('t', 'length', { allowed: '1-20', meaning: (t) => `${t * 50} ms each` })
    .u8('n', 'signal', { names: ['no signal', 'buzzer', 'light', 'buzzer and light'] })
    .does(({ n }) => (n & 1 ? { type: 'beep' } : undefined)),
  withUtf8AtOnce(chineseEncoding({ 4: 'Shift JIS', 5: 'EUC-KR' })).is({ fewModels: true }),
  barcodeIndent,
  selfTest('DC2 T'),
  selfTest('US DC1 EOT'),
  ...SETUP_TOOLS,
  mechanism('RS', 'Buzzer')
    .is({ remark: 'Reported of Metapace and Sewoo printers, in mike42/escpos-php#174.' })
    .does(() => ({ type: 'beep' })),
]);
