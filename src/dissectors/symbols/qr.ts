// The size of a QR or Micro QR symbol (ISO/IEC 18004).
import { isDigit } from '../../common/bytes.js';
import { plural } from '../../common/format.js';
import type { ErrorLevel, Settings } from '../spec/settings.js';
import { byteSet, CAPITALS, DIGITS } from './bytes.js';
import type { SymbolRequest } from './matrix.js';
import { grid, type Measurement, tooMuchData } from './results.js';

/** The data codewords of versions 1 to 40. */
const CODEWORDS: Record<ErrorLevel, readonly number[]> = {
  L: [
    19, 34, 55, 80, 108, 136, 156, 194, 232, 274, 324, 370, 428, 461, 523, 589, 647, 721, 795, 861, 932, 1006,
    1094, 1174, 1276, 1370, 1468, 1531, 1631, 1735, 1843, 1955, 2071, 2191, 2306, 2434, 2566, 2702, 2812,
    2956,
  ],
  M: [
    16, 28, 44, 64, 86, 108, 124, 154, 182, 216, 254, 290, 334, 365, 415, 453, 507, 563, 627, 669, 714, 782,
    860, 914, 1000, 1062, 1128, 1193, 1267, 1373, 1455, 1541, 1631, 1725, 1812, 1914, 1992, 2102, 2216, 2334,
  ],
  Q: [
    13, 22, 34, 48, 62, 76, 88, 110, 132, 154, 180, 206, 244, 261, 295, 325, 367, 397, 445, 485, 512, 568,
    614, 664, 718, 754, 808, 871, 911, 985, 1033, 1115, 1171, 1231, 1286, 1354, 1426, 1502, 1582, 1666,
  ],
  H: [
    9, 16, 26, 36, 46, 60, 66, 86, 100, 122, 140, 158, 180, 197, 223, 253, 283, 313, 341, 385, 406, 442, 464,
    514, 538, 596, 628, 661, 701, 745, 793, 845, 901, 961, 986, 1054, 1096, 1142, 1222, 1276,
  ],
};

/** The data bits of Micro QR versions M1 to M4, or 0 where the version lacks the level. */
const MICRO_BITS: Record<ErrorLevel, readonly number[]> = {
  L: [20, 40, 84, 128],
  M: [0, 32, 68, 112],
  Q: [0, 0, 0, 80],
  H: [0, 0, 0, 0],
};

/** A cost that stands for a mode that cannot be used. It is a small integer, which keeps the sums fast. */
const NEVER = 1 << 24;

/** The bits that open a run in each mode. */
type Headers = readonly [numeric: number, alphanumeric: number, bytes: number, kanji: number];

const VERSION_GROUPS: readonly { first: number; last: number; headers: Headers }[] = [
  { first: 1, last: 9, headers: [14, 13, 12, 12] },
  { first: 10, last: 26, headers: [16, 15, 20, 14] },
  { first: 27, last: 40, headers: [18, 17, 20, 16] },
];
const MICRO_HEADERS: readonly Headers[] = [
  [3, NEVER, NEVER, NEVER],
  [5, 4, NEVER, NEVER],
  [7, 6, 6, 5],
  [9, 8, 8, 7],
];

export const isQrAlphanumeric = byteSet(DIGITS, CAPITALS, ' $%*+-./:');

/** Whether two bytes are a Shift JIS character that Kanji mode takes. */
function isKanji(lead: number, trail: number): boolean {
  if (lead < 0x81 || trail < 0x40 || trail > 0xfc || trail === 0x7f) return false;
  return lead <= 0x9f || (lead >= 0xe0 && (lead << 8) + trail <= 0xebbf);
}

/** The fewest bits, with the best mix of modes. It counts in sixths of a bit, in which every rate is whole. */
function fewestBits(data: Uint8Array, headers: Headers): number {
  let numeric = NEVER;
  let alphanumeric = NEVER;
  let bytes = NEVER;
  let kanji = NEVER;
  let halfKanji = NEVER;
  let best = 0;
  let previous = 0;
  for (let at = 0; at < data.length; at++) {
    const byte = data[at] ?? 0;
    numeric = isDigit(byte) ? Math.min(numeric, (best + headers[0]) * 6) + 20 : NEVER;
    alphanumeric = isQrAlphanumeric(byte) ? Math.min(alphanumeric, (best + headers[1]) * 6) + 33 : NEVER;
    bytes = Math.min(bytes, (best + headers[2]) * 6) + 48;
    const completed = isKanji(previous, byte) ? halfKanji + 78 : NEVER;
    halfKanji = Math.min(kanji, (best + headers[3]) * 6);
    kanji = completed;
    best = ((Math.min(numeric, alphanumeric, bytes, kanji) + 5) / 6) | 0;
    previous = byte;
  }
  return best;
}

/** The smallest version from `lowest` to `highest` that holds the data, if any does. */
function smallestVersion(data: Uint8Array, level: ErrorLevel, lowest: number, highest: number) {
  const codewords = CODEWORDS[level];
  for (const { first, last, headers } of VERSION_GROUPS) {
    if (last < lowest || first > highest) continue;
    const bits = fewestBits(data, headers);
    for (let version = Math.max(first, lowest); version <= Math.min(last, highest); version++)
      if ((codewords[version - 1] ?? 0) * 8 >= bits) return version;
  }
  return undefined;
}

/** How many bytes of any value a version holds. */
export const qrBytes = (version: number, level: ErrorLevel): number =>
  (CODEWORDS[level][version - 1] ?? 0) - (version < 10 ? 2 : 3);

export const qrModules = (version: number): number => 17 + version * 4;

/** The error correction level in use. Micro QR has no level H, and printers fall back to L. */
export function qrLevelOf(request: SymbolRequest, settings: Settings): ErrorLevel {
  const level = request.level ?? settings.qrLevel;
  return level === 'H' && settings.qrModel === 'micro' ? 'L' : level;
}

function measureMicroQr(data: Uint8Array, level: ErrorLevel, module: number): Measurement {
  const room = MICRO_BITS[level];
  const index = MICRO_HEADERS.findIndex((headers, at) => fewestBits(data, headers) <= (room[at] ?? 0));
  if (index < 0) return tooMuchData(`Micro QR at level ${level} holds ${(room[3] ?? 0) / 8 - 1} bytes`);
  return grid(11 + 2 * index, 11 + 2 * index, module);
}

/** Model 1 is measured as model 2. */
export function measureQr(
  data: Uint8Array,
  request: SymbolRequest,
  module: number,
  settings: Settings,
): Measurement {
  const level = qrLevelOf(request, settings);
  if (settings.qrModel === 'micro') return measureMicroQr(data, level, module);
  const { version: asked = 0 } = request;
  const version = smallestVersion(data, level, asked || 1, asked || 40);
  if (version) return grid(qrModules(version), qrModules(version), module);
  const which = asked ? `version ${asked}` : 'the largest';
  return tooMuchData(`${which} holds ${plural(qrBytes(asked || 40, level), 'byte')} at level ${level}`);
}
