// Sunmi's built-in and cloud printers: Epson's commands, and what the maker's two sample programs send beyond them.
import { CODE128 } from '../commands/barcode-data.js';
import * as barcodes from '../commands/barcodes.js';
import * as charset from '../commands/charset.js';
import { qr } from '../commands/symbols.js';
import * as text from '../commands/text.js';
import { family, type Names } from '../spec/declare.js';
import { dialect, type Profile } from '../spec/profile.js';
import type { Quirk } from '../spec/quirk.js';
import { type Model, powerOnSettings } from '../spec/settings.js';
import { withQuirks } from '../spec/with-quirks.js';
import { FONT_A, FONT_B } from './basics.js';
import { declarationsOf, selfTest, twoByteEncoding, withUtf8AtOnce } from './clones/common.js';
import { functionsOf } from './epson/family.js';
import { epson, epsonRoll } from './epson/index.js';

const CODE_PAGES = {
  0: 'CP437',
  2: 'CP850',
  3: 'CP860',
  4: 'CP863',
  5: 'CP865',
  13: 'CP857',
  14: 'CP737',
  15: 'CP928',
  16: 'Windows-1252',
  17: 'CP866',
  18: 'CP852',
  19: 'CP858',
  21: 'CP874',
  33: 'CP775',
  34: 'CP855',
  36: 'CP862',
  37: 'CP864',
};

const MODEL: Model = {
  dpi: 203,
  width: 384,
  fonts: [FONT_A, FONT_B],
  // The samples give none of these. Only desk models have a cutter, but the samples send cuts to any.
  lineSpacing: 30,
  unitsX: 203,
  unitsY: 203,
  pageHeight: 1662,
  cutterGap: 90,
};

const setup = functionsOf('GS ( E', 'Setup', 'setup');

const encoding = twoByteEncoding('FS C', { 0: 'GB18030', 1: 'Big5', 2: 'EUC-KR', 255: 'UTF-8' });

const drawer = family('mechanism')('DLE DC4', 'Open the drawer')
  .is({ remark: 'Several apps send it, but not the maker’s samples. The length of the pulse is not known.' })
  .fn('fn', 0)
  .fixed('m', 0)
  .fixed('t', 0)
  .does(() => ({ type: 'pulse', pin: 2, onMs: 100, offMs: 100 }));

const testPage = selfTest('US ESC US S');

/** The sample's test page enlarges Chinese with `ESC !`, which on an Epson takes `FS !`. */
const printMode = text.printMode.sets((values, context) => ({
  ...text.printMode.command.sets?.(values, context),
  twoByteEnlarged: (values.n & 0x30) !== 0,
}));

/** What the built-in printers add to Epson's commands, or read another way. */
export const SUNMI_COMMANDS = [
  encoding,
  drawer,
  testPage,
  printMode,
  ...declarationsOf(epson, 'FS ( L'),
  // No manual gives the range, and libraries send other numbers before plain text.
  charset.codePage(CODE_PAGES).allow({ n: '0-255' }),
  charset.nationalVariant(),
  setup
    .open(5, 'print density')
    .is({ persists: true })
    .fn('a', 5, 'which')
    .u16be('n', 'density', { meaning: String }),
];

const DEFAULT = 255;
const NO_TWO_BYTE = 128;
const FIRST_CUSTOM_FONT = 128;
const CLOUD_ENCODINGS: Names = { 0: 'GB18030', 1: 'Big5', 11: 'Shift JIS', 12: 'JIS', 21: 'EUC-KR' };

/** Epson's function 6 has no value after the setting's number, so the length tells the two apart. */
const textSetting = (a: number, name: string) =>
  functionsOf('GS ( E', 'Text', 'charset').open(6, name).fn('a', a, 'which');

const fontName = (n: number, usual: string) =>
  n >= FIRST_CUSTOM_FONT ? `custom font ${n - FIRST_CUSTOM_FONT}` : n ? 'vector font' : usual;

