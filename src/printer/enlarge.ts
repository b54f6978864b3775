// A printer that stands in for one with a coarser head enlarges images as they arrive.
import { type Action, type Bitmap, strideOf } from '../dissectors/spec/actions.js';

/** Each dot is the nearest one of the original. */
function enlarged(bitmap: Bitmap, scale: number): Bitmap {
  const { layout } = bitmap;
  const size = { width: Math.round(bitmap.width * scale), height: Math.round(bitmap.height * scale), layout };
  const [lines, dots] = layout === 'rows' ? [size.height, size.width] : [size.width, size.height];
  const [from, to] = [strideOf(bitmap), strideOf(size)];
  const data = new Uint8Array(lines * to);
  for (let line = 0; line < lines; line++) {
    const start = Math.floor(line / scale) * from;
    for (let dot = 0; dot < dots; dot++) {
      const old = Math.floor(dot / scale);
      const at = line * to + (dot >> 3);
      if ((bitmap.data[start + (old >> 3)] ?? 0) & (0x80 >> (old & 7)))
        data[at] = (data[at] ?? 0) | (0x80 >> (dot & 7));
    }
  }
  return { ...size, data };
}

/** A size that the data does not bear out must allocate nothing. */
const isWhole = (bitmap: Bitmap) => bitmap.data.length * 8 >= bitmap.width * bitmap.height;

export function enlargedBy(scale: number, action: Action): Action {
  if (scale === 1) return action;
  const enlarge = <T extends { bitmap: Bitmap }>(image: T): T =>
    isWhole(image.bitmap) ? { ...image, bitmap: enlarged(image.bitmap, scale) } : image;
  if (action.type === 'storeImages') return { ...action, images: action.images.map(enlarge) };
  return action.type === 'image' && action.inline ? enlarge(action) : action;
}
