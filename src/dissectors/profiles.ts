import { cd5220, customerDisplay } from './displays/profiles.js';
import type { Profile } from './spec/profile.js';
import { powerOnSettings } from './spec/settings.js';
import { bixolon } from './vendors/bixolon.js';
import { clones, deskClones } from './vendors/clones/index.js';
import { custom, customExtensions } from './vendors/custom/index.js';
import { epson, epsonRoll, epsonSheets } from './vendors/epson/index.js';
import { HP_EMULATIONS, unrestrictedHp } from './vendors/hp/index.js';
import { panelExtensions } from './vendors/panel/extensions.js';
import { csnA2 } from './vendors/panel/index.js';
import { phomemo, phomemoExtensions } from './vendors/phomemo/index.js';
import { portable58, portable80 } from './vendors/portable.js';
import { posiflex } from './vendors/posiflex.js';
import { XPRINTER_BAND_HEIGHT, xprinterDriver } from './vendors/windows-drivers.js';
import { sunmi, sunmiCloud, sunmiExtensions } from './vendors/sunmi.js';
import { starExtensions } from './vendors/star/escpos-mode.js';
import { STAR_PROFILES } from './vendors/star/index.js';

/** Wide enough for any of the vendors, with the one-dot motion unit that most software assumes. */
const UNION_MODEL = { ...epson.model, unitsY: epson.model.dpi, cutterGap: 90, widthAssumed: true };

export const union: Profile = {
  ...epson,
  name: 'union',
  title: 'Any printer: the union of every vendor',
  source: "all the vendors' manuals",
  dialects: [
    epsonRoll,
    ...[posiflex, bixolon].flatMap(({ dialects }) => dialects),
    clones,
    unrestrictedHp,
    ...portable80.dialects,
    customExtensions,
    epsonSheets,
    xprinterDriver,
    deskClones,
    panelExtensions,
    sunmiExtensions,
    phomemoExtensions,
    starExtensions,
  ],
  model: UNION_MODEL,
  powerOn: powerOnSettings(UNION_MODEL),
  collisionRemedy:
    'Epson switches off the drawer pulse with GS ( D, and HP all of them with US z 1; choose a --profile for its way out.',
  haltsOnlyToPrint: true,
  bandHeight: XPRINTER_BAND_HEIGHT,
  wakeByte: csnA2.wakeByte,
  recognisedBy: undefined,
};

/** True too for the union with other defaults at power-on. */
export const isUnion = ({ dialects }: Profile): boolean => dialects === union.dialects;

const emulation = (name: string) => MANUAL_PROFILES.find((profile) => profile.name === name);

/** The profiles that rest on a manual, each covering one printer or family. */
export const MANUAL_PROFILES: readonly Profile[] = [
  epson,
  posiflex,
  ...HP_EMULATIONS.map((profile) => ({ ...profile, emulation })),
  bixolon,
  portable58,
  portable80,
  custom,
  csnA2,
  sunmi,
  sunmiCloud,
  phomemo,
  ...STAR_PROFILES,
].map((profile) => ({ others: () => union, ...profile }));

export const BUILT_IN_PROFILES: readonly Profile[] = [
  union,
  ...MANUAL_PROFILES,
  { ...customerDisplay, others: () => union },
  cd5220,
];

export const ESC_POS_PROFILES = MANUAL_PROFILES.filter(({ languages }) => !languages);
