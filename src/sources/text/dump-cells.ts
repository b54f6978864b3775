/** The ways in which a dump writes the bytes of a row. */
import { unescape } from './escapes.js';
import { rowBytes } from './hex-row.js';

export interface CellFormat {
  read: (text: string) => Buffer | undefined;
  /** The last word of the dump may be filled out with zeros. */
  padsLastWord?: boolean;
  /** Spaces at the end of a row are data, and get trimmed. */
  showsCharacters?: boolean;
}

function numbers(cell: RegExp, radix: number, size: number): CellFormat {
  const read = (text: string) => {
    const cells = text
      .replace(/ {2}>.*<$/, '')
      .trim()
      .split(/\s+/);
    if (!cells.every((word) => cell.test(word))) return undefined;
    const bytes = Buffer.alloc(cells.length * size);
    cells.forEach((word, index) => bytes.writeUIntLE(parseInt(word, radix), index * size, size));
    return bytes;
  };
  return { read, padsLastWord: size > 1 };
}

/** `od -c` and `hexdump -c` give each byte four columns. */
function characters(text: string): Buffer | undefined {
  const cells = (text.match(/.{1,4}/g) ?? []).map((cell) => cell.trim() || ' ');
  if (!cells.every((cell) => /^([ -~]|\\[0abtnvfr]|[0-3][0-7]{2})$/.test(cell))) return undefined;
  const escapedByte = (cell: string) => unescape(cell.length === 3 ? `\\${cell}` : cell);
  return Buffer.concat(cells.map((cell) => (cell.length === 1 ? Buffer.from(cell) : escapedByte(cell))));
}

export const HEX_BYTES: CellFormat = { read: rowBytes };

/** od and plain hexdump show words as the machine holds them, which is little-endian. xxd keeps the order. */
const OD_FORMATS: CellFormat[] = [
  numbers(/^[\da-f]{4}$/i, 16, 2),
  numbers(/^[\da-f]{8}$/i, 16, 4),
  numbers(/^[01][0-7]{5}$/, 8, 2),
  numbers(/^[0-3][0-7]{2}$/, 8, 1),
  { read: characters, showsCharacters: true },
];

/** Works out the format from a dump's first row. `offset` includes its colon, if it has one. */
export function cellFormatOf(offset: string, cells: string): CellFormat | undefined {
  const likeOd = /^\w{6,7}$/.test(offset) && !/^ [\da-f]{2}( |$)/i.test(cells);
  const cellFormats = likeOd ? [...OD_FORMATS, ...(offset.length === 6 ? [HEX_BYTES] : [])] : [HEX_BYTES];
  return cellFormats.find((cellFormat) => cellFormat.read(cells)?.length);
}
