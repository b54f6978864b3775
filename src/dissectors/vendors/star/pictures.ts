// Bands, raster pictures and logos.
import { nv, nvCapacity, nvFree, printBuffer, storeInBuffer } from '../../commands/graphics.js';
import { defineNv, eightDots, inColumns, inRows, printNv, SCALES, sizeOf } from '../../commands/images.js';
import type { Action, Bitmap } from '../../spec/actions.js';
import { family } from '../../spec/declare.js';

const command = family('image');

const inLine = (bitmap: Bitmap, scaleX = 1, scaleY = 1): Action => ({
  type: 'image',
  inline: true,
  bitmap,
  scaleX,
  scaleY,
});

/**
 * In dots, on the widest Line Mode printer. A wider band is dropped, and its pixels are read as text.
 * On a narrower printer, too-wide tells of what does not fit.
 */
const WIDEST_BAND = 832;

const bandOfColumns = (mnemonic: string, name: string, height: number, scaleX: number) =>
  command(mnemonic, name)
    .u16('n', 'width', {
      role: 'sizeInDots',
      allowed: `1-${Math.floor(WIDEST_BAND / scaleX)}`,
      unit: 'columns',
    })
    .pixels(({ n }) => (n * height) / 8)
    .does(({ n }, data) => inLine(inColumns(n, height, data), scaleX, 24 / height));

export const BANDS = [
  bandOfColumns('ESC K', 'Image band of 8 dots, normal density', 8, 3),
  bandOfColumns('ESC L', 'Image band of 8 dots, high density', 8, 1),
  bandOfColumns('ESC X', 'Image band of 24 dots, by columns', 24, 1),
  command('ESC k', 'Image band of 24 dots, by rows')
    .u16('n', 'width', { role: 'sizeInBytes', allowed: `1-${WIDEST_BAND / 8}`, meaning: eightDots })
    .pixels(({ n }) => n * 24)
    .does(({ n }, data) => inLine(inRows(n * 8, 24, data))),
];

export const allLogos = command('ESC RS L', 'Print or erase all logos')
  .is({ onlyIn: 'standard', restarts: true, persists: ({ m }) => m === 255 })
  .u8('m', 'step', { names: { ...SCALES, 255: 'erase' } })
  .does(({ m }) => (m === 255 ? { type: 'deleteImages', store: 'nv-image' } : { type: 'testPage' }));

export const LOGOS = [
  defineNv.as('ESC FS q').is({ lineStart: undefined }),
  printNv.as('ESC FS p').is({ lineStart: undefined, onlyIn: 'standard' }),
];

/** PackBits. It gives no more than `size` bytes, and fewer if the data runs out. */
function unpacked(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(Math.min(size, packed.length * 64));
  let length = 0;
  for (let at = 0; at < packed.length && length < bytes.length;) {
    const control = packed[at++] ?? 0;
    if (control < 128) {
      const run = packed.subarray(at, (at += control + 1)).subarray(0, bytes.length - length);
      bytes.set(run, length);
      length += run.length;
    } else if (control > 128) bytes.fill(packed[at++] ?? 0, length, (length += 257 - control));
  }
  return bytes.subarray(0, length);
}

const picture = (mnemonic: string, name: string) =>
  command(mnemonic, name)
    .fixed('m', 1)
    .u16('x', 'width', { role: 'sizeInBytes', allowed: '1-128', meaning: eightDots })
    .u16('y', 'height', { role: 'sizeInDots', allowed: '1-65535', unit: 'rows' })
    .summary(({ x, y }) => sizeOf(x * 8, y));

const onItsOwn = (bitmap: Bitmap): Action => ({ type: 'image', inline: false, bitmap, scaleX: 1, scaleY: 1 });

const GRAPHICS = [
  nvCapacity,
  nvFree,
  nv.list,
  nv.deleteAll,
  nv.deleteOne,
  nv.define(),
  nv.print.is({ lineStart: undefined }),
  storeInBuffer(),
  printBuffer,
];

export const PRNT_PICTURES = [
  picture('ESC GS S', 'Raster picture')
    .u8('n', 'colour')
    .pixels(({ x, y }) => x * y)
    .does(({ x, y }, data) => onItsOwn(inRows(x * 8, y, data))),
  picture('ESC GS X', 'Packed raster picture')
    .number('k', 'packed length', 4, { role: 'count', unit: 'bytes' })
    .u8('n', 'colour')
    .data('packed pixels', ({ k }) => k)
    .does(({ x, y }, data) => onItsOwn(inRows(x * 8, y, unpacked(data, x * y)))),
  ...GRAPHICS.flatMap((each) => [each.as('ESC GS ( L'), each.as('ESC GS 8 L').lengthIn(4)]),
];
