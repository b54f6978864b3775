// What the command sets of customer displays share. Ranges are for 20 columns by 2 rows.
import { character } from '../commands/charset.js';
import { DISPLAY_SIZE, type DisplayMode, type DisplayStep } from '../spec/display.js';
import { family, lowBit, type NumberOptions, orDigits } from '../spec/declare.js';
import { COUNTRIES } from '../text/national.js';
import { epson } from '../vendors/epson/index.js';

export const bare = family('display');

/** Begins a command that has parameters. */
export const command = (mnemonic: string, name: string) =>
  bare(mnemonic, name).is({ outOfRange: 'The display ignores the command.' });

const simple = (mnemonic: string, name: string, step: DisplayStep) =>
  bare(mnemonic, name).does(() => ({ type: 'display', ...step }));

export const COLUMN: NumberOptions = { allowed: `1-${DISPLAY_SIZE.columns}`, meaning: (x) => `column ${x}` };
export const ROW: NumberOptions = { allowed: `1-${DISPLAY_SIZE.rows}`, meaning: (y) => `row ${y}` };
export const SWITCH: NumberOptions = { names: orDigits('off', 'on') };
export const CHARACTER: NumberOptions = { allowed: '32-126', meaning: character };

const { columns, rows } = DISPLAY_SIZE;

export const left = simple('BS', 'Cursor left', { step: 'move', columns: -1 });
export const right = simple('HT', 'Cursor right', { step: 'move', columns: 1 });
export const down = simple('LF', 'Cursor down', { step: 'move', rows: 1 });
export const up = simple('US LF', 'Cursor up', { step: 'move', rows: -1 });
export const home = simple('VT', 'Cursor home', { step: 'place', column: 1, row: 1 });
export const rowStart = simple('CR', 'Cursor to the start of the row', { step: 'place', column: 1 });
export const rowEnd = simple('US CR', 'Cursor to the end of the row', { step: 'place', column: columns });
export const last = simple('US B', 'Cursor to the last place', { step: 'place', column: columns, row: rows });

export const place = command('US $', 'Place the cursor')
  .u8('x', 'column', COLUMN)
  .u8('y', 'row', ROW)
  .does(({ x, y }) => ({ type: 'display', step: 'place', column: x, row: y }));

const modeCommand = (mnemonic: string, name: string, mode: DisplayMode) =>
  bare(mnemonic, name).sets((_, { settings }) => ({ display: { ...settings.display, mode } }));

export const overwrite = modeCommand('US SOH', 'Overwrite mode', 'overwrite');
export const scrollUp = modeCommand('US STX', 'Vertical scroll mode', 'scroll-up');
export const scrollSideways = modeCommand('US ETX', 'Horizontal scroll mode', 'scroll-sideways');

export const showCursor = command('US C', 'Show the cursor').u8('n', 'switch', SWITCH);
export const brightness = command('US X', 'Brightness').u8('n', 'level', { allowed: '1-4' });

const SHARED = { alsoInReceipts: true };

/** Makers number their pages differently, so no number is out of range. */
export const codePage = command('ESC t', 'Code page of the display')
  .is(SHARED)
  .u8('n', 'table', { meaning: (n) => epson.codePages[n] ?? `table ${n}` })
  .sets(({ n }, { settings }) => ({
    display: { ...settings.display, codePage: epson.codePages[n] ?? `table ${n}` },
  }));

export const nationalVariant = command('ESC R', 'National characters of the display')
  .is(SHARED)
  .u8('n', 'country', { names: COUNTRIES })
  .sets(({ n }, { settings }) => ({ display: { ...settings.display, national: COUNTRIES[n] } }));

export const COMMON = [
  left,
  right.is(SHARED),
  down.is(SHARED),
  rowStart.is(SHARED),
  home,
  up,
  rowEnd,
  last,
  overwrite,
  scrollUp,
  scrollSideways,
  simple('FF', 'Clear the screen', { step: 'clear' }),
  simple('CAN', 'Clear the row', { step: 'clearRow' }),
  simple('ESC @', 'Initialise the display', { step: 'reset' })
    .is(SHARED)
    .sets(() => ({ display: null })),
  bare('US @', 'Test the display'),
  command('US E', 'Blink').u8('n', 'interval', {
    meaning: (n) => (n === 0 ? 'steady' : n === 255 ? 'dark' : `every ${n * 50} ms`),
  }),
  command('ESC =', 'Select the device')
    .is({ whileDeselected: true })
    .u8('n', 'device', { meaning: (n) => (n & 2 ? 'display selected' : 'display deselected') })
    .sets(({ n }) => ({ displaySelected: (n & 2) !== 0 })),
  // A height of 2 is for the 8 x 16 characters of graphic displays.
  command('ESC &', 'Define characters of the display')
    .u8('s', 'height', { allowed: '1-2', unit: 'bytes' })
    .u8('c1', 'first', CHARACTER)
    .u8('c2', 'last', CHARACTER)
    .require('c2', 'c2 is not below c1', ({ c1, c2 }) => c2 >= c1)
    .repeat(
      'glyph',
      ({ c1, c2 }) => c2 - c1 + 1,
      (glyph) => glyph.u8('a', 'width', { allowed: '0-8', unit: 'dots' }).pixels(({ s, a }) => s * a),
    ),
  command('ESC ?', 'Delete a character of the display').is(SHARED).u8('n', 'code', CHARACTER),
  command('ESC %', 'User-defined characters of the display').is(SHARED).u8('n', 'switch', lowBit()),
];
