// bwip-js, loaded on first use. It is required rather than imported because the layout cannot wait.
import { createRequire } from 'node:module';
import type * as Bwip from 'bwip-js/node';
import type { Bitmap } from '../../dissectors/spec/actions.js';
import { FNC1 } from '../../dissectors/symbols/bytes.js';
import { bitmapOf } from '../bitmap.js';

export type Options = Readonly<Record<string, string | number | boolean | undefined>>;

interface Encoded {
  /** The widths in modules of a bar, a space, a bar and so on. */
  readonly sbs?: readonly number[];
  /** The modules row by row, with a tall row given once. For MaxiCode it lists the black hexagons. */
  readonly pixs?: readonly number[];
  readonly pixx?: number;
  readonly pixy?: number;
}

const MAX_CACHED = 64;
/** A large symbol takes a second, and a till prints the same one again and again. */
const cache = new Map<string, Encoded | undefined>();
let bwip: typeof Bwip | undefined;

/** Gives nothing where bwip-js refuses the text. Each character of `text` is one byte. */
export function encode(bcid: string, text: string, options: Options = {}): Encoded | undefined {
  const key = JSON.stringify([bcid, text, options]);
  if (cache.has(key)) return cache.get(key);
  bwip ??= createRequire(import.meta.url)('bwip-js') as typeof Bwip;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  let encoded: Encoded | undefined;
  try {
    [encoded] = bwip.raw({ ...Object.fromEntries(given), bcid, text, binarytext: true });
  } catch {
    // Throwing is the only way in which bwip-js refuses data.
  }
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, encoded);
  return encoded;
}

/** Makes a bitmap with a dot for each module. `heightOf` gives the height of each row in modules. */
export function modulesOf(
  bcid: string,
  text: string,
  options: Options = {},
  heightOf: (row: number) => number = () => 1,
): Bitmap | undefined {
  const { pixs, pixx } = encode(bcid, text, options) ?? {};
  if (!pixs || !pixx) return undefined;
  const rows = Array.from({ length: pixs.length / pixx }, (_, row) =>
    Array<number>(heightOf(row)).fill(row),
  ).flat();
  return bitmapOf(pixx, rows.length, (x, y) => pixs[(rows[y] ?? 0) * pixx + x] === 1);
}

/** Writes a byte or symbol value in the way that the `parse` and `raw` options read it. */
export const byNumber = (value: number): string => `^${String(value).padStart(3, '0')}`;

const CARET = 0x5e;

/** Writes bytes and FNC1 in the way that the `parsefnc` option reads them. */
export const withFunctions = (characters: ArrayLike<number>): string =>
  Array.from(characters, (code) =>
    code === FNC1 ? '^FNC1' : code === CARET ? '^^' : String.fromCharCode(code),
  ).join('');
