// The four emulation modes, and how their measures differ.
import type { Model } from '../../spec/settings.js';

export interface Mode {
  readonly profile: string;
  readonly name: string;
  readonly model: Model;
}

const pitches = (height: number): Model['fonts'] => [
  { width: 13, height },
  { width: 10, height, columns: 56 },
];

const H300: Model = {
  dpi: 203,
  width: 576,
  fonts: pitches(24),
  lineSpacing: 27,
  unitsX: 203,
  unitsY: 203,
  pageHeight: 576,
  cutterGap: 144,
};

/** The A793 had 6 dots to the millimetre, where this printer has 8. */
export const SIX_DOTS = { scale: 8 / 6, dpi: 152 };

/** In dots. */
export const SIXTH_INCH = 34;

export const NATIVE: Mode = { profile: 'hp-engage-one', name: 'native mode', model: H300 };
export const A794: Mode = { profile: 'hp-engage-one-a794', name: 'A794 emulation', model: H300 };
export const A793: Mode = {
  profile: 'hp-engage-one-a793',
  name: 'A793 emulation',
  model: { ...H300, unitsY: 360 },
};
export const LEGACY: Mode = {
  profile: 'hp-engage-one-legacy',
  name: 'LEGACY emulation',
  model: { ...H300, fonts: pitches(27), lineSpacing: SIXTH_INCH },
};

/** In the order in which `US ETX BEL` numbers them. */
export const MODES = [NATIVE, A794, A793, LEGACY];
