// The size of an Aztec symbol (ISO/IEC 24778).
import { grouped } from '../../common/format.js';
import { type ByteSet, byteSet, CAPITALS, DIGITS, SMALL_LETTERS } from './bytes.js';
import { cheapestEncoding, type Offer } from './code-sets.js';
import { grid, type Measurement, tooMuchData } from './results.js';

/** The least share of codewords that go to error correction, in percent. Three more are always added. */
export const MIN_AZTEC_CORRECTION = 5;

export interface AztecShape {
  readonly format: 'compact' | 'full';
  readonly layers: number;
  /** The number of modules along each side. */
  readonly side: number;
}

const compact = (layers: number): AztecShape => ({ format: 'compact', layers, side: 11 + 4 * layers });

/** A full-range symbol also has a line of its reference grid every 16 modules from the centre. */
const full = (layers: number): AztecShape => ({
  format: 'full',
  layers,
  side: 15 + 4 * layers + 2 * Math.floor((2 * layers + 6) / 15),
});

const LARGEST = full(32);

/** The shapes in order of size. Under four layers, a full-range symbol holds less than a compact one as large. */
export const AZTEC_SHAPES: readonly AztecShape[] = [
  ...[1, 2, 3, 4].map(compact),
  ...Array.from({ length: 29 }, (_, index) => full(index + 4)),
];

function dataBits({ format, layers }: AztecShape, correction: number): number {
  const wordSize = layers <= 2 ? 6 : layers <= 8 ? 8 : layers <= 22 ? 10 : 12;
  const words = Math.floor((((format === 'compact' ? 88 : 112) + 16 * layers) * layers) / wordSize);
  return (words - Math.ceil((words * correction) / 100) - 3) * wordSize;
}

const isUpper = byteSet(' ', CAPITALS);
const isLower = byteSet(' ', SMALL_LETTERS);
const isMixed = byteSet(' @\\^_`|~\x7f', [1, 13], [27, 31]);
const isPunctuation = byteSet('\r[]{}', [0x21, 0x2f], [0x3a, 0x3f]);
const isNumeric = byteSet(' ,.', DIGITS);
const pairsWithSpace = byteSet('.,:');

/** Offers one code of the punctuation set, some of which stand for two characters. */
function punctuation(data: Uint8Array, at: number, offer: Offer, bits: number): void {
  const [byte, next] = [data[at], data[at + 1]];
  if (isPunctuation(byte)) offer(1, bits);
  if (byte === 0x0d ? next === 0x0a : next === 0x20 && pairsWithSpace(byte)) offer(2, bits);
}

const LONGEST_SHORT_RUN = 31;

/** The upper, lower and mixed sets can each shift to punctuation or to a short run of any bytes. */
const fiveBitSet = (has: ByteSet, shiftsToUpper = false) =>
  function encode(data: Uint8Array, at: number, offer: Offer): void {
    if (has(data[at])) offer(1, 5);
    else for (let count = 1; count <= LONGEST_SHORT_RUN; count++) offer(count, 10 + 8 * count);
    if (shiftsToUpper && isUpper(data[at])) offer(1, 10);
    punctuation(data, at, offer, 10);
  };

const anyByte = (_data: Uint8Array, _at: number, offer: Offer) => offer(1, 8);

/** A long run of bytes opens with 21 bits and returns to the set that it left, so each set has its own. */
const fewestBits = cheapestEncoding({
  upper: { latches: { lower: 5, mixed: 5, digit: 5, upperBytes: 21 }, encode: fiveBitSet(isUpper) },
  lower: { latches: { mixed: 5, digit: 5, lowerBytes: 21 }, encode: fiveBitSet(isLower, true) },
  mixed: { latches: { upper: 5, lower: 5, punctuation: 5, mixedBytes: 21 }, encode: fiveBitSet(isMixed) },
  punctuation: { latches: { upper: 5 }, encode: (data, at, offer) => punctuation(data, at, offer, 5) },
  digit: {
    latches: { upper: 4 },
    encode(data, at, offer) {
      if (isNumeric(data[at])) offer(1, 4);
      else if (isUpper(data[at])) offer(1, 9);
      punctuation(data, at, offer, 9);
    },
  },
  upperBytes: { latches: { upper: 0 }, encode: anyByte },
  lowerBytes: { latches: { lower: 0 }, encode: anyByte },
  mixedBytes: { latches: { mixed: 0 }, encode: anyByte },
});

/** The bits that break up a codeword of all zeros or all ones are not counted, so the size errs low. */
export function measureAztec(data: Uint8Array, module: number, correction: number): Measurement {
  const bits = fewestBits(data);
  const mostBits = dataBits(LARGEST, MIN_AZTEC_CORRECTION);
  if (bits > mostBits)
    return tooMuchData(`that is at least ${grouped(bits)} bits, and the largest has ${grouped(mostBits)}`);
  const { side } = AZTEC_SHAPES.find((shape) => dataBits(shape, correction) >= bits) ?? LARGEST;
  return grid(side, side, module);
}
