// Fonts, sizes and styles.
import { family, isOn } from '../../spec/declare.js';
import { hexDigit, SWITCH, upTo } from './parameters.js';

const command = family('text');

const times = (what: string) => upTo(5, (n) => `${what} x${n + 1}`);

/** Each font's number and name, in the order of the model's fonts. */
const FONTS = [
  [0, 'font A'],
  [1, 'font B'],
  [16, 'OCR-B'],
  [2, 'font C'],
] as const;

export const font = command('ESC RS F', 'Select the font')
  .u8('n', 'font', { names: Object.fromEntries(FONTS), allowed: '0-1,16' })
  .sets(({ n }) => ({
    font: Math.max(
      0,
      FONTS.findIndex(([number]) => number === n),
    ),
  }));

const colour = command('ESC RS c', 'Print colour')
  .u8(
    'n',
    'colour',
    upTo(1, (n) => (n ? 'red' : 'black')),
  )
  .sets(({ n }) => ({ colour: hexDigit(n) }));

export const STYLES = [
  colour,
  command('ESC i', 'Character height and width')
    .u8('n1', 'height', times('height'))
    .u8('n2', 'width', times('width'))
    .sets(({ n1, n2 }) => ({ heightScale: hexDigit(n1) + 1, widthScale: hexDigit(n2) + 1 })),
  command('ESC W', 'Character width')
    .u8('n', 'width', times('width'))
    .sets(({ n }) => ({ widthScale: hexDigit(n) + 1 })),
  command('ESC h', 'Character height')
    .u8('n', 'height', times('height'))
    .sets(({ n }) => ({ heightScale: hexDigit(n) + 1 })),
  command('ESC E', 'Bold on').sets(() => ({ bold: true })),
  command('ESC F', 'Bold off').sets(() => ({ bold: false })),
  command('ESC -', 'Underline')
    .u8('n', 'switch', SWITCH)
    .sets(({ n }) => ({ underline: isOn(n) ? 2 : 0 })),
  command('ESC _', 'Overline').u8('n', 'switch', SWITCH),
  command('ESC 4', 'White on black on').sets(() => ({ reverse: true })),
  command('ESC 5', 'White on black off').sets(() => ({ reverse: false })),
  command('SI', 'Upside down on')
    .is({ lineStart: true })
    .sets(() => ({ upsideDown: true })),
  command('DC2', 'Upside down off')
    .is({ lineStart: true })
    .sets(() => ({ upsideDown: false })),
  command('ESC /', 'Slashed zero').u8('n', 'switch', SWITCH),
];

/** Line Mode has these, and StarPRNT does not. */
export const SHORT_SIZES = [
  command('SO', 'Double width on').sets(() => ({ widthScale: 2 })),
  command('DC4', 'Double width off').sets(() => ({ widthScale: 1 })),
  command('ESC SO', 'Double height on').sets(() => ({ heightScale: 2 })),
  command('ESC DC4', 'Double height off').sets(() => ({ heightScale: 1 })),
];

export const PRNT_STYLES = [
  font.allow({ n: '0-2,16' }),
  command('ESC GS b', 'Smoothing').u8('n', 'switch', SWITCH),
];
