// HP's commands for the settings that its configuration menu also offers.
import { family, type Names } from '../../spec/declare.js';
import { type Model, powerOnSettings, type Settings } from '../../spec/settings.js';
import { configuring, saving, savingForRestart } from '../../spec/state.js';
import { CODE_PAGES } from './characters.js';
import { A793, MODES, NATIVE, SIX_DOTS, SIXTH_INCH } from './modes.js';
import * as replies from './replies.js';

const setup = family('setup');
const stored = (mnemonic: string, name: string) => setup(mnemonic, name).is({ persists: true });

const choice = (code: string, name: string, names: Names = ['off', 'on']) =>
  stored(`US ETX ${code}`, name).u8('n', 'setting', { names });
const FONT_SIZES = { 0: '24 dots high', 1: 'tall', 3: '18 dots high' };

const FONT_SETS: Names = { ...FONT_SIZES, 4: '21 dots high' };

/** By the number that chooses a size: the height of a character, and the line spacing that goes with it. */
const FONT_MEASURES: Readonly<Record<number, Partial<Settings>>> = {
  0: { fontHeight: 24, lineSpacing: 27 },
  1: { fontHeight: 27, lineSpacing: 30 },
  3: { fontHeight: 18, lineSpacing: 20 },
  4: { fontHeight: 21, lineSpacing: 21 },
};

/** LEGACY emulation has six lines to the inch in any font. */
const fontMeasures = (n: number, { lineSpacing }: Model) => ({
  ...FONT_MEASURES[n],
  ...(lineSpacing === SIXTH_INCH && { lineSpacing }),
});

export const fontSize = choice('DLE', 'Font size', FONT_SIZES).sets(({ n }, { settings, model }) =>
  saving(fontMeasures(n, model), settings),
);

export const linesPerInch = choice('F', 'Lines per inch', { 1: '6', 2: '6.77', 3: '7.52', 4: '8.13' }).sets(
  ({ n }, { settings }) => saving({ lineSpacing: [SIXTH_INCH, 30, 27, 25][n - 1] }, settings),
);

const defaultFont = choice('SI', 'Default font', ['standard', 'user-defined', 'compressed']).sets(
  ({ n }, { settings }) => ({
    ...saving({ font: n >> 1 }, settings),
    ...savingForRestart({ userCharacters: n === 1 }, settings),
  }),
);

/** Whatever was saved goes back to how the printer was built. */
const restoring = (mnemonic: string, name: string) =>
  stored(mnemonic, name).sets((_, { settings: { saved }, model }) => ({
    ...Object.fromEntries(Object.entries(powerOnSettings(model)).filter(([key]) => saved && key in saved)),
    saved: null,
    savedForRestart: null,
  }));

const modeOf = (n: number) => MODES[n] ?? NATIVE;

/** Native mode keeps the font and line spacing that it finds, and every mode keeps a unit that `GS P` chose. */
const emulation = choice(
  'BEL',
  'Emulation',
  MODES.map(({ name }) => name),
)
  .sets(({ n }, { settings }) => {
    const { lineSpacing, unitsY } = modeOf(n).model;
    return {
      ...(n > 0 && saving({ lineSpacing, fontHeight: null }, settings)),
      ...(!settings.unitsChosen && { unitsY }),
      imageScale: modeOf(n) === A793 ? SIX_DOTS.scale : 1,
    };
  })
  .does(({ n }) => ({ type: 'emulate', profile: modeOf(n).profile }));

export const CONFIGURATION = [
  setup('US t', 'Print the test form')
    .is({ onlyIn: 'standard' })
    .does(() => ({ type: 'testPage' })),
  stored('US HT SOH ACK', 'Save the settings as factory settings'),
  restoring('US HT SOH BEL', 'Restore the factory settings'),
  setup('US HT SOH BS', 'Upload the current settings').replies(replies.undocumented('Current settings')),
  setup('US HT SOH HT', 'Upload the factory settings').replies(replies.undocumented('Factory settings')),
  stored('US HT SOH LF', 'Download settings').is({ openEnded: true }),
  choice('NUL', 'Diagnostics mode', {
    0: 'off',
    1: 'hex dump',
    2: 'receipt test',
    6: 'hex dump with graphics',
  }),
  choice('STX', 'Knife').sets(({ n }, { settings }) => configuring({ knife: [n] }, settings)),
  emulation,
  restoring('US ETX HT', 'Reset the settings'),
  defaultFont,
  fontSize,
  setup('US ETX CAN', 'Journal hex dump')
    .is({ persists: ({ m }) => m === 3 })
    .u8('m', 'lasts', { names: { 2: 'until power-off', 3: 'over power cycles' } })
    .u8('n', 'switch', { role: 'switch', meaning: (n) => (n === 1 ? 'on' : 'off') }),
  choice('ESC', 'CODE128 check digit'),
  choice('GS', 'Leading zero for ITF'),
  choice('RS', 'Barcode terminator'),
  choice('(', 'Canned unsolicited status'),
  choice(',', 'Diagnostic pages to the port'),
  choice('.', 'Journal under operator control'),
  stored('US ETX 2', 'Printer ID to report')
    .u8('n', 'ID', {
      allowed: '0-254',
      meaning: (n) => (n ? `ID ${n}` : 'that of the emulation'),
    })
    .sets(({ n }, { settings }) => configuring({ id: [n] }, settings)),
  choice('3', 'Code page at power-on', CODE_PAGES).sets(({ n }, { settings }) =>
    savingForRestart({ codePage: CODE_PAGES[n] }, settings),
  ),
  choice('=', 'ASCII width in Asian fonts', ['normal', 'narrow']),
  stored('US ETX E', 'Font set')
    .u8('n', 'setting', {
      allowed: '0-1,3-4,6-255',
      meaning: (n) => FONT_SETS[n] ?? `downloaded set ${n}`,
    })
    .sets(({ n }, { settings, model }) => saving(fontMeasures(n, model), settings)),
  linesPerInch,
  stored('US ETX G', 'Vertical white space').u8('n', 'space', {
    meaning: (n) => (n === 255 ? 'normal' : `${n} dots`),
  }),
  stored('US ETX N', 'Port idle timeout').u16('n', 'time', { meaning: (n) => (n ? `${n} s` : 'none') }),
  setup('US ETX R', 'Tone settings')
    .is({ persists: ({ n }) => n === 2 })
    .u8('n', 'lasts', { names: { 1: 'until power-off', 2: 'over power cycles' } })
    .u16('f', 'frequency', { meaning: (f) => `frequency ${f || 'as built'}` })
    .u16('d', 'duration', { meaning: (d) => `duration ${d || 'as built'}` }),
];
