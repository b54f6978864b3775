import CodepageEncoder from '@point-of-sale/codepage-encoder';
import iconv from 'iconv-lite';

/** The printer pages, and the standard ones that iconv-lite spells differently or lacks. */
const PRINTER_PAGES: Readonly<Record<string, string>> = {
  Katakana: 'epson/katakana',
  'Star Normal': 'star/standard',
  'Star Katakana': 'star/katakana',
  'KZ-1048': 'rk1048',
  'TCVN-3': 'tcvn3',
  'TCVN-3 capitals': 'tcvn3capitals',
  Khmer: 'khmer',
  Latvian: 'latvian',
  CP928: 'iso8859-7',
};

/** Encodings in which a character may take several bytes. */
const MULTI_BYTE = new Set(['UTF-8', 'GBK', 'GB18030', 'Big5', 'Shift JIS', 'EUC-KR']);

export const isMultiByte = (encoding: string): boolean => MULTI_BYTE.has(encoding);

export const UNKNOWN_CHARACTER = '\ufffd';

const HIGH_BYTES = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
const tables = new Map<string, readonly string[] | undefined>();

function loadTable(page: string): string[] | undefined {
  const plain = page.toLowerCase().replace(/^(windows|thai)-/, '$1');
  if (iconv.encodingExists(page) && !(page in PRINTER_PAGES)) return iconv.decode(HIGH_BYTES, page).split('');
  const name = CodepageEncoder.getEncodings().find((known) => known === (PRINTER_PAGES[page] ?? plain));
  if (!name) return undefined;
  const points = CodepageEncoder.getCodepoints(name, true);
  return Array.from(HIGH_BYTES, (byte) => String.fromCodePoint(points[byte] || 0xfffd));
}

/** The characters for bytes 80 to FF of a single-byte page, or nothing where no table is known. */
export function highHalfOf(page: string): readonly string[] | undefined {
  if (!tables.has(page)) tables.set(page, isMultiByte(page) ? undefined : loadTable(page));
  return tables.get(page);
}

export const isKnownEncoding = (name: string): boolean => isMultiByte(name) || highHalfOf(name) !== undefined;

export const decodeMultiByte = (bytes: Uint8Array, encoding: string): string =>
  iconv.decode(bytes, encoding === 'GBK' ? 'GB18030' : encoding, { stripBOM: false });
