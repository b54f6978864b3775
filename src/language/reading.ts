// How unlikely some words are under an encoding, in bits, for each language. The words come from `highWordsOf`.
import { isDigit, SPACE } from '../common/bytes.js';
import { highHalfOf, isMultiByte } from '../dissectors/text/code-pages.js';
import { LANGUAGES } from './data/languages.js';
import { EDGE, glyphsIn, TIMES } from './glyphs.js';
import { letterOf, pairOf, type Row } from './letters.js';
import { bitsOfTriple } from './typography.js';
import { decodeUtf8 } from './utf8.js';
import { isX } from './words.js';

/** What it adds for a word to be in another language than its receipt, as names and dishes often are. */
const FOREIGN_WORD = 8;
/** For a two-byte sign that repeats, as in a ruled line. */
export const REPEATED_SIGN = 1;

/** Whether the byte at `at` is the first of two. */
export function opensPair(words: Uint8Array, at: number, encoding: string): boolean {
  const lead = words[at] ?? 0;
  return (
    lead > 0x80 && (words[at + 1] ?? 0) > SPACE && !(lead >= 0xa0 && lead < 0xe0 && encoding === 'Shift JIS')
  );
}

function codesOf(words: Uint8Array, encoding: string): number[] {
  if (encoding === 'UTF-8') return Array.from(decodeUtf8(words), (char) => char.codePointAt(0) ?? 0);
  const isTwoByte = isMultiByte(encoding);
  const codes: number[] = [];
  for (let at = 0; at < words.length; at++) {
    const lead = words[at] ?? 0;
    codes.push(isTwoByte && opensPair(words, at, encoding) ? (lead << 8) | (words[++at] ?? 0) : lead);
  }
  return codes;
}

const COUNT = LANGUAGES.length;
const word = new Float64Array(COUNT);
const total = new Float64Array(COUNT);
/** A plain array is far quicker to make than a typed one. */
const BLANK = Array.from(LANGUAGES, () => NaN);

function addToWord(row: Row): void {
  for (let index = 0; index < COUNT; index++) word[index] = (word[index] ?? 0) + (row[index] ?? 0);
}

function endWord(): void {
  let asForeign = Infinity;
  for (let index = 0; index < COUNT; index++)
    if ((word[index] ?? 0) < asForeign) asForeign = word[index] ?? 0;
  asForeign += FOREIGN_WORD;
  for (let index = 0; index < COUNT; index++) {
    const bits = word[index] ?? 0;
    total[index] = (total[index] ?? 0) + (bits < asForeign ? bits : asForeign);
    word[index] = 0;
  }
}

export function bitsUnder(encoding: string, words: Uint8Array): Row {
  const glyphOf = glyphsIn(encoding);
  const codes = codesOf(words, encoding);
  let earlier = EDGE;
  let before = EDGE;
  let shared = 0;
  total.fill(0);
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at] ?? 0;
    // The x of a quantity is no part of the name that it touches.
    const glyph = isX(code) && (isDigit(codes[at - 1]) || isDigit(codes[at + 1])) ? TIMES : glyphOf(code);
    if (glyph.wide?.isSign && code === codes[at - 1]) {
      shared += REPEATED_SIGN;
      continue;
    }
    const pair = pairOf(before, glyph);
    shared += pair.shared + bitsOfTriple(earlier, before, glyph);
    if (pair.row) addToWord(pair.row);
    const wasAlone = before.kind === 'letter' && earlier.kind !== 'letter' && glyph.kind !== 'letter';
    if (wasAlone && before.char >= '\x80') addToWord(letterOf(before.letter).alone);
    earlier = before;
    before = glyph;
    if (code === SPACE) endWord();
  }
  const row = BLANK.slice();
  for (let index = 0; index < COUNT; index++) row[index] = (total[index] ?? 0) + shared;
  return row;
}

/** Whether two single-byte pages have the same characters for these words, as pages of one family often do. */
export function readAlike(first: string, second: string, words: Uint8Array): boolean {
  const one = highHalfOf(first);
  const other = highHalfOf(second);
  if (!one || !other) return false;
  for (let at = 0; at < words.length; at++) {
    const index = (words[at] ?? 0) - 0x80;
    if (index >= 0 && one[index] !== other[index]) return false;
  }
  return true;
}
