// GS ( E 7 to 10: the code page that the user draws. It is edited in a work area, and then stored.
import { character } from '../../commands/charset.js';
import type { Declaration } from '../../spec/declare.js';
import { setup } from './setup.js';

const FONTS = { 10: '9 x 17 font', 12: '12 x 24 font', 17: '8 x 16 font', 18: '10 x 24 font' };
const WORK_AREA = 30;
const area = (way: string) => ({
  allowed: '30-31',
  meaning: (d: number) => `${way} ${d === WORK_AREA ? 'the work area' : 'storage'}`,
});

const withCodes = <N extends string>(declaration: Declaration<N>) =>
  declaration
    .u8('c1', 'first', { allowed: '128-255', meaning: character })
    .u8('c2', 'last', { allowed: '128-255', meaning: character })
    .require('c2', 'c2 is not below c1', ({ c1, c2 }) => c2 >= c1)
    .summary(({ c1, c2 }) => (c1 === c2 ? character(c1) : `${character(c1)} to ${character(c2)}`));

const define = (fn: number, way: string) => setup.open(fn, `define user page characters by ${way}`);
const glyphs = ({ c1, c2 }: { c1: number; c2: number }) => c2 - c1 + 1;

export const USER_PAGE = [
  setup
    .open(7, 'copy the user page')
    .is({ persists: ({ d2 }) => d2 !== WORK_AREA })
    .u8('a', 'font', { names: FONTS })
    .u8('d1', 'source', area('from'))
    .u8('d2', 'destination', area('to'))
    .require('d2', 'd1 and d2 differ', ({ d1, d2 }) => d1 !== d2),
  withCodes(define(8, 'columns').u8('y', 'height', { allowed: '2-3', unit: 'bytes' })).repeat(
    'glyph',
    glyphs,
    (glyph) => glyph.u8('x', 'width', { allowed: '0-12', unit: 'dots' }).pixels(({ x, y }) => x * y),
  ),
  withCodes(define(9, 'rows').u8('x', 'width', { allowed: '1-2', unit: 'bytes' })).repeat(
    'glyph',
    glyphs,
    (glyph) => glyph.u8('y', 'height', { allowed: '0-24', unit: 'dots' }).pixels(({ x, y }) => x * y),
  ),
  withCodes(setup.open(10, 'delete user page characters')),
];
