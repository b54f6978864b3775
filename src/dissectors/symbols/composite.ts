// GS1 composite symbols, which put a 2D part on top of a barcode. Their sizes are estimates.
import { isDigit } from '../../common/bytes.js';
import { endOfRun } from './bytes.js';
import type { SymbolSize } from './measure.js';
import { sized } from './results.js';

// HP's commands may carry a 2D part after the barcode's own data, and its manual names no separator.

/** A vertical bar is in no GS1 character set, and encoders use it to separate the two parts. */
const SEPARATOR = 0x7c;

/** The barcode's own part of data that may hold any characters. */
export function linearPart(data: Uint8Array): Uint8Array {
  const end = data.indexOf(SEPARATOR);
  return end < 0 ? data : data.subarray(0, end);
}

/** Whether the data is digits alone, or at least `fewest` digits with a 2D part after them. */
export function isNumber(data: Uint8Array, fewest: number): boolean {
  const end = endOfRun(data, isDigit);
  return end === data.length || data[end] === SEPARATOR || (end >= fewest && end + 1 < data.length);
}

/** A four-column 2D part has rows of 99 modules, each 2 high, that hold about five characters. */
const TWO_D_PART = { width: 99, rowHeight: 2, charactersInRow: 5, fewestRows: 3, mostRows: 44 };
/** The bars and the separator above them, in modules. */
const LINEAR_HEIGHT = 34;

/** Only the part that was stored last is known, so the estimate is never allowed to be too wide. */
export function estimateComposite(data: Uint8Array, module: number, room: number): SymbolSize {
  const { width, rowHeight, charactersInRow, fewestRows, mostRows } = TWO_D_PART;
  const rows = Math.min(mostRows, Math.max(fewestRows, Math.ceil(data.length / charactersInRow)));
  return sized(Math.min(width * module, room), (rows * rowHeight + LINEAR_HEIGHT) * module, module);
}
