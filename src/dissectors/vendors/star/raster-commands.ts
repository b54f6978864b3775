// The rows, moves and settings that raster mode has in both Line Mode and Graphic Mode.
import { eightDots } from '../../commands/images.js';
import { family, type NumberOptions } from '../../spec/declare.js';
import { pulseOf } from './mechanism.js';

const image = family('image');
const layout = family('layout');
const setup = family('setup');

/** `ESC * r`, some letters, a number in digits, and NUL. */
export const numbered = (declare: typeof setup, letters: string, name: string, options: NumberOptions = {}) =>
  declare(`ESC * r ${letters}`, `Raster: ${name}`).decimal('n', 'value', options).fixed('NUL', 0);

const row = (mnemonic: string, name: string, stays: boolean) =>
  image(mnemonic, name)
    .u16('n', 'width', { role: 'count', allowed: '1-65535', meaning: eightDots })
    .pixels(({ n }) => n)
    .summary(({ n }) => `${n * 8} dots`)
    .does((_, data) => ({ type: 'graphicRow', data, stays }));

export const pageLength = numbered(layout, 'P', 'page length', {
  meaning: (n) => (n ? `${n} dots` : 'continuous'),
}).sets(({ n }) => ({ graphicLength: n }));

/** One that would leave nothing to print in is ignored. */
export const MARGINS = [
  numbered(layout, 'm l', 'left margin', { meaning: eightDots }).sets(({ n }, { settings, model }) =>
    n * 8 + settings.graphicRight < model.width ? { graphicLeft: n * 8 } : {},
  ),
  numbered(layout, 'm r', 'right margin', { meaning: eightDots }).sets(({ n }, { settings, model }) =>
    n * 8 + settings.graphicLeft < model.width ? { graphicRight: n * 8 } : {},
  ),
];

export const RASTER_COMMANDS = [
  row('b', 'Raster row', false),
  row('k', 'Raster row with no feed', true),
  numbered(family('feed'), 'Y', 'move down', { unit: 'dots' }).does(({ n }) => ({
    type: 'graphicMove',
    axis: 'y',
    relative: true,
    dots: n,
  })),
  image('ESC * r C', 'Raster: drop the rows').does(() => ({ type: 'clear' })),
  pageLength,
  ...MARGINS,
  numbered(setup, 'T', 'top margin', { names: ['default', 'small', 'standard'] }),
  numbered(setup, 'Q', 'quality', { names: ['fast', 'normal', 'best'] }),
  numbered(family('text'), 'K', 'colour', { names: ['black', 'cyan', 'magenta', 'yellow'] }).sets(
    ({ n }) => ({
      colour: Math.min(n, 1),
    }),
  ),
  numbered(family('mechanism'), 'D', 'open drawers', {
    names: ['none', 'drawer 1', 'drawer 2', 'both'],
  }).does(({ n }) => (n ? pulseOf(n) : undefined)),
];
