// Reads zlib data, for the folders that may use no Node API.
import { Unzlib } from 'fflate/browser';
import { concatenated } from './bytes.js';

/** A byte of zlib data may stand for a thousand, so it is unpacked a little at a time. */
const PIECE = 256;

export const isZlib = ([method = 0, flags = 0]: Uint8Array): boolean =>
  (method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0;

/** At most `size` bytes. */
export function inflate(data: Uint8Array, size: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new Unzlib((part) => {
    parts.push(part);
    length += part.length;
  });
  try {
    for (let at = 0; at < data.length && length < size; at += PIECE)
      stream.push(data.subarray(at, at + PIECE), at + PIECE >= data.length);
  } catch {
    // Data that is damaged or cut short gives what came before the damage.
  }
  return concatenated(...parts).subarray(0, size);
}
