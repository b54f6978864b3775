// The first step of the verdict on a line: if it is ordinary, it is not weighed against other pages. This is a judgement,
// not a short cut to the same answer. It depends only on the bytes and the encoding, whatever was asked before.
import { isDigit, isLetter as isAsciiLetter, SPACE } from '../common/bytes.js';
import { opensPair } from './reading.js';
import { LANGUAGES } from './data/languages.js';
import { EDGE, type Glyph, glyphsIn } from './glyphs.js';
import type { LanguageData } from './language-data.js';
import { letterOf, pairOf } from './letters.js';
import { isByPrice, ZERO } from './words.js';

/** The most bits of an ordinary pair of characters, and of an ordinary word of one letter, with the language's own. */
const [PAIR_BITS, ALONE_BITS] = [13, 14];
/** Garbage often looks like a rare language, so that counts for more here. */
const RARITY = 1.5;
/** In the commonest Latin languages, any letters of the alphabet may stand together, as they do in names. */
const [COMMON_LANGUAGE, LETTER_BITS] = [2, 12.5];
const BACKWARDS_BITS = 1;
/** Sets of languages are the bits of a number. Languages of different scripts may share a bit. */
const BITS_IN_A_SET = 30;
export const ALL_LANGUAGES = (1 << BITS_IN_A_SET) - 1;
/** Marks a set in a table as worked out. */
const KNOWN = 1 << BITS_IN_A_SET;

function languagesWhere(isOrdinary: (language: LanguageData, index: number) => boolean): number {
  return LANGUAGES.reduce(
    (set, language, index) =>
      !language.printsBackwards && isOrdinary(language, index) ? set | (1 << (index % BITS_IN_A_SET)) : set,
    KNOWN,
  );
}

function languagesOfPair(before: Glyph, glyph: Glyph): number {
  const { shared, row } = pairOf(before, glyph);
  const bitsIn = (index: number) => shared + (row?.[index] ?? 0);
  // A language that prints backwards comes right after its twin.
  const isLikelierBackwards = (index: number) =>
    LANGUAGES[index + 1]?.printsBackwards === true && bitsIn(index + 1) < bitsIn(index) - BACKWARDS_BITS;
  const isInUsualCase = glyph.isSmall || glyph.kind !== 'letter' || (glyph.isCapital && before === EDGE);
  const [first, second] = [letterOf(before.letter).single, letterOf(glyph.letter).single];
  const isInAlphabet = ({ letters }: LanguageData, index: number) =>
    letters.includes('a') && Math.max(first[index] ?? 0, second[index] ?? 0) <= LETTER_BITS;
  return languagesWhere(
    (language, index) =>
      (language.bits * RARITY + bitsIn(index) <= PAIR_BITS && !isLikelierBackwards(index)) ||
      (language.bits <= COMMON_LANGUAGE && shared <= 1 && isInUsualCase && isInAlphabet(language, index)),
  );
}

function languagesOfLone(glyph: Glyph): number {
  const rows = [pairOf(EDGE, glyph).row, pairOf(glyph, EDGE).row, letterOf(glyph.letter).alone];
  return languagesWhere(
    ({ bits }, index) => rows.reduce((sum, row) => sum + (row?.[index] ?? 0), bits) <= ALONE_BITS,
  );
}

class PageTables {
  private readonly glyphOf: (byte: number) => Glyph;
  private readonly pairs = new Int32Array(1 << 16);
  private readonly lone = new Int32Array(1 << 8);
  private readonly isLetter: Uint8Array;

  constructor(readonly page: string) {
    this.glyphOf = glyphsIn(page);
    this.isLetter = new Uint8Array(1 << 8).map((_, byte) => Number(this.glyphOf(byte).kind === 'letter'));
  }

  languagesOf(bytes: Uint8Array, start: number, end: number): number {
    const { lone, isLetter } = this;
    let set = ALL_LANGUAGES;
    for (let at = start; at < end && set !== 0; at++) {
      const byte = bytes[at] ?? 0;
      if (byte < 0x80) continue;
      const before = at > start ? (bytes[at - 1] ?? 0) : SPACE;
      const after = at + 1 < end ? (bytes[at + 1] ?? 0) : SPACE;
      set &= this.ofPair(before, byte) & this.ofPair(byte, after);
      if (!isLetter[byte]) continue;
      if (before === byte && after === byte) return 0;
      if (isLetter[before] || isLetter[after]) continue;
      set &= lone[byte] ||= languagesOfLone(this.glyphOf(byte));
      if (isDigit(after) || isByPrice(bytes, at, start, end)) set &= this.ofPair(ZERO, byte);
    }
    return set;
  }

  private ofPair(first: number, second: number): number {
    return (this.pairs[(first << 8) | second] ||= languagesOfPair(this.glyphOf(first), this.glyphOf(second)));
  }
}

const tables = new Map<string, PageTables>();

/** The set of languages in which every pair of characters from `start` to `end` is an ordinary one under the page. */
export function ordinaryLanguages(page: string, bytes: Uint8Array, start: number, end: number): number {
  let table = tables.get(page);
  if (!table) tables.set(page, (table = new PageTables(page)));
  return table.languagesOf(bytes, start, end);
}

/** Random codes take 14 bits each or more. */
const WIDE_BITS = 12.5;

/** Whether the text is two or more characters of a two-byte encoding, most of them common, and apart from any word. */
export function isOrdinaryInTwoBytes(
  encoding: string,
  bytes: Uint8Array,
  start: number,
  end: number,
): boolean {
  const glyphOf = glyphsIn(encoding);
  let count = 0;
  let bits = 0;
  let last = 0;
  for (let at = start; at < end; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    if (at + 1 === end || !opensPair(bytes, at, encoding)) return false;
    const code = ((bytes[at] ?? 0) << 8) | (bytes[++at] ?? 0);
    const { wide } = glyphOf(code);
    if (!wide || (code === last && !wide.isSign) || (at + 1 < end && isAsciiLetter(bytes[at + 1])))
      return false;
    count++;
    bits += wide.bits;
    last = code;
  }
  return count > 1 && bits <= count * WIDE_BITS;
}
