// The models that the library does not describe.
import type { Profile } from '../spec/profile.js';
import { hasMnemonic } from './derive-profile.js';
import { symbols } from './features.js';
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

/** By name. Each is built when it is called. */
export const MORE_MODELS: ReadonlyMap<string, () => Profile> = new Map([
  ['epson-tm-u220', tmU220],
  ...DESCRIPTIONS.map((description) => [description.name, () => profileOf(description)] as const),
]);
