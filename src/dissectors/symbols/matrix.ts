// Whether data fits a 2D symbol, and how wide the symbol is. Printers choose their own encodings, so every
// figure is for the best one possible: what does not fit here fits on no printer.
import { grouped, plural } from '../../common/format.js';
import type { Action, MatrixSymbology } from '../spec/actions.js';
import type { Settings } from '../spec/settings.js';
import { isDigit } from './code128.js';
import { joinedBlocks } from './qr-blocks.js';
import { microQrBytes, microQrVersion, qrBytes, qrModules, qrVersion } from './qr.js';

/** What a symbol is made of. What it leaves out comes from the settings. */
export type SymbolRequest = Omit<Action<'symbol'>, 'type'> & { readonly symbology: MatrixSymbology };

export type SymbolFit =
  /** `modules` across, of `module` dots each. */
  | { readonly fits: true; readonly modules: number; readonly module: number }
  /** `limit` is a clause, such as "at level H it holds 1,273 bytes". */
  | { readonly fits: false; readonly limit: string };

const sized = (modules: number, module: number): SymbolFit => ({ fits: true, modules, module });
const overflows = (limit: string): SymbolFit => ({ fits: false, limit });

/** Adds up what a digit, other ASCII and any other byte each take. */
function weigh(data: Uint8Array, digit: number, ascii: number, other: number): number {
  const sum = data.reduce((total, byte) => total + (isDigit(byte) ? digit : byte < 0x80 ? ascii : other), 0);
  return Math.ceil(sum - 1e-6);
}

function qr({ data: sent, version: asked, ...order }: SymbolRequest, settings: Settings): SymbolFit {
  const data = (settings.qrBlocks ? joinedBlocks(sent) : undefined) ?? sent;
  const { level = settings.qrLevel, module = settings.qrModule } = order;
  if (settings.qrModel === 'micro') {
    // Micro QR has no level H, and printers fall back to a level that it has.
    const usable = level === 'H' ? 'L' : level;
    const version = microQrVersion(data, usable);
    return version
      ? sized(9 + version * 2, module)
      : overflows(`Micro QR at level ${usable} holds ${microQrBytes(usable)} bytes`);
  }
  const version = qrVersion(data, level);
  const largest = asked || 40;
  if (version && version <= largest) return sized(qrModules(asked || version), module);
  const which = asked ? `version ${asked}` : 'the largest';
  return overflows(`${which} holds ${plural(qrBytes(largest, level), 'byte')} at level ${level}`);
}

const PDF417_MOST = { codewords: 928, rows: 90, columns: 30 };

function pdf417({ data, module }: SymbolRequest, settings: Settings): SymbolFit {
  const { pdf417Columns: columns, pdf417Rows: rows, pdf417Level: level } = settings;
  const needed = 1 + weigh(data, 15 / 44, 1 / 2, 5 / 6) + 2 ** ((level ?? 0) + 1);
  const mostRows = rows || PDF417_MOST.rows;
  const room = Math.min(PDF417_MOST.codewords, (columns || PDF417_MOST.columns) * mostRows);
  if (needed > room) {
    const which = room < PDF417_MOST.codewords ? 'the chosen rows and columns hold' : 'the largest holds';
    return overflows(
      `with error correction that is at least ${grouped(needed)} codewords, and ${which} ${room}`,
    );
  }
  const across = (columns || Math.ceil(needed / mostRows)) + (settings.pdf417Truncated ? 2 : 4);
  return sized(across * 17 + 1, module ?? settings.pdf417Module);
}

type DataMatrixSize = readonly [rows: number, columns: number, codewords: number];

const SQUARES = Object.entries({
  ...{ 10: 3, 12: 5, 14: 8, 16: 12, 18: 18, 20: 22, 22: 30, 24: 36, 26: 44, 32: 62, 36: 86, 40: 114 },
  ...{ 44: 144, 48: 174, 52: 204, 64: 280, 72: 368, 80: 456, 88: 576, 96: 696, 104: 816, 120: 1050 },
  ...{ 132: 1304, 144: 1558 },
});
const RECTANGLES: readonly DataMatrixSize[] = [
  [8, 18, 5],
  [8, 32, 10],
  [12, 26, 16],
  [12, 36, 22],
  [16, 36, 32],
  [16, 48, 49],
];

function dataMatrix({ data, module }: SymbolRequest, settings: Settings): SymbolFit {
  const { dataMatrixRows, dataMatrixColumns, dataMatrixRectangle } = settings;
  const shapes = dataMatrixRectangle
    ? RECTANGLES
    : SQUARES.map(([side, room]): DataMatrixSize => [+side, +side, room]);
  const allowed = shapes.filter(
    ([rows, columns]) => (dataMatrixRows || rows) === rows && (dataMatrixColumns || columns) === columns,
  );
  const needed = weigh(data, 1 / 2, 2 / 3, 1);
  const size = allowed.find(([, , room]) => room >= needed);
  if (size) return sized(size[1], module ?? settings.dataMatrixModule);
  const [rows, columns, room] = allowed.at(-1) ?? [0, 0, 0];
  return overflows(
    `that is at least ${grouped(needed)} codewords, and ${rows} x ${columns} modules hold ${grouped(room)}`,
  );
}

const AZTEC_MOST_BITS = 19968;

function aztec({ data }: SymbolRequest, settings: Settings): SymbolFit {
  const bits = weigh(data, 4, 5, 8);
  // The finder pattern and mode message take 11 x 11 modules at the least.
  if (bits <= AZTEC_MOST_BITS) return sized(Math.ceil(Math.sqrt(bits + 121)), settings.aztecModule);
  return overflows(`that is at least ${grouped(bits)} bits, and the largest has ${grouped(AZTEC_MOST_BITS)}`);
}

function maxiCode({ data }: SymbolRequest, { maxiCodeMode }: Settings): SymbolFit | undefined {
  // Modes 2 and 3 pack an address header more tightly than any rate here.
  if (maxiCodeMode < 4) return undefined;
  const room = maxiCodeMode === 5 ? 77 : 93;
  return weigh(data, 2 / 3, 1, 1) > room
    ? overflows(`mode ${maxiCodeMode} holds ${room} characters`)
    : undefined;
}

const FITTERS: Partial<Record<MatrixSymbology, typeof maxiCode>> = {
  QR: qr,
  PDF417: pdf417,
  DataMatrix: dataMatrix,
  Aztec: aztec,
  MaxiCode: maxiCode,
};

/** Nothing where too little is known to tell. */
export const symbolFitOf = (order: SymbolRequest, settings: Settings): SymbolFit | undefined =>
  FITTERS[order.symbology]?.(order, settings);
