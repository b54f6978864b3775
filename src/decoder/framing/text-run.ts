// Where a run of text ends.
import type { Settings } from '../../dissectors/spec/settings.js';
import { isMultiByte } from '../../dissectors/text/code-pages.js';
import { characterLength, encodingOf } from '../../dissectors/text/decode.js';
import type { ByteWindow } from '../byte-window.js';
import { FIRST_PRINTABLE } from './trial-parse.js';

/** The length of a run without the part of a character that it may end in. */
export function wholeCharacters(run: Uint8Array, settings: Settings): number {
  const encoding = encodingOf(settings);
  let end = 0;
  for (let next; (next = end + characterLength(run, end, encoding)) < run.length;) end = next;
  return isMultiByte(encoding) ? end : run.length;
}

/** Twice the length of the run of printable bytes at `start`, plus one if any is over 7F. */
export function textRun({ bytes, words }: ByteWindow, start: number, stop: number): number {
  let at = start;
  let bits = 0;
  for (; at <= stop - 4; at += 4) {
    const word = words.getInt32(at, true);
    // Subtracting a space from each byte turns on the top bit of the first that is less.
    const controls = ((word - 0x20202020) | 0) & ~word & 0x80808080;
    if (controls !== 0) {
      const before = ~controls & ((controls - 1) | 0);
      at += (32 - Math.clz32(before)) >> 3;
      return (at - start) * 2 + ((bits | (word & before)) & 0x80808080 ? 1 : 0);
    }
    bits |= word;
  }
  for (let byte; at < stop && (byte = bytes[at] ?? 0) >= FIRST_PRINTABLE; at++) bits |= byte;
  return (at - start) * 2 + (bits & 0x80808080 ? 1 : 0);
}
