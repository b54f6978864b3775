// How well some bytes read under a code page. It knows alphabets and typography, and no words.
import { highHalfOf } from '../../dissectors/text/code-pages.js';
import { LATIN_ALPHABETS, MISSPELLINGS, NEVER_FIRST, OTHER_ALPHABETS, VOWELS } from './alphabets.js';
import { CURRENCIES, isEverydaySign, isUpright, type Kind, kindOf, linesJoin, mayTouch } from './glyphs.js';

export interface Readability {
  /** 1 for each thing that nobody would write, and less for what is only unusual. */
  readonly oddness: number;
  /** Roughly the bits that the high characters take: it ranks readings that have nothing odd. */
  readonly rarity: number;
}

interface Glyph {
  readonly char: string;
  readonly kind: Kind;
}

const EDGE: Glyph = { char: '', kind: 'space' };
const FOREIGN_LETTER_BITS = 12;
/** Letters that are a word or a mark by themselves. */
const STANDS_ALONE = /[àáéèåøöäíóôë]/i;

const pages = new Map<string, readonly Glyph[] | undefined>();

function glyphsOf(page: string): readonly Glyph[] | undefined {
  if (!pages.has(page)) {
    const high = highHalfOf(page);
    const hasGreek = high?.includes('λ') ?? false;
    const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
    // Arabic pages hold each letter in several shapes.
    const plain = high?.map((char) =>
      /[\ufe80-\ufefc]/.test(char) ? char.normalize('NFKC').charAt(0) : char,
    );
    pages.set(page, plain && [...ascii, ...plain].map((char) => ({ char, kind: kindOf(char, hasGreek) })));
  }
  return pages.get(page);
}

const small = (word: string) => word.replaceAll('İ', 'ı').toLowerCase();
const highLettersOf = (word: string) => small(word).replace(/[a-z]/g, '').split('');
const isLatin = (word: string) => !/[^\p{sc=Latin}\p{sc=Inherited}]/u.test(word);
const least = (alphabets: readonly string[], cost: (alphabet: string) => number) =>
  Math.min(...alphabets.map(cost));
const foreignLetters = (letters: string[], alphabets: readonly string[]) =>
  least(alphabets, (alphabet) => letters.filter((letter) => !alphabet.includes(letter)).length);
const count = (word: string, pattern: RegExp) => word.match(pattern)?.length ?? 0;

function oddnessOfWord(word: string): number {
  const letters = highLettersOf(word);
  const lower = small(word);
  let oddness = MISSPELLINGS.filter((pattern) => pattern.test(lower)).length;
  if (isLatin(word)) {
    // Software that capitalises only ASCII writes "CRèME".
    if (/[a-z]/.test(word))
      oddness += count(
        word,
        /\p{Ll}(?![A-Z])\p{Lu}|(?![a-z])\p{Ll}[A-Z](?![a-z])|^(?![A-Z])\p{Lu}(?![a-z])\p{Lu}[a-z]/gu,
      );
    if (letters.length === word.length && word.length > 2) oddness += 0.5;
    return oddness + foreignLetters(letters, LATIN_ALPHABETS);
  }
  // A Latin i stands in for the Ukrainian one, and an x for "times".
  if (/[a-hj-wyz]/.test(lower)) oddness += count(lower, /(?<![^a-z])[^a-z]{1,2}(?![^a-z])/g);
  oddness += count(word, /\p{Ll}\p{Lu}|\p{Lu}\p{Lu}\p{Ll}/gu) / 2;
  if (/[а-яα-ω]/.test(lower) && lower.split(VOWELS).some((consonants) => consonants.length > 4))
    oddness += 0.5;
  return oddness + foreignLetters(letters, OTHER_ALPHABETS) / 2;
}

function rarityOfLetters(letters: string[]): number {
  const bits = (first: number, step: number) => (alphabet: string) =>
    letters.reduce((sum, letter) => {
      const rank = alphabet.indexOf(letter);
      return sum + (rank < 0 ? FOREIGN_LETTER_BITS : first + rank * Math.min(step, 6 / alphabet.length));
    }, 0);
  return Math.min(least(LATIN_ALPHABETS, bits(4, 0.3)), least(OTHER_ALPHABETS, bits(3, 0.2)));
}

