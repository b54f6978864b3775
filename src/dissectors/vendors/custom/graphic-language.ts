// The language in which Custom's Windows driver sends a page. It looks like PCL, but packs rows in its own way.
import { plural } from '../../../common/format.js';
import { family } from '../../spec/declare.js';
import { ranges } from '../../spec/ranges.js';
import { density, QUALITIES } from './mechanism.js';

const image = family('image');
const setup = family('setup');

const letter = (character: string) => character.charCodeAt(0);
const [LEAST_LENGTH, GREATEST_LENGTH, WIDTH] = [letter('P'), letter('R'), letter('T')];
const [ACROSS, DOWN] = [letter('X'), letter('Y')];

const PAGE_MEASURES = {
  [LEAST_LENGTH]: 'least length',
  [GREATEST_LENGTH]: 'greatest length',
  [WIDTH]: 'width',
};
const DPI = 204;

export const GRAPHIC_LANGUAGE = [
  setup('FS < E P O S >', 'Switch from SVELTA to ESC/POS').is({ dispensable: true }),
  setup('ESC * t', 'Graphic page: resolution')
    .is({ remark: 'The printer has 51, 102 and 204 dpi. The driver gives the last as 200 or 203.' })
    .decimal('n', 'resolution', { allowed: '50-204', unit: 'dpi' })
    .fixed('end', letter('R'))
    .sets(({ n }) => ({ graphicScale: Math.round(DPI / n) })),
  setup('ESC * o', 'Graphic page: quality')
    .is({ dispensable: true })
    .decimal('n', 'quality', { names: QUALITIES })
    .fixed('end', letter('Q')),
  setup('ESC & k', 'Graphic page: density')
    .is({ dispensable: true })
    .decimal('n', 'density', { allowed: '0-8', meaning: density })
    .fixed('end', letter('W')),
  setup('ESC & l', 'Graphic page: size')
    .is({ remark: 'A page with a greatest length ends after its last row.' })
    .decimal('n', 'size', { unit: 'dots' })
    .u8('m', 'measure', { names: PAGE_MEASURES })
    .summary(({ n, m }) => `${PAGE_MEASURES[m] ?? 'size'} ${plural(n, 'dot')}`)
    .sets(({ n, m }) => (m === WIDTH ? {} : { graphicLength: m === LEAST_LENGTH ? n : 0 })),
  setup('ESC * b', 'Graphic page: packing')
    .is({
      followedBy: ranges(letter('M')),
      remark:
        'Two equal bytes are followed by the length of their run. That is inferred from the driver’s jobs.',
    })
    .mode('m', 'packing', { allowed: '48-57', names: { 48: 'none', 50: 'runs' } })
    .require('m', 'm is the digit 0 or 2', ({ m }) => m === 48 || m === 50)
    .fixed('end', letter('M'))
    .sets(({ m }) => ({ graphicPacking: m === 50 })),
  image('ESC * p', 'Graphic page: position')
    .decimal('n', 'distance', { signed: true, unit: 'dots' })
    .u8('m', 'axis', { names: { [ACROSS]: 'across', [DOWN]: 'down' } })
    .summary(({ n, nSign, m }) => `${nSign ? 'by' : 'to'} ${n} dots ${m === ACROSS ? 'across' : 'down'}`)
    .does(({ n, nSign, m }) => ({
      type: 'graphicMove',
      axis: m === ACROSS ? 'x' : 'y',
      relative: nSign !== 0,
      dots: n,
    })),
  image('ESC * b', 'Graphic page: row')
    .decimal('n', 'length', { unit: 'bytes' })
    .fixed('end', letter('W'))
    .pixels(({ n }) => n)
    .summary(({ n }) => plural(n, 'byte'))
    .does((_, data) => ({ type: 'graphicRow', data })),
  image('ESC * r B', 'Graphic page: print').does(() => ({ type: 'printGraphicPage' })),
  setup('ESC * r 0', 'Driver’s job marker')
    .is({ dispensable: true, remark: 'The driver sends it around a job. No source says what it does.' })
    .u8('m', 'place', { names: { [letter('D')]: 'start', [letter('d')]: 'end' } }),
];
