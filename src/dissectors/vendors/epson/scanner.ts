// The image scanner of cheque models: its settings under FS ( g, and its scans under GS ( G.
import { plural } from '../../../common/format.js';
import { withKeyword } from '../../commands/text-forms.js';
import type { Declaration, Names } from '../../spec/declare.js';
import type { Reply } from '../../spec/reply.js';
import { sheet } from './cheques.js';
import { functionsOf } from './family.js';
import { undecodedBlock } from './replies.js';

const scanner = functionsOf('FS ( g', 'Scanner', 'mechanism');

/** No source gives its layout, and its pixels may be any byte. */
const image: Reply = {
  name: 'Scan (layout not known)',
  opens: (byte) => byte === 0x37,
  isComplete: (body) => body.length >= 1 << 16,
  binary: true,
  endsWithWrite: true,
  read({ length }) {
    const summary = plural(length, 'byte');
    return { summary, parts: [{ name: 'data', at: 0, length, value: length, meaning: summary }] };
  },
  make: () => Uint8Array.of(0x37, 0),
};

const FORMATS: Record<number, Names> = {
  48: { 48: 'raw', 49: 'BMP', 50: 'TIFF' },
  49: { 48: 'TIFF' },
  50: { 48: 'most compressed', 49: 'standard', 50: 'least compressed' },
};
const CROP = { allowed: '0-10', meaning: (n: number) => `area ${n}` };
const scanId = (allowed?: string) => ({ allowed, meaning: (n: number) => `scan ${n}` });

const withCorners = <N extends string>(declaration: Declaration<N>, widest: string) =>
  declaration
    .u8('x1', 'left', { allowed: widest })
    .u8('y1', 'top', { allowed: '0-228' })
    .u8('x2', 'right', { allowed: '0,2-100' })
    .u8('y2', 'bottom', { allowed: '0,2-230' });

const ask = (fn: number, name: string) =>
  scanner.open(fn, `ask for the ${name}`).fixed('m', 48).replies(undecodedBlock('Scanner setting'));

const scan = (fn: number, name: string) => sheet.open(fn, name).is({ handshake: true }).replies(image);

export const SCANNER = [
  scanner.other,
  scanner.open(32, 'choose').u8('m', 'scanner', { names: { 48: 'for cheques', 49: 'for cards' } }),
  scanner
    .open(40, 'set the picture')
    .fixed('m', 48)
    .u8('n', 'tone', { names: { 1: 'monochrome', 8: 'grey' } })
    .u8('s', 'sharpening', { names: { 49: 'not sharpened', 50: 'sharpened' } })
    .u8('t', 'threshold', { signed: true }),
  withCorners(scanner.open(41, 'set the area'), '0-98'),
  scanner
    .open(50, 'set the compression')
    .u8('m', 'method', { names: { 48: 'uncompressed', 49: 'CCITT group 4', 50: 'JPEG' } })
    .u8('n', 'format', { allowed: '48-50', meaning: (n, { m }) => FORMATS[m]?.[n] })
    .require('n', 'n is 48 where m is 49', ({ m, n }) => m !== 49 || n === 48),
  scanner.open(56, 'delete a crop').u8('n', 'area', CROP),
  withCorners(scanner.open(57, 'set a crop').u8('n', 'area', CROP), '0-100'),
  scanner.open(60, 'set the reply format').u8('m', 'format', {
    names: { 48: 'binary, 16-bit size', 49: 'hexadecimal', 50: 'binary, 32-bit size' },
  }),
  ask(80, 'picture settings'),
  ask(81, 'area'),
  ask(90, 'compression'),
  ask(97, 'crops'),
  ask(100, 'reply format'),
  // The source contradicts itself on the order of the parameters after the ID.
  scan(64, 'read and scan').allow({ p: '5-1029' }).u16('n', 'ID', scanId()).data('parameters', 'rest'),
  scan(65, 'scan')
    .allow({ p: '5-1029' })
    .u16('n', 'ID', scanId('1-65535'))
    .u8('m1', 'store', { names: { 48: 'kept in RAM', 49: 'kept in NV memory' } })
    .fixed('m2', 48)
    .data('more data', 'rest'),
  scan(66, 'send a scan again')
    .u16('n', 'ID', scanId('1-65535'))
    .repeat(
      'side',
      ({ p }) => (p > 3 ? 1 : 0),
      (side) => side.u8('m', 'side', { names: { 48: 'face', 49: 'back' } }),
    ),
  sheet.open(67, 'trial scan').fixed('m', 48),
  sheet.open(68, 'delete a scan').is({ persists: true }).fixed('m', 48).u16('n', 'ID', scanId('1-65535')),
  withKeyword(sheet.open(69, 'delete all scans').is({ persists: true }).fixed('m', 48), 'CLR'),
  withKeyword(sheet.open(70, 'list the scans').fixed('m', 48), 'ID')
    .is({ handshake: true })
    .replies(undecodedBlock('Stored scans')),
  sheet.open(71, 'ask for the room for scans').fixed('m', 48).replies(undecodedBlock('Room for scans')),
];
