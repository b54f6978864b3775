// The sizes of the GS1 DataBar forms that hold one item number (ISO/IEC 24724).
import { isDigit } from '../../common/bytes.js';
import { endOfRun, textOf } from './bytes.js';
import { checkDigitOf } from './check-digit.js';
import { isNumber } from './composite.js';
import { badByte, badContent, grid, type Measurement, sized } from './results.js';
import type { BadSymbolData } from './measure.js';

/** An item number has this many digits before its check digit. */
const ITEM_DIGITS = 13;
/** The widths in modules. Those of the single rows run from the first bar to the last. */
const WIDTHS = { row: 95, limited: 73, stacked: 50 };

/** The height in modules of each row of bars and of separator, from the top. */
export const STACKED_ROWS = { plain: [5, 1, 7], omnidirectional: [33, 1, 1, 1, 33] };

export const isItemNumber = (data: Uint8Array): boolean =>
  data.length === ITEM_DIGITS && endOfRun(data, isDigit) === ITEM_DIGITS;

const leadingDigits = (data: Uint8Array) =>
  textOf(data, 0, endOfRun(data, isDigit)).padStart(ITEM_DIGITS, '0');

/** The 13 digits that the bars encode. A short number gets zeros in front, and a check digit is dropped. */
export const itemNumberOf = (data: Uint8Array): string => leadingDigits(data).slice(0, ITEM_DIGITS);

function faultOf(data: Uint8Array): BadSymbolData | undefined {
  const count = endOfRun(data, isDigit);
  if (!count || !isNumber(data, ITEM_DIGITS)) return badByte(data[count]);
  return count > ITEM_DIGITS + 1 ? badContent(`it takes ${ITEM_DIGITS} digits, not ${count}`) : undefined;
}

export function measureDataBar(
  data: Uint8Array,
  isLimited: boolean,
  module: number,
  height: number,
): Measurement {
  const fault = faultOf(data);
  if (fault) return fault;
  const digits = leadingDigits(data);
  if (isLimited && digits.charAt(0) > '1') return badContent('the number must begin with 0 or 1');
  const text = `(01)${digits}${digits.length > ITEM_DIGITS ? '' : checkDigitOf(digits)}`;
  return sized((isLimited ? WIDTHS.limited : WIDTHS.row) * module, height, module, text);
}

export function measureStackedDataBar(
  data: Uint8Array,
  rows: readonly number[],
  module: number,
): Measurement {
  const height = rows.reduce((sum, row) => sum + row);
  return faultOf(data) ?? grid(WIDTHS.stacked, height, module);
}
