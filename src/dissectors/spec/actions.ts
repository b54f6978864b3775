import type { DisplayStep } from './display.js';
import type { Counters } from './reply.js';
import type { ErrorLevel, Settings } from './settings.js';

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** `rows`: each row is whole bytes, leftmost dot in bit 7. `columns`: likewise each column, top dot first. */
  readonly layout: 'rows' | 'columns';
  /** Shorter than the size implies where the command was cut short or too large to hold. */
  readonly data: Uint8Array;
}

/** Bytes to a row or column. */
export const strideOf = ({ width, height, layout }: Omit<Bitmap, 'data'>): number =>
  Math.ceil((layout === 'rows' ? width : height) / 8);

export interface Scale {
  readonly scaleX: number;
  readonly scaleY: number;
}

export interface ImageRoom {
  /** The print area grows to hold the image, or the image is printed without regard to it. */
  readonly area: 'widened' | 'ignored';
}

/** Where an image waits to be printed. The `nv` stores outlive a reset and the capture's start. */
export type ImageStore = 'buffer' | 'downloaded' | 'ram-graphics' | 'nv-image' | 'nv-graphics' | 'nv-logo';

export type LinearSymbology =
  | 'UPC-A'
  | 'UPC-E'
  | 'EAN-13'
  | 'EAN-8'
  | 'CODE39'
  | 'ITF'
  | 'CODABAR'
  | 'CODE93'
  | 'CODE128'
  | 'GS1-128'
  | 'DataBar'
  | 'DataBar Truncated'
  | 'DataBar Stacked'
  | 'DataBar Stacked Omnidirectional'
  | 'DataBar Limited'
  | 'DataBar Expanded';

export type MatrixSymbology =
  'QR' | 'PDF417' | 'MaxiCode' | 'DataBar 2D' | 'Composite' | 'Aztec' | 'DataMatrix';

/** How CODE128 data is written: `{A`, `{B` and `{C` escapes, raw symbol values, or plain characters. */
export type Code128Syntax = 'braces' | 'values' | 'plain';

/** What each kind of action carries. `units` are motion units; every other distance is in dots. */
export interface ActionMap {
  /** Prints the line, then feeds. Negative amounts feed backwards. */
  feed: { lines?: number; units?: number; dots?: number };
  /** Feeds without printing, and only when the line is empty. */
  skip: { lines?: number; dots?: number };
  /** Prints the line, then feeds to the top of the next page. */
  formFeed: object;
  /** `always` feeds like LF, and an LF straight after it does not feed again. */
  return: { feeds: 'never' | 'if-pending' | 'always' };
  /** With no stop to its right within the print area, `wraps` sends a tab to the next line. */
  tab: { wraps?: 'always' | 'if-any-stop' };
  /** A place beyond the print area is ignored, unless `wraps` makes it the start of the next line. */
  move: {
    axis: 'x' | 'y';
    relative: boolean;
    units: number;
    wraps?: boolean;
    /** Where an image band goes instead if it comes next, in dots from the start of the line. */
    xOfImage?: number;
  };
  column: { column: number };
  /** Drops the line without printing it. */
  clear: object;
  /** With `feedUnits`, the paper first goes to the cutter and that much further. `feedsLine` prints a waiting line. */
  cut: { partial: boolean; feedUnits?: number; feedsLine?: boolean };
  pulse: { pin: 2 | 5; onMs: number; offMs: number };
  beep: object;
  /** With `feedsLine`, a waiting line is printed first. */
  reset: { feedsLine?: boolean };
  testPage: object;
  /** An `inline` image joins the line like a character. Any other prints at once, on its own. */
  image: Scale & Partial<ImageRoom> & { bitmap: Bitmap; inline: boolean; x?: number };
  /** One dot row, black from `from` to `to` inclusive. */
  segments: { spans: readonly { from: number; to: number }[] };
  /** One row of the graphic page, packed as the settings say. The next goes below it, or over one that `stays`. */
  graphicRow: { data: Uint8Array; stays?: boolean };
  /** Moves the place on the graphic page where the next row goes. */
  graphicMove: { axis: 'x' | 'y'; relative: boolean; dots: number };
  printGraphicPage: object;
  /** Prints the graphic page, and then does what that setting says. With `needsRows`, nothing if the page is empty. */
  endPage: { by: 'pageEnd' | 'documentEnd' | 'blockEnd'; needsRows: boolean };
  /** A `downloaded` or `nv-logo` image with an empty key goes under the `logo` setting. */
  storeImages: Partial<Scale> & {
    store: ImageStore;
    images: readonly { key: string; bitmap: Bitmap }[];
    replacesAll?: boolean;
  };
  printImage: Partial<Scale & ImageRoom> & { store: ImageStore; key: string; thenCut?: boolean };
  /** Without a key, the whole store. */
  deleteImages: { store: ImageStore; key?: string };
  defineCharacters: { glyphs: readonly { code: number; bitmap: Bitmap }[] };
  deleteCharacter: { code: number };
  /** What it leaves out comes from the settings. `wideBar` is for the symbologies that have two widths of bar. */
  barcode: {
    symbology: LinearSymbology;
    data: Uint8Array;
    syntax: Code128Syntax;
    module?: number;
    wideBar?: number;
    height?: number;
    hri?: Settings['hri'];
  };
  /** The barcodes between the two steps are printed side by side. */
  barcodeRow: { step: 'begin' | 'print' };
  /** A 2D symbol stored and printed in one command. What it leaves out comes from the settings. */
  symbol: {
    symbology?: MatrixSymbology;
    data: Uint8Array;
    version?: number;
    level?: ErrorLevel;
    module?: number;
  };
  storeSymbol: { symbology: MatrixSymbology; data: Uint8Array };
  printSymbol: { symbology: MatrixSymbology };
  /** `erase` empties the present area or, with `whole`, every area. */
  page: { step: 'enter' | 'print' | 'print-and-leave' | 'leave' | 'erase'; whole?: boolean };
  /** Steps or clears a counter by which the host learns how far printing has got. */
  count: { counter: keyof Counters; step: 'add' | 'clear'; feedsLine?: boolean };
  /** Starts a macro's definition, or ends the one under way. */
  defineMacro: object;
  runMacro: { times: number };
  /** For a customer display. The printer does nothing. */
  display: DisplayStep;
  /** The printer reads on as another profile. */
  emulate: { profile: string };
}

export type ActionType = keyof ActionMap;

/** What a command makes the printer do, in terms that belong to no vendor. */
export type Action<T extends ActionType = ActionType> = { [K in T]: Readonly<{ type: K } & ActionMap[K]> }[T];
