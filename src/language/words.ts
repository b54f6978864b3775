// Picks out the words that an encoding makes a difference to.
import { isDigit, isLetter, SPACE } from '../common/bytes.js';

/** Real text takes about 4.3 bits a letter, and random bytes 8 or more under any page. Two-byte text is denser. */
const [BITS_A_LETTER, BITS_A_HALF_CHARACTER, BITS_A_WORD] = [6, 7.5, 7];

export const ZERO = 0x30;

export function countHigh(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) count += (bytes[at] ?? 0) >> 7;
  return count;
}

export const isX = (code: number): boolean => code === 0x78 || code === 0x58;
const isPoint = (byte = 0) => byte === 0x2e || byte === 0x2c;

/** Whether the byte at `at` stands by itself, one space from a price, which is where a currency sign goes. */
export function isByPrice(bytes: Uint8Array, at: number, start = 0, end = bytes.length): boolean {
  const byteAt = (index: number) => (index >= start && index < end ? bytes[index] : SPACE);
  if (byteAt(at - 1) !== SPACE || byteAt(at + 1) !== SPACE) return false;
  if (isDigit(byteAt(at - 2)) && isDigit(byteAt(at - 3)) && isPoint(byteAt(at - 4))) return true;
  let next = at + 2;
  while (isDigit(byteAt(next))) next++;
  return next > at + 2 && isPoint(byteAt(next)) && isDigit(byteAt(next + 1));
}

let scratch = new Uint8Array(512);

/** The words that have a byte over 7F, each followed by a space. A lone byte by a price gets a digit before it. */
export function highWordsOf(bytes: Uint8Array): Uint8Array {
  if (scratch.length <= bytes.length * 2) scratch = new Uint8Array(bytes.length * 2 + 1);
  let length = 0;
  let kept = 0;
  let isHigh = false;
  for (let at = 0; at <= bytes.length; at++) {
    const byte = at < bytes.length ? (bytes[at] ?? 0) : SPACE;
    if (byte >= 0x80 && length === kept && isByPrice(bytes, at)) scratch[length++] = ZERO;
    scratch[length++] = Math.max(byte, SPACE);
    isHigh ||= byte >= 0x80;
    if (byte > SPACE) continue;
    if (isHigh) kept = length;
    length = kept;
    isHigh = false;
  }
  return scratch.slice(0, kept);
}

const PLAIN = { words: 16, bytesOfARun: 64 };

/** The first few words of three letters or more that are ASCII letters only, each followed by a space. */
export function plainWordsOf(runs: readonly Uint8Array[]): Uint8Array {
  const words: number[] = [];
  let count = 0;
  for (const bytes of runs) {
    const end = Math.min(bytes.length, PLAIN.bytesOfARun);
    let isPlain = true;
    for (let at = 0, from = 0; at <= end && count < PLAIN.words; at++) {
      const byte = at < end ? (bytes[at] ?? 0) : SPACE;
      if (isLetter(byte)) continue;
      if (byte >= 0x80 || isDigit(byte)) {
        isPlain = false;
        continue;
      }
      if (isPlain && at - from >= 3) {
        while (from < at) words.push(bytes[from++] ?? 0);
        words.push(SPACE);
        count++;
      }
      from = at + 1;
      isPlain = true;
    }
  }
  return new Uint8Array(words);
}

/** The most bits that some words take if they are real text. */
export interface Plausible {
  readonly inPage: number;
  readonly inTwoBytes: number;
}

export function plausibleBits(words: Uint8Array): Plausible {
  let count = 0;
  let letters = 0;
  for (let at = 0; at < words.length; at++) {
    const byte = words[at] ?? 0;
    if (byte === SPACE) count++;
    else if (byte >= 0x80 || isLetter(byte)) letters++;
  }
  const edges = count * BITS_A_WORD;
  return { inPage: edges + letters * BITS_A_LETTER, inTwoBytes: edges + letters * BITS_A_HALF_CHARACTER };
}

/** How often a byte over 7F stands next to an ASCII letter. */
export function countLatinTouches(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++)
    if ((bytes[at] ?? 0) >= 0x80) count += Number(isLetter(bytes[at - 1])) + Number(isLetter(bytes[at + 1]));
  return count;
}

/** Whether some word is mostly Latin letters, three or more, with a byte over 7F among them. */
export function hasAccentedWord(bytes: Uint8Array): boolean {
  let letters = 0;
  let high = 0;
  for (let at = 0; at <= bytes.length; at++) {
    if ((bytes[at] ?? 0) >= 0x80) high++;
    else if (isLetter(bytes[at])) letters++;
    else if (high > 0 && letters >= 3 && letters > high) return true;
    else letters = high = 0;
  }
  return false;
}

/** Bytes in rising order are a test print of the character table. */
export function isCharacterTable(bytes: Uint8Array): boolean {
  let high = 0;
  let steps = 0;
  let last = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte < 0x80) continue;
    high++;
    if (byte === last + 1) steps++;
    last = byte;
  }
  return steps >= 5 && steps >= high * 0.75;
}
