// The models that the library does not describe.
import type { Profile } from '../spec/profile.js';
import { deriveProfile, hasMnemonic } from './derive-profile.js';
import { symbols } from './features.js';
import { builtIn } from './makers.js';
import { type ModelDescription, profileOf } from './model-description.js';
import { tmU220 } from './tm-u220.js';

const DESCRIPTIONS: readonly ModelDescription[] = [
  {
    name: 'datecs-dpp-250',
    maker: 'Datecs',
    model: 'DPP-250',
    source: 'users’ reports',
    width: 384,
    hasCutter: false,
  },
  {
    name: 'datecs-dpp-350',
    maker: 'Datecs',
    model: 'DPP-350',
    source: 'the specification in its programmer’s manual',
    width: 576,
    hasCutter: false,
  },
  {
    name: 'munbyn-itpp047',
    maker: 'Munbyn',
    model: 'ITPP047',
    source: 'a user’s report',
    hasCutter: true,
  },
  {
    name: 'netum-nt-5890k',
    maker: 'Netum',
    model: 'NT-5890K',
    source: 'escpos-printer-db and a user’s report',
    width: 384,
    hasCutter: false,
    lacks: [hasMnemonic('GS ( L', 'GS 8 L'), symbols('QR'), symbols('PDF417')],
  },
];

function csnA2L(): Profile {
  const base = builtIn('csn-a2');
  return deriveProfile(base, {
    name: 'cashino-csn-a2l',
    title: 'Cashino CSN-A2L, and the CSN-A2 with firmware 2.16.8',
    source: `users’ reports, and for the rest ${base.source}`,
    partial: true,
    identity: { model: 'CSN-A2L' },
    recognisedBy: /\bCSN-?A2L/i,
    quirks: ['ESC 7', 'DC2 #'].map((command) => ({
      command,
      effect: 'prints-parameters',
      workaround: 'Leave it out: this firmware has no setting for the heat or the density.',
      source: 'adafruit/Adafruit_CircuitPython_Thermal_Printer#18 and #23',
    })),
  });
}

/** By name. Each is built when it is called. */
export const MORE_MODELS: ReadonlyMap<string, () => Profile> = new Map([
  ['cashino-csn-a2l', csnA2L],
  ['epson-tm-u220', tmU220],
  ...DESCRIPTIONS.map((description) => [description.name, () => profileOf(description)] as const),
]);
