// Marks as pieces of text, each one character high and with its place on the paper.
import type { Area } from '../../dissectors/spec/settings.js';
import { eachBox } from '../bitmap.js';
import { bottomOf, overlap, visiblePart } from '../../printer/geometry.js';
import type { ImageMark, Mark, NoteMark, Sheet, SymbolMark, TextMark } from '../sheet.js';
import { widthOf } from '../../common/width.js';
import { BlockGrid } from './blocks.js';

export interface Run {
  /** Safe for a terminal, and in the order of the paper from left to right: see `leftToRight`. */
  readonly text: string;
  /** The item that made it. Spaces between marks have none. */
  readonly offset?: number;
  /** A `note` is a remark in words, and no part of the print. */
  readonly kind: 'space' | 'text' | 'garbage' | 'picture' | 'note';
  readonly bold?: boolean;
  readonly underline?: boolean;
  readonly italic?: boolean;
  readonly reverse?: boolean;
}

export interface Slice extends Area {
  readonly run: Run;
  /** Where text that is shorter than its box goes in it: 0 is left, 1 right. */
  readonly lean: number;
  /** For text that is turned: which way the tops of its letters point. */
  readonly arrow?: string;
  /** It shares its line with nothing. */
  readonly isAlone: boolean;
}

/** The grid that the paper is shown on. */
export interface Grid {
  readonly columns: number;
  /** Dots to a column. */
  readonly cell: number;
}

const LEANS = { left: 0, centre: 0.5, right: 1 };

export const UPSIDE_DOWN = '↓ ';
const ARROWS = [undefined, '→ ', UPSIDE_DOWN, '← '];
const UNSHOWABLE = /[\p{C}\p{Zl}\p{Zp}]/gu;
const USER_DEFINED = '▒';
const MAX_BAR_ROWS = 3;

/** One stand-in for each cell that a terminal would act on or hide, so that the columns hold. */
const showable = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .replaceAll('\u00ad', '-')
        .replace(UNSHOWABLE, '\ufffd')
        .replace(/^\p{M}/u, ' $&');

/** Wide characters take one column each, so the last wide gap or ruled line makes up the rest. */
function stretched(text: string, columns: number): string {
  const gap = [...text.matchAll(/(?<=\S) {3,}(?=\S)|([-=_*.─═])\1{5,}/g)].at(-1);
  const extra = columns - widthOf(text);
  if (!gap || extra <= 0) return text;
  return text.slice(0, gap.index) + gap[0].charAt(0).repeat(extra) + text.slice(gap.index);
}

function textSlice(mark: TextMark, { cell: columnWidth }: Grid): Slice {
  const { cells, shapes, style, offset, turns } = mark;
  const shown = shapes ? cells.map((cell, index) => (shapes[index] ? USER_DEFINED : cell)) : cells;
  const text = showable(shown.join(''));
  const run: Run = {
    text: mark.scaleX > 1 && turns % 2 === 0 ? stretched(text, Math.round(mark.width / columnWidth)) : text,
    offset,
    kind: mark.isGarbage ? 'garbage' : 'text',
    bold: style.bold || style.doubleStrike,
    underline: style.underline > 0,
    italic: style.italic,
    reverse: style.reverse,
  };
  const lean = turns === 2 ? 1 - LEANS[style.align] : LEANS[style.align];
  const arrow = ARROWS[(turns + style.rotation / 90) & 3];
  const { x, y, width, height } = visiblePart(mark);
  return { x, y, width, height, run, lean, arrow, isAlone: turns % 2 === 1 };
}

const labelSlice = (box: Area, offset: number, text: string): Slice => ({
  ...box,
  run: { text, offset, kind: 'note' },
  lean: 0.5,
  isAlone: true,
});

function noteSlice(mark: NoteMark, sheet: Sheet, { columns }: Grid): Slice {
  const box = { x: 0, y: Math.min(mark.y, sheet.height), width: sheet.width, height: mark.height };
  if (mark.kind !== 'cut') return labelSlice(mark.width ? mark : box, mark.offset, `[${mark.label}]`);
  const label = ` ${mark.label} `;
  const rule = label.padStart((columns + label.length) >> 1, '-').padEnd(columns, '-');
  return labelSlice(box, mark.offset, rule);
}

