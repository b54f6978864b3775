// The dots of a barcode or 2D symbol, scaled to its measured size.
import type { Bitmap, Scale } from '../../dissectors/spec/actions.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';

export interface Drawing extends Scale {
  readonly bitmap: Bitmap;
}

/** Scales a bitmap up, or gives nothing if that does not make it exactly the measured size. */
export function atSize(
  bitmap: Bitmap | undefined,
  { width, height, module }: SymbolSize,
  scaleX = module,
  scaleY = scaleX,
): Drawing | undefined {
  if (!bitmap || bitmap.width * scaleX !== width || bitmap.height * scaleY !== height) return undefined;
  return { bitmap, scaleX, scaleY };
}
