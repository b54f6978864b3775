// Builds the results of measuring a barcode or 2D symbol.
import { nameOfByte } from './bytes.js';
import type { BadSymbolData, SymbolSize } from './measure.js';

export type Measurement = SymbolSize | BadSymbolData;

export const sized = (width: number, height: number, module: number, text?: string): SymbolSize => ({
  isEncodable: true,
  width,
  height,
  module,
  text,
});

/** The size of a symbol that is made of square modules. */
export const grid = (columns: number, rows: number, module: number): SymbolSize =>
  sized(columns * module, rows * module, module);

export const tooMuchData = (problem: string): BadSymbolData => ({
  isEncodable: false,
  reason: 'capacity',
  problem,
});

export const badContent = (problem: string): BadSymbolData => ({
  isEncodable: false,
  reason: 'content',
  problem,
});

export const badByte = (byte: number | undefined): BadSymbolData =>
  badContent(`it cannot encode ${nameOfByte(byte)}`);

export const NO_DATA = badContent('there is no data to encode');
