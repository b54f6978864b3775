// What a job leaves on the paper. Distances are in dots, from the sheet's top left corner.
import type { Bitmap, Scale } from '../dissectors/spec/actions.js';
import type { Font, Model, Settings } from '../dissectors/spec/settings.js';
import type { Placed } from '../printer/geometry.js';

export interface MarkBase extends Readonly<Placed> {
  /** The to-printer offset of the item that made the mark. */
  readonly offset: number;
}

/** Characters of one style and one pitch, side by side. */
export interface TextMark extends MarkBase, Scale {
  readonly kind: 'text';
  /** What each cell holds. Not yet safe for a terminal. */
  readonly cells: readonly string[];
  /** The shape of each cell's user-defined character, where it has one. */
  readonly shapes: readonly (Bitmap | undefined)[] | undefined;
  /** One cell before it is scaled or rotated. */
  readonly font: Font;
  /** From one cell to the next. */
  readonly pitch: number;
  readonly style: TextStyle;
  /** The bytes were meant as part of a command. */
  readonly isGarbage: boolean;
}

export type TextStyle = Pick<
  Settings,
  'bold' | 'doubleStrike' | 'underline' | 'italic' | 'reverse' | 'rotation' | 'script' | 'align'
>;

export interface ImageMark extends MarkBase, Scale {
  readonly kind: 'image';
  readonly bitmap: Bitmap;
}

/** A barcode or a 2D symbol. Its human-readable line is a text mark of its own. */
export interface SymbolMark extends MarkBase, Scale {
  readonly kind: 'symbol';
  readonly bitmap: Bitmap;
  /** The symbology and the data, safe to show. */
  readonly label: string;
}

/**
 * Something that leaves no ink of its own. `blank`: the printer leaves out what was asked for.
 * `unknown`: it prints something that the capture does not hold. `unprinted`: data that never left the buffer.
 */
export interface NoteMark extends MarkBase {
  readonly kind: 'cut' | 'pulse' | 'beep' | 'blank' | 'unknown' | 'unprinted' | 'gap';
  /** Safe to show. */
  readonly label: string;
}

export type InkMark = TextMark | ImageMark | SymbolMark;
export type Mark = InkMark | NoteMark;

export interface Sheet {
  readonly stream: number;
  /** As the items number it. */
  readonly job: number;
  readonly model: Model;
  readonly width: number;
  readonly height: number;
  /** In the order in which they were printed. */
  readonly marks: readonly Mark[];
  /** A sentence for each limit that the job ran into. */
  readonly notices: readonly string[];
}

export const isInk = (mark: Mark): mark is InkMark =>
  mark.kind === 'text' || mark.kind === 'image' || mark.kind === 'symbol';
