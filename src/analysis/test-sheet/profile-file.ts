// Turns the answers into a profile file. docs/profiles.md describes its keys.
import type { JsonObject } from '../../dissectors/models/json.js';
import { BAND_24, BAND_8 } from './features.js';
import type { Answers } from './interview.js';
import type { Row } from './known-pages.js';
import { FONT_LETTERS } from './sheet.js';

const FONT_A_WIDTH = 12;
/** The sheet does not show a font's height, so these are the usual ones for each width. */
const FONT_HEIGHTS: Readonly<Record<number, number>> = { 8: 16, 9: 17 };

/** The rulers give the width of a head that has no mark on the sheet, or of a printer that lacks `ESC $`. */
function widthOf({ markedWidth = 0, columns: [first = 0] }: Answers): number | undefined {
  return Math.max(markedWidth, Math.ceil((first * FONT_A_WIDTH) / 8) * 8) || undefined;
}

/** `fonts` says that there are no others, so it is written only once that is known. */
function fontKeysOf({ columns, hasNoMoreFonts, powerOnColumns = 0 }: Answers, width: number): JsonObject {
  if (!hasNoMoreFonts) return {};
  const cells = columns.map((count) => Math.floor(width / count));
  return {
    fonts: cells.map((cell) => `${cell}x${FONT_HEIGHTS[cell] ?? 24}`),
    columns: cells.some((cell, font) => Math.floor(width / cell) !== columns[font]) ? columns : undefined,
    font: FONT_LETTERS[columns.indexOf(powerOnColumns)],
  };
}

function pageOf({ page, look }: Row): string | null | undefined {
  return page ?? (look === 'ignored' ? null : look && 'unknown');
}

function lacksOf({ printed }: Answers): string[] {
  const topicsOf = (wanted: boolean) =>
    [...printed].flatMap(([{ topics }, isPrinted]) => (isPrinted === wanted ? topics : []));
  return [...new Set(topicsOf(false))].filter((topic) => !topicsOf(true).includes(topic));
}

/** `ESC *` is one command with two heights, so a printer with only one of them has a narrower range. */
function rangesOf({ printed }: Answers): JsonObject | undefined {
  const [has8, has24] = [BAND_8, BAND_24].map(
    (band) => [...printed].find(([{ label }]) => label === band)?.[1],
  );
  return has8 === has24 ? undefined : { 'ESC *': { m: has8 ? '0-1' : '32-33' } };
}

/** The keys that the answers settle. */
export function profileKeysOf(answers: Answers): JsonObject {
  const { cutter, twoByte, rows, powerOnRow } = answers;
  const width = widthOf(answers);
  const pages = rows
    .map((row) => [row.number, pageOf(row)] as const)
    .filter(([, page]) => page !== undefined);
  const lacks = lacksOf(answers);
  const keys = {
    width,
    // The heads of 512 dots that the built-in profiles know all have 180 to the inch.
    dpi: width === 512 ? 180 : undefined,
    ...(width && fontKeysOf(answers, width)),
    cutter,
    twoByte,
    codePage: rows.find(({ number }) => number === powerOnRow)?.page,
    lacks: lacks.length > 0 ? lacks : undefined,
    ranges: rangesOf(answers),
    codePages: pages.length > 0 ? Object.fromEntries(pages) : undefined,
  };
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}

export function profileFileOf(keys: JsonObject): string {
  const note = 'From a test sheet. Font heights and dpi are assumed. What is not given here is as in union.';
  return `${JSON.stringify({ _note: note, extends: 'union', ...keys }, null, 2)}\n`;
}
