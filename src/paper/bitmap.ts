import type { Bitmap, Scale } from '../dissectors/spec/actions.js';
import type { Area } from '../dissectors/spec/settings.js';
import { turned, turnsOf, uprightOf, visiblePart } from '../printer/geometry.js';
import type { ImageMark, SymbolMark } from './sheet.js';

/** Dots that the data does not reach are white. */
export function isBlack({ width, height, layout, data }: Bitmap, x: number, y: number): boolean {
  const byte =
    layout === 'rows'
      ? data[y * Math.ceil(width / 8) + (x >> 3)]
      : data[x * Math.ceil(height / 8) + (y >> 3)];
  return (((byte ?? 0) << ((layout === 'rows' ? x : y) & 7)) & 0x80) !== 0;
}

export function bitmapOf(width: number, height: number, isSet: (x: number, y: number) => boolean): Bitmap {
  const stride = Math.ceil(width / 8);
  const data = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = y * stride + (x >> 3);
      if (isSet(x, y)) data[at] = (data[at] ?? 0) | (0x80 >> (x & 7));
    }
  }
  return { width, height, layout: 'rows', data };
}

/** The rows or columns that the data reaches, whatever size was claimed. */
export function filledPart({ width, height, layout, data }: Bitmap): Area {
  const reach = (across: number) => Math.ceil(data.length / Math.max(1, Math.ceil(across / 8)));
  return layout === 'rows'
    ? { x: 0, y: 0, width: Math.min(width, data.length * 8), height: Math.min(height, reach(width)) }
    : { x: 0, y: 0, width: Math.min(width, reach(height)), height: Math.min(height, data.length * 8) };
}

/** A copy of the first `most` columns, which holds no item's buffer alive. */
export function cropped(bitmap: Bitmap, most: number): Bitmap {
  const { height, layout, data } = bitmap;
  const width = Math.min(bitmap.width, most);
  if (layout === 'columns')
    return { ...bitmap, width, data: new Uint8Array(data.subarray(0, width * Math.ceil(height / 8))) };
  const [from, to] = [Math.ceil(bitmap.width / 8), Math.ceil(width / 8)];
  const rows = filledPart(bitmap).height;
  const copy = new Uint8Array(rows * to);
  for (let row = 0; row < rows; row++) copy.set(data.subarray(row * from, row * from + to), row * to);
  return { ...bitmap, width, data: copy };
}

/** Calls `ink` with each horizontal run of black inside `window`, both measured after scaling. */
export function eachRun(
  bitmap: Bitmap,
  { scaleX, scaleY }: Scale,
  window: Area,
  ink: (run: Area) => void,
): void {
  const filled = filledPart(bitmap);
  const right = Math.min(filled.width, Math.ceil((window.x + window.width) / scaleX));
  const bottom = Math.min(filled.height, Math.ceil((window.y + window.height) / scaleY));
  for (let y = Math.max(0, Math.floor(window.y / scaleY)); y < bottom; y++) {
    for (let x = Math.max(0, Math.floor(window.x / scaleX)); x < right; x++) {
      const from = x;
      while (x < right && isBlack(bitmap, x, y)) x++;
      if (x > from) ink({ x: from * scaleX, y: y * scaleY, width: (x - from) * scaleX, height: scaleY });
    }
  }
}

/** Calls `ink` with the black boxes of a picture as they lie on the sheet. They may overhang its clip. */
export function eachBox(mark: ImageMark | SymbolMark, ink: (box: Area) => void): void {
  const { x, y, width, height } = visiblePart(mark);
  const window = turned(
    { x: x - mark.x, y: y - mark.y, width, height },
    turnsOf(-mark.turns),
    uprightOf(mark),
  );
  eachRun(mark.bitmap, mark, window, (run) => ink(turned(run, mark.turns, mark)));
}
