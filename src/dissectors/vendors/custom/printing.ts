// Text, logos and symbols.
import { quoted } from '../../commands/barcodes.js';
import { inRows, sizeOf } from '../../commands/images.js';
import { qr } from '../../commands/symbols.js';
import type { MatrixSymbology } from '../../spec/actions.js';
import { family, orDigits } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { ranges } from '../../spec/ranges.js';
import { logoStored } from './replies.js';

const text = family('text');
const layout = family('layout');
const image = family('image');

const FONT_SETS = [undefined, 'GB18030', 'EUC-KR'];
const units = (axis: string) => (n: number) => (n ? `${axis} 1/${n} inch` : `${axis} default`);

const TEXT = [
  text('ESC 0xC1', 'Character pitch')
    .is({ remark: 'The paper is drawn at one pitch whichever is chosen.' })
    .u8('n', 'fonts A and B', { names: orDigits('11 and 15 cpi', '15 and 20 cpi', '20 and 15 cpi') }),
  family('charset')('FS %', 'Font set')
    .u8('n', 'set', { names: ['Latin', 'Chinese', 'Korean'] })
    .sets(({ n }) => {
      const twoByteEncoding = FONT_SETS[n];
      return twoByteEncoding ? { twoByte: true, twoByteEncoding } : { twoByte: false };
    }),
  // Text or a command comes next. Before another control code it is more likely ESC p 48 without its p.
  layout('ESC 0', 'Line spacing of 1/8 inch')
    .is({ followedBy: ranges('9-10,13,16,27-29,32-255') })
    .sets((_, { model }) => ({
      lineSpacing: Math.trunc(model.dpi / 8),
    })),
  layout('GS 0xD0', 'Fine motion units')
    .u16be('x', 'across', { allowed: '0-2040', meaning: units('across') })
    .u16be('y', 'down', { allowed: '0-4080', meaning: units('down') })
    .sets(({ x, y }, { model }) => ({ unitsX: x || model.unitsX, unitsY: y || model.unitsY })),
  family('feed')('ESC ( v', 'Move down')
    .is({ remark: 'The number is a distance, and not a length as in other commands with a bracket.' })
    .u16('n', 'distance', { signed: true, unit: 'units' })
    .does(({ n }) => ({ type: 'feed', units: n })),
];

const PAGE_WIDTH = 608;
const NAME_LENGTH = 16;
const LOGO = { role: 'key', meaning: (n: number) => `logo ${n}` } as const;
const BANK = { names: ['the page in RAM', 'bank 1', 'bank 2'], role: 'key' } as const;
const ALIGNMENTS = ['left', 'centre', 'right', 'at the position'];

const LOGOS = [
  image('FS 0x93', 'Print a logo')
    .u16be('n', 'number', LOGO)
    .u8('m', 'layout', {
      bits: [{ mask: 0x03, label: 'alignment', meanings: ALIGNMENTS }, flag(7, 'rotated')],
    })
    .u8('b', 'border')
    .u16('x', 'position')
    .does(({ n }) => ({ type: 'printImage', store: 'nv-logo', key: String(n) })),
  image('FS 0x94', 'Store a logo')
    .is({ writesNv: true })
    .u16be('n', 'number', LOGO)
    .u16be('x', 'width', { allowed: '1-65535', unit: 'dots' })
    .u16be('y', 'height', { allowed: '1-65535', unit: 'dots' })
    .fixed('r1', 0)
    .fixed('r2', 0)
    .data('name and pixels', ({ x, y }) => NAME_LENGTH + Math.ceil(x / 8) * y)
    .fixed('end', 0x3e)
    .summary(({ n, x, y }) => `logo ${n}, ${sizeOf(x, y)}`)
    .does(({ n, x, y }, data) => ({
      type: 'storeImages',
      store: 'nv-logo',
      images: [{ key: String(n), bitmap: inRows(x, y, data.subarray(NAME_LENGTH)) }],
    }))
    .replies(logoStored),
  image('ESC 0xFA', 'Print a stored page')
    .is({ remark: 'The sources differ on the byte order of the rows, so the paper shows the whole page.' })
    .u8('n', 'bank', BANK)
    .u16be('x', 'first row')
    .u16be('y', 'rows')
    .does(({ n }) => ({ type: 'printImage', store: 'nv-logo', key: `in bank ${n}` })),
  image('ESC 0xFF', 'Store a page')
    .is({ needsProfile: true, persists: ({ n }) => n !== 0 })
    .u8('n', 'bank', BANK)
    .u16('w', 'length', { unit: 'words' })
    .pixels(({ w }) => w * 2)
    .does(({ n, w }, data) => ({
      type: 'storeImages',
      store: 'nv-logo',
      images: [{ key: `in bank ${n}`, bitmap: inRows(PAGE_WIDTH, Math.ceil((w * 16) / PAGE_WIDTH), data) }],
    })),
];

export const orAutomatic = (noun: string) => (n: number) => (n ? `${noun} ${n}` : 'automatic');

/** After the function, each symbology has a number of its own where Epson has 48. */
export const storeAndPrint = (open: typeof qr.open, symbology: MatrixSymbology, m: number) => [
  open(80, 'store data')
    .u8('m', 'fixed', { allowed: [48, m], role: 'fixed' })
    .allow({ p: '4-7092' })
    .data('data', 'rest', { content: 'text' })
    .summary(quoted)
    .does((_, data) => ({ type: 'storeSymbol', symbology, data })),
  open(81, 'print')
    .is({ lineStart: true })
    .u8('m', 'fixed', { allowed: [48, m], role: 'fixed' })
    .does(() => ({ type: 'printSymbol', symbology })),
];

const QR = [
  qr
    .open(66, 'version')
    .is({ remark: 'The VKP80II-SX takes the module size here, and the version in function 67.' })
    .u8('n', 'version', { allowed: '0-40', meaning: orAutomatic('version') }),
  ...storeAndPrint(qr.open, 'QR', 49),
];

export const PRINTING = [...TEXT, ...LOGOS, ...QR];
