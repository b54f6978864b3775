// Tests and conversions for a symbol's data that are cheap enough to run on every symbol.
import { hexByte } from '../../common/format.js';

/** Stands for the FNC1 function among the bytes of a symbol's data. */
export const FNC1 = 256;

export const DIGITS = '0123456789';
export const CAPITALS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
export const SMALL_LETTERS = CAPITALS.toLowerCase();

export type ByteSet = (byte: number | undefined) => boolean;

/** Makes a test for the given characters and ranges of bytes. */
export function byteSet(...members: (string | readonly [first: number, last: number])[]): ByteSet {
  const table = new Uint8Array(256);
  for (const member of members) {
    if (typeof member !== 'string') table.fill(1, member[0], member[1] + 1);
    else for (const character of member) table[character.charCodeAt(0)] = 1;
  }
  return (byte) => byte !== undefined && table[byte] === 1;
}

/** Where the run of bytes from `set` that starts at `from` ends. */
export function endOfRun(data: ArrayLike<number>, set: ByteSet, from = 0): number {
  let end = from;
  while (end < data.length && set(data[end])) end++;
  return end;
}

/** A call can take only so many arguments. */
const MAX_AT_ONCE = 4096;

/** Makes one string of the character codes from `from` up to `to`, with no string for each of them. */
export function textOf(codes: ArrayLike<number>, from = 0, to = codes.length): string {
  let text = '';
  for (let start = from; start < to; start += MAX_AT_ONCE) {
    const part = new Array<number>(Math.min(MAX_AT_ONCE, to - start));
    for (let at = 0; at < part.length; at++) part[at] = codes[start + at] ?? 0;
    text += String.fromCharCode(...part);
  }
  return text;
}

/** Names a byte in a way that is safe to print. */
export const nameOfByte = (byte = 0): string =>
  byte > 0x20 && byte < 0x7f ? `"${String.fromCharCode(byte)}"` : `byte ${hexByte(byte)}`;
