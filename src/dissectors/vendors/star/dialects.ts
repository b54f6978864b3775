// Which commands each of Star's languages has. Of two declarations for the same bytes, the later holds.
import { type Command, hasData } from '../../spec/command.js';
import { family } from '../../spec/declare.js';
import { isSelector } from '../../spec/fields.js';
import { dialect } from '../../spec/profile.js';
import { BARCODES, PRNT_BARCODES } from './barcodes.js';
import { CHARACTERS, PRNT_CHARACTERS } from './characters.js';
import { IN_EITHER_MODE } from './escpos-mode.js';
import { impact } from './impact.js';
import { LAYOUT, PITCHES } from './layout.js';
import * as mechanism from './mechanism.js';
import { BANDS, LOGOS, PRNT_PICTURES } from './pictures.js';
import { graphicModeRaster, lineModeRaster } from './raster.js';
import * as setup from './setup.js';
import { automaticStatus, BYTE_REQUESTS, newerAutomaticStatus, STATUS } from './status.js';
import { PRNT_SYMBOLS } from './symbols.js';
import { PRNT_STYLES, SHORT_SIZES, STYLES } from './text.js';

export const LINE_MODE = 'Star Line Mode';
export const STAR_PRNT = 'StarPRNT';
export const GRAPHIC_MODE = 'Star Graphic Mode';

/** These open commands in ESC/POS. A Star takes no byte after them, whatever its manual says of GS. */
const PREFIXES = ['GS', 'US', 'ESC ('].map((mnemonic) =>
  family('setup')(mnemonic, 'Prefix of ESC/POS').skipped('drops it, and reads on from the next byte'),
);

const HARDWARE = [...mechanism.DRAWERS, ...mechanism.BUZZER, ...setup.SETTINGS];
const OPTIONS = [...mechanism.PRESENTER, ...mechanism.AUDIO, ...setup.EXTRAS];

/** What every model takes in every mode. */
const MACHINE = [
  ...PREFIXES,
  ...HARDWARE,
  ...STATUS,
  ...setup.MEMORY_SWITCHES,
  setup.initialise,
  setup.selfTest,
];

/** What Line Mode and StarPRNT have alike. */
const PRINTING = [
  ...STYLES,
  ...CHARACTERS,
  ...LAYOUT,
  ...BANDS,
  mechanism.cut,
  setup.defineMacros,
  ...IN_EITHER_MODE,
];

const LINE_PRINTING = [...PRINTING, ...SHORT_SIZES, ...PITCHES, ...LOGOS, ...BARCODES];
const LINE_MACHINE = [
  ...MACHINE,
  ...OPTIONS,
  ...setup.RESETS,
  ...BYTE_REQUESTS,
  automaticStatus,
  mechanism.presenterMode,
];
const GRAPHIC_MACHINE = [
  ...MACHINE,
  ...mechanism.LEDS,
  ...mechanism.DISPLAY,
  ...setup.GRAPHIC_SETUP,
  newerAutomaticStatus,
];

type Raster = ReturnType<typeof lineModeRaster>;

const inRaster = ({ anywhere, inside }: Raster) => [...anywhere, ...inside];

/** The commands of raster mode as they are read outside it, where "b" and "k" are text. */
const outsideRaster = ({ anywhere, inside }: Raster) => [
  ...inside
    .filter(({ command }) => command.opcode.length > 1)
    .map((each) => each.skipped('ignores it outside raster mode, which ESC * r A enters', 'printed')),
  ...anywhere,
];

const lineRaster = lineModeRaster();
const graphicRaster = graphicModeRaster();

export const lineMode = dialect(LINE_MODE, [...LINE_PRINTING, ...LINE_MACHINE, ...outsideRaster(lineRaster)]);
export const lineModeInRaster = dialect(LINE_MODE, [
  ...LINE_PRINTING.map((each) => each.skipped('ignores it in raster mode, which ESC * r B leaves')),
  ...LINE_MACHINE,
  ...inRaster(lineRaster),
]);

export const graphicMode = dialect(GRAPHIC_MODE, [...GRAPHIC_MACHINE, ...outsideRaster(graphicRaster)]);
export const graphicModeInRaster = dialect(GRAPHIC_MODE, [...GRAPHIC_MACHINE, ...inRaster(graphicRaster)]);

/** StarPRNT's ranges are not known. A command with data keeps Line Mode's, on which its length rests. */
function withAnyValues({ command }: { command: Command }) {
  if (hasData(command)) return { command };
  const fields = command.fields.map((field) =>
    field.kind === 'number' && !isSelector(field) ? { ...field, allowed: undefined } : field,
  );
  return { command: { ...command, fields } };
}

export const prnt = dialect(STAR_PRNT, [
  ...PRINTING,
  ...MACHINE,
  ...[...HARDWARE, ...OPTIONS, ...setup.PRINT_START].map(withAnyValues),
  ...setup.RESETS,
  ...setup.PRNT_SETUP,
  ...mechanism.DISPLAY,
  ...mechanism.PAPER_HOLD,
  ...mechanism.PRNT_DRAWERS,
  ...PRNT_STYLES,
  ...PRNT_CHARACTERS,
  ...PRNT_PICTURES,
  ...PRNT_BARCODES,
  ...PRNT_SYMBOLS,
  newerAutomaticStatus,
]);

/** Every command of Star's, with none skipped for the mode that the printer is in. */
export const ALL_DIALECTS = [
  dialect(LINE_MODE, [...LINE_PRINTING, ...LINE_MACHINE, ...inRaster(lineRaster)]),
  prnt,
  graphicModeInRaster,
  impact,
];
