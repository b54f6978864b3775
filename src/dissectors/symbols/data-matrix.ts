// The size of a DataMatrix symbol (ISO/IEC 16022, ECC 200).
import { grouped } from '../../common/format.js';
import type { Settings } from '../spec/settings.js';
import { FNC1, textOf } from './bytes.js';
import { cheapestPlan } from './data-matrix-encodation.js';
import { grid, type Measurement, tooMuchData } from './results.js';

type DataMatrixShape = readonly [rows: number, columns: number, codewords: number];

const SQUARES = Object.entries({
  ...{ 10: 3, 12: 5, 14: 8, 16: 12, 18: 18, 20: 22, 22: 30, 24: 36, 26: 44, 32: 62, 36: 86, 40: 114 },
  ...{ 44: 144, 48: 174, 52: 204, 64: 280, 72: 368, 80: 456, 88: 576, 96: 696, 104: 816, 120: 1050 },
  ...{ 132: 1304, 144: 1558 },
}).map(([side, codewords]): DataMatrixShape => [Number(side), Number(side), codewords]);

const RECTANGLES: readonly DataMatrixShape[] = [
  [8, 18, 5],
  [8, 32, 10],
  [12, 26, 16],
  [12, 36, 22],
  [16, 36, 32],
  [16, 48, 49],
];

/** How many data codewords a symbol of this size holds. */
export const dataMatrixCapacity = (rows: number, columns: number): number =>
  [...SQUARES, ...RECTANGLES].find((shape) => shape[0] === rows && shape[1] === columns)?.[2] ?? 0;

const ESC = 0x1b;

/** Printers take `ESC 1` for FNC1 and `ESC ESC` for ESC. */
function unescaped(data: Uint8Array): number[] {
  const characters: number[] = [];
  for (let at = 0; at < data.length; at++) {
    const escaped = data[at] === ESC ? data[at + 1] : undefined;
    characters.push(escaped === 0x31 ? FNC1 : (data[at] ?? 0));
    if (escaped === 0x31 || escaped === ESC) at++;
  }
  return characters;
}

/** One codeword stands for both the header and the trailer of an ISO/IEC 15434 message in these formats. */
const MACROS = new Map([
  ['[)>\x1e05\x1d', 236],
  ['[)>\x1e06\x1d', 237],
]);
const MACRO_TRAILER = '\x1e\x04';

/** The codewords that open the symbol, and the characters to encode after them. */
export function dataMatrixMessage(data: Uint8Array): { opening: number[]; characters: number[] } {
  const characters = unescaped(data);
  const macro = MACROS.get(textOf(characters.slice(0, 7)));
  if (!macro || textOf(characters.slice(-2)) !== MACRO_TRAILER) return { opening: [], characters };
  return { opening: [macro], characters: characters.slice(7, -2) };
}

export function measureDataMatrix(data: Uint8Array, module: number, settings: Settings): Measurement {
  const { dataMatrixRows, dataMatrixColumns, dataMatrixRectangle } = settings;
  const allowed = (dataMatrixRectangle ? RECTANGLES : SQUARES).filter(
    ([rows, columns]) => (dataMatrixRows || rows) === rows && (dataMatrixColumns || columns) === columns,
  );
  const { opening, characters } = dataMatrixMessage(data);
  const needed = opening.length + cheapestPlan(characters).codewords;
  const [rows, columns, room] = allowed.find((shape) => shape[2] >= needed) ?? allowed.at(-1) ?? [0, 0, 0];
  if (room >= needed) return grid(columns, rows, module);
  return tooMuchData(
    `that is at least ${grouped(needed)} codewords, and ${rows} x ${columns} modules hold ${grouped(room)}`,
  );
}
