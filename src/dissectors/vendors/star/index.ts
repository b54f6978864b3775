// Star's three languages of its own. They share many opcodes with ESC/POS and few meanings, so none is in the union.
import type { Profile } from '../../spec/profile.js';
import { type Model, powerOnSettings, type Settings } from '../../spec/settings.js';
import { CODE_PAGES, PRNT_CODE_PAGES } from './characters.js';
import {
  ALL_DIALECTS,
  GRAPHIC_MODE,
  graphicMode,
  graphicModeInRaster,
  LINE_MODE,
  lineMode,
  lineModeInRaster,
  prnt,
  STAR_PRNT,
} from './dialects.js';
import { HINTS } from './hints.js';
import { RASTER } from './raster.js';
import { automaticBlock } from './status-block.js';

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
const anyStar: Profile = { ...starLine, dialects: ALL_DIALECTS };

export const STAR_PROFILES = [starLine, starPrnt, starGraphic];