const CLOUD_SETTINGS = [
  textSetting(1, 'two-byte encoding')
    .u8('n', 'encoding', { names: { ...CLOUD_ENCODINGS, [NO_TWO_BYTE]: 'none', [DEFAULT]: 'the default' } })
    .sets(({ n }) =>
      n === NO_TWO_BYTE
        ? { twoByte: false }
        : { twoByte: true, twoByteEncoding: CLOUD_ENCODINGS[n] ?? 'GB18030' },
    ),
  textSetting(3, 'UTF-8')
    .u8('n', 'switch', { names: { 0: 'off', 1: 'on', [DEFAULT]: 'the default' } })
    .sets(({ n }) => ({ utf8: n !== 0 })),
  ...['Latin', 'CJK', 'other'].flatMap((script, index) => [
    textSetting(10 + index, `vector font size for ${script} characters`).u8('n', 'size', { unit: 'dots' }),
    textSetting(20 + index, `font for ${script} characters`).u8('n', 'font', {
      allowed: '0-1,128-255',
      meaning: (n) => fontName(n, script === 'other' ? 'vector font' : 'bitmap font'),
    }),
  ]),
  setup.open(7, 'print density').is({ persists: true }).u8('n', 'density', { meaning: String }),
  setup.open(8, 'print speed').is({ persists: true }).u8('n', 'speed', { meaning: String }),
  setup
    .open(16, 'cutter')
    .is({ persists: true })
    .u8('n', 'cuts', { names: ['as commanded', 'always partial', 'always full', 'never'] }),
  family('mechanism')('GS ( T', 'Clear the alarm for paper not taken').length().fixed('m', 4),
];

/** The sample sends model 0 before every QR code. */
const qrModel = qr.model.redefine('n1', { names: { 0: 'the default', 49: 'model 1', 50: 'model 2' } });

const opensWithCodeSet = (data: Uint8Array) => data[0] === 0x7b;

/** The sample sends plain text, with no code set before it. */
const code128 = barcodes
  .counted(73, {
    ...CODE128,
    lengths: '1-255',
    fault: (data) => (opensWithCodeSet(data) ? CODE128.fault?.(data) : undefined),
  })
  .amend((action) =>
    action.type === 'barcode' && !opensWithCodeSet(action.data) ? { ...action, syntax: 'plain' } : action,
  );

const CLOUD_COMMANDS = [
  ...CLOUD_SETTINGS,
  printMode,
  qrModel,
  code128,
  barcodes.moduleWidth.allow({ n: '1-6' }),
];

/** For the union. Plain CODE128 is left out, because on nearly every other printer it is a fault. */
export const sunmiExtensions = dialect('Sunmi', [
  withUtf8AtOnce(encoding),
  drawer,
  testPage,
  ...CLOUD_SETTINGS,
  qrModel,
]);

const EPSONS = epsonRoll.commands.map((command) => ({ command }));

const PRINTS_AN_R: Quirk = {
  command: 'ESC r',
  effect: 'prints-command',
  workaround: 'Leave it out: the printer has one colour.',
  source: 'DantSu/ESCPOS-ThermalPrinter-Android#204 and #509, on the V2 Pro and the V2s',
};

const builtIn: Profile = {
  name: 'sunmi',
  title: 'Sunmi, built-in printer',
  source: "Sunmi's sample app, and for what it leaves out Epson's command reference",
  dialects: [dialect('Sunmi', [...EPSONS, ...SUNMI_COMMANDS])],
  model: MODEL,
  powerOn: { ...powerOnSettings(MODEL), twoByte: true, twoByteEncoding: 'GB18030' },
  codePages: CODE_PAGES,
  unsolicited: epson.unsolicited,
  mayHave: () => true,
  identity: { maker: 'SUNMI', model: 'InnerPrinter' },
  recognisedBy: /sunmi|\bInnerPrinter\b/i,
};

export const sunmi = withQuirks(builtIn, [PRINTS_AN_R]);

const CLOUD_MODEL: Model = { ...MODEL, width: 576, widthAssumed: true };

export const sunmiCloud: Profile = {
  ...builtIn,
  name: 'sunmi-cloud',
  title: 'Sunmi, cloud printer',
  source: "Sunmi's sample for cloud printers, and for what it leaves out Epson's command reference",
  dialects: [dialect('Sunmi', [...EPSONS, ...CLOUD_COMMANDS])],
  model: CLOUD_MODEL,
  // The sample sends UTF-8 without asking for it.
  powerOn: { ...powerOnSettings(CLOUD_MODEL), utf8: true, twoByte: true, twoByteEncoding: 'GB18030' },
  codePages: epson.codePages,
  identity: { maker: 'SUNMI', model: 'Cloud printer' },
  recognisedBy: /sunmi.*(cloud|\bNT[23]\d\d)/i,
};
