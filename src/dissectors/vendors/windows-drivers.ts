// What the makers' Windows drivers send that is in no public manual.
import { inflate, isZlib } from '../../common/inflate.js';
import { graphics } from '../commands/graphics.js';
import { sizeOf } from '../commands/images.js';
import type { Bitmap } from '../spec/actions.js';
import { family } from '../spec/declare.js';
import type { DataFault } from '../spec/fields.js';
import { dialect } from '../spec/profile.js';

const setup = family('setup');

/** In bytes. The driver's largest band takes a sixth of this. */
const LARGEST_BAND = 1 << 18;

/** The rules read a command many times, and mostly for its size alone, so the dots are unpacked on first use. */
function compressedRows(width: number, height: number, compressed: Uint8Array): Bitmap {
  let rows: Uint8Array | undefined;
  return {
    width,
    height,
    layout: 'rows',
    get data() {
      return (rows ??= inflate(compressed, Math.min(Math.ceil(width / 8) * height, LARGEST_BAND)));
    },
  };
}

const NOT_COMPRESSED: DataFault = {
  rule: 'range',
  problem: 'this tone stands for zlib data, and the picture is not compressed',
  hint: 'Send a = 48 with plain rows of dots.',
};

const times = (what: string) => ({ allowed: '1-2', meaning: (n: number) => `${what} x${n}` });

/** Epson's Advanced Printer Driver. Epson's printers take these, so they are part of its dialect. */
export const EPSON_DRIVER = [
  setup('GS ( J', 'Epson driver’s setting')
    .is({
      dispensable: true,
      remark: 'Epson’s Windows driver opens each job with three of these. No public reference has it.',
    })
    .length()
    .data('parameters', 'rest'),
  graphics(112, 'Graphics: store in the buffer, compressed')
    .as('GS 8 L')
    .lengthIn(4)
    .is({ remark: 'Version 6 of Epson’s Windows driver sends it, by one account of that driver’s code.' })
    .mode('a', 'tone', { names: { 49: 'monochrome', 53: 'multi-tone' } })
    .u8('bx', 'horizontal scale', times('width'))
    .u8('by', 'vertical scale', times('height'))
    .u8('c', 'colour', { role: 'colour', allowed: '49-52', meaning: (c) => `colour ${c - 48}` })
    .u16('x', 'width', { allowed: '1-65535', unit: 'dots' })
    .u16('y', 'height', { allowed: '1-65535', unit: 'dots' })
    .data('zlib data', 'rest', {
      validate: (data) => (isZlib(data) ? undefined : NOT_COMPRESSED),
      examples: ['x\x9c\x03\0\0\0\0\x01'],
    })
    .summary(({ x, y }) => sizeOf(x, y))
    .does(({ x, y, bx, by, c }, data) => ({
      type: 'storeImages',
      store: 'buffer',
      scaleX: bx,
      scaleY: by,
      images: [{ key: `colour ${c - 48}`, bitmap: compressedRows(x, y, data) }],
    })),
];

/** The driver feeds by this much after each band of `GS v 0`, and means the picture to be whole. */
export const XPRINTER_BAND_HEIGHT = 24;

export const xprinterDriver = dialect('Xprinter’s driver', [
  family('mechanism')('GS S ESC r GS T', 'Xprinter driver’s end of job').is({
    dispensable: true,
    remark: 'It ends each job of a Windows driver that seems to be Xprinter’s, and prints nothing.',
  }),
  setup('GS U B', 'Xprinter driver’s cutter setting')
    .is({
      dispensable: true,
      remark: 'By one report, the driver sends it with 02 18 before a job that is to be cut.',
    })
    .u8('a', 'value')
    .u8('b', 'value'),
]);
