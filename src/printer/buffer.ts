import type { Settings } from '../dissectors/spec/settings.js';
import type { Block, PrintElement } from './elements.js';

/** How many elements one line or one page holds. */
export const MAX_ELEMENTS = 4096;

/** Where elements wait to be printed: the line buffer in standard mode, and the page in page mode. */
export interface PrintBuffer {
  /** The print position, from the start of the line. */
  x: number;
  /** The current line has text or an image band in it. */
  isMidLine: boolean;
  readonly elements: readonly PrintElement[];
  /** The length of a line. */
  width(): number;
  /** Puts an element at the print position, reaching `descent` below the baseline, and moves past it. */
  put(element: PrintElement, descent: number): void;
  /** Puts down something that does not share its line in standard mode. */
  putBlock(block: Block, settings: Settings): void;
  /** Ends the line and goes on by `dots`, or by the line's height if that is more. */
  newLine(dots: number, isWrapped?: boolean): void;
  advance(dots: number): void;
}
