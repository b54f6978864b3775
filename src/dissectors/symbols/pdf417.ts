// The size of a PDF417 symbol (ISO/IEC 15438).
import { isDigit } from '../../common/bytes.js';
import { grouped } from '../../common/format.js';
import type { Settings } from '../spec/settings.js';
import { byteSet, CAPITALS, DIGITS, SMALL_LETTERS } from './bytes.js';
import { latchCosts } from './code-sets.js';
import type { SymbolSize } from './measure.js';
import { type Measurement, sized, tooMuchData } from './results.js';

const MOST = { codewords: 928, rows: 90, columns: 30 };
const FEWEST_ROWS = 3;
const COLUMN_MODULES = 17;

/** Costs are in 132nds of a codeword, in which a text value, a byte and a digit are all whole. */
const CODEWORD = 132;
const TEXT_VALUE = CODEWORD / 2;
const BYTE = (CODEWORD * 5) / 6;
const DIGIT = (CODEWORD * 15) / 44;
const roundedUp = (cost: number) => Math.ceil(cost / CODEWORD) * CODEWORD;

const isAlpha = byteSet(' ', CAPITALS);
const isLower = byteSet(' ', SMALL_LETTERS);
const isMixed = byteSet(' &\r\t,:#-.$/+%*=^', DIGITS);
const isPunctuation = byteSet(';<>@[\\]_`~!\r\t,:\n-.$/"|*()?{}\'');
const SUBMODES = [isAlpha, isLower, isMixed, isPunctuation];
const LATCHES = latchCosts({
  alpha: { lower: 1, mixed: 1 },
  lower: { mixed: 1 },
  mixed: { alpha: 1, lower: 1, punctuation: 1 },
  punctuation: { alpha: 1 },
});

/** How many values a byte takes in a submode of text compaction, counting any shift. */
function textValues(submode: number, byte: number): number {
  const has = SUBMODES[submode];
  if (has?.(byte)) return 1;
  return isPunctuation(byte) || (has === isLower && isAlpha(byte)) ? 2 : Infinity;
}

/** The fewest data codewords, with the best mix of text, byte and numeric compaction. */
function fewestCodewords(data: Uint8Array): number {
  let text = [0, Infinity, Infinity, Infinity];
  let next = [...text];
  let [bytes, digits, best] = [Infinity, Infinity, 0];
  for (const byte of data) {
    const latched = best + CODEWORD;
    bytes = Math.min(bytes, latched) + BYTE;
    digits = isDigit(byte) ? Math.min(digits, latched) + DIGIT : Infinity;
    text[0] = Math.min(text[0] ?? Infinity, latched);
    let least = Math.min(bytes, digits);
    for (let to = 0; to < SUBMODES.length; to++) {
      let before = Infinity;
      for (let from = 0; from < SUBMODES.length; from++)
        before = Math.min(before, (text[from] ?? Infinity) + (LATCHES[from]?.[to] ?? Infinity) * TEXT_VALUE);
      const shiftedToByte = roundedUp(before) + 2 * CODEWORD;
      const cost = Math.min(before + textValues(to, byte) * TEXT_VALUE, shiftedToByte);
      next[to] = cost;
      least = Math.min(least, cost);
    }
    [text, next] = [next, text];
    best = roundedUp(least);
  }
  return best / CODEWORD;
}

/** The error correction level that the standard recommends for a number of data codewords. */
const recommendedLevel = (codewords: number) =>
  codewords <= 40 ? 2 : codewords <= 160 ? 3 : codewords <= 320 ? 4 : 5;

/** Adds the length codeword and the error correction to a number of data codewords. */
const withOverhead = (codewords: number, level: number) => codewords + 1 + 2 ** (level + 1);

/** The modules that the start and stop patterns and the row indicators add to each row. */
const frameModules = ({ pdf417Truncated }: Settings) => (pdf417Truncated ? 2 : 4) * COLUMN_MODULES + 1;

const rowHeight = (module: number, { pdf417RowHeight }: Settings) =>
  Math.max(1, Math.round(module * pdf417RowHeight));

/** How many codewords a symbol with this many columns can hold. */
function capacity(columns: number, { pdf417Rows }: Settings): number {
  const rows = pdf417Rows || Math.min(MOST.rows, Math.floor(MOST.codewords / columns));
  return Math.min(MOST.codewords, rows * columns);
}

const EVERY_COLUMN_COUNT = Array.from({ length: MOST.columns }, (_, index) => index + 1);

/**
 * Where the settings leave the choice to the printer, it keeps within `room`: first with fewer columns, and
 * then with less error correction. If nothing fits, this is the narrowest symbol that holds the data.
 */
export function measurePdf417(
  data: Uint8Array,
  module: number,
  settings: Settings,
  room: number,
): Measurement {
  const { pdf417Columns, pdf417Rows, pdf417Level } = settings;
  const codewords = fewestCodewords(data);
  const allowed = pdf417Columns ? [pdf417Columns] : EVERY_COLUMN_COUNT;
  const widthOf = (columns: number) => (columns * COLUMN_MODULES + frameModules(settings)) * module;
  let size: SymbolSize | undefined;
  for (let level = pdf417Level ?? recommendedLevel(codewords); level >= (pdf417Level ?? 0); level--) {
    const needed = withOverhead(codewords, level);
    const holding = allowed.filter((columns) => capacity(columns, settings) >= needed);
    // About three rows to each column gives a symbol that is twice as wide as it is high.
    const preferred = pdf417Rows ? 0 : Math.round(Math.sqrt((needed - 1) / 3));
    const columns = holding.findLast((count) => count <= preferred && widthOf(count) <= room) ?? holding[0];
    if (!columns || (size && widthOf(columns) >= size.width)) continue;
    const rows = pdf417Rows || Math.max(FEWEST_ROWS, Math.ceil(needed / columns));
    size = sized(widthOf(columns), rows * rowHeight(module, settings), module);
    if (size.width <= room) break;
  }
  if (size) return size;
  const most = Math.max(...allowed.map((columns) => capacity(columns, settings)));
  const which = most < MOST.codewords ? 'the chosen rows and columns hold' : 'the largest holds';
  const least = grouped(withOverhead(codewords, pdf417Level ?? 0));
  return tooMuchData(`with error correction that is at least ${least} codewords, and ${which} ${most}`);
}

/** The data columns and the rows of a symbol that was measured under these settings. */
export const pdf417Shape = ({ width, height, module }: SymbolSize, settings: Settings) => ({
  columns: (width / module - frameModules(settings)) / COLUMN_MODULES,
  rows: height / rowHeight(module, settings),
});