/** Cuts `area` into `rows` slices of block characters. Each belongs to the mark that its middle lies in. */
function pictureSlices(
  marks: readonly (ImageMark | SymbolMark)[],
  area: Area,
  columns: number,
  rows: number,
  drawn: Area = area,
): Slice[] {
  const grid = new BlockGrid(drawn, columns, rows);
  for (const mark of marks) eachBox(mark, (box) => grid.add(mark.clip ? overlap(box, mark.clip) : box));
  const height = area.height / rows;
  let owner = 0;
  return grid.lines().map((text, row) => {
    const y = area.y + row * height;
    while ((marks[owner + 1]?.y ?? Infinity) <= y + height / 2) owner++;
    const run: Run = { text, offset: marks[owner]?.offset, kind: 'picture' };
    return { ...area, y, height, run, lean: 0.5, isAlone: false };
  });
}

function imageSlices(marks: readonly ImageMark[], sheet: Sheet, { cell }: Grid): Slice[] {
  const parts = marks.map(visiblePart);
  const x = parts.reduce((least, part) => Math.min(least, part.x), Infinity);
  const y = parts[0]?.y ?? 0;
  const width = parts.reduce((most, part) => Math.max(most, part.x + part.width), 0) - x;
  const height =
    Math.min(
      sheet.height,
      parts.reduce((most, part) => Math.max(most, bottomOf(part)), 0),
    ) - y;
  if (width <= 0 || height <= 0) return [];
  const count = (dots: number) => Math.max(1, Math.round(dots / cell));
  return pictureSlices(marks, { x, y, width, height }, count(width), count(height / 2));
}

/** A square symbol gets a column for each module where there is room, so that it keeps its pattern. */
function symbolSlices(mark: SymbolMark, grid: Grid): Slice[] {
  const area = visiblePart(mark);
  if (area.width <= 0 || area.height <= 0) return [];
  const { width, height } = mark.bitmap;
  const isExact = height > 1 && mark.scaleX === mark.scaleY && width <= grid.columns && mark.turns % 2 === 0;
  const natural = Math.max(1, Math.round(area.height / grid.cell / 2));
  const rows = isExact
    ? Math.ceil(height / 2)
    : Math.min(natural, height > 1 || mark.turns % 2 ? natural : MAX_BAR_ROWS);
  const columns = isExact ? width : Math.max(1, Math.round(area.width / grid.cell));
  const drawn = isExact ? { ...mark, height: rows * 2 * mark.scaleY } : area;
  const label = labelSlice({ ...area, height: 0 }, mark.offset, `[${mark.label}]`);
  return [label, ...pictureSlices([mark], area, columns, rows, drawn)];
}

/** An image that is sent in strips, or a colour at a time, is shown as one. */
const continues = (above: Mark | undefined, mark: Mark): boolean =>
  above !== undefined &&
  mark.y >= above.y &&
  mark.y <= bottomOf(above) &&
  above.x <= mark.x + mark.width &&
  mark.x <= above.x + above.width;

export function slicesOf(sheet: Sheet, grid: Grid): Slice[] {
  const slices: Slice[][] = [];
  let strips: ImageMark[] = [];
  for (const mark of sheet.marks) {
    if (strips.length > 0 && !(mark.kind === 'image' && continues(strips.at(-1), mark))) {
      slices.push(imageSlices(strips, sheet, grid));
      strips = [];
    }
    if (mark.kind === 'image') strips.push(mark);
    else if (mark.kind === 'symbol') slices.push(symbolSlices(mark, grid));
    else slices.push([mark.kind === 'text' ? textSlice(mark, grid) : noteSlice(mark, sheet, grid)]);
  }
  if (strips.length > 0) slices.push(imageSlices(strips, sheet, grid));
  return slices.flat();
}
