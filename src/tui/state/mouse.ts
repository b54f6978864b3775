import { placeCursor, revealByte, revealEntry } from './cursor.js';
import { moveInDialog } from './dialogs.js';
import { ItemTree } from './item-tree.js';
import { bytesPerRow, hexColumnOf, paneLayoutOf, type Rect, rowsIn } from './layout.js';
import { revealPaperLine, toggleRow, VERTICAL_MOVES } from './moves.js';
import { type Pane, PANES, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';
import { paperWindow, statusWindow } from './windows.js';

export interface MouseInput {
  readonly type: 'mouse';
  readonly button: 'click' | 'wheel-up' | 'wheel-down';
  /** The column and row, counted from 0. */
  readonly x: number;
  readonly y: number;
}

const WHEEL_ROWS = 3;

function handleClick(state: UiState, view: ViewModel, pane: Pane, rect: Rect, { x, y }: MouseInput): UiState {
  const layout = paneLayoutOf(state, view);
  const height = rowsIn(pane, layout);
  const row = y - (rect.y + rect.height - height);
  if (row < 0 || pane === 'details') return state;
  if (pane === 'paper') return revealPaperLine(state, view, paperWindow(state, view).top + row);
  if (pane === 'status') {
    const { periods, replies } = statusWindow(state, view);
    const entry = [undefined, ...periods.map(({ from }) => from), ...replies][row];
    return entry === undefined ? state : revealEntry(state, view, entry);
  }
  if (pane === 'hex') {
    const perRow = bytesPerRow(rect, view);
    const columns = Array.from({ length: perRow }, (_, byte) => hexColumnOf(byte, view));
    const characters = hexColumnOf(perRow - 1, view) + 4;
    const at = x - rect.x;
    const byte =
      at >= characters ? Math.min(perRow - 1, at - characters) : columns.findLastIndex((each) => each <= at);
    const flow = view.itemIndex.entries.flowAt(state.cursor.entry);
    return revealByte(state, view, flow, state.hexTop + row * perRow + Math.max(0, byte));
  }
  const { rows, at } = new ItemTree(state, view).window(height);
  const cursor = rows[row];
  if (!cursor) return state;
  return row === at ? toggleRow(state, view) : { ...placeCursor(state, view, cursor, row), rowsAbove: row };
}

export function handleMouse(state: UiState, view: ViewModel, mouse: MouseInput): UiState {
  const { button, x, y } = mouse;
  const step = button === 'wheel-up' ? -1 : 1;
  if (state.dialog) return button === 'click' ? state : moveInDialog(state, view, state.dialog, step);
  const layout = paneLayoutOf(state, view);
  for (const pane of PANES) {
    const rect = layout[pane];
    if (!rect || x < rect.x || x >= rect.x + rect.width || y < rect.y || y >= rect.y + rect.height) continue;
    if (view.itemIndex.isEmpty) break;
    if (button === 'click') return { ...handleClick(state, view, pane, rect, mouse), focus: pane };
    const moved = VERTICAL_MOVES[pane](state, view, step * WHEEL_ROWS);
    // The wheel scrolls the tree while the cursor keeps its place on screen, as paging does.
    return pane === 'tree' ? { ...moved, rowsAbove: state.rowsAbove } : moved;
  }
  return state;
}
