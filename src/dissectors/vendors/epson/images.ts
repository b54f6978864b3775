import { bitmapOfBmp, bmpFile } from '../../commands/bmp.js';
import * as graphics from '../../commands/graphics.js';
import * as images from '../../commands/images.js';
import { memorySize } from '../../replies/blocks.js';
import type { ImageStore } from '../../spec/actions.js';
import { family } from '../../spec/declare.js';
import { inOneMemory } from '../basics.js';

const command = family('image');

const fromBmp = (fn: number, store: ImageStore, where: string) =>
  bmpFile(
    command('GS D', `Graphics: define in ${where} from a BMP file`)
      .is({ writesNv: store === 'nv-graphics' })
      .fixed('m', 48)
      .fn('fn', fn)
      .u8('a', 'source', { allowed: 48 })
      .u8('kc1', 'key', { role: 'key', allowed: '32-126' })
      .u8('kc2', 'key', { role: 'key', allowed: '32-126' })
      .u8('b', 'tone', { names: { 48: 'monochrome', 52: 'multi-tone' } })
      .fixed('c', 49)
      .u16('signature', '"BM"', { allowed: 0x4d42 }),
  )
    .allow({ size: '66-4294967295' })
    .does((values, rest) => ({
      type: 'storeImages',
      store,
      images: [{ key: graphics.keyOf(values.kc1, values.kc2), bitmap: bitmapOfBmp(values, rest) }],
    }));

const DENSITIES = { 50: '180 dpi', 51: '360 dpi' };

const GRAPHICS = [
  graphics.nvCapacity,
  graphics.nvFree,
  graphics.printBuffer,
  graphics
    .graphics([1, 49], 'Graphics: dot density')
    .u8('x', 'across', { names: DENSITIES })
    .u8('y', 'down', { names: DENSITIES })
    .require('y', 'x and y are the same', ({ x, y }) => x === y),
  graphics.graphics([4, 52], 'Graphics: free RAM').replies(memorySize('Free graphics RAM', 0x32)),
  ...[graphics.nv, graphics.ram].flatMap((store) => [
    store.list,
    store.deleteAll,
    store.deleteOne,
    store.print,
  ]),
  graphics.storeInBuffer().allow({ x: '1-2400', y: '1-2400' }),
  graphics.nv.define(),
  graphics.ram.define(),
  graphics.storeInBuffer('columns').allow({ a: 48, c: '49-51', x: '1-2048', y: '1-128' }),
  ...[graphics.nv, graphics.ram].map((store) =>
    store.define('columns').allow({ a: 48, b: '1-2', c: '49-51' }),
  ),
];

export const IMAGES = [
  images.band.allow({ n: '1-2400' }),
  images.raster.allow({ y: '1-4607' }),
  inOneMemory(
    images.defineAnyDownloaded
      .allow({ y: '1-255' })
      .require('y', 'x times y is at most 3072', ({ x, y }) => x * y <= 3072),
  ),
  images.defineNv.allow({ y: '1-576' }),
  images.printNv,
  command('GS Q 0', 'Image by columns')
    .is({ lineStart: true })
    .u8('m', 'scale', { names: images.SCALES })
    .u16('x', 'width', { role: 'sizeInDots', allowed: '1-4256', unit: 'dots' })
    .u16('y', 'height', { role: 'sizeInBytes', allowed: '1-16', meaning: images.eightDots })
    .pixels(({ x, y }) => x * y)
    .summary(({ m, x, y }) => images.sizeOf(x, y * 8, m))
    .does(({ m, x, y }, data) => ({
      type: 'image',
      inline: false,
      bitmap: images.inColumns(x, y * 8, data),
      ...images.scaleOf(m),
    })),
  fromBmp(67, 'nv-graphics', 'NV memory'),
  fromBmp(83, 'ram-graphics', 'RAM'),
  ...graphics.inBothLengths(GRAPHICS),
];
