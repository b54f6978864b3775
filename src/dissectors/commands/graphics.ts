// The functions of GS ( L. Each also exists as GS 8 L, with a 32-bit length.
import { latin1, quote } from '../../common/format.js';
import { keyList, memorySize } from '../replies/blocks.js';
import type { Bitmap, ImageStore } from '../spec/actions.js';
import { type Declaration, family } from '../spec/declare.js';
import type { RangeSpec } from '../spec/ranges.js';
import { sizeOf } from './images.js';
import { withKeyword } from './text-forms.js';

const command = family('image');

type PixelLayout = 'rows' | 'columns';

export const graphics = (fn: RangeSpec, name: string) =>
  command('GS ( L', name).length().fixed('m', 48).fn('fn', fn);

export const inBothLengths = (functions: readonly Pick<Declaration, 'command' | 'as'>[]) => [
  ...functions,
  ...functions.map((short) => short.as('GS 8 L').lengthIn(4)),
];

const KEY_CHARACTER = {
  role: 'key' as const,
  allowed: '32-126',
  meaning: (code: number) => quote(String.fromCharCode(code)),
};
const COLOUR = { role: 'colour' as const, allowed: '49-52', meaning: (c: number) => `colour ${c - 48}` };
const TONE = { names: { 48: 'monochrome', 52: 'multi-tone' } };
const times = (what: string) => ({ allowed: '1-2', meaning: (n: number) => `${what} x${n}` });

export const keyOf = (kc1: number, kc2: number): string => latin1(Uint8Array.of(kc1, kc2));
const bytesFor = (layout: PixelLayout, x: number, y: number) =>
  layout === 'rows' ? Math.ceil(x / 8) * y : Math.ceil(y / 8) * x;
const inLayout = (layout: PixelLayout) => (layout === 'rows' ? '' : ' by columns');

export const nvCapacity = graphics([0, 48], 'Graphics: NV capacity').replies(
  memorySize('NV graphics capacity', 0x30),
);
export const nvFree = graphics([3, 51], 'Graphics: free NV memory').replies(
  memorySize('Free NV memory', 0x31),
);

export const printBuffer = graphics([2, 50], 'Graphics: print the buffer')
  .is({ onlyIn: 'standard' })
  .does(() => ({ type: 'printImage', store: 'buffer', key: '' }));

export const storeInBuffer = (layout: PixelLayout = 'rows') =>
  graphics(layout === 'rows' ? 112 : 113, `Graphics: store in the buffer${inLayout(layout)}`)
    .u8('a', 'tone', TONE)
    .u8('bx', 'horizontal scale', times('width'))
    .u8('by', 'vertical scale', times('height'))
    .u8('c', 'colour', COLOUR)
    .u16('x', 'width', { role: 'sizeInDots', allowed: '1-65535', unit: 'dots' })
    .u16('y', 'height', { role: 'sizeInDots', allowed: '1-65535', unit: 'dots' })
    .pixels(({ x, y }) => bytesFor(layout, x, y))
    .summary(({ x, y, bx, by }) => sizeOf(x, y) + (bx * by > 1 ? `, scaled ${bx} x ${by}` : ''))
    .does(({ x, y, bx, by, c }, data) => ({
      type: 'storeImages',
      store: 'buffer',
      scaleX: bx,
      scaleY: by,
      images: [{ key: `colour ${c - 48}`, bitmap: { width: x, height: y, layout, data } }],
    }));

/** The five functions of one keyed store. They are numbered alike from `first`: 64 for NV, 80 for RAM. */
function keyedStore(store: ImageStore, where: string, first: number, listId: number) {
  const writes = { writesNv: store === 'nv-graphics' };
  const erases = { persists: writes.writesNv };
  return {
    list: withKeyword(graphics(first, `Graphics: list ${where} keys`), 'KC')
      .is({ handshake: true })
      .replies(keyList(`${where} graphics keys`, listId)),
    deleteAll: withKeyword(graphics(first + 1, `Graphics: delete all in ${where}`), 'CLR')
      .is(erases)
      .does(() => ({
        type: 'deleteImages',
        store,
      })),
    deleteOne: graphics(first + 2, `Graphics: delete from ${where}`)
      .is(erases)
      .u8('kc1', 'key', KEY_CHARACTER)
      .u8('kc2', 'key', KEY_CHARACTER)
      .summary(({ kc1, kc2 }) => `key ${quote(keyOf(kc1, kc2))}`)
      .does(({ kc1, kc2 }) => ({ type: 'deleteImages', store, key: keyOf(kc1, kc2) })),
    define: (layout: PixelLayout = 'rows') =>
      graphics(first + (layout === 'rows' ? 3 : 4), `Graphics: define in ${where}${inLayout(layout)}`)
        .is(writes)
        .u8('a', 'tone', TONE)
        .u8('kc1', 'key', KEY_CHARACTER)
        .u8('kc2', 'key', KEY_CHARACTER)
        .u8('b', 'colours', { allowed: '1-4', unit: 'colours' })
        .u16('x', 'width', { role: 'sizeInDots', allowed: '1-8192', unit: 'dots' })
        .u16('y', 'height', { role: 'sizeInDots', allowed: '1-2304', unit: 'dots' })
        .repeat(
          'plane',
          ({ b }) => b,
          (plane) => plane.u8('c', 'colour', COLOUR).pixels(({ x, y }) => bytesFor(layout, x, y)),
        )
        .summary(({ kc1, kc2, x, y }) => `key ${quote(keyOf(kc1, kc2))}, ${sizeOf(x, y)}`)
        .does(({ kc1, kc2, x, y }, data) => {
          const bitmap: Bitmap = { width: x, height: y, layout, data };
          return { type: 'storeImages', store, images: [{ key: keyOf(kc1, kc2), bitmap }] };
        }),
    print: graphics(first + 5, `Graphics: print from ${where}`)
      .is({ lineStart: true })
      .u8('kc1', 'key', KEY_CHARACTER)
      .u8('kc2', 'key', KEY_CHARACTER)
      .u8('x', 'horizontal scale', times('width'))
      .u8('y', 'vertical scale', times('height'))
      .summary(
        ({ kc1, kc2, x, y }) => `key ${quote(keyOf(kc1, kc2))}${x * y > 1 ? `, scaled ${x} x ${y}` : ''}`,
      )
      .does(({ kc1, kc2, x, y }) => ({
        type: 'printImage',
        store,
        key: keyOf(kc1, kc2),
        scaleX: x,
        scaleY: y,
      })),
  };
}

export const nv = keyedStore('nv-graphics', 'NV memory', 64, 0x72);
export const ram = keyedStore('ram-graphics', 'RAM', 80, 0x73);
