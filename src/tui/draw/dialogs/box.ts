// The content of a dialog, and the space available to it.
import type { UiState } from '../../state/state.js';
import { blank, fitToWidth, type StyledLine, withStyle } from '../line.js';
import { STYLES } from '../styles.js';

export interface DialogBox {
  readonly title: string;
  readonly lines: readonly StyledLine[];
  /** The lines to keep in view. Without them, the dialog's index is the first line shown. */
  readonly selection?: { readonly from: number; readonly count: number };
}

const MAX_WIDTH = 116;

export const innerWidth = ({ size: { columns } }: UiState) => Math.max(8, Math.min(MAX_WIDTH, columns - 4));
/** Leaves room for the dialog's border, the title bar and the key hints. */
export const innerHeight = ({ size: { rows } }: UiState) => Math.max(1, rows - 4);

export const choiceLine = (line: StyledLine, width: number, isSelected: boolean): StyledLine =>
  isSelected
    ? withStyle(fitToWidth([['›'], ...line], width), STYLES.selected)
    : fitToWidth([blank(1), ...line], width);

export function inColumns(columns: readonly (readonly StyledLine[])[], width: number): StyledLine[] {
  const height = Math.max(...columns.map(({ length }) => length));
  return Array.from({ length: height }, (_, row) =>
    columns.flatMap((lines) => fitToWidth(lines[row] ?? [], width)),
  );
}
