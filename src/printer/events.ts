// What the printer tells of its work. The rules and the paper both listen, so they cannot disagree.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { SentItem } from '../decoder/items.js';
import type { Action, MatrixSymbology } from '../dissectors/spec/actions.js';
import type { Settings } from '../dissectors/spec/settings.js';
import type { BadSymbolData, SymbolSize } from '../dissectors/symbols/measure.js';
import type { PrintElement, ImageElement, PlaceholderElement, SymbolContent } from './elements.js';
import type { Absence } from './storage.js';
import type { UnusedStyles } from './style-run.js';
import type { DroppedStore } from './unprinted-stores.js';

/** The command that the printer was carrying out. */
export interface CommandEvent {
  /** The item that holds the command, or that ran the macro which holds it. */
  readonly source: SentItem;
  readonly parsed: ParsedCommand;
  readonly settings: Settings;
}

/** Something that has gone onto the paper. Its elements are measured from the top left of the job. */
export interface PrintedLine {
  readonly elements: readonly PrintElement[];
  /** From the start of the line to the end of its content, before it is aligned or clipped. */
  readonly width: number;
  /** A `block` is an image or a symbol on a line of its own. A `wrapped` line ended because it was full. */
  readonly kind: 'line' | 'wrapped' | 'block' | 'page';
}

/** An element of a line that wrapped. */
export interface LinePiece {
  readonly element: PrintElement;
  /** The dots that tabs and moves left empty before it. */
  readonly gap: number;
  /** Which of the printed lines it is on, from 0. */
  readonly row: number;
}

/** What was sent as one line, and came out as several. */
export interface WrappedLine {
  readonly pieces: readonly LinePiece[];
  /** The length of a line. */
  readonly room: number;
  /** The lowest ink before it. */
  readonly above: PrintElement | undefined;
}

/** A tab with no stop to go to, or a move to a place outside the print area. */
export interface IgnoredMove extends CommandEvent {
  /** Where the print position stays. */
  readonly x: number;
  /** Where a move would have taken it. */
  readonly to: number | undefined;
  readonly room: number;
}

export interface Cut extends CommandEvent {
  readonly partial: boolean;
  /** The command fed the paper to the cutter first. */
  readonly isFedToCutter: boolean;
  /** Where on the paper the print head is. */
  readonly headY: number;
  /** Where the blade falls, or null on a printer with no cutter. */
  readonly y: number | null;
  /** The lowest ink since the cut before. */
  readonly lastInk: PrintElement | undefined;
}

export type RefusalReason =
  /** `room` is the width that was free for it. */
  | {
      readonly type: 'too-wide';
      readonly content: SymbolContent;
      readonly size: SymbolSize;
      readonly room: number;
    }
  | { readonly type: 'row-too-wide'; readonly width: number; readonly room: number }
  | { readonly type: 'bad-data'; readonly content: SymbolContent; readonly fault: BadSymbolData }
  | { readonly type: 'no-symbol-stored'; readonly symbology: MatrixSymbology; readonly absence: Absence }
  | { readonly type: 'no-image-stored'; readonly action: Action<'printImage'>; readonly absence: Absence }
  /** A macro ran it at a place where the printer ignores it. */
  | { readonly type: 'ignored-in-macro'; readonly why: 'mid-line' | 'wrong-mode' }
  /** The stream ended inside the command. `rows` of a raster image were printed as they arrived. */
  | { readonly type: 'truncated'; readonly rows: number | undefined };

/** A command whose picture, symbol or cut does not come out. */
export interface Refusal extends CommandEvent {
  readonly reason: RefusalReason;
}

/** Something on a page that reaches past the end of the page's area. */
export interface Overrun {
  /** Upright, and with no place yet. */
  readonly element: PrintElement;
  /** How much of its height is not printed. */
  readonly lost: number;
  /** The length of the area, across its lines. */
  readonly room: number;
}

/** What waits to be printed. */
export interface Unprinted {
  readonly elements: readonly PrintElement[];
  /** A `row` is one of barcodes side by side. */
  readonly buffer: 'line' | 'page' | 'row' | 'graphic page';
  /** A carriage return, which this printer ignores, came after the last element. */
  readonly endsInReturn: boolean;
}

/** The buffers were emptied without being printed. */
export interface Discard extends CommandEvent, Unprinted {
  readonly why: 'reset' | 'clear' | 'page-mode-left';
}

/** A bound on memory or work, beyond which the model stops following the printer. */
export type ModelLimit = 'line' | 'page' | 'macro-runs' | 'page-passes' | 'stored-images';

export interface PrinterListener {
  /** An image has been put in a buffer, or is about to be printed on its own. It has no place yet. */
  picture?: (picture: ImageElement | PlaceholderElement) => void;
  printed?: (line: PrintedLine) => void;
  /** A line that wrapped in standard mode has ended. Its parts have each been `printed`. */
  wrapped?: (line: WrappedLine) => void;
  /** The paper has moved by `dots`, and the head is now `y` from the top of the job. */
  fed?: (dots: number, y: number) => void;
  cut?: (cut: Cut) => void;
  refused?: (refusal: Refusal) => void;
  overran?: (overrun: Overrun) => void;
  discarded?: (discard: Discard) => void;
  dropped?: (store: DroppedStore) => void;
  moveIgnored?: (move: IgnoredMove) => void;
  stylesUnused?: (styles: UnusedStyles) => void;
  /** The drawer or the buzzer was sounded. */
  signalled?: (source: SentItem, action: Action<'pulse' | 'beep'>) => void;
  limitReached?: (source: SentItem, limit: ModelLimit) => void;
}
