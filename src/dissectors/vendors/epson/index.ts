// Epson's TM printers. Where their ranges differ by model, the widest is taken.
// The sources are Epson's reference, its programming guide and its model specifications, and kunif/EscPosUtils.
import * as barcodes from '../../commands/barcodes.js';
import * as charset from '../../commands/charset.js';
import * as feed from '../../commands/feed.js';
import * as layout from '../../commands/layout.js';
import * as mechanism from '../../commands/mechanism.js';
import * as page from '../../commands/page.js';
import * as text from '../../commands/text.js';
import { textLike } from '../../commands/text-forms.js';
import { digit, family, lowBit, orDigits } from '../../spec/declare.js';
import { type Dialect, dialect, type Profile } from '../../spec/profile.js';
import { type Model, powerOnSettings } from '../../spec/settings.js';
import { BASICS, COUNTER_TOP, FONT_A, FONT_B, inOneMemory } from '../basics.js';
import { EPSON_DRIVER } from '../windows-drivers.js';
import { BUZZER } from './buzzer.js';
import { CODE_PAGES } from './code-pages.js';
import { DRAWING } from './drawing.js';
import { FUNCTIONS } from './functions.js';
import { IMAGES } from './images.js';
import { INTERFACES } from './interfaces.js';
import { LAYOUT_SETUP } from './labels.js';
import { LOGO_FUNCTIONS } from './logos.js';
import { UNSOLICITED } from './replies.js';
import { SETUP } from './setup.js';
import { PAPER_CHOICE, SHEET_COMMANDS } from './sheets.js';
import { STATUS } from './status.js';
import { SYMBOLS } from './symbols.js';
import { TWO_BYTE } from './two-byte.js';
import { USER_MEMORY } from './user-memory.js';
import { USER_PAGE } from './user-page.js';

/** An 80 mm printer of 203 dpi, such as the TM-T20. */
const MODEL: Model = {
  dpi: 203,
  width: 576,
  fonts: [FONT_A, FONT_B, { width: 8, height: 16 }],
  lineSpacing: 30,
  unitsX: 203,
  unitsY: 406,
  pageHeight: 1662,
  cutterGap: 96,
};

const styling = family('text');
const machine = family('mechanism');
const macro = family('macro');

const FONTS = {
  ...orDigits('font A', 'font B', 'font C', 'font D', 'font E'),
  97: 'special font A',
  98: 'special font B',
};

const COUNTER = [
  macro('GS c', 'Print the counter'),
  macro('GS C 0', 'Counter format')
    .u8('n', 'digits', { allowed: '0-5', meaning: (n) => (n ? `${n} digits` : 'as many digits as needed') })
    .u8('m', 'padding', { names: orDigits('right-aligned', 'zero-padded', 'left-aligned') }),
  macro('GS C 1', 'Counter range')
    .u16('a', 'from', { meaning: (a) => `from ${a}` })
    .u16('b', 'to', { meaning: (b) => `to ${b}` })
    .u8('n', 'step', { meaning: (n) => `in steps of ${n}` })
    .u8('r', 'repeats', { meaning: (r) => `each ${r} times` }),
  macro('GS C 2', 'Counter value').u16('n', 'value', { meaning: String }),
  macro('GS C ;', 'Counter range and value').repeat(
    'setting',
    () => 5,
    (setting) =>
      setting.terminated('digits', {
        terminator: 0x3b,
        max: 5,
        ...textLike([/^\d*$/, 'a number'], '', '1', '65535'),
      }),
  ),
];

const cutLater = (name: string, full: number) =>
  mechanism.feedAndCut
    .named(name)
    .redefine('m', { names: { [full]: 'full', [full + 1]: 'partial' } })
    .does(({ m, n }) => ({ type: 'cut', partial: m !== full, feedUnits: n }));

/** From 68 on, the width is in half dots. The paper is drawn in whole ones. */
const moduleDots = (n: number) => (n < 68 ? n : (n - 64) / 2);