/** For anything but a letter. */
function oddnessOfMark(before: Glyph, { char, kind }: Glyph, after: Glyph, isByNumber: boolean): number {
  const left = before.kind === 'letter' ? before.char : '';
  const right = after.kind === 'letter' ? after.char : '';
  // Printers fill the gaps in a standard page, often with the euro sign.
  if (kind === 'missing') return left || right ? 1 : 0.5;
  const isHigh = (other: Glyph) => other.char >= '\x80' && other.kind !== 'letter';
  if (kind === 'sign') {
    if (left || right) return mayTouch(char, left, right) ? 0 : 1;
    const isInDrawing = [before, after].some((other) => other.kind === 'line' && !isUpright(other.char));
    const isInJumble =
      isHigh(after) &&
      after.kind === 'sign' &&
      after.char !== char &&
      !(isEverydaySign(char) && isEverydaySign(after.char));
    return isInDrawing || isInJumble || (char === '¤' && isByNumber) ? (char === '¤' ? 1 : 0.5) : 0;
  }
  if (kind === 'line' && after.kind === 'line' && !linesJoin(char, after.char)) return 1;
  if (isUpright(char)) return /^\p{Ll}{2}$/u.test(left + right) ? 0.5 : 0;
  // A title may be set into a rule or a bar.
  if (before.kind === kind || after.kind === kind) return left + right >= '\x80' ? 0.5 : 0;
  if ('└├■'.includes(char) && !left) return 0;
  return left || right || (isByNumber && kind === 'line') || before.kind === 'digit' ? 1 : 0;
}

function bitsOfSign(sign: string, isByNumber: boolean): number {
  if (isByNumber && `${CURRENCIES}°`.includes(sign)) return 1;
  // Word processors put these in by themselves.
  if ('’“”–'.includes(sign)) return 6;
  return isEverydaySign(sign) ? 7 : 10;
}

/** Calls `onWord` for each word with a high letter, and `onMark` for each other high character. */
function walk(
  bytes: Uint8Array,
  page: string,
  onWord: (word: string, opensText: boolean, isByNumber: boolean) => void,
  onMark: (before: Glyph, mark: Glyph, after: Glyph, isByNumber: boolean) => void,
): void {
  const table = glyphsOf(page) ?? [];
  const glyphAt = (at: number) => (at >= 0 && at < bytes.length ? (table[bytes[at] ?? 0] ?? EDGE) : EDGE);
  const isDigitTowards = (at: number, step: number) =>
    glyphAt(at + (glyphAt(at + step).char === ' ' ? step * 2 : step)).kind === 'digit';
  const isByNumber = (at: number) => isDigitTowards(at, -1) || isDigitTowards(at, 1);
  for (let at = 0; at < bytes.length; at++) {
    const glyph = glyphAt(at);
    if (glyph.kind === 'letter') {
      let word = glyph.char;
      while (glyphAt(at + 1).kind === 'letter') word += glyphAt(++at).char;
      if (!/^[a-z]+$/i.test(word)) onWord(word, at < word.length, isByNumber(at));
    } else if (glyph.char >= '\x80') onMark(glyphAt(at - 1), glyph, glyphAt(at + 1), isByNumber(at));
  }
}

export function oddnessOf(bytes: Uint8Array, page: string): number {
  let oddness = 0;
  const onWord = (word: string, opensText: boolean, isByNumber: boolean) => {
    oddness += oddnessOfWord(word);
    // A change of page may split a word, so the first one here could be the end of another.
    if (!opensText && NEVER_FIRST.test(small(word))) oddness++;
    if (word.length === 1 && isLatin(word) && !STANDS_ALONE.test(word) && isByNumber) oddness++;
  };
  walk(
    bytes,
    page,
    onWord,
    (before, mark, after, isByNumber) => (oddness += oddnessOfMark(before, mark, after, isByNumber)),
  );
  return oddness;
}

function rarityOf(bytes: Uint8Array, page: string): number {
  const letters: string[] = [];
  let rarity = 0;
  const onMark = (before: Glyph, { kind, char }: Glyph, _: Glyph, isByNumber: boolean) => {
    if (kind === 'sign') rarity += bitsOfSign(char, isByNumber);
    else rarity += before.kind === kind ? 2 : 8;
  };
  walk(bytes, page, (word) => letters.push(...highLettersOf(word)), onMark);
  return rarity + rarityOfLetters(letters);
}

/** Nothing where the page's characters are not known. */
export const readabilityOf = (bytes: Uint8Array, page: string): Readability | undefined =>
  glyphsOf(page) && { oddness: oddnessOf(bytes, page), rarity: rarityOf(bytes, page) };

export const countHigh = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum + (byte >> 7), 0);

/** Bytes in rising order are a test print of the character table. */
export function isCharacterTable(bytes: Uint8Array): boolean {
  const high = bytes.filter((byte) => byte >= 0x80);
  const steps = high.filter((byte, at) => byte - 1 === high[at - 1]).length;
  return steps >= 5 && steps >= high.length * 0.75;
}
