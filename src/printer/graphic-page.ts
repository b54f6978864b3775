// A picture that arrives a row at a time, and waits for the command that prints it.
import type { SentItem } from '../decoder/items.js';
import type { Action, Bitmap } from '../dissectors/spec/actions.js';
import { type Settings, WIDEST_PAPER } from '../dissectors/spec/settings.js';
import { imageElement } from './blocks.js';
import { MAX_ELEMENTS } from './buffer.js';
import { contextOf, type ItemContext, type PrintContext } from './context.js';
import { type Block, blockOf } from './elements.js';
import { clipped, moved } from './geometry.js';

/** In bytes. No paper is as wide, so a row that is cut down to this is still too wide. */
const LONGEST_ROW = 256;
/** In dots: 8 m, which is more than a driver's longest page. */
const LONGEST_PAGE = 1 << 16;

/** Rows that lie one below the other. */
interface Strip {
  readonly x: number;
  readonly y: number;
  readonly settings: Settings;
  readonly rows: Uint8Array[];
  /** The item of the last row. */
  source: SentItem;
}

/** Two equal bytes are followed by the length of their run. Any other byte stands for itself. */
function unpackInto(row: Uint8Array, data: Uint8Array): void {
  for (let at = 0, end = 0; at < data.length && end < row.length; at++) {
    const byte = data[at] ?? 0;
    if (data[at + 1] !== byte) row[end++] = byte;
    else row.fill(byte, end, (end += data[(at += 2)] ?? 2));
  }
}

function unpackedLength(data: Uint8Array): number {
  let length = 0;
  for (let at = 0; at < data.length; at++) length += data[at + 1] === data[at] ? (data[(at += 2)] ?? 2) : 1;
  return length;
}

function dotsOf(data: Uint8Array, isPacked: boolean): Uint8Array {
  if (!isPacked) return data.subarray(0, LONGEST_ROW);
  const row = new Uint8Array(Math.min(unpackedLength(data), LONGEST_ROW));
  unpackInto(row, data);
  return row;
}

/** Short rows are filled up with white. */
function bitmapOf({ rows }: Strip): Bitmap {
  const stride = rows.reduce((longest, { length }) => Math.max(longest, length), 1);
  const data = new Uint8Array(stride * rows.length);
  rows.forEach((row, index) => data.set(row, index * stride));
  return { width: stride * 8, height: rows.length, layout: 'rows', data };
}

export class GraphicPage {
  /** Where the next row goes, from the top left of the page. */
  x = 0;
  y = 0;
  private strips: Strip[] = [];
  private rowCount = 0;

  get isEmpty(): boolean {
    return this.rowCount === 0;
  }

  /** It can hold no more, and must be printed as far as it has come. */
  get isFull(): boolean {
    return this.strips.length >= MAX_ELEMENTS || this.rowCount >= LONGEST_PAGE;
  }

  addRow({ data, stays }: Action<'graphicRow'>, { source, settings }: ItemContext): void {
    const { y } = this;
    const x = this.x + settings.graphicLeft;
    const { graphicScale: scale, graphicPacking } = settings;
    let strip = this.strips.at(-1);
    if (strip?.x !== x || strip.settings !== settings || strip.y + strip.rows.length * scale !== y)
      this.strips.push((strip = { x, y, settings, rows: [], source }));
    strip.rows.push(dotsOf(data, graphicPacking));
    strip.source = source;
    this.rowCount++;
    if (!stays) this.y += scale;
  }

  move({ axis, relative, dots }: Action<'graphicMove'>): void {
    this[axis] = Math.max(0, Math.min(dots + (relative ? this[axis] : 0), LONGEST_PAGE));
  }

  /** The page as it would print with its top at `top`. It knows no margins or alignment. */
  block(context: PrintContext, top = 0): Block {
    const { width, widthAssumed } = context.profile.model;
    // A driver lays the page out for its own printer, which is a better guide than a guess.
    const paper = widthAssumed ? WIDEST_PAPER : width;
    const elements = this.strips.map((strip) => {
      const { x, y, settings, source } = strip;
      const scale = settings.graphicScale;
      const room = paper - settings.graphicRight;
      const place = { x, scaleX: scale, scaleY: scale };
      const image = imageElement(bitmapOf(strip), place, { ...contextOf(context, source), settings, room });
      return clipped(moved(image, 0, top + y), { x: 0, y: top + y, width: room, height: image.height });
    });
    const block = blockOf(elements);
    const least = Math.min(context.settings.graphicLength, LONGEST_PAGE);
    return { ...block, height: Math.max(block.height - top, least) };
  }

  clear(): void {
    if (!this.isEmpty) this.strips = [];
    this.x = this.y = this.rowCount = 0;
  }
}
