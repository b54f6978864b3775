// What a printer keeps from one job to the next, beside its settings: images, characters and the macro.
import { bytesOf, type Item } from '../decoder/items.js';
import type { Action, Bitmap, ImageStore, MatrixSymbology, Scale } from '../dissectors/spec/actions.js';
import type { Settings } from '../dissectors/spec/settings.js';

/** HP's figure; Bixolon gives none. Both drop what is over. */
const MACRO_SIZE = 2048;
/** More than any of the printers has. Beyond these, the oldest images are forgotten. */
const MOST_IMAGE_BYTES = 8 << 20;
const MOST_IMAGES = 512;

export interface StoredImage extends Scale {
  readonly store: ImageStore;
  readonly key: string;
  readonly bitmap: Bitmap;
  readonly isLostOnReset: boolean;
}

/** Never mutated, and holds no item's buffer alive, so it can be kept for as long as a job may be wanted. */
export interface Memory {
  readonly images: readonly StoredImage[];
  /** By `characterKey`. */
  readonly characters: ReadonlyMap<number, Bitmap>;
  readonly symbols: Readonly<Partial<Record<MatrixSymbology, Uint8Array>>>;
  readonly macro: Uint8Array;
  readonly isDefiningMacro: boolean;
  readonly logosGoToRam: boolean;
}

export const EMPTY_MEMORY: Memory = {
  images: [],
  characters: new Map(),
  symbols: {},
  macro: new Uint8Array(),
  isDefiningMacro: false,
  logosGoToRam: false,
};

const CLEARED_BY_RESET: readonly ImageStore[] = ['buffer', 'downloaded'];

/** Each font has its own user-defined characters. */
export const characterKey = (code: number, { font }: Settings): number => font * 0x10000 + code;

const keyIn = (store: ImageStore, key: string, { logo }: Settings): string =>
  key === '' && (store === 'downloaded' || store === 'nv-logo') ? String(logo) : key;

const copyOf = (bitmap: Bitmap): Bitmap => ({ ...bitmap, data: new Uint8Array(bitmap.data) });

export function imagesFor(memory: Memory, action: Action<'printImage'>, settings: Settings): StoredImage[] {
  const key = keyIn(action.store, action.key, settings);
  // The buffer may hold an image for each colour.
  return memory.images.filter(
    (image) => image.store === action.store && (image.store === 'buffer' || image.key === key),
  );
}

function without(memory: Memory, isGone: (image: StoredImage) => boolean): Memory {
  return memory.images.some(isGone)
    ? { ...memory, images: memory.images.filter((image) => !isGone(image)) }
    : memory;
}

function withImages(memory: Memory, action: Action<'storeImages'>, settings: Settings): Memory {
  const { store, scaleX = 1, scaleY = 1, replacesAll = false } = action;
  const added = action.images.map(({ key, bitmap }) => ({
    store,
    key: keyIn(store, key, settings),
    bitmap: copyOf(bitmap),
    isLostOnReset: CLEARED_BY_RESET.includes(store) || (store === 'nv-logo' && memory.logosGoToRam),
    scaleX,
    scaleY,
  }));
  const isReplaced = (old: StoredImage) =>
    old.store === store && (replacesAll || added.some(({ key }) => key === old.key));
  const images = [...without(memory, isReplaced).images, ...added].slice(-MOST_IMAGES);
  let size = images.reduce((sum, { bitmap }) => sum + bitmap.data.length, 0);
  while (size > MOST_IMAGE_BYTES) size -= images.shift()?.bitmap.data.length ?? size;
  return { ...memory, images, characters: (action.sharesMemory ? EMPTY_MEMORY : memory).characters };
}

export function afterReset(memory: Memory): Memory {
  const kept = without(memory, ({ isLostOnReset }) => isLostOnReset);
  const { characters, symbols } = EMPTY_MEMORY;
  return kept.characters === characters && kept.symbols === symbols ? kept : { ...kept, characters, symbols };
}

export function afterAction(memory: Memory, action: Action | undefined, settings: Settings): Memory {
  switch (action?.type) {
    case 'reset':
      return afterReset(memory);
    case 'storeImages':
      return action.store === 'buffer' && settings.pageMode ? memory : withImages(memory, action, settings);
    case 'printImage':
      return action.store === 'buffer' ? without(memory, ({ store }) => store === 'buffer') : memory;
    case 'logoMemory':
      return { ...memory, logosGoToRam: action.isRam };
    case 'deleteImages':
      return without(memory, ({ store, key }) => store === action.store && key === (action.key ?? key));
    case 'defineCharacters': {
      const characters = new Map(memory.characters);
      for (const { code, bitmap } of action.glyphs)
        characters.set(characterKey(code, settings), copyOf(bitmap));
      const kept = action.sharesMemory ? without(memory, ({ store }) => store === 'downloaded') : memory;
      return { ...kept, characters };
    }
    case 'deleteCharacter': {
      const characters = new Map(memory.characters);
      return characters.delete(characterKey(action.code, settings)) ? { ...memory, characters } : memory;
    }
    case 'storeSymbol':
      return { ...memory, symbols: { ...memory.symbols, [action.symbology]: new Uint8Array(action.data) } };
    case 'defineMacro':
      return memory.isDefiningMacro
        ? { ...memory, isDefiningMacro: false }
        : { ...memory, isDefiningMacro: true, macro: EMPTY_MEMORY.macro };
    case 'runMacro':
      // Running a macro inside its own definition abandons it.
      return memory.isDefiningMacro
        ? { ...memory, isDefiningMacro: false, macro: EMPTY_MEMORY.macro }
        : memory;
    default:
      return memory;
  }
}

function recorded(memory: Memory, item: Item): Memory {
  const bytes = bytesOf(item).subarray(0, MACRO_SIZE - memory.macro.length);
  if (bytes.length === 0) return memory;
  const macro = new Uint8Array(memory.macro.length + bytes.length);
  macro.set(memory.macro);
  macro.set(bytes, memory.macro.length);
  return { ...memory, macro };
}

/** The memory after an item: the same object for nearly all of them. Cheap enough to run over a whole capture. */
export function remember(memory: Memory, item: Item): Memory {
  if (item.direction !== 'to-printer') return memory;
  let next = memory;
  if (item.kind === 'command' && !item.ignored) {
    const { frame, command } = item.parsed;
    next = afterAction(memory, frame.action, item.settings);
    if (command.restarts) next = afterReset(next);
  }
  return memory.isDefiningMacro && next.isDefiningMacro ? recorded(next, item) : next;
}
