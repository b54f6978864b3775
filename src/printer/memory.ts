// What a printer keeps from one job to the next, beside its settings: images, symbols, characters and the macro.
import type { Place } from '../decoder/items.js';
import type { Action, Bitmap, ImageStore, MatrixSymbology, Scale } from '../dissectors/spec/actions.js';
import type { Settings } from '../dissectors/spec/settings.js';

export interface StoredImage extends Scale {
  readonly store: ImageStore;
  readonly key: string;
  readonly bitmap: Bitmap;
  readonly isLostOnReset: boolean;
  /** The command that stored it. */
  readonly place: Place;
}

export interface StoredSymbol {
  readonly symbology: MatrixSymbology;
  readonly data: Uint8Array;
}

/** Never mutated, so it can be kept for as long as a job may be wanted. Only the graphics buffer holds an item's bytes. */
export interface Memory {
  readonly images: readonly StoredImage[];
  /** By `characterKey`. */
  readonly characters: ReadonlyMap<number, Bitmap>;
  readonly symbols: readonly StoredSymbol[];
  readonly macro: Uint8Array;
  readonly isDefiningMacro: boolean;
  /** The `slotOf` each store or key that the capture shows being emptied. The others may hold older images. */
  readonly emptied: ReadonlySet<string>;
}

/** What earlier traffic has left in a printer. */
export interface KeptState {
  readonly settings: Settings;
  readonly memory: Memory;
}

export const EMPTY_MEMORY: Memory = {
  images: [],
  characters: new Map(),
  symbols: [],
  macro: new Uint8Array(),
  isDefiningMacro: false,
  emptied: new Set(),
};

/** Every memory is made here and so has one shape, which makes it far faster to read than spreading does. */
export function changed(memory: Memory, changes: Partial<Memory>): Memory {
  const { images, characters, symbols, macro, isDefiningMacro, emptied } = memory;
  return Object.assign({ images, characters, symbols, macro, isDefiningMacro, emptied }, changes);
}

export const CLEARED_BY_RESET: readonly ImageStore[] = ['buffer', 'downloaded', 'ram-graphics'];

/** Each font has its own user-defined characters. */
export const characterKey = (code: number, { font }: Settings): number => font * 0x10000 + code;

/** The name of a whole store, or of one key in it. */
export const slotOf = (store: ImageStore, key?: string): string =>
  key === undefined ? store : `${store} ${key}`;

/** These two stores have no key in their commands, and go by the `logo` setting. */
export const keyIn = (store: ImageStore, key: string, { logo }: Settings): string =>
  key === '' && (store === 'downloaded' || store === 'nv-logo') ? String(logo) : key;

/** The images that a command prints. The buffer may hold one for each colour. */
export function imagesFor(
  { images }: Memory,
  { store, key }: Action<'printImage'>,
  settings: Settings,
): StoredImage[] {
  const wanted = keyIn(store, key, settings);
  return images.filter((image) => image.store === store && (store === 'buffer' || image.key === wanted));
}

export function withoutImages(memory: Memory, isGone: (image: StoredImage) => boolean): Memory {
  const { images } = memory;
  return images.some(isGone) ? changed(memory, { images: images.filter((image) => !isGone(image)) }) : memory;
}

export function withEmptied(memory: Memory, slot: string): Memory {
  return memory.emptied.has(slot) ? memory : changed(memory, { emptied: new Set(memory.emptied).add(slot) });
}

export function afterReset(memory: Memory, { charactersInFlash }: Settings): Memory {
  const kept = CLEARED_BY_RESET.reduce(
    withEmptied,
    withoutImages(memory, ({ isLostOnReset }) => isLostOnReset),
  );
  const { symbols } = EMPTY_MEMORY;
  const { characters } = charactersInFlash ? memory : EMPTY_MEMORY;
  return kept.characters === characters && kept.symbols === symbols
    ? kept
    : changed(kept, { characters, symbols });
}
