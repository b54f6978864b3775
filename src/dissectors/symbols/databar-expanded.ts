// The sizes of GS1 DataBar Expanded and Expanded Stacked (ISO/IEC 24724).
import { grouped } from '../../common/format.js';
import { type ByteSet, byteSet, CAPITALS, DIGITS, SMALL_LETTERS } from './bytes.js';
import { elementsOf, elementText, joinedElements, SEPARATOR } from './gs1-elements.js';
import type { BadSymbolData } from './measure.js';
import { badByte, badContent, grid, type Measurement, NO_DATA, sized, tooMuchData } from './results.js';

const CHARACTER_BITS = 12;
/** The limits on a symbol's characters, counting its check character. */
const CHARACTERS = { fewest: 4, most: 22 };

const isNumeric = byteSet(DIGITS, SEPARATOR);
const isAlphanumeric = byteSet(DIGITS, SEPARATOR, CAPITALS, '*,-./');
const isLetter = byteSet(CAPITALS, SMALL_LETTERS);
const isIso646 = byteSet(DIGITS, SEPARATOR, CAPITALS, SMALL_LETTERS, '!"%&\'()*+,-./:;<=>?_ ');

/** Adds the bits of the general-purpose field to `bitsBefore`. It changes mode where the standard says to. */
function withGeneralField(bitsBefore: number, field: string): number {
  let mode: 'numeric' | 'alphanumeric' | 'iso646' = 'numeric';
  let [bits, at] = [bitsBefore, 0];
  /** Whether the next characters, up to `most` of them, are all in the set and number at least `fewest`. */
  const ahead = (set: ByteSet, fewest: number, most = fewest) => {
    const end = Math.min(field.length, at + most);
    for (let next = at; next < end; next++) if (!set(field.charCodeAt(next))) return false;
    return end - at >= fewest;
  };
  const step = (cost: number, count: number, next = mode) => {
    bits += cost;
    at += count;
    return next;
  };
  while (at < field.length) {
    const code = field.charCodeAt(at);
    if (mode === 'numeric') {
      if (ahead(isNumeric, 2)) step(7, 2);
      // A last digit takes 4 bits where only 4 to 6 are left in the symbol, so it never needs more room.
      else if (ahead(isNumeric, 1, 2)) step(4, 1);
      else mode = step(4, 0, 'alphanumeric');
    } else if (field[at] === SEPARATOR) mode = step(5, 1, 'numeric');
    else if (mode === 'alphanumeric') {
      if (!isAlphanumeric(code)) mode = step(5, 0, 'iso646');
      else if (ahead(isNumeric, 4, 6)) mode = step(3, 0, 'numeric');
      else step(isNumeric(code) ? 5 : 6, 1);
    } else if (ahead(isNumeric, 4) && ahead(isAlphanumeric, 0, 10)) mode = step(3, 0, 'numeric');
    else if (ahead(isAlphanumeric, 5, 10)) mode = step(5, 0, 'alphanumeric');
    else step(isNumeric(code) ? 5 : isLetter(code) ? 7 : 8, 1);
  }
  return bits;
}

/** The encodation methods, best first: the opening that each compresses, and the bits that this takes. */
const METHODS: readonly { opening: RegExp; bits: number; mostWeight?: number }[] = [
  { opening: /^019\d{13}3103(\d{6})$/, bits: 60, mostWeight: 32767 },
  { opening: /^019\d{13}3202(\d{6})$/, bits: 60, mostWeight: 9999 },
  { opening: /^019\d{13}3203(\d{6})$/, bits: 60, mostWeight: 22767 },
  { opening: /^019\d{13}3[12]0\d0\d{5}(?:1[1357]\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01]))?$/, bits: 84 },
  { opening: /^019\d{13}392[0-3]/, bits: 50 },
  { opening: /^019\d{13}393[0-3]\d{3}/, bits: 60 },
  { opening: /^01\d{14}/, bits: 48 },
];
/** The bits before the general-purpose field where nothing is compressed. */
const PLAIN_BITS = 5;

function bitsOf(encoded: string): number {
  for (const { opening, bits, mostWeight = 0 } of METHODS) {
    const [compressed, weight = 0] = opening.exec(encoded) ?? [];
    if (compressed && Number(weight) <= mostWeight)
      return withGeneralField(bits, encoded.slice(compressed.length));
  }
  return withGeneralField(PLAIN_BITS, encoded);
}

/** The number of symbol characters, counting the check character. */
function characterCount(data: Uint8Array): number | BadSymbolData {
  const elements = elementsOf(data);
  if (!elements) return badContent('each element must open with the digits of an application identifier');
  if (!elements.length) return NO_DATA;
  const encoded = joinedElements(elements);
  for (let at = 0; at < encoded.length; at++)
    if (!isIso646(encoded.charCodeAt(at))) return badByte(encoded.charCodeAt(at));
  const count = Math.max(CHARACTERS.fewest, Math.ceil(bitsOf(encoded) / CHARACTER_BITS) + 1);
  if (count <= CHARACTERS.most) return count;
  return tooMuchData(`that is ${grouped(count)} symbol characters, and the largest holds ${CHARACTERS.most}`);
}

/** A row has 17 modules for each character, a finder of 15 for each pair, and a guard of 2 at each end. */
const rowModules = (characters: number) => characters * 17 + Math.ceil(characters / 2) * 15 + 4;

export function measureExpanded(data: Uint8Array, module: number, height: number): Measurement {
  const count = characterCount(data);
  if (typeof count !== 'number') return count;
  // The row opens with a space, and ends with one if it has an odd number of finders.
  const spaces = 1 + (Math.ceil(count / 2) % 2);
  return sized((rowModules(count) - spaces) * module, height, module, elementText(data));
}

/** The height of a row of bars, and of the separator between two rows, in modules. */
export const EXPANDED_HEIGHTS = { row: 34, separator: 3 };

/** How many characters stand in each row: four, or two where four would not fit the room. */
export const charactersInRow = (room: number, module: number): number =>
  rowModules(4) * module <= room ? 4 : 2;

export function measureExpandedStacked(data: Uint8Array, module: number, room: number): Measurement {
  const count = characterCount(data);
  if (typeof count !== 'number') return count;
  const across = charactersInRow(room, module);
  const rows = Math.ceil(count / across);
  const { row, separator } = EXPANDED_HEIGHTS;
  return grid(rowModules(across), rows * row + (rows - 1) * separator, module);
}
