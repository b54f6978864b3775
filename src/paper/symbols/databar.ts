// GS1 DataBar as bwip-js takes it, and its stacked forms as dots.
import { checkDigitOf } from '../../dissectors/symbols/check-digit.js';
import { charactersInRow, EXPANDED_HEIGHTS } from '../../dissectors/symbols/databar-expanded.js';
import { itemNumberOf, STACKED_ROWS } from '../../dissectors/symbols/databar.js';
import { elementsOf } from '../../dissectors/symbols/gs1-elements.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';
import { byNumber, modulesOf } from './bwip.js';
import { atSize, type Drawing } from './drawing.js';

/** A printer does not check the data against the rules of each application identifier. */
export const EXPANDED_OPTIONS = { dontlint: true, parse: true };

export function itemInput(data: Uint8Array): string {
  const digits = itemNumberOf(data);
  return `(01)${digits}${checkDigitOf(digits)}`;
}

/** bwip-js wants each application identifier in brackets, where a printer takes them with or without. */
export const expandedInput = (data: Uint8Array): string =>
  (elementsOf(data) ?? [])
    .map(
      ({ identifier, value }) =>
        `(${identifier})${value.replace(/[()]/g, (bracket) => byNumber(bracket.charCodeAt(0)))}`,
    )
    .join('');

export function drawStacked(
  data: Uint8Array,
  form: keyof typeof STACKED_ROWS,
  size: SymbolSize,
): Drawing | undefined {
  const encoder = form === 'plain' ? 'databarstacked' : 'databarstackedomni';
  return atSize(
    modulesOf(encoder, itemInput(data), {}, (row) => STACKED_ROWS[form][row] ?? 1),
    size,
  );
}

export function drawExpandedStacked(data: Uint8Array, size: SymbolSize): Drawing | undefined {
  const options = { ...EXPANDED_OPTIONS, segments: charactersInRow(size.width, size.module) };
  const heightOf = (row: number) => (row % (EXPANDED_HEIGHTS.separator + 1) ? 1 : EXPANDED_HEIGHTS.row);
  return atSize(modulesOf('databarexpandedstacked', expandedInput(data), options, heightOf), size);
}
