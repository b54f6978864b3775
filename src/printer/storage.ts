// Stores and deletes images, symbols, characters and the macro, and can say why something is not there.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { placeIn } from '../decoder/items.js';
import type { Action, Bitmap, ImageStore, MatrixSymbology } from '../dissectors/spec/actions.js';
import { isAnyPrinter, type Profile } from '../dissectors/spec/profile.js';
import type { Settings } from '../dissectors/spec/settings.js';
import type { Store } from '../dissectors/spec/state.js';
import type { ItemContext } from './context.js';
import {
  afterReset,
  changed,
  characterKey,
  CLEARED_BY_RESET,
  EMPTY_MEMORY,
  keyIn,
  type Memory,
  slotOf,
  type StoredImage,
  withEmptied,
  withoutImages,
} from './memory.js';

/** HP's figure; Bixolon gives none. Both drop what is over. */
const MACRO_SIZE = 2048;
/** More than any of the printers has. Beyond these, the oldest images are forgotten. */
const MAX_IMAGE_BYTES = 8 << 20;
const MAX_IMAGES = 512;

/** Why there is nothing to print. */
export interface Absence {
  /** The last command that emptied the place, if the capture shows one. */
  readonly emptiedBy: { readonly offset: number; readonly mnemonic: string } | undefined;
  /** That command removed the very thing that is asked for. */
  readonly wasRemoved: boolean;
  /** The offset of a command since then that would have stored something, had the printer not ignored it. */
  readonly ignoredStoreAt: number | undefined;
}

interface Emptying {
  readonly offset: number;
  readonly mnemonic: string;
  /** The slots of the images that it removed, and the symbologies of the symbols. */
  readonly removed: readonly string[];
}

const latestOf = (...emptyings: (Emptying | undefined)[]) =>
  emptyings.reduce((a, b) => ((b?.offset ?? -1) > (a?.offset ?? -1) ? b : a));

/** The buffer holds an image for each colour, and prints them all. */
const slotOfImage = (store: ImageStore, key: string): string =>
  slotOf(store, store === 'buffer' ? undefined : key);

const copyOf = (bitmap: Bitmap): Bitmap => ({ ...bitmap, data: new Uint8Array(bitmap.data) });

export class Storage {
  /** The offset of the last command with image or symbol data that the printer ignored. */
  ignoredStoreAt = -1;
  private lastReset: Emptying | undefined;
  /** By slot or symbology. */
  private readonly emptyings = new Map<string, Emptying>();

  constructor(public memory: Memory) {}

  /** For an image that is not in memory. Nothing where it may have been stored before the capture began. */
  absenceOfImage(
    { store, key }: Action<'printImage'>,
    settings: Settings,
    profile: Profile,
  ): Absence | undefined {
    const slot = slotOfImage(store, keyIn(store, key, settings));
    const { emptied } = this.memory;
    // A job fills the buffer just before it prints it, so the buffer does not predate the capture.
    if (store !== 'buffer' && !emptied.has(store) && !emptied.has(slot)) return undefined;
    // GS # picks one of the logos that HP printers keep in flash.
    if (store === 'downloaded' && isAnyPrinter(profile) && settings.logo > 0) return undefined;
    const reset = CLEARED_BY_RESET.includes(store) ? this.lastReset : undefined;
    return this.absenceAfter(latestOf(this.emptyings.get(slot), this.emptyings.get(store), reset), slot);
  }

  absenceOfSymbol(symbology: MatrixSymbology): Absence {
    return this.absenceAfter(latestOf(this.emptyings.get(symbology), this.lastReset), symbology);
  }

  reset({ command }: ParsedCommand, { source, settings }: ItemContext): void {
    const { images, symbols } = this.memory;
    const removed: string[] = symbols.map(({ symbology }) => symbology);
    for (const { store, key, isLostOnReset } of images)
      if (isLostOnReset) removed.push(slotOfImage(store, key));
    this.lastReset = { offset: source.offset, mnemonic: command.mnemonic, removed };
    this.memory = afterReset(this.memory, settings);
  }

  erase(store: Store, parsed: ParsedCommand, context: ItemContext): void {
    const { memory } = this;
    const { characters, macro } = EMPTY_MEMORY;
    if (store === 'characters') this.memory = changed(memory, { characters });
    else if (store === 'macro') this.memory = changed(memory, { macro, isDefiningMacro: false });
    else if (typeof store === 'string') this.empty(store, undefined, parsed, context);
    else {
      const symbols = memory.symbols.filter(({ symbology }) => symbology !== store.symbol);
      if (symbols.length === memory.symbols.length) return;
      const { mnemonic } = parsed.command;
      this.emptyings.set(store.symbol, { offset: context.source.offset, mnemonic, removed: [store.symbol] });
      this.memory = changed(memory, { symbols });
    }
  }

