// Raster mode, in which "b" and "k" send rows of dots and there is no text.
import { eightDots } from '../../commands/images.js';
import type { Action } from '../../spec/actions.js';
import { family, type Names, type NumberOptions } from '../../spec/declare.js';
import type { PageEnding } from '../../spec/settings.js';
import { pulseOf, TERMINAL } from './mechanism.js';

const image = family('image');
const layout = family('layout');
const mechanism = family('mechanism');
const setup = family('setup');

export const RASTER = 'raster';

const ENDINGS: Names = {
  0: 'default',
  1: 'no cut',
  2: 'feed to the cutter',
  3: 'feed to the tear bar',
  8: 'full cut',
  9: 'feed and full cut',
  12: 'partial cut',
  13: 'feed and partial cut',
  36: 'full cut and eject',
  37: 'feed, full cut and eject',
};

function endingOf(n: number): PageEnding {
  if (n < 8) return { feedsToCutter: n > 1, cut: 'none' };
  return { feedsToCutter: n % 2 === 1, cut: n === 12 || n === 13 ? 'partial' : 'full' };
}

/** `ESC * r`, some letters, a number in digits, and NUL. */
const numbered = (declare: typeof setup, letters: string, name: string, options: NumberOptions = {}) =>
  declare(`ESC * r ${letters}`, `Raster: ${name}`).decimal('n', 'value', options).fixed('NUL', 0);

const row = (mnemonic: string, name: string, stays: boolean) =>
  image(mnemonic, name)
    .u16('n', 'width', { role: 'count', allowed: '1-65535', meaning: eightDots })
    .pixels(({ n }) => n)
    .summary(({ n }) => `${n * 8} dots`)
    .does((_, data) => ({ type: 'graphicRow', data, stays }));

const ALIKE = [
  row('b', 'Raster row', false),
  row('k', 'Raster row with no feed', true),
  numbered(family('feed'), 'Y', 'move down', { unit: 'dots' }).does(({ n }) => ({
    type: 'graphicMove',
    axis: 'y',
    relative: true,
    dots: n,
  })),
  image('ESC * r C', 'Raster: drop the rows').does(() => ({ type: 'clear' })),
  numbered(layout, 'P', 'page length', { meaning: (n) => (n ? `${n} dots` : 'continuous') }).sets(
    ({ n }) => ({
      graphicLength: n,
    }),
  ),
  // A margin that would leave nothing to print in is ignored.
  numbered(layout, 'm l', 'left margin', { meaning: eightDots }).sets(({ n }, { settings, model }) =>
    n * 8 + settings.graphicRight < model.width ? { graphicLeft: n * 8 } : {},
  ),
  numbered(layout, 'm r', 'right margin', { meaning: eightDots }).sets(({ n }, { settings, model }) =>
    n * 8 + settings.graphicLeft < model.width ? { graphicRight: n * 8 } : {},
  ),
  numbered(setup, 'T', 'top margin', { names: ['default', 'small', 'standard'] }),
  numbered(setup, 'Q', 'quality', { names: ['fast', 'normal', 'best'] }),
  numbered(family('text'), 'K', 'colour', { names: ['black', 'cyan', 'magenta', 'yellow'] }).sets(
    ({ n }) => ({
      colour: Math.min(n, 1),
    }),
  ),
  numbered(mechanism, 'D', 'open drawers', { names: ['none', 'drawer 1', 'drawer 2', 'both'] }).does(
    ({ n }) => (n ? pulseOf(n) : undefined),
  ),
];

interface Variant {
  /** The number of the ending that holds until a command sets another. */
  readonly usualEnding: number;
  readonly hasFonts: boolean;
  /** Whether the end of a page does nothing unless rows wait. */
  readonly needsRows: boolean;
}

const ending = (letter: string, by: Action<'endPage'>['by'], name: string, usual: number) =>
  numbered(setup, letter, `what the end of a ${name} does`, { names: ENDINGS }).sets(({ n }) => ({
    [by]: endingOf(n || usual),
  }));

const end = (mnemonic: string, by: Action<'endPage'>['by'], name: string, needsRows: boolean) =>
  mechanism(mnemonic, `Raster: ${name}`).does(() => ({ type: 'endPage', by, needsRows }));

/** The commands that work in either mode, and those that work only in raster mode. */
function rasterMode({ usualEnding, hasFonts, needsRows }: Variant) {
  const usual = endingOf(usualEnding);
  const fresh = {
    graphicLeft: 0,
    graphicRight: 0,
    graphicLength: 0,
    pageEnd: usual,
    documentEnd: usual,
    blockEnd: usual,
  };
  const enter = setup('ESC * r A', 'Enter raster mode')
    .is({ onlyIn: 'standard' })
    .does(() => ({ type: 'return', feeds: 'if-pending' }))
    .sets((_, { settings }) =>
      settings.commandSet ? {} : { ...fresh, commandSet: RASTER, printsText: false },
    );
  const initialise = setup('ESC * r R', 'Raster: initialise').sets(() => ({ ...fresh, colour: 0 }));
  return {
    enter,
    anywhere: [enter, initialise],
    inside: [
      ...ALIKE,
      ending('F', 'pageEnd', 'page', usualEnding),
      ending('E', 'documentEnd', 'document', usualEnding),
      end('ESC FF NUL', 'pageEnd', 'end of the page', needsRows),
      end('ESC FF EOT', 'documentEnd', 'end of the document', needsRows),
      end('ESC * r B', 'documentEnd', 'leave', true)
        .named('Leave raster mode')
        .sets(() => ({ commandSet: null, printsText: hasFonts, colour: 0 })),
    ],
  };
}

export function lineModeRaster() {
  const { anywhere, inside } = rasterMode({
    usualEnding: 9,
    hasFonts: true,
    needsRows: false,
  });
  const own = [
    numbered(setup, 'e', 'document', { names: { 3: 'start', 4: 'end' } }),
    numbered(setup, 'N', 'skip data', { allowed: '1-255', unit: 'bytes' }).data('skipped', ({ n }) => n),
    mechanism('ESC * r V', 'Raster: buzzer')
      .u8('m', 'terminal', { ...TERMINAL, allowed: '49-50' })
      .decimal('n', 'count', { allowed: '1-20', unit: 'times' })
      .fixed('NUL', 0)
      .does(() => ({ type: 'beep' })),
    mechanism('ESC * r S', 'Raster: play the sound').does(() => ({ type: 'beep' })),
    setup('ESC * r s 0', 'Raster: which sound').u8('a', 'area').decimal('n', 'sound').fixed('NUL', 0),
    numbered(setup, 's 1', 'repeats of the sound'),
    numbered(setup, 's 2', 'delay of the sound'),
    numbered(setup, 's 3', 'interval of the sound'),
  ];
  return { anywhere, inside: [...inside, ...own] };
}

export function graphicModeRaster() {
  const usualEnding = 13;
  const { enter, anywhere, inside } = rasterMode({
    usualEnding,
    hasFonts: false,
    needsRows: true,
  });
  const own = [
    numbered(setup, 't', 'top margin in millimetres', { allowed: '0,3-11' }),
    ending('e', 'blockEnd', 'block', usualEnding),
    end('ESC * r b', 'blockEnd', 'end the block', true),
    end('ESC FF EM', 'blockEnd', 'end of the block', false),
    mechanism('ESC FF LF', 'Raster: print after a pause'),
  ];
  return {
    anywhere: [...anywhere, enter.as('ESC * r a').named('Raster: start a block')],
    inside: [...inside, ...own],
  };
}
