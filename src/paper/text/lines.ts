// A sheet as lines of text.

import { bottomOf } from '../../printer/geometry.js';
import type { Sheet } from '../sheet.js';
import { widthOf } from '../../common/width.js';
import { type Grid, type Run, type Slice, slicesOf, UPSIDE_DOWN } from './slices.js';

export interface TextLine {
  readonly runs: readonly Run[];
  /** Where on the sheet the line is, in dots. */
  readonly y: number;
}

interface Group extends Pick<Slice, 'x' | 'lean' | 'arrow'> {
  end: number;
  readonly runs: Run[];
}

/** A longer stretch of blank paper is given in millimetres. */
const MAX_BLANK_LINES = 12;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

const lengthOf = (runs: readonly Run[]): number => runs.reduce((sum, { text }) => sum + widthOf(text), 0);
const spaces = (count: number): Run => ({ text: ' '.repeat(count), kind: 'space' });

/** Keeps a terminal from reordering Hebrew or Arabic, which a printer lays down from left to right. */
export const leftToRight = (text: string): string =>
  RIGHT_TO_LEFT.test(text) ? `\u202d${text}\u202c` : text;

/** How many characters of font A fit across the sheet. */
export const columnsOf = ({ width, model }: Sheet): number => Math.floor(width / model.fonts[0].width);

function sharesLine(a: Slice, b: Slice): boolean {
  const common = Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y);
  return common > Math.min(a.height, b.height) / 2;
}

function rowsOf(slices: Slice[]): Slice[][] {
  const middleOf = ({ y, height, isAlone }: Slice) => (isAlone ? y : y + height / 2);
  const rows: Slice[][] = [];
  // A cut or a label may fall inside a row, and must not split it.
  let row: Slice[] = [];
  for (const slice of slices.sort((a, b) => middleOf(a) - middleOf(b))) {
    const isStacked = (other: Slice) => other.run.kind === 'picture' && other.x === slice.x;
    const last = row.at(-1);
    if (slice.isAlone) rows.push([slice]);
    else if (last && sharesLine(last, slice) && !row.slice(-8).some(isStacked)) row.push(slice);
    else rows.push((row = [slice]));
  }
  return rows;
}

/** Marks that touch on the paper stay together, though enlarged characters take one column here. */
function groupsOf(row: Slice[]): Group[] {
  const groups: Group[] = [];
  for (const { x, width, lean, run, arrow } of row.sort((a, b) => a.x - b.x)) {
    const group = groups.at(-1);
    if (group?.end === x && group.arrow === arrow) {
      // A line that is upside down is read from its right end.
      group.runs.splice(arrow === UPSIDE_DOWN ? 1 : group.runs.length, 0, run);
      group.end += width;
    } else
      groups.push({
        x,
        end: x + width,
        lean,
        arrow,
        runs: arrow ? [{ text: arrow, offset: run.offset, kind: 'note' }, run] : [run],
      });
  }
  return groups;
}

function runsOf(row: Slice[], { cell, columns }: Grid): Run[] {
  const groups = groupsOf(row);
  let toCome = groups.reduce((sum, { runs }) => sum + lengthOf(runs) + 1, -1);
  const line: Run[] = [];
  let column = 0;
  for (const { x, end, lean, runs } of groups) {
    const length = lengthOf(runs);
    const wanted = Math.round(x / cell + ((end - x) / cell - length) * lean);
    const start = Math.max(column && column + 1, Math.min(wanted, columns - toCome));
    if (start > column) line.push(spaces(start - column));
    for (const run of runs) line.push(run);
    column = start + length;
    toCome -= length + 1;
  }
  return line;
}

/** Shortens runs of spaces and ruled lines until the line fits, or none is left. */
function squeezed(runs: Run[], excess: number): Run[] {
  let left = excess;
  const narrow = (blanks: string) => {
    const taken = Math.min(left, blanks.length - 1);
    left -= taken;
    return blanks.slice(taken);
  };
  return runs.map((run) =>
    run.kind === 'picture' ? run : { ...run, text: run.text.replace(/ {2,}|([-=_*.─═])\1{3,}/g, narrow) },
  );
}

function fitted(runs: Run[], columns: number): Run[][] {
  const excess = lengthOf(runs) - columns;
  if (excess <= 0) return [runs];
  const lines: Run[][] = [];
  let line: Run[] = [];
  let used = 0;
  for (const run of squeezed(runs, excess)) {
    let text = '';
    for (const character of run.text) {
      const width = widthOf(character);
      if (used + width > columns && used > 0) {
        lines.push(text ? [...line, { ...run, text }] : line);
        [line, text, used] = [[], '', 0];
      }
      text += character;
      used += width;
    }
    line.push({ ...run, text });
  }
  return [...lines, line];
}

/**
 * No line is wider than `most` columns. The paper takes `columnsOf(sheet)` where there is room, and
 * lines in a smaller font run past that.
 */
export function linesOf(sheet: Sheet, most = Infinity): TextLine[] {
  const limit = Math.max(2, Math.floor(most));
  const columns = Math.max(1, Math.min(limit, columnsOf(sheet)));
  const grid = { columns, cell: sheet.width / columns };
  const { lineSpacing, dpi } = sheet.model;
  const lines: TextLine[] = [];
  const add = (y: number, runs: Run[]) => {
    for (const part of fitted(runs, limit)) lines.push({ y, runs: part });
  };
  let reached = 0;
  for (const row of rowsOf(slicesOf(sheet, grid))) {
    const y = row.reduce((top, slice) => Math.min(top, slice.y), Infinity);
    const blank = Math.floor((y - reached) / lineSpacing + 0.25);
    if (blank > MAX_BLANK_LINES) {
      add(reached, [
        { text: `[${Math.round(((y - reached) / dpi) * 25.4)} mm of blank paper]`, kind: 'note' },
      ]);
    } else for (let line = 0; line < blank; line++) add(reached + line * lineSpacing, []);
    reached = row.reduce((bottom, slice) => Math.max(bottom, bottomOf(slice)), Math.max(reached, y));
    add(Math.round(y), runsOf(row, grid));
  }
  for (const notice of sheet.notices) add(sheet.height, [{ text: `[${notice}]`, kind: 'note' }]);
  return lines;
}

/** Spaces that are reversed or underlined are often all there is of a bar or a rule. */
const unstyled = ({ text, reverse, underline }: Run): string =>
  (reverse || underline) && !text.trim() ? (reverse ? '█' : '_').repeat(text.length) : text;

/** A line without its styles, ready for a terminal. */
export const plainText = ({ runs }: TextLine): string => leftToRight(runs.map(unstyled).join('').trimEnd());
