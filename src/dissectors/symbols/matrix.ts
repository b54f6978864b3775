// A request to print a 2D symbol, and what it means under the printer's settings.
import type { Action, MatrixSymbology } from '../spec/actions.js';
import type { Settings } from '../spec/settings.js';
import { joinedBlocks } from './qr-blocks.js';

/** What a symbol is made of. What it leaves out comes from the settings. */
export type SymbolRequest = Omit<Action<'symbol'>, 'type'> & { readonly symbology: MatrixSymbology };

/** The bytes that the symbol encodes, or nothing where HP's manual QR mode refuses the data. */
export const contentOf = ({ symbology, data }: SymbolRequest, settings: Settings): Uint8Array | undefined =>
  symbology === 'QR' && settings.qrBlocks ? joinedBlocks(data) : data;

/** The module size in dots: the request's own, or else the setting. A size of 0 counts as not given. */
export const moduleOf = ({ module = 0 }: SymbolRequest, setting: number): number => module || setting || 1;
