// What the arrow keys do in each pane.
import type { StepDirection } from '../store/column.js';
import { jumpToRow, placeCursor, revealByte, revealEntry, toggleMember } from './cursor.js';
import { ItemTree } from './item-tree.js';
import { bytesPerRow, paneLayoutOf, paperColumns } from './layout.js';
import { clamp, HEADING, type Pane, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';

/** `by` counts rows, and is infinite for Home and End. */
type PaneMove = (state: UiState, view: ViewModel, by: number) => UiState;

const stepOf = (by: number): StepDirection => (by < 0 ? -1 : 1);

const moveInTree: PaneMove = (state, view, by) => {
  const itemTree = new ItemTree(state, view);
  if (!Number.isFinite(by)) {
    const cursor = (by < 0 ? itemTree.first() : itemTree.last()) ?? state.cursor;
    const isFollowing = by > 0 && (view.source.isLive ? !view.store.isEnded : !view.store.isComplete);
    return { ...placeCursor(state, view, cursor, by), isFollowing };
  }
  const rows = itemTree.walk(state.cursor, stepOf(by), Math.abs(by));
  const cursor = rows.at(-1);
  return cursor ? placeCursor(state, view, cursor, state.rowsAbove + rows.length * stepOf(by)) : state;
};

const moveInDetails: PaneMove = (state, view, by) => ({
  ...state,
  isFollowing: false,
  detailsTop: clamp(state.detailsTop + by, 0, view.measures.scrollLimit(state, view, 'details')),
});

const moveByBytes: PaneMove = (state, view, by) => {
  const from = state.byte ?? new ItemTree(state, view).spanOf(state.cursor).offset;
  return revealByte(state, view, view.itemIndex.entries.flowAt(state.cursor.entry), from + by);
};

const moveInHex: PaneMove = (state, view, by) => {
  const { hex } = paneLayoutOf(state, view);
  return hex ? moveByBytes(state, view, by * bytesPerRow(hex, view)) : state;
};

const moveInStatusList =
  (list: 'replies' | 'changes'): PaneMove =>
  (state, view, by) => {
    const { entries } = view.itemIndex;
    const { entry } = state.cursor;
    const rows = entries.flowAt(entry).streamIndex[list].entry;
    const first = rows.floor(entries.first - 1) + 1;
    if (first >= rows.end) return state;
    const from = by < 0 ? rows.floor(entry - 1) + 1 : rows.floor(entry);
    return revealEntry(state, view, rows.at(clamp(from + by, first, rows.end - 1)));
  };

export function revealPaperLine(state: UiState, view: ViewModel, wanted: number): UiState {
  const excerpt = view.paperExcerptAt(state.cursor.entry, paperColumns(paneLayoutOf(state, view)));
  const paperLine = clamp(wanted, 0, excerpt.lines.length - 1);
  const entry = excerpt.entryOn(paperLine);
  return {
    ...(entry === undefined ? state : revealEntry(state, view, entry)),
    paperLine,
    isFollowing: false,
  };
}

const moveOnPaper: PaneMove = (state, view, by) => {
  const excerpt = view.paperExcerptAt(state.cursor.entry, paperColumns(paneLayoutOf(state, view)));
  const from = state.paperLine ?? excerpt.lineOf(state.cursor.entry);
  const isAtEdge = by < 0 ? from === 0 : from >= excerpt.lines.length - 1;
  const beyond = by < 0 ? excerpt.first - 1 : excerpt.last + 1;
  const { first, end } = view.itemIndex.entries;
  if (isAtEdge && Number.isFinite(by) && beyond >= first && beyond < end)
    return revealEntry(state, view, beyond);
  return revealPaperLine(state, view, from + by);
};

export const VERTICAL_MOVES: Readonly<Record<Pane, PaneMove>> = {
  tree: moveInTree,
  details: moveInDetails,
  hex: moveInHex,
  status: moveInStatusList('replies'),
  paper: moveOnPaper,
};

export function goToJob(state: UiState, view: ViewModel, step: StepDirection): UiState {
  const itemTree = new ItemTree(state, view);
  const { entry, part } = state.cursor;
  const section = view.itemIndex.sectionAt(entry);
  const isInside = step < 0 && part !== HEADING && state.focus !== 'paper';
  const target = isInside ? entry : itemTree.nearestVisible(step > 0 ? section.end : section.first - 1, step);
  if (target === undefined)
    return { ...state, message: step > 0 ? 'This is the last job.' : 'This is the first job.' };
  return jumpToRow(state, view, itemTree.headingOf(target));
}

/** Expands or collapses the entry under the cursor, or folds or unfolds its job. */
export function toggleRow(state: UiState, view: ViewModel): UiState {
  const { entry, part } = state.cursor;
  if (part === HEADING)
    return {
      ...state,
      isFollowing: false,
      foldExceptions: toggleMember(state.foldExceptions, view.itemIndex.sectionAt(entry).id),
    };
  const isOnlyAutoExpanded = state.autoExpanded === entry && !state.expanded.has(entry);
  const expanded = isOnlyAutoExpanded ? state.expanded : toggleMember(state.expanded, entry);
  return {
    ...placeCursor(state, view, { entry, part: 0 }, state.rowsAbove - part),
    expanded,
    autoExpanded: undefined,
  };
}

function expandOrCollapse(state: UiState, view: ViewModel, step: StepDirection): UiState {
  const itemTree = new ItemTree(state, view);
  const { entry, part } = state.cursor;
  const hasMore = itemTree.partsOf(entry, true).length > itemTree.partsOf(entry, false).length;
  const isOpen =
    part === HEADING
      ? !itemTree.isFolded(view.itemIndex.sectionAt(entry))
      : hasMore && itemTree.isExpanded(entry);
  if (step > 0) {
    if (isOpen) return moveInTree(state, view, 1);
    return part === HEADING || hasMore ? toggleRow(state, view) : state;
  }
  if (part > 0) return jumpToRow(state, view, { entry, part: 0 });
  return isOpen ? toggleRow(state, view) : jumpToRow(state, view, itemTree.headingOf(entry));
}

export const HORIZONTAL_MOVES: Readonly<
  Record<Pane, (state: UiState, view: ViewModel, step: StepDirection) => UiState>
> = {
  tree: expandOrCollapse,
  details: moveInTree,
  hex: moveByBytes,
  status: moveInStatusList('changes'),
  paper: goToJob,
};
