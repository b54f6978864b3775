// Star's three languages of its own. They share many opcodes with ESC/POS and few meanings, so none is in the union.
import { family } from '../../spec/declare.js';
import { dialect, type Profile } from '../../spec/profile.js';
import { type Model, powerOnSettings, type Settings } from '../../spec/settings.js';
import { BARCODES, PRNT_BARCODES } from './barcodes.js';
import { CHARACTERS, CODE_PAGES, PRNT_CHARACTERS, PRNT_CODE_PAGES } from './characters.js';
import { IN_EITHER_MODE } from './escpos-mode.js';
import { HINTS } from './hints.js';
import { impact } from './impact.js';
import { LAYOUT, PITCHES } from './layout.js';
import * as mechanism from './mechanism.js';
import { BANDS, LOGOS, PRNT_PICTURES } from './pictures.js';
import { graphicModeRaster, lineModeRaster, RASTER } from './raster.js';
import * as setup from './setup.js';
import { automaticBlock } from './status-block.js';
import { automaticStatus, BYTE_REQUESTS, newerAutomaticStatus, STATUS } from './status.js';
import { PRNT_SYMBOLS } from './symbols.js';
import { font, SHORT_SIZES, smoothing, STYLES } from './text.js';

export const [LINE_MODE, STAR_PRNT, GRAPHIC_MODE] = ['Star Line Mode', 'StarPRNT', 'Star Graphic Mode'];

const MODEL: Model = {
  dpi: 203,
  width: 576,
  fonts: [
    { width: 12, height: 24 },
    { width: 9, height: 24 },
    { width: 16, height: 24 },
    { width: 9, height: 17 },
  ],
  lineSpacing: 32,
  unitsX: 203,
  unitsY: 203,
  // The height of a page depends on the model. The gap is the largest top margin of the TSP100, 11 mm.
  pageHeight: 2400,
  cutterGap: 88,
};

const POWER_ON: Settings = {
  ...powerOnSettings(MODEL),
  codePage: 'Star Normal',
  tabs: [],
  pageLength: 42 * MODEL.lineSpacing,
  pdf417Module: 2,
  pdf417Level: 1,
};

/** These open commands in ESC/POS. A Star takes no byte after them, whatever its manual says of GS. */
const PREFIXES = ['GS', 'US', 'ESC ('].map((mnemonic) =>
  family('setup')(mnemonic, 'Prefix of ESC/POS').skipped('drops it, and reads on from the next byte'),
);

/** What every model takes in every mode. */
const MACHINE = [
  ...PREFIXES,
  ...[mechanism.DRAWERS, mechanism.BUZZER, setup.MEMORY_SWITCHES, STATUS].flat(),
  ...[setup.initialise, setup.selfTest, setup.density, setup.speed],
  ...[setup.printWidth, setup.printMode, setup.reduce, setup.labelMedia],
];

const PRINTING = [STYLES, CHARACTERS, LAYOUT, BANDS, [mechanism.cut, setup.defineMacros]].flat();
const LINE_PRINTING = [PRINTING, IN_EITHER_MODE, SHORT_SIZES, PITCHES, LOGOS, BARCODES].flat();
const LINE_MACHINE = [
  ...[MACHINE, setup.RESETS, BYTE_REQUESTS, mechanism.PRESENTER, mechanism.AUDIO].flat(),
  automaticStatus,
  mechanism.presenterMode,
];
const GRAPHIC_MACHINE = [
  MACHINE,
  mechanism.LEDS,
  mechanism.DISPLAY,
  setup.GRAPHIC_SETUP,
  [newerAutomaticStatus],
].flat();

type Raster = ReturnType<typeof lineModeRaster>;

/** The commands of raster mode as they are read outside it, where "b" and "k" are text. */
const outside = ({ anywhere, inside }: Raster) => [
  ...anywhere,
  ...inside
    .filter(({ command }) => command.opcode.length > 1)
    .map((each) => each.skipped('ignores it outside raster mode, which ESC * r A enters', 'printed')),
];

const lineRaster = lineModeRaster();
const graphicRaster = graphicModeRaster();

