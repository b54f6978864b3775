// MaxiCode as dots: hexagons around a bull's-eye.
import { latin1 } from '../../common/format.js';
import { carrierMessage, MAXICODE } from '../../dissectors/symbols/maxicode.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';
import { bitmapOf } from '../bitmap.js';
import { encode } from './bwip.js';
import { atSize, type Drawing } from './drawing.js';

/** The edges of the finder's three rings from the inside out, in module widths. */
const RINGS = [0.58, 1.36, 2.15, 2.93, 3.72, 4.5];

/** bwip-js wants three digits each for the country and the service, and at most six characters in mode 3. */
function inputOf(data: Uint8Array, mode: number): string {
  const address = carrierMessage(data, mode);
  if (!address) return latin1(data);
  const { header, postcode, country, service, end } = address;
  const fields = [
    mode === 3 ? postcode.slice(0, 6) : postcode,
    country.padStart(3, '0'),
    service.padStart(3, '0'),
  ];
  return header + [...fields, latin1(data.subarray(end))].join('\x1d');
}

export function drawMaxiCode(
  data: Uint8Array,
  mode: number,
  size: SymbolSize,
  dpi: number,
): Drawing | undefined {
  const black = new Set(encode('maxicode', inputOf(data, mode), { mode })?.pixs);
  if (black.size === 0) return undefined;
  const { columns, rowPitch, centreToCorner } = MAXICODE;
  const pitch = MAXICODE.pitch * dpi;
  const isBlackAt = (x: number, y: number) => {
    const radius = Math.hypot(x - 14.5, y - 16 * rowPitch);
    const ring = RINGS.findIndex((edge) => radius < edge);
    if (ring >= 0) return ring % 2 === 1;
    return [Math.floor(y / rowPitch), Math.ceil(y / rowPitch)].some((row) => {
      const along = x - (row & 1) / 2;
      const across = Math.abs(along - Math.floor(along) - 0.5);
      const isInside = Math.abs(y - row * rowPitch) <= centreToCorner * (1 - across);
      return isInside && along >= 0 && black.has(row * columns + Math.floor(along));
    });
  };
  const bitmap = bitmapOf(size.width, size.height, (x, y) =>
    isBlackAt((x + 0.5) / pitch, (y + 0.5) / pitch - centreToCorner),
  );
  return atSize(bitmap, size, 1);
}
