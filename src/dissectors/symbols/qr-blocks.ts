// QR data in HP's manual mode: blocks with commas between them, each led by a letter for its encoding.
import { isDigit } from '../../common/bytes.js';
import { byteSet, DIGITS, endOfRun, textOf } from './bytes.js';
import { isQrAlphanumeric } from './qr.js';

const MAX_BLOCKS = 200;
const COMMA = 0x2c;
const TYPES = { numeric: 0x4e, alphanumeric: 0x41, kanji: 0x4b, binary: 0x42 };
/** A binary block has its letter and four digits of length before its content. */
const BINARY_HEADER = 5;

const isHexDigit = byteSet(DIGITS, 'abcdefABCDEF');
const isKanjiLead = byteSet([0x81, 0x9f], [0xe0, 0xeb]);
const isKanjiTrail = byteSet([0x40, 0xfc]);

const endsBlock = (data: Uint8Array, at: number) => at === data.length || data[at] === COMMA;

function endOfBinaryBlock(data: Uint8Array, start: number): number | undefined {
  const from = start + BINARY_HEADER;
  if (endOfRun(data, isHexDigit, start + 1) < from) return undefined;
  const count = textOf(data, start + 1, from);
  // The manual's only example counts 8 bytes, which could be decimal or hex.
  const lengths = endOfRun(data, isDigit, start + 1) < from ? [] : [Number(count)];
  return [...lengths, parseInt(count, 16)].map((length) => from + length).find((end) => endsBlock(data, end));
}

function endOfTextBlock(data: Uint8Array, start: number): number | undefined {
  let end = start + 1;
  if (data[start] === TYPES.numeric) end = endOfRun(data, isDigit, end);
  else if (data[start] === TYPES.alphanumeric) end = endOfRun(data, isQrAlphanumeric, end);
  else if (data[start] === TYPES.kanji)
    while (isKanjiLead(data[end]) && isKanjiTrail(data[end + 1])) end += 2;
  return end > start + 1 && endsBlock(data, end) ? end : undefined;
}

/** What a scanner reads from the symbol, or nothing where the data is not in such blocks. */
export function joinedBlocks(data: Uint8Array): Uint8Array | undefined {
  const content = new Uint8Array(data.length);
  let [start, length] = [0, 0];
  for (let count = 0; count < MAX_BLOCKS; count++) {
    const isBinary = data[start] === TYPES.binary;
    const end = isBinary ? endOfBinaryBlock(data, start) : endOfTextBlock(data, start);
    if (end === undefined) return undefined;
    for (let at = start + (isBinary ? BINARY_HEADER : 1); at < end; at++) content[length++] = data[at] ?? 0;
    start = end + 1;
    if (start >= data.length) return content.subarray(0, length);
  }
  return undefined;
}
