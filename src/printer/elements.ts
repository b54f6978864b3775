// What the printer puts on the paper, with its size and place in dots. Nothing here is drawn yet.
import { isAllSpaces, type SentItem } from '../decoder/items.js';
import type { Action, Bitmap, Scale } from '../dissectors/spec/actions.js';
import type { Font, Settings } from '../dissectors/spec/settings.js';
import type { SymbolRequest } from '../dissectors/symbols/matrix.js';
import type { SymbolSize } from '../dissectors/symbols/measure.js';
import type { Refusal } from './events.js';
import type { Placed } from './geometry.js';
import type { StoredImage } from './memory.js';

export interface ElementBase extends Placed {
  /** The item that made it. For what a macro prints, that is the command that ran the macro. */
  readonly source: SentItem;
}

/** Characters of one style and one pitch, side by side. */
export interface TextElement extends ElementBase {
  readonly kind: 'text';
  /** The characters are `length` bytes of `buffer`, from `start`. */
  readonly buffer: Uint8Array;
  readonly start: number;
  readonly length: number;
  readonly settings: Settings;
  /** One cell before it is scaled or rotated. */
  readonly font: Font;
  /** From one cell to the next. */
  readonly pitch: number;
  /** The user-defined characters at the time, by `characterKey`. */
  readonly characters: ReadonlyMap<number, Bitmap>;
  /** The bytes were meant as part of a command. */
  readonly isGarbage: boolean;
}

/** The box of an image that is wider than the line ends just past the line's end. */
export interface ImageElement extends ElementBase, Scale {
  readonly kind: 'image';
  readonly bitmap: Bitmap;
  /** The settings when it was printed. */
  readonly settings: Settings;
  /** The dots between its left edge and the end of the line. */
  readonly room: number;
  /** Set if it was printed from the printer's memory. */
  readonly stored: StoredImage | undefined;
}

export type SymbolContent = Action<'barcode'> | (SymbolRequest & { readonly type: 'symbol' });

/** A barcode or a 2D symbol. Its human-readable line is a text element of its own. */
export interface SymbolElement extends ElementBase {
  readonly kind: 'symbol';
  readonly content: SymbolContent;
  readonly size: SymbolSize;
  readonly settings: Settings;
}

/** The printer prints something that the capture does not hold. Its size is a guess. */
export interface PlaceholderElement extends ElementBase {
  readonly kind: 'placeholder';
  readonly action: Action<'printImage' | 'testPage'>;
  readonly settings: Settings;
}

/** The place where something was asked for and not printed. */
export interface BlankElement extends ElementBase {
  readonly kind: 'blank';
  readonly refusal: Refusal;
}

export type PrintElement = TextElement | ImageElement | SymbolElement | PlaceholderElement | BlankElement;

/** Elements that are printed as one, such as a barcode and its text. They are measured from its corner. */
export interface Block {
  readonly width: number;
  readonly height: number;
  readonly elements: readonly PrintElement[];
}

export const blockOf = (elements: readonly PrintElement[]): Block => ({
  width: elements.reduce((widest, { x, width }) => Math.max(widest, x + width), 0),
  height: elements.reduce((lowest, { y, height }) => Math.max(lowest, y + height), 0),
  elements,
});

/** False for blanks, for pictures that are white all over, and for spaces unless they are white on black. */
export function hasInk(element: PrintElement): boolean {
  if (element.kind === 'text') return !isAllSpaces(element) || element.settings.reverse;
  return element.kind === 'image' ? element.bitmap.data.some(Boolean) : element.kind !== 'blank';
}
