// Reads a line that wrapped as columns with padding between them, and shortens the padding.
import { HT, isDigit, isLetter, SPACE } from '../../common/bytes.js';
import { type Edit, replacement } from '../../decoder/edits.js';
import { endOf } from '../../decoder/items.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import { CellSplitter } from '../../printer/cells.js';
import type { TextElement } from '../../printer/elements.js';
import type { WrappedLine } from '../../printer/events.js';

/** The `code` of what tabs or a move left empty. */
export const GAP = -1;

/** A character, or a gap. */
export interface Cell {
  /** Its bytes as one number. */
  readonly code: number;
  readonly width: number;
  /** Where its bytes are. A gap that anything but tabs made has none. */
  readonly offset: number;
  readonly length: number;
  readonly row: number;
  /** For a gap, the text after it. */
  readonly element: TextElement;
}

/** Cells from `from` up to `to` that only fill space: blanks, or a mark or pair of marks over and over. */
export interface Fill {
  readonly from: number;
  readonly to: number;
  readonly isBlank: boolean;
  /** How many cells make its pattern. */
  readonly period: number;
}

/** How many tabs lie between two pieces of text, if nothing else does. */
function tabsBetween({ source: before }: TextElement, { source: after }: TextElement): number {
  const count = after.offset - endOf(before);
  const from = before.start + before.length;
  const between = before.buffer.subarray(from, from + count);
  return between.length === count && between.every((byte) => byte === HT) ? count : 0;
}

/** Nothing for a line that holds anything but text which was sent as such. */
export function cellsOf({ pieces }: WrappedLine): Cell[] | undefined {
  const cells: Cell[] = [];
  for (const { element, gap, row } of pieces) {
    if (element.kind !== 'text' || element.source.kind !== 'text' || gap < 0) return undefined;
    const { buffer, start, length, source, pitch: width } = element;
    const before = cells.at(-1)?.element;
    if (gap > 0) {
      const tabs = before ? tabsBetween(before, element) : 0;
      cells.push({ code: GAP, width: gap, offset: source.offset - tabs, length: tabs, row, element });
    }
    const splitter = CellSplitter.of(encodingOf(element.settings));
    for (let at = start, next: number; at < start + length; at = next) {
      next = splitter.isOneToOne ? at + 1 : splitter.cellEnd(buffer, at, start + length);
      let code = 0;
      for (let index = at; index < next; index++) code = code * 256 + (buffer[index] ?? 0);
      cells.push({ code, width, offset: source.offset + at - source.start, length: next - at, row, element });
    }
  }
  return cells;
}

const isBlank = (cell: Cell | undefined) => cell?.code === SPACE || cell?.code === GAP;
const isMark = ({ code }: Cell) => code > 0x7f || (!isLetter(code) && !isDigit(code));

function fillAt(cells: readonly Cell[], from: number): Fill | undefined {
  const first = cells[from];
  if (!first || !isMark(first)) return undefined;
  let to = from;
  while (isBlank(cells[to])) to++;
  if (to > from)
    return to - from > 1 || first.code === GAP ? { from, to, isBlank: true, period: 1 } : undefined;
  const second = cells[from + 1];
  if (!second || !isMark(second) || second.code === GAP) return undefined;
  const period = second.code === first.code ? 1 : 2;
  // Two-byte text with no two-byte mode has a pair of cells for each character, and so may a rule.
  for (to = from + period; to < cells.length && cells[to]?.code === cells[to - period]?.code;) to++;
  return to - from >= 4 * period ? { from, to, isBlank: false, period } : undefined;
}

export function fillsOf(cells: readonly Cell[]): Fill[] {
  const fills: Fill[] = [];
  for (let at = 0; at < cells.length;) {
    const fill = fillAt(cells, at);
    if (fill) fills.push(fill);
    at = fill?.to ?? at + 1;
  }
  return fills;
}

export function widthOf(cells: readonly Cell[], from = 0, to = cells.length): number {
  let width = 0;
  for (let at = from; at < to; at++) width += cells[at]?.width ?? 0;
  return width;
}

/** The cells with spaces in place of each gap. The first of those spaces stands for the tabs' bytes. */
const withSpaces = (cells: readonly Cell[]): Cell[] =>
  cells.flatMap((cell) => {
    if (cell.code !== GAP) return cell;
    const { pitch } = cell.element;
    const count = Math.max(1, Math.floor(cell.width / pitch));
    return Array.from({ length: count }, (_, index) => ({
      ...cell,
      width: pitch,
      length: index ? 0 : cell.length,
    }));
  });

/** The cells to leave out so that `excess` dots are saved, or nothing if the padding is too short for that. */
function cellsToDrop(cells: readonly Cell[], excess: number): Set<number> | undefined {
  const fills = fillsOf(cells);
  const dropped = new Set<number>();
  let left = excess;
  const shorten = ({ from, to, period, isBlank }: Fill, dots: number) => {
    // A blank at the edge of the line parts nothing.
    const keep = isBlank && (from === 0 || to === cells.length) ? 0 : period;
    const goal = left - dots;
    for (let end = to; left > Math.max(0, goal) && end - period >= from + keep; end -= period) {
      if (dropped.has(end - 1)) continue;
      for (let at = end - period; at < end; at++) dropped.add(at);
      left -= widthOf(cells, end - period, end);
    }
  };
  const [first, last] = [fills[0], fills.at(-1)];
  if (!first || !last) return undefined;
  const sizeOf = ({ from, to }: Fill) => to - from;
  const isCentred =
    first !== last &&
    first.from <= 1 &&
    last.to >= cells.length - 1 &&
    Math.abs(sizeOf(first) - sizeOf(last)) <= 1;
  if (isCentred) shorten(first, excess / 2);
  if (isCentred || (last.isBlank && last.to === cells.length)) shorten(last, left);
  for (const fill of fills.toSorted((a, b) => sizeOf(b) - sizeOf(a))) shorten(fill, left);
  return left > 0 ? undefined : dropped;
}

/** The edits that make the line fit by shortening its padding. Tabs become spaces, since their stops would not move. */
export function editsToFit(line: readonly Cell[], room: number): Edit[] | undefined {
  const hasGap = line.some(({ code }) => code === GAP);
  if (hasGap && line.some(({ code, length }) => code === GAP && length === 0)) return undefined;
  const cells = hasGap ? withSpaces(line) : line;
  const dropped = cellsToDrop(cells, widthOf(cells) - room);
  if (!dropped) return undefined;
  const changes: { offset: number; length: number; spaces: number }[] = [];
  cells.forEach(({ code, offset, length }, at) => {
    if (code !== GAP && !dropped.has(at)) return;
    let change = changes.at(-1);
    if (!change || change.offset + change.length < offset)
      changes.push((change = { offset, length: 0, spaces: 0 }));
    change.length += length;
    if (!dropped.has(at)) change.spaces++;
  });
  return changes.map((change) => replacement(change, new Uint8Array(change.spaces).fill(SPACE)));
}
