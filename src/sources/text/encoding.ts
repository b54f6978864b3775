/** Detects the encoding of text, as editors and Windows tools save it. */

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** Tab, line ends, form feed and DOS's end-of-file mark are the only control codes in a log. */
const isTextCode = (code: number) => code >= 0x20 || (code >= 0x09 && code <= 0x0d) || code === 0x1a;

/** Detects UTF-16 by its byte-order mark, or by the zero bytes in its first two characters. */
export function encodingOf([a, b, c, d]: Uint8Array): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return 'utf-8';
}

/** How many bytes come before the first control code that text does not have. */
export function textLength(head: Buffer): number {
  const encoding = encodingOf(head);
  const size = encoding === 'utf-8' ? 1 : 2;
  for (let at = 0; at + size <= head.length; at += size) {
    if (!isTextCode(encoding === 'utf-16be' ? head.readUInt16BE(at) : head.readUIntLE(at, size))) return at;
  }
  return head.length;
}
