/** Reads one line of hex, in any of the notations that people use. */
import { quote } from '../../common/format.js';
import { closingQuote, unescape } from './escapes.js';
import { lineError } from './format.js';
import { plainBytes, readRow } from './hex-row.js';

export interface HexLine {
  /** The bytes of the words that could be read. */
  bytes: Buffer;
  words: number;
  /** Words that are hex beyond doubt, such as 0x1B or \x1b. */
  marked: number;
  /** Bare words of exactly two digits. */
  pairs: number;
  faults: number;
  firstFault?: { word: string; column: number };
  hasTextColumn?: boolean;
}

const SEPARATOR = /[\s,;:{}[\]()'"`+\-\u2013\u2018-\u201d]/y;
const ENDS = String.raw`(?![^\s,;:{}[\]()'"\`+\-\u2013\u2018-\u201d<\\#/$%])`;
const MARKED = new RegExp(
  String.raw`(?:(?:0x|&h)([\da-f]{1,2})(?=0x)|(?:0x|&h)([\da-f]+)${ENDS}|(?:\\x|\\u00|[$%])([\da-f]{2})${ENDS}|<(?:0x)?([\da-f]{2})h?>|0?([\da-f]{2})h${ENDS})`,
  'iy',
);
const BARE = new RegExp(String.raw`[\da-f]+${ENDS}`, 'iy');
const WORD = /.[^\s,;]*/sy;
const CAST = /\(byte\)|\\$/y;
/** The start of a quoted string that has a hex escape in it. */
const STRING = /b?(?=(["'])[^"']{0,256}?\\(?:x|u00|0))/y;
const BAD_ESCAPE = /\\x(?![\da-f]{2})|[^ -~]/i;
const NOT_AN_ESCAPE = /(?<=[\s,]|\\x..)(?:[^\s,\\]|\\(?!x[\da-f]{2}))/i;
const LONGEST_ROW = 400;
/**
 * Scanning stops after this many faults. Each may cost a search of the line, which is plainly not hex by
 * then.
 */
const MAX_FAULTS = 100;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function scanWords(text: string, from: number): HexLine {
  const line: Omit<HexLine, 'bytes'> = { words: 0, marked: 0, pairs: 0, faults: 0 };
  const bytes = Buffer.allocUnsafe(text.length);
  let size = 0;
  let at = from;
  const fault = (word: string, index: number) => {
    line.faults++;
    line.firstFault ??= { word, column: index + 1 };
  };

  while (at < text.length && line.faults < MAX_FAULTS) {
    const string = matchAt(STRING, text, at);
    const open = at + (string?.[0].length ?? 0);
    const close = string ? closingQuote(text, open) : -1;
    if (close > 0) {
      const inside = text.slice(open + 1, close);
      const bad = inside.search(BAD_ESCAPE);
      if (bad >= 0) fault(inside.slice(bad, bad + 4), open + 1 + bad);
      // Some people put spaces between the escapes and do not mean them as bytes.
      const onlyEscapes = /^\\x..[\s,]+\\x..[\s,]/.test(inside) && !NOT_AN_ESCAPE.test(inside);
      size += (onlyEscapes ? scanWords(inside, 0).bytes : unescape(inside)).copy(bytes, size);
      line.words++;
      line.marked++;
      at = close + 1;
      continue;
    }
    const skipped = matchAt(CAST, text, at)?.[0].length ?? (matchAt(SEPARATOR, text, at) ? 1 : 0);
    if (skipped > 0) {
      at += skipped;
      continue;
    }
    if (text[at] === '#' || text.startsWith('//', at)) break;
    const commentEnd = text.startsWith('/*', at) ? text.indexOf('*/', at + 2) : -1;
    if (commentEnd >= 0) {
      at = commentEnd + 2;
      continue;
    }

    const marked = matchAt(MARKED, text, at);
    const match = marked ?? matchAt(BARE, text, at);
    const digits = marked ? marked.slice(1).join('').padStart(2, '0') : match?.[0];
    const word = match?.[0] ?? matchAt(WORD, text, at)?.[0] ?? ' ';
    line.words++;
    if (digits === undefined) {
      const validLength = /^(?:[\da-f]{2}){4,}/i.exec(word)?.[0].length ?? 0;
      fault(word.slice(validLength), at + validLength);
    } else if (digits.length % 2) fault(word, at);
    else {
      size += bytes.write(digits, size, 'hex');
      if (marked) line.marked++;
      else if (digits.length === 2) line.pairs++;
    }
    at += word.length;
  }
  return { ...line, bytes: bytes.subarray(0, size) };
}

/** Reads `text` from index `from`. It never throws: what is not hex is counted in `faults`. */
export function scanHex(text: string, from = 0): HexLine {
  const rest = text.slice(from).trimStart();
  const plain = plainBytes(rest);
  if (plain) {
    const pairs = rest.length === plain.length * 3 - 1 ? plain.length : 0;
    return { bytes: plain, words: pairs || Math.min(plain.length, 1), marked: 0, pairs, faults: 0 };
  }
  const line = scanWords(text, from);
  if (rest.length > LONGEST_ROW) return line;
  const { bytes, trailing } = readRow(rest);
  if (trailing !== '' || (line.faults === 0 && bytes.length === line.bytes.length)) return line;
  return { bytes, words: bytes.length, marked: 0, pairs: bytes.length, faults: 0, hasTextColumn: true };
}

export function notHex(word: string, line: number, column: number): Error {
  if (word === '*')
    return lineError(line, column, 'a * stands for rows that are not shown. Dump again with -v.');
  const fault = /^(0x)?[\da-f]+$/i.test(word) ? 'has an odd number of hex digits' : 'is not hex';
  return lineError(
    line,
    column,
    `${quote(word, 20)} ${fault}. Correct it, or pass --format raw if the printer was sent this very text.`,
  );
}
