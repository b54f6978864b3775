// GS ( P and GS ( Q: the printable area of a page, and ruled lines.
import type { Declaration } from '../../spec/declare.js';
import { functionsOf } from './family.js';

const page = functionsOf('GS ( P', 'Page mode', 'page');
const drawing = functionsOf('GS ( Q', 'Drawing', 'page');

const STYLES = {
  1: 'thin',
  2: 'medium',
  3: 'thick',
  4: 'thin double',
  5: 'medium double',
  6: 'thick double',
};
const ACROSS = '0-575';

const styled = <N extends string>(line: Declaration<N>) =>
  line.fixed('c', 1).u8('m1', 'line style', { names: STYLES }).fixed('m2', 48);

const figure = (fn: number, name: string) =>
  styled(
    drawing
      .open(fn, name)
      .is({ onlyIn: 'page' })
      .u16('x1', 'start across', { unit: 'units' })
      .u16('y1', 'start down', { unit: 'units' })
      .u16('x2', 'end across', { unit: 'units' })
      .u16('y2', 'end down', { unit: 'units' }),
  ).summary(({ x1, y1, x2, y2 }) => `from ${x1}, ${y1} to ${x2}, ${y2}`);

const rule = (fn: number, name: string) => drawing.open(fn, name).is({ onlyIn: 'standard' });

export const DRAWING = [
  page.other,
  page
    .open(48, 'printable area')
    .u16('wx', 'width', { allowed: '1-65535', meaning: (wx) => `${wx} units wide` })
    .u16('wy', 'height', { allowed: '1-65535', meaning: (wy) => `${wy} high` })
    .u16('ox', 'offset', { meaning: (ox) => `${ox} from the left` })
    .fixed('c', 1),
  drawing.other,
  figure(48, 'line'),
  figure(49, 'box').fixed('m3', 48).fixed('m4', 1),
  styled(
    rule(50, 'horizontal rule')
      .u16('x1', 'start', { allowed: ACROSS, meaning: (x1) => `from ${x1}` })
      .u16('x2', 'end', { allowed: ACROSS, meaning: (x2) => `to ${x2}` })
      .u8('n', 'feed', { allowed: '1-255' }),
  ),
  styled(
    rule(51, 'vertical rule')
      .u16('x', 'position', { allowed: ACROSS, meaning: (x) => `at ${x}` })
      .u8('a', 'switch', { names: ['stop', 'start'] }),
  ),
];