const COMMANDS = [
  ...BASICS,
  ...COUNTER_TOP,
  ...TWO_BYTE,
  ...COUNTER,
  ...IMAGES,
  ...SYMBOLS,
  ...STATUS,
  ...FUNCTIONS,
  ...DRAWING,
  ...BUZZER,
  ...LOGO_FUNCTIONS,
  ...SETUP,
  ...INTERFACES,
  ...USER_PAGE,
  ...LAYOUT_SETUP,
  ...USER_MEMORY,
  ...EPSON_DRIVER,
  feed.reverseFeedUnits,
  feed.reverseFeedLines,
  text.smoothing,
  text.rotate.allow({ n: '0-2,48-50' }),
  text.font.redefine('n', { names: FONTS }),
  styling('ESC r', 'Colour')
    .is({ lineStart: true })
    .u8('n', 'colour', { names: orDigits('first colour', 'second colour') })
    .sets(({ n }) => ({ colour: digit(n) })),
  charset.codePage(CODE_PAGES),
  charset.marketVariant.allow({ n: '0-17,66-75,82' }),
  inOneMemory(charset.defineCharacters.allow({ y: '2-3' })),
  layout.tabStops(32),
  layout.motionUnits,
  page.print,
  page.printAndLeave,
  page.relativePosition,
  family('layout')('GS T', 'Go to the start of the line')
    .is({ onlyIn: 'standard' })
    .u8('n', 'line', { names: orDigits('dropping the line', 'printing the line') })
    .does(({ n }) => (digit(n) ? { type: 'return', feeds: 'if-pending' } : { type: 'clear' })),
  barcodes.hriFont.redefine('n', { names: FONTS }),
  barcodes.moduleWidth
    .redefine('n', { allowed: '2-6,68-76', meaning: (n) => `${moduleDots(n)} dots` })
    .sets(({ n }) => ({ barcodeModule: Math.floor(moduleDots(n)) })),
  mechanism.selectDevice,
  mechanism.testPrint
    .redefine('n', {
      names: orDigits('roll paper', 'roll paper', 'roll paper', 'slip', 'validation', 'back of the slip'),
    })
    .redefine('m', {
      allowed: '1-3,49-51,64',
      names: {
        ...orDigits('', 'hex dump', 'status sheet', 'rolling pattern'),
        64: 'measure the paper layout',
      },
    }),
  mechanism.cut,
  mechanism.feedAndCut,
  mechanism.cutI,
  mechanism.cutM,
  ...PAPER_CHOICE,
  cutLater('Cut when the paper gets there', 97),
  cutLater('Feed, cut and feed back', 103),
  mechanism.signalSensors,
  mechanism.stopSensors,
  mechanism.panelButtons,
  machine('ESC <', 'Return the head home'),
  machine('ESC U', 'One-way printing').u8('n', 'switch', lowBit()),
  machine('GS z 0', 'Recovery wait')
    .u8('t1', 'for paper', { meaning: (t1) => `${t1 / 2} s for paper` })
    .u8('t2', 'for confirmation', { meaning: (t2) => `${t2 / 2} s for confirmation` }),
];

/** What the models for plain roll paper have. */
export const epsonRoll = dialect('Epson', COMMANDS);

/** What the slip, cheque and label models add. Its GS ( G must know the one function that roll models have too. */
export const epsonSheets = dialect("Epson's slip and label models", [...PAPER_CHOICE, ...SHEET_COMMANDS]);

const everyModel: Dialect = {
  ...epsonRoll,
  commands: [...epsonRoll.commands, ...SHEET_COMMANDS.map(({ command }) => command)],
};

export const epson: Profile = {
  name: 'epson',
  title: 'Epson TM series',
  source: "Epson's ESC/POS command reference",
  dialects: [everyModel],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  codePages: CODE_PAGES,
  unsolicited: UNSOLICITED,
  collisionRemedy:
    'GS ( D (1d 28 44 05 00 14 01 00 02 00) switches off the drawer pulse and power-off, but not the others.',
  identity: { maker: 'EPSON', model: 'TM-T20III', firmware: '1.00 ESC/POS', serialNumber: 'EMULATED01' },
  recognisedBy: /epson|\bTM-[a-z]/i,
};
