// Moves the cursor, and keeps it on a row that exists.
import type { Finding } from '../../decoder/findings.js';
import type { FlowIndex } from '../store/stream-index.js';
import { type EntryPart, ItemTree } from './item-tree.js';
import { bytesPerRow, paneLayoutOf, rowsIn } from './layout.js';
import { clamp, HEADING, type TreeCursor, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';

/** How many rows stay visible above and below the cursor. */
const SCROLL_MARGIN = 2;

const treeHeight = (state: UiState, view: ViewModel): number => rowsIn('tree', paneLayoutOf(state, view));

export const toggleMember = (set: ReadonlySet<number>, member: number): ReadonlySet<number> =>
  new Set(set.has(member) ? [...set].filter((each) => each !== member) : [...set, member]);

export function placeCursor(state: UiState, view: ViewModel, cursor: TreeCursor, rowsAbove: number): UiState {
  const height = treeHeight(state, view);
  const margin = Math.min(SCROLL_MARGIN, Math.floor((height - 1) / 3));
  return {
    ...state,
    cursor,
    rowsAbove: clamp(rowsAbove, margin, height - 1 - margin),
    isFollowing: false,
    returnTo: undefined,
    byte: undefined,
    paperLine: undefined,
    detailsTop: 0,
    autoExpanded: state.autoExpanded === cursor.entry ? state.autoExpanded : undefined,
  };
}

/** Moves to a row, and scrolls only if it is out of view. */
export function jumpToRow(state: UiState, view: ViewModel, cursor: TreeCursor): UiState {
  const height = treeHeight(state, view);
  const { rows } = new ItemTree(state, view).window(height);
  const row = rows.findLastIndex(({ entry, part }) => entry === cursor.entry && part <= cursor.part);
  const rowsAbove = row < 0 ? Math.floor(height / 2) : row + cursor.part - (rows[row]?.part ?? 0);
  return placeCursor(state, view, cursor, rowsAbove);
}

/** Moves to an entry, or to its first part that `isWanted`, even if a fold or the filter hides it. */
export function revealEntry(
  state: UiState,
  view: ViewModel,
  entry: number,
  isWanted?: (part: EntryPart) => boolean,
): UiState {
  const itemTree = new ItemTree(state, view);
  const section = view.itemIndex.sectionAt(entry);
  const part = isWanted ? Math.max(0, itemTree.partsOf(entry, true).findIndex(isWanted)) : 0;
  const foldExceptions = itemTree.isFolded(section)
    ? toggleMember(state.foldExceptions, section.id)
    : state.foldExceptions;
  const moved = jumpToRow(state, view, { entry, part });
  const autoExpanded = part >= itemTree.partsOf(entry, false).length ? entry : moved.autoExpanded;
  return { ...moved, foldExceptions, autoExpanded, pinned: entry };
}

export const revealFinding = (state: UiState, view: ViewModel, entry: number, wanted: Finding): UiState =>
  revealEntry(
    state,
    view,
    entry,
    (part) =>
      part.type === 'finding' && part.finding.rule === wanted.rule && part.finding.offset === wanted.offset,
  );

/** Moves to one byte, and in the tree to the field or item that holds it. */
export function revealByte(state: UiState, view: ViewModel, flow: FlowIndex, offset: number): UiState {
  const byte = clamp(offset, flow.payload.start, flow.end - 1);
  const entry = view.itemIndex.entries.find(flow, byte);
  if (entry === undefined) return state;
  const holds = (part: EntryPart) =>
    part.type === 'field' && byte >= part.field.offset && byte < part.field.offset + part.field.length;
  return { ...revealEntry(state, view, entry, holds), byte };
}

function withCursorOnVisibleRow(state: UiState, view: ViewModel): UiState {
  const { first, end } = view.itemIndex.entries;
  const itemTree = new ItemTree(state, view);
  const last = state.isFollowing && itemTree.last();
  if (last)
    return { ...state, cursor: last, rowsAbove: state.size.rows, byte: undefined, paperLine: undefined };
  const near = clamp(state.cursor.entry, first, end - 1);
  const isFilterComplete = view.matchesOf(state.filter)?.isComplete ?? true;
  const entry =
    itemTree.nearestVisible(near, 1) ??
    (isFilterComplete ? itemTree.nearestVisible(near, -1) : undefined) ??
    near;
  const isSame = entry === state.cursor.entry;
  const part = isSame ? Math.min(state.cursor.part, itemTree.partsOf(entry).length - 1) : 0;
  const isHeading = part === HEADING || itemTree.isFolded(view.itemIndex.sectionAt(entry));
  const cursor = isHeading ? itemTree.headingOf(entry) : { entry, part };
  return isSame ? { ...state, cursor } : { ...state, cursor, byte: undefined, paperLine: undefined };
}

function withHexInView(state: UiState, view: ViewModel): UiState {
  const layout = paneLayoutOf(state, view);
  if (!layout.hex) return state;
  const perRow = bytesPerRow(layout.hex, view);
  const height = rowsIn('hex', layout);
  const rowOf = (offset: number) => Math.floor(offset / perRow);
  const { offset, length } = new ItemTree(state, view).spanOf(state.cursor);
  const { payload } = view.itemIndex.entries.flowAt(state.cursor.entry);
  const first = rowOf(state.byte ?? offset);
  const last = Math.min(first + height - 1, rowOf(state.byte ?? offset + Math.max(0, length - 1)));
  let top = rowOf(state.hexTop);
  const isFar = first < top - height || first >= top + 2 * height;
  top = clamp(isFar ? first - Math.floor(height / 3) : top, last - height + 1, first);
  top = Math.max(rowOf(payload.start), Math.min(top, rowOf(payload.end - 1) - height + 1));
  return { ...state, hexTop: top * perRow };
}

/** Updates the state after the capture has grown, dropped its oldest items or been decoded again. */
export function syncWithCapture(before: UiState, view: ViewModel): UiState {
  const { itemIndex, store } = view;
  if (itemIndex.isEmpty) return before;
  let state = before;
  const { returnTo } = state;
  if (returnTo && (!store.hasBacklog || (itemIndex.flowOf(returnTo)?.end ?? 0) > returnTo.offset)) {
    const entry = itemIndex.find(returnTo) ?? itemIndex.entries.first;
    state = { ...state, cursor: { entry, part: 0 }, returnTo: undefined };
  }
  state = withCursorOnVisibleRow(state, view);
  if (!state.returnTo && paneLayoutOf(state, view).tree)
    state = { ...state, rowsAbove: new ItemTree(state, view).window(treeHeight(state, view)).at };
  return withHexInView(state, view);
}
