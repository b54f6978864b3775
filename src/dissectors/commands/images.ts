import { plural } from '../../common/format.js';
import type { Bitmap, Scale } from '../spec/actions.js';
import { digit, family, orDigits } from '../spec/declare.js';
import type { Values } from '../spec/fields.js';

const command = family('image');

export const SCALES = orDigits('normal size', 'double width', 'double height', 'double width and height');

export const scaleOf = (m: number): Scale => ({ scaleX: (digit(m) & 1) + 1, scaleY: (digit(m) >> 1) + 1 });

export const inRows = (width: number, height: number, data: Uint8Array): Bitmap => ({
  width,
  height,
  layout: 'rows',
  data,
});

export const inColumns = (width: number, height: number, data: Uint8Array): Bitmap => ({
  width,
  height,
  layout: 'columns',
  data,
});

/** `512 x 240 dots`, with the scale where it is not the normal one. */
export const sizeOf = (width: number, height: number, m = 0): string =>
  `${width} x ${height} dots${digit(m) ? `, ${SCALES[m] ?? 'unknown scale'}` : ''}`;

export const eightDots = (bytes: number): string => `${plural(bytes, 'byte')}, ${bytes * 8} dots`;

const BAND_MODES: Record<number, string> = {
  0: '8 dots high, single density',
  1: '8 dots high, double density',
  32: '24 dots high, single density',
  33: '24 dots high, double density',
};

/** `ESC *` on a printer that reads so many of the columns that the command declares. */
export const bandOf = (columns: (values: Values<'m' | 'n'>) => number) =>
  command('ESC *', 'Image band')
    .mode('m', 'density', { names: BAND_MODES })
    .u16('n', 'width', { role: 'sizeInDots', allowed: '0-1023', unit: 'columns' })
    .pixels(({ m, n }) => columns({ m, n }) * (m < 32 ? 1 : 3))
    .does(({ m, n }, data) => ({
      type: 'image',
      inline: true,
      bitmap: inColumns(columns({ m, n }), m < 32 ? 8 : 24, data),
      scaleX: m & 1 ? 1 : 2,
      scaleY: m < 32 ? 3 : 1,
    }));

export const band = bandOf(({ n }) => n);

export const raster = command('GS v 0', 'Raster image')
  .is({ lineStart: true })
  .u8('m', 'scale', { names: SCALES })
  .u16('x', 'width', { role: 'sizeInBytes', allowed: '1-65535', meaning: eightDots })
  .u16('y', 'height', { role: 'sizeInDots', allowed: '1-65535', unit: 'rows' })
  .pixels(({ x, y }) => x * y)
  .summary(({ m, x, y }) => sizeOf(x * 8, y, m))
  .does(({ m, x, y }, data) => ({
    type: 'image',
    inline: false,
    bitmap: inRows(x * 8, y, data),
    ...scaleOf(m),
  }));

/** Before any limit on the area. */
export const defineAnyDownloaded = command('GS *', 'Define the downloaded image')
  .u8('x', 'width', { role: 'sizeInBytes', allowed: '1-255', meaning: eightDots })
  .u8('y', 'height', { role: 'sizeInBytes', allowed: '1-48', meaning: eightDots })
  .pixels(({ x, y }) => x * y * 8)
  .summary(({ x, y }) => sizeOf(x * 8, y * 8))
  .does(({ x, y }, data) => ({
    type: 'storeImages',
    store: 'downloaded',
    images: [{ key: '', bitmap: inColumns(x * 8, y * 8, data) }],
  }));

export const defineDownloaded = defineAnyDownloaded.require(
  'y',
  'x times y is at most 1536',
  ({ x, y }) => x * y <= 1536,
);

export const printDownloaded = command('GS /', 'Print the downloaded image')
  .is({ lineStart: true })
  .u8('m', 'scale', { names: SCALES })
  .does(({ m }) => ({ type: 'printImage', store: 'downloaded', key: '', ...scaleOf(m) }));

export const defineNv = command('FS q', 'Define NV images')
  .is({ lineStart: true, onlyIn: 'standard', writesNv: true, restarts: true })
  .u8('n', 'count', { allowed: '1-255', unit: 'images' })
  .repeat(
    'image',
    ({ n }) => n,
    (image) =>
      image
        .u16('x', 'width', { role: 'sizeInBytes', allowed: '1-1023', meaning: eightDots })
        .u16('y', 'height', { role: 'sizeInBytes', allowed: '1-288', meaning: eightDots })
        .pixels(({ x, y }) => x * y * 8),
  )
  .summary(({ n, x, y }) => (n === 1 ? sizeOf(x * 8, y * 8) : plural(n, 'image')))
  .does((_, __, blocks) => ({
    type: 'storeImages',
    store: 'nv-image',
    replacesAll: true,
    images: blocks.map(({ bytes, values: { x = 0, y = 0 } }, index) => ({
      key: String(index + 1),
      bitmap: inColumns(x * 8, y * 8, bytes),
    })),
  }));

/** `FS q` on a printer with this much room. Each image's four bytes of size may count towards it. */
export const defineNvWithin = (kibibytes: number, { withHeaders = false } = {}) =>
  defineNv.require(
    'y',
    `the images take at most ${kibibytes} KiB in all`,
    ({ n, x, y }, _, position) => position - 3 + x * y * 8 - (withHeaders ? 0 : n * 4) <= kibibytes * 1024,
  );

export const printNv = command('FS p', 'Print an NV image')
  .is({ lineStart: true })
  .u8('n', 'number', { allowed: '1-255', meaning: (n) => `image ${n}` })
  .u8('m', 'scale', { names: SCALES })
  .does(({ n, m }) => ({ type: 'printImage', store: 'nv-image', key: String(n), ...scaleOf(m) }));
