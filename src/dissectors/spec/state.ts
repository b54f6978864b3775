// What a declaration may ask of the printer, where the bytes alone do not say what a command does.
import type { ImageStore, MatrixSymbology } from './actions.js';
import type { Values } from './fields.js';
import type { Settings } from './settings.js';

export interface KnownState {
  readonly settings: Settings;
  /** The size of the images that the capture shows to be in a store. */
  bytesIn(store: ImageStore): number;
}

/** Something that a printer holds, and that a command can erase. */
export type Store = ImageStore | 'characters' | 'macro' | { readonly symbol: MatrixSymbology };

/** A state in which the printer ignores a command. */
export interface IgnoringState {
  readonly holds: (settings: Settings, values: Values) => boolean;
  /** To follow "The printer ignores it": "while the knife is switched off". */
  readonly when: string;
  readonly hint: string;
}

/** Changes that take effect now, and that a reset does not undo. */
export const saving = (changes: Partial<Settings>, { saved }: Settings): Partial<Settings> => ({
  ...changes,
  saved: { ...saved, ...changes },
});

/** Changes that take effect when the printer next restarts. */
export const savingForRestart = (changes: Partial<Settings>, settings: Settings): Partial<Settings> => ({
  savedForRestart: { ...settings.savedForRestart, ...changes },
});

/** Sets some entries of the `configuration`. */
export const configuring = (entries: Settings['configuration'], settings: Settings): Partial<Settings> =>
  saving({ configuration: { ...settings.configuration, ...entries } }, settings);
