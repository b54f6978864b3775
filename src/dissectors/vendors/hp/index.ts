// The HP Engage One in its four emulation modes.
import type { Declaration } from '../../spec/declare.js';
import { dialect, type Profile } from '../../spec/profile.js';
import { powerOnSettings } from '../../spec/settings.js';
import { CHARACTERS, CODE_PAGES } from './characters.js';
import { CONFIGURATION } from './configuration.js';
import { A793_CHANGES, A793_PAGES, A794_CHANGES, LEGACY_CHANGES } from './emulations.js';
import { IMAGES } from './images.js';
import { MEMORY } from './memory.js';
import { A793, A794, LEGACY, type Mode, NATIVE, SIX_DOTS } from './modes.js';
import { PRINTING } from './printing.js';
import { UNSOLICITED } from './replies.js';
import { ONE_TO_A_LINE, RESTRICTIONS } from './restrictions.js';
import { STATUS } from './status.js';
import { SYMBOL_DEFAULTS, SYMBOLS } from './symbols.js';

const COMMANDS = [PRINTING, CHARACTERS, IMAGES, SYMBOLS, STATUS, MEMORY, CONFIGURATION].flat();

/** For a printer that may or may not be an HP. */
export const unrestrictedHp = dialect('HP', COMMANDS);

const profileOf = (
  { profile, name, model }: Mode,
  changes: readonly Pick<Declaration, 'command'>[],
): Profile => ({
  name: profile,
  title: `HP Engage One, ${name}`,
  source: 'HP Engage One Serial USB and Column Thermal Printers Programming Guide, third edition',
  dialects: [dialect('HP', [...COMMANDS, ...RESTRICTIONS, ...changes])],
  model,
  powerOn: {
    ...powerOnSettings(model),
    ...SYMBOL_DEFAULTS,
    ...(profile === A793.profile && { imageScale: SIX_DOTS.scale }),
  },
  codePages: CODE_PAGES,
  unsolicited: UNSOLICITED,
  collisionRemedy: 'Send US z 1 (1f 7a 01) before the data and US z 0 (1f 7a 00) after it.',
  realtimeTimeout: 0.1,
  haltsOnlyToPrint: true,
  macroBytes: 2048,
  oneToALine: ONE_TO_A_LINE,
  identity: { maker: 'HP', model: 'H300-E8SD-HPN00', firmware: '1.00', serialNumber: '0000000001' },
});

export const hp: Profile = { ...profileOf(NATIVE, []), recognisedBy: /\bH300\b|engage one/i };

export const HP_EMULATIONS: readonly Profile[] = [
  hp,
  profileOf(A794, A794_CHANGES),
  { ...profileOf(A793, A793_CHANGES), codePages: A793_PAGES },
  profileOf(LEGACY, LEGACY_CHANGES),
];
