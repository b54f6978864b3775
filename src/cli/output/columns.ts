// Text in aligned columns, the last of which wraps under itself.
import { safeText } from '../../common/format.js';
import { paint } from './colours.js';
import { proseWidth, wrapped } from './stdout.js';

export interface TableCell {
  readonly text: string;
  readonly colour?: (text: string) => string;
}

export interface TableRow {
  readonly cells: readonly (string | TableCell)[];
  /** Follows the last cell in another colour, and wraps with it. */
  readonly aside?: TableCell;
}

const GAP = 2;
/** With less room than this beside the other columns, the last one goes underneath them. */
const MIN_LAST_WIDTH = 16;
const HANGING_INDENT = 4;

const cellOf = (cell: string | TableCell): TableCell => (typeof cell === 'string' ? { text: cell } : cell);
const painted = ({ colour }: TableCell, text: string) => (colour && text ? colour(text) : text);

function wrapLastCell(last: TableCell, aside: TableCell | undefined, width: number): string[] {
  let left = last.text.length;
  return wrapped([last.text, aside?.text].filter(Boolean).join(' '), width).map((line) => {
    const own = Math.max(0, left);
    left -= line.length + 1;
    return painted(last, line.slice(0, own)) + painted(aside ?? last, line.slice(own));
  });
}

/** The width of each column but the last. A cell wider than `widest` does not count. */
export function widthsOf(lines: readonly TableRow[], widest = Infinity): number[] {
  const widths: number[] = [];
  for (const { cells } of lines) {
    cells.slice(0, -1).forEach((cell, index) => {
      const { length } = cellOf(cell).text;
      widths[index] = Math.max(widths[index] ?? 0, length > widest ? 0 : length);
    });
  }
  return widths;
}

export function columns(lines: readonly TableRow[], indent = 0, widths = widthsOf(lines)): string[] {
  const width = proseWidth();
  return lines.flatMap(({ cells, aside }) => {
    let prefix = ' '.repeat(indent);
    let used = indent;
    let due = indent;
    cells
      .slice(0, -1)
      .map(cellOf)
      .forEach((cell, index) => {
        due += (widths[index] ?? 0) + GAP;
        const padding = Math.max(GAP, due - used - cell.text.length);
        prefix += painted(cell, cell.text) + ' '.repeat(padding);
        used += cell.text.length + padding;
      });
    const last = cellOf(cells.at(-1) ?? '');
    const length = last.text.length + (aside ? aside.text.length + 1 : 0);
    if (length === 0) return prefix.trimEnd();
    if (used + length > width && width - used < MIN_LAST_WIDTH) {
      const margin = ' '.repeat(indent + HANGING_INDENT);
      return [
        prefix.trimEnd(),
        ...wrapLastCell(last, aside, width - margin.length).map((line) => margin + line),
      ];
    }
    return wrapLastCell(last, aside, width - used).map(
      (line, index) => (index ? ' '.repeat(used) : prefix) + line,
    );
  });
}

export const paragraph = (text: string | TableCell, indent = 0): string[] =>
  columns([{ cells: [text] }], indent);

/** Prints blocks of lines, with an empty line between them. */
export function printBlocks(blocks: readonly (readonly string[])[]): void {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  process.stdout.write(`${texts.join('\n\n')}\n`);
}

/** Labelled facts under a heading. An empty one is left out, and a list takes a line for each item. */
export function facts(
  labelWidth: number,
  entries: Readonly<Record<string, string | readonly string[]>>,
): string[] {
  const lines = Object.entries(entries).flatMap(([label, value]) =>
    [value]
      .flat()
      .filter(Boolean)
      .map((text, index) => ({ cells: [{ text: index ? '' : label, colour: paint.cyan }, safeText(text)] })),
  );
  return columns(lines, 2, [labelWidth]);
}

const GRID_WIDTH = 80;

/** Lays out numbered items in as many columns as fit beside a margin. */
export function grid(items: readonly (readonly [string, string])[], margin: number): string[] {
  const room = Math.min(proseWidth(), GRID_WIDTH) - margin;
  const candidates = [4, 3, 2, 1].map((count) => {
    const height = Math.ceil(items.length / count);
    const stacks = Array.from({ length: count }, (_, index) => {
      const own = items.slice(index * height, (index + 1) * height);
      const keyWidth = Math.max(0, ...own.map(([key]) => (key.length > 7 ? 0 : key.length)));
      const texts = own.map(([key, text]) => `${key.padStart(keyWidth)} ${text}`);
      const width = Math.max(0, ...texts.map(({ length }) => length));
      return texts.map((text) => text.padEnd(width + GAP));
    });
    return Array.from({ length: height }, (_, row) =>
      stacks
        .map((stack) => stack[row] ?? '')
        .join('')
        .trimEnd(),
    );
  });
  return candidates.find((lines) => lines.every(({ length }) => length <= room)) ?? candidates.at(-1) ?? [];
}
