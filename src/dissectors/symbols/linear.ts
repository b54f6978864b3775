// The sizes of the barcodes whose width follows from counting their characters.
import { isDigit } from '../../common/bytes.js';
import type { Action } from '../spec/actions.js';
import { byteSet, CAPITALS, DIGITS, endOfRun, textOf } from './bytes.js';
import { areValidValues, code128Modules, fewestCharacters, textOfValues, valuesOfBraces } from './code128.js';
import { parseGs1128 } from './gs1-128.js';
import { badByte, badContent, type Measurement, NO_DATA, sized } from './results.js';

/** The gap between two barcodes that stand side by side, in modules. */
export const ROW_GAP = 10;

/** In the symbologies with two bar widths, printers make the wide one two and a half times the narrow. */
export const wideBarOf = (narrow: number): number => Math.ceil(narrow * 2.5);

/** The dots that a number of narrow and wide bars and spaces take. */
const twoWidths = (narrow: number, wide: number, module: number, wideBar = wideBarOf(module)) =>
  narrow * module + wide * wideBar;

const STAR = 0x2a;
/** The characters of CODE39, which are also the ones that CODE93 needs no shift for. */
const isBasic = byteSet(DIGITS, CAPITALS, ' $%+-./');

/** The printer adds the stars that are missing, and the barcode ends at the second one. */
export function measureCode39(
  data: Uint8Array,
  module: number,
  height: number,
  wideBar?: number,
): Measurement {
  const from = data[0] === STAR ? 1 : 0;
  const end = endOfRun(data, isBasic, from);
  if (end < data.length && data[end] !== STAR) return badByte(data[end]);
  if (end === from) return NO_DATA;
  const characters = end - from + 2;
  const width = twoWidths(characters * 7 - 1, characters * 3, module, wideBar);
  return sized(width, height, module, `*${textOf(data, from, end)}*`);
}

/** A last digit that has no partner is dropped. */
export function measureItf(data: Uint8Array, module: number, height: number, wideBar?: number): Measurement {
  const end = endOfRun(data, isDigit);
  if (end < data.length) return badByte(data[end]);
  const pairs = end >> 1;
  if (!pairs) return badContent('it takes at least two digits');
  return sized(
    twoWidths(pairs * 6 + 6, pairs * 4 + 1, module, wideBar),
    height,
    module,
    textOf(data, 0, pairs * 2),
  );
}

const isCodabarEnd = byteSet('ABCDabcd');
const isCodabarBody = byteSet(DIGITS, '$+-./:');
/** These characters of CODABAR have two wide bars and spaces, and the others have three. */
const hasTwoWide = byteSet(DIGITS, '$-');

export function measureCodabar(
  data: Uint8Array,
  module: number,
  height: number,
  wideBar?: number,
): Measurement {
  const end = endOfRun(data, isCodabarBody, 1);
  if (end < data.length && !isCodabarEnd(data[end])) return badByte(data[end]);
  if (!isCodabarEnd(data[0]) || end !== data.length - 1)
    return badContent('it needs a letter from A to D at each end and nowhere else');
  const wide = data.reduce((sum, byte) => sum + (hasTwoWide(byte) ? 2 : 3), 0);
  return sized(twoWidths(data.length * 8 - 1 - wide, wide, module, wideBar), height, module, textOf(data));
}

export function measureCode93(data: Uint8Array, module: number, height: number): Measurement {
  const beyondAscii = data.find((byte) => byte > 0x7f);
  if (beyondAscii) return badByte(beyondAscii);
  // There are also a start, two check characters, a stop and a closing bar.
  const characters = data.reduce((sum, byte) => sum + (isBasic(byte) ? 1 : 2), 4);
  return sized((characters * 9 + 1) * module, height, module, textOf(data));
}

export function measureCode128(
  { data, syntax }: Action<'barcode'>,
  module: number,
  height: number,
): Measurement {
  if (syntax === 'plain')
    return sized(code128Modules(fewestCharacters(data)) * module, height, module, textOf(data));
  const values = syntax === 'values' ? data : valuesOfBraces(data);
  if (!areValidValues(values))
    return badContent('it must open with a code set and keep to the values of its sets');
  return sized(code128Modules(values.length) * module, height, module, textOfValues(values));
}

export function measureGs1128(data: Uint8Array, module: number, height: number): Measurement {
  const { characters, text } = parseGs1128(data);
  return sized(code128Modules(fewestCharacters(characters)) * module, height, module, text);
}
