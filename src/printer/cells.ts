// How text divides into character cells, and how large a cell is.
import { isCombining, isFullWidth } from '../common/width.js';
import type { Font, Settings } from '../dissectors/spec/settings.js';
import { highHalfOf, isMultiByte } from '../dissectors/text/code-pages.js';
import { characterLength } from '../dissectors/text/decode.js';

const MAX_MARKS_A_CELL = 2;

/** The character of a UTF-8 sequence that takes `length` bytes. */
function utf8At(bytes: Uint8Array, at: number, length: number): string {
  let code = (bytes[at] ?? 0) & (0x7f >> length);
  for (let next = 1; next < length; next++) code = (code << 6) | ((bytes[at + next] ?? 0) & 0x3f);
  return String.fromCodePoint(Math.min(code, 0x10ffff));
}

const splitters = new Map<string, CellSplitter>();

/** Finds the cells in text of one encoding, without decoding it. */
export class CellSplitter {
  /** Every byte is a cell of single width. */
  readonly isOneToOne: boolean;
  /** For a single-byte page, which of the bytes from 80 up are accents that go over the cell before. */
  private readonly combining: readonly boolean[];

  private constructor(private readonly encoding: string) {
    this.combining = highHalfOf(encoding)?.map(isCombining) ?? [];
    this.isOneToOne = !isMultiByte(encoding) && !this.combining.includes(true);
  }

  static of(encoding: string): CellSplitter {
    let splitter = splitters.get(encoding);
    if (!splitter) splitters.set(encoding, (splitter = new CellSplitter(encoding)));
    return splitter;
  }

  /** Where the cell that starts at `at` ends, with any accents over it. */
  cellEnd(bytes: Uint8Array, at: number, end: number): number {
    let next = at + this.lengthAt(bytes, at, end);
    for (let marks = 0; marks < MAX_MARKS_A_CELL && next < end && this.isAccent(bytes, next, end); marks++)
      next += this.lengthAt(bytes, next, end);
    return next;
  }

  /** Whether the cell that starts at `at` is twice as wide as the font's. */
  isWide(bytes: Uint8Array, at: number, end: number): boolean {
    const length = characterLength(bytes, at, this.encoding);
    if (length === 1 || this.encoding !== 'UTF-8') return length > 1;
    return at + length <= end && isFullWidth(utf8At(bytes, at, length));
  }

  private lengthAt(bytes: Uint8Array, at: number, end: number): number {
    return Math.min(characterLength(bytes, at, this.encoding), end - at);
  }

  private isAccent(bytes: Uint8Array, at: number, end: number): boolean {
    const byte = bytes[at] ?? 0;
    if (byte < 0x80) return false;
    if (this.encoding !== 'UTF-8') return this.combining[byte - 0x80] ?? false;
    return isCombining(utf8At(bytes, at, this.lengthAt(bytes, at, end)));
  }
}

export const widthScaleOf = ({ wideLine, widthScale }: Settings): number => (wideLine ? 2 : widthScale);

/** Page mode has directions of its own, and does not rotate single characters. */
export const rotationOf = ({ pageMode, rotation }: Settings): Settings['rotation'] =>
  pageMode ? 0 : rotation;

/** A rotated character is enlarged first, so double height makes it wider. */
export const cellPitch = (font: Font, settings: Settings): number =>
  rotationOf(settings)
    ? (font.height + settings.characterSpacing) * settings.heightScale
    : (font.width + settings.characterSpacing) * widthScaleOf(settings);

export const cellHeight = (font: Font, settings: Settings): number =>
  rotationOf(settings) ? font.width * widthScaleOf(settings) : font.height * settings.heightScale;

/** How far a cell reaches below the baseline: 3 dots of font A's 24, and 1 of font B's 17. */
export const descentOf = ({ height }: Font): number => (height < 24 ? 1 : 3);
