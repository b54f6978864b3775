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

/** Never mutated, and holds no item's buffer alive, so it can be kept for as long as a job may be wanted. */
export interface Memory {
  readonly images: readonly StoredImage[];
  /** By `characterKey`. */
  readonly characters: ReadonlyMap<number, Bitmap>;
  readonly symbols: ReadonlyMap<MatrixSymbology, Uint8Array>;
  readonly macro: Uint8Array;
  readonly isDefiningMacro: boolean;
  readonly logosGoToRam: boolean;
  /** The `slotOf` each store or key that the capture shows being emptied. The others may hold older images. */
  readonly emptied: ReadonlySet<string>;
}

export const EMPTY_MEMORY: Memory = {
  images: [],
  characters: new Map(),
  symbols: new Map(),
  macro: new Uint8Array(),
  isDefiningMacro: false,
  logosGoToRam: false,
  emptied: new Set(),
};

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
  return images.some(isGone) ? { ...memory, images: images.filter((image) => !isGone(image)) } : memory;
}

export function withEmptied(memory: Memory, slot: string): Memory {
  return memory.emptied.has(slot) ? memory : { ...memory, emptied: new Set(memory.emptied).add(slot) };
}

export function afterReset(memory: Memory): Memory {
  const kept = CLEARED_BY_RESET.reduce(
    withEmptied,
    withoutImages(memory, ({ isLostOnReset }) => isLostOnReset),
  );
  const { characters, symbols } = EMPTY_MEMORY;
  return kept.characters === characters && kept.symbols === symbols ? kept : { ...kept, characters, symbols };
}