  carryOut(action: Action, parsed: ParsedCommand, context: ItemContext): void {
    const { memory } = this;
    const { settings } = context;
    switch (action.type) {
      case 'storeImages':
        if (action.replacesAll) this.empty(action.store, undefined, parsed, context);
        if (action.store !== 'buffer' || !settings.pageMode) this.storeImages(action, context);
        break;
      case 'printImage':
        if (action.store === 'buffer') this.empty('buffer', undefined, parsed, context);
        break;
      case 'deleteImages':
        this.empty(action.store, action.key, parsed, context);
        break;
      case 'defineCharacters': {
        const characters = new Map(memory.characters);
        for (const { code, bitmap } of action.glyphs)
          characters.set(characterKey(code, settings), copyOf(bitmap));
        this.memory = changed(memory, { characters });
        break;
      }
      case 'deleteCharacter': {
        const characters = new Map(memory.characters);
        if (characters.delete(characterKey(action.code, settings)))
          this.memory = changed(memory, { characters });
        break;
      }
      case 'storeSymbol': {
        const others = memory.symbols.filter(({ symbology }) => symbology !== action.symbology);
        this.memory = changed(memory, {
          symbols: [...others, { symbology: action.symbology, data: new Uint8Array(action.data) }],
        });
        break;
      }
      case 'defineMacro':
        if (memory.isDefiningMacro) this.memory = changed(memory, { isDefiningMacro: false });
        else this.memory = changed(memory, { isDefiningMacro: true, macro: EMPTY_MEMORY.macro });
        break;
      case 'runMacro':
        // Running a macro inside its own definition abandons it.
        if (memory.isDefiningMacro)
          this.memory = changed(memory, { isDefiningMacro: false, macro: EMPTY_MEMORY.macro });
        break;
      default:
    }
  }

  /** Adds to the macro that is being defined. */
  record(bytes: Uint8Array): void {
    const { macro: before } = this.memory;
    const added = bytes.subarray(0, MACRO_SIZE - before.length);
    if (added.length === 0) return;
    const macro = new Uint8Array(before.length + added.length);
    macro.set(before);
    macro.set(added, before.length);
    this.memory = changed(this.memory, { macro });
  }

  private absenceAfter(emptying: Emptying | undefined, slot: string): Absence {
    const { ignoredStoreAt } = this;
    return {
      emptiedBy: emptying,
      wasRemoved: emptying?.removed.includes(slot) ?? false,
      ignoredStoreAt: ignoredStoreAt > (emptying?.offset ?? -1) ? ignoredStoreAt : undefined,
    };
  }

  /** Without a key, the whole store. */
  private empty(
    store: ImageStore,
    key: string | undefined,
    { command }: ParsedCommand,
    { source }: ItemContext,
  ): void {
    const slot = slotOf(store, key);
    const isGone = (image: StoredImage) => image.store === store && image.key === (key ?? image.key);
    const removed = this.memory.images.filter(isGone).map((image) => slotOfImage(store, image.key));
    this.emptyings.set(slot, { offset: source.offset, mnemonic: command.mnemonic, removed });
    this.memory = withEmptied(withoutImages(this.memory, isGone), slot);
  }

  private storeImages(action: Action<'storeImages'>, { source, settings, listener }: ItemContext): void {
    const { memory } = this;
    const { store, scaleX = 1, scaleY = 1 } = action;
    const added = action.images.map(({ key, bitmap }) => ({
      store,
      key: keyIn(store, key, settings),
      // A graphic in the buffer is printed at once, and is not worth a copy.
      bitmap: store === 'buffer' ? bitmap : copyOf(bitmap),
      isLostOnReset: CLEARED_BY_RESET.includes(store) || (store === 'nv-logo' && settings.logosInRam),
      place: placeIn(source),
      scaleX,
      scaleY,
    }));
    const isReplaced = (old: StoredImage) => old.store === store && added.some(({ key }) => key === old.key);
    const images = [...withoutImages(memory, isReplaced).images, ...added];
    let { emptied } = memory;
    let size = images.reduce((sum, { bitmap }) => sum + bitmap.data.length, 0);
    const isOver = () => size > MAX_IMAGE_BYTES || images.length > MAX_IMAGES;
    if (isOver()) {
      listener.limitReached?.(source, 'stored-images');
      // An image that is forgotten here may still be in the printer, so no place is known to be empty.
      emptied = EMPTY_MEMORY.emptied;
      while (isOver()) size -= images.shift()?.bitmap.data.length ?? size;
    }
    this.memory = changed(memory, { images, emptied });
  }
}
