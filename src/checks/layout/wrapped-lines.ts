// Tells a line that was laid out for wider paper from prose, and from a line that is meant to wrap.
import { isDigit, isLetter, SPACE } from '../../common/bytes.js';
import type { Edit } from '../../decoder/edits.js';
import type { SentItem } from '../../decoder/items.js';
import { isMultiByte } from '../../dissectors/text/code-pages.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import { widthScaleOf } from '../../printer/cells.js';
import type { TextElement } from '../../printer/elements.js';
import type { WrappedLine } from '../../printer/events.js';
import { type Cell, cellsOf, editsToFit, type Fill, fillsOf, GAP, widthOf } from './columns.js';

/** In cells. Prose may be indented by less. */
const LONG_INDENT = 9;
/** The most cells that an amount takes, with its currency. */
const LONGEST_AMOUNT = 14;

/** A `row` has padding between its fields, a `padded` line only at its ends, and `unsure` may be prose. */
export type LineKind = 'rule' | 'row' | 'padded' | 'unsure';

export interface LongLine {
  readonly kind: LineKind;
  readonly cells: readonly Cell[];
  /** The text that most of the line's width is like. */
  readonly sample: TextElement;
  readonly source: SentItem;
  /** In dots. */
  readonly width: number;
  readonly room: number;
  /** It has the enlarged width of the line above, and would fit without it. */
  readonly inheritsWidth: boolean;
  /** It comes out as whole lines, which may be meant. */
  readonly fillsLines: boolean;
  readonly edits: Edit[] | undefined;
}

/** UTF-8 under a code page takes several cells for a character. That is another fault, and mending it may be enough. */
function isStrayUtf8(cells: readonly Cell[], { settings }: TextElement): boolean {
  if (!cells.some(({ code }) => code > 0x7f) || isMultiByte(encodingOf(settings))) return false;
  const text = String.fromCharCode(...cells.map(({ code }) => Math.max(0, code)));
  return !/[\x80-\xff]/.test(text.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/g, ''));
}

function isAmount(cells: readonly Cell[]): boolean {
  const digits = cells.filter(({ code }) => isDigit(code)).length;
  return (
    digits > 0 &&
    cells.length <= LONGEST_AMOUNT &&
    cells.filter(({ code }) => code < 0x80 && isLetter(code)).length <= 3
  );
}

/** Some software fills a line to its end and lets the printer begin the next. */
function isMeantToWrap(cells: readonly Cell[], fills: readonly Fill[]): boolean {
  const at = cells.findIndex(({ row }) => row > 0);
  const [last, next] = [cells[at - 1], cells[at]];
  if (!last || !next) return false;
  const rest = cells.slice(at);
  if (isAmount(rest) && !isDigit(last.code)) return false;
  if (isDigit(last.code) && isLetter(next.code) && rest.length > 3) return true;
  // Each part is a row or a rule of its own.
  const hasOwnPadding = fills.some(({ from, to }) => from > at && to - from > 2 && to < cells.length);
  return (
    (hasOwnPadding && rest.length > at / 2) ||
    (rest.length > 3 && fills.some(({ from, to }) => to === at && (from === 0 || rest.length > at / 2)))
  );
}

function kindOf(cells: readonly Cell[], fills: readonly Fill[], room: number, canFit: boolean): LineKind {
  const marks = fills.reduce((sum, { from, to, isBlank }) => sum + (isBlank ? 0 : to - from), 0);
  if (marks >= cells.length * 0.8) return 'rule';
  const end = cells.findLastIndex(({ code }) => code !== SPACE) + 1;
  const inner = fills.filter(({ from, to }) => from > 0 && to < end);
  const last = inner.at(-1);
  if (last) {
    const field = cells.slice(last.to, end);
    const isWide = inner.some(({ from, to }) => to - from > 2 || cells[from]?.code === GAP);
    // The fields before it fit, so it is the padding that pushes the amount over.
    if (isAmount(field) && (canFit || (isWide && widthOf(cells, 0, last.from) <= room))) return 'row';
    if (isWide && canFit && widthOf(field) <= room / 2) return 'row';
  }
  const isTabbedOver = cells[0]?.code === GAP && widthOf(cells, 1) <= room / 2;
  if (isTabbedOver && isDigit(cells[end - 1]?.code)) return 'row';
  const isPadding = ({ from, to, isBlank }: Fill) =>
    from === 0 ? !isBlank || to - from >= LONG_INDENT : to === cells.length && to - from > 2;
  return canFit && fills.some(isPadding) ? 'padded' : 'unsure';
}

export function longLineOf(line: WrappedLine): LongLine | undefined {
  const cells = cellsOf(line);
  const fills = cells ? fillsOf(cells) : [];
  if (!cells?.[0] || fills.length === 0) return undefined;
  const narrow = cells.filter(({ length }) => length === 1);
  const sample = (narrow[narrow.length >> 1] ?? cells[0]).element;
  const { font, settings } = sample;
  const room = Math.min(line.room, (font.columns ?? Infinity) * font.width);
  const width = widthOf(cells);
  const scale = widthScaleOf(settings);
  const isEnlarged = scale > 1 && width <= room * scale;
  const fillsLines = !isEnlarged && width % (room - (room % sample.pitch)) === 0;
  if (width <= room || settings.rotation || isStrayUtf8(cells, sample)) return undefined;
  if (!isEnlarged && isMeantToWrap(cells, fills)) return undefined;
  const edits = editsToFit(cells, room);
  const { above } = line;
  const inheritsWidth = isEnlarged && above?.kind === 'text' && above.settings.widthScale === scale;
  const kind = kindOf(cells, fills, room, edits !== undefined);
  return {
    kind,
    cells,
    sample,
    source: cells[0].element.source,
    width,
    room,
    inheritsWidth,
    fillsLines,
    edits,
  };
}