const lineMode = dialect(LINE_MODE, [...LINE_PRINTING, ...LINE_MACHINE, ...outside(lineRaster)]);
const lineModeInRaster = dialect(LINE_MODE, [
  ...LINE_PRINTING.map((each) => each.skipped('ignores it in raster mode, which ESC * r B leaves')),
  ...[LINE_MACHINE, lineRaster.anywhere, lineRaster.inside].flat(),
]);
const graphicMode = dialect(GRAPHIC_MODE, [...GRAPHIC_MACHINE, ...outside(graphicRaster)]);
const graphicModeInRaster = dialect(
  GRAPHIC_MODE,
  [GRAPHIC_MACHINE, graphicRaster.anywhere, graphicRaster.inside].flat(),
);
const prnt = dialect(STAR_PRNT, [
  ...[PRINTING, IN_EITHER_MODE, MACHINE, setup.RESETS, mechanism.DISPLAY, mechanism.PAPER_HOLD].flat(),
  ...[
    PRNT_CHARACTERS,
    PRNT_PICTURES,
    PRNT_BARCODES,
    PRNT_SYMBOLS,
    mechanism.PRNT_DRAWERS,
    setup.PRNT_SETUP,
  ].flat(),
  font.allow({ n: '0-2,16' }),
  smoothing,
  newerAutomaticStatus,
]);

export const starLine: Profile = {
  name: 'star-line',
  title: 'Star Line Mode: TSP600 to TSP1000, TUP, FVP10',
  source: 'Star Line Mode Command Specifications, rev. 1.12',
  languages: [LINE_MODE, STAR_PRNT, GRAPHIC_MODE],
  dialects: [lineMode],
  commandSets: { [RASTER]: [lineModeInRaster] },
  others: () => anyStar,
  model: MODEL,
  powerOn: POWER_ON,
  codePages: CODE_PAGES,
  unsolicited: [automaticBlock],
  hints: HINTS,
  mayStartTwoByte: true,
  identity: { maker: 'Star', model: 'TSP650II' },
  // In ESC/POS mode the same models have "ESP" in their device ID.
  recognisedBy: /^(?!.*\bESP-).*\b(?:TSP ?(?:[678]\d\d|10\d\d)|TUP ?[59]\d\d|FVP ?10)/i,
};

export const starPrnt: Profile = {
  ...starLine,
  name: 'star-prnt',
  title: 'StarPRNT: mC-Print, mPOP, TSP100IV, SM-L200',
  source: 'Star’s Line Mode manual, and the libraries that write StarPRNT',
  languages: [STAR_PRNT, LINE_MODE],
  dialects: [prnt],
  commandSets: undefined,
  codePages: PRNT_CODE_PAGES,
  identity: { maker: 'Star', model: 'mC-Print3' },
  recognisedBy: /\bmC-?Print|\bMCP[23]\d|\bmPOP|\bPOP10|\bTSP ?1(?:00|43) ?IV|\bSM-L[23]00/i,
};

export const starGraphic: Profile = {
  ...starLine,
  name: 'star-graphic',
  title: 'Star Graphic Mode: TSP100 to TSP100III, which have no fonts',
  source: 'Star Graphic Mode Command Specifications, rev. 2.31',
  languages: [GRAPHIC_MODE],
  dialects: [graphicMode],
  commandSets: { [RASTER]: [graphicModeInRaster] },
  powerOn: { ...POWER_ON, printsText: false },
  codePages: {},
  identity: { maker: 'Star', model: 'TSP100IIIU' },
  recognisedBy: /\bTSP ?1(?:00|13|43)(?!\d| ?IV)/i,
};

/** Where a command that one of the three lacks is looked up. */
const anyStar: Profile = {
  ...starLine,
  dialects: [
    dialect(LINE_MODE, [...LINE_PRINTING, ...LINE_MACHINE, ...lineRaster.anywhere, ...lineRaster.inside]),
    prnt,
    graphicModeInRaster,
    impact,
  ],
};

export const STAR_PROFILES = [starLine, starPrnt, starGraphic];
