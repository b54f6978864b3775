// The bytes around the selection, coloured by the kind of item that each belongs to.
import { hexByte } from '../../common/format.js';
import { endOf, type Place } from '../../decoder/items.js';
import { ItemTree } from '../state/item-tree.js';
import { bytesPerRow, offsetWidth, type Rect } from '../state/layout.js';
import type { UiState } from '../state/state.js';
import type { ViewModel } from '../state/view-model.js';
import { kindOf } from '../store/entry-template.js';
import type { ItemIndex } from '../store/item-index.js';
import type { FlowIndex } from '../store/stream-index.js';
import type { PaneContent } from './format.js';
import { blank, type StyledLine, type StyledSpan } from './line.js';
import { KIND_STYLES, type Style, STYLES } from './styles.js';

/** A longer finding concerns the item as a whole, so its bytes are not marked. */
const MAX_MARKED_BYTES = 16;

function stylesOf(itemIndex: ItemIndex, flow: FlowIndex, from: number, count: number): Style[] {
  const styles = new Array<Style>(count).fill(STYLES.dim);
  const mark = ({ offset, length }: Pick<Place, 'offset' | 'length'>, style: Style) =>
    styles.fill(style, Math.max(0, offset - from), Math.max(0, offset + length - from));
  const faults: Place[] = [];
  for (let offset = from; offset < Math.min(from + count, flow.end); offset++) {
    const index = itemIndex.entries.find(flow, offset);
    if (index === undefined) continue;
    const place = itemIndex.entries.placeAt(index);
    mark(place, KIND_STYLES[kindOf(itemIndex.entries.templateAt(index))]);
    faults.push(
      ...itemIndex
        .findingsAt(index)
        .filter(({ severity, length }) => severity !== 'note' && length <= MAX_MARKED_BYTES),
    );
    offset = Math.max(offset, endOf(place) - 1);
  }
  for (const fault of faults) mark(fault, STYLES.faulty);
  return styles;
}

export function drawHex(state: UiState, view: ViewModel, rect: Rect): PaneContent {
  const { itemIndex } = view;
  const { hexTop, cursor, focus } = state;
  const flow = itemIndex.entries.flowAt(cursor.entry);
  const perRow = bytesPerRow(rect, view);
  const count = Math.max(0, Math.min(perRow * (rect.height - 1), flow.payload.end - hexTop));
  const styles = stylesOf(itemIndex, flow, hexTop, count);
  const item = itemIndex.entries.placeAt(cursor.entry);
  const span = new ItemTree(state, view).spanOf(cursor);
  const byte = state.byte ?? (focus === 'hex' ? span.offset : undefined);
  const within = (offset: number, range: typeof span) =>
    offset >= range.offset && offset < range.offset + range.length;
  // An item longer than the pane is not highlighted, or the selected part of it would not stand out.
  const isItemMarked = item.length <= perRow * (rect.height - 1);
  const highlight = (offset: number) =>
    within(offset, span) ? STYLES.selected : isItemMarked && within(offset, item) ? STYLES.linked : undefined;

  const lines: StyledLine[] = [];
  for (let start = hexTop; start < hexTop + count; start += perRow) {
    const digits: StyledSpan[] = [];
    const characters: StyledSpan[] = [];
    for (let offset = start; offset < start + perRow; offset++) {
      const value = flow.payload.at(offset);
      const isPast = offset >= flow.payload.end;
      const itemStyle = styles[offset - hexTop];
      const baseStyle = value === 0 && itemStyle !== STYLES.faulty ? STYLES.dim : itemStyle;
      const style = offset === byte ? STYLES.cursor : (highlight(offset) ?? baseStyle);
      const gapHighlight =
        highlight(offset) &&
        highlight(offset - 1) &&
        (highlight(offset) === highlight(offset - 1) ? highlight(offset) : STYLES.linked);
      const previous = digits.at(-1)?.[1];
      // A space takes the colour of the byte before it, so that fewer escape codes are needed.
      const gapStyle = gapHighlight ?? ((previous?.background ?? previous?.modifiers) ? undefined : previous);
      if (offset > start) digits.push(blank((offset - start) % 8 === 0 ? 2 : 1, gapStyle));
      digits.push([isPast ? '  ' : value === undefined ? '--' : hexByte(value), style]);
      const isPrintable = value !== undefined && value >= 0x20 && value < 0x7f;
      characters.push([isPast ? ' ' : isPrintable ? String.fromCharCode(value) : '·', style]);
    }
    lines.push([
      [`${String(start).padStart(offsetWidth(view) + 1)}  `, STYLES.dim],
      ...digits,
      blank(2),
      ...characters,
    ]);
  }
  const directionLabel = flow.direction === 'to-printer' ? 'to printer' : 'from printer';
  const last = span.offset + span.length - 1;
  const where = byte ?? (last > span.offset ? `${span.offset}-${last}` : span.offset);
  return { subtitle: [[`${directionLabel} · ${where}`, STYLES.dim]], lines };
}
