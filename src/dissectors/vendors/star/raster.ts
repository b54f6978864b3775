// Raster mode, in which "b" and "k" send rows of dots and there is no text.
import type { Action } from '../../spec/actions.js';
import { family, type Names } from '../../spec/declare.js';
import type { PageEnding } from '../../spec/settings.js';
import { TERMINAL } from './parameters.js';
import { MARGINS, numbered, pageLength, RASTER_COMMANDS } from './raster-commands.js';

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
};

function endingOf(n: number): PageEnding {
  if (n < 8) return { feedsToCutter: n > 1, cut: 'none' };
  return { feedsToCutter: n % 2 === 1, cut: n === 12 || n === 13 ? 'partial' : 'full' };
}

/** What differs between Line Mode and Graphic Mode. */
interface Variant {
  /** The number of the ending that holds until a command sets another. */
  readonly usualEnding: number;
  readonly endings: Names;
  readonly hasFonts: boolean;
  /** Whether the end of a page does nothing unless rows wait. */
  readonly needsRows: boolean;
}

const NO_EFFECT = 'no effect';

const LINE: Variant = {
  usualEnding: 9,
  endings: { ...ENDINGS, 36: 'full cut and eject', 37: 'feed, full cut and eject' },
  hasFonts: true,
  needsRows: false,
};

const GRAPHIC: Variant = {
  usualEnding: 13,
  endings: { ...ENDINGS, 32: NO_EFFECT, 33: NO_EFFECT, 36: NO_EFFECT, 37: NO_EFFECT },
  hasFonts: false,
  needsRows: true,
};

const ending = (
  letter: string,
  by: Action<'endPage'>['by'],
  name: string,
  { endings, usualEnding }: Variant,
) =>
  numbered(setup, letter, `what the end of a ${name} does`, { names: endings }).sets(({ n }) =>
    endings[n] === NO_EFFECT ? {} : { [by]: endingOf(n || usualEnding) },
  );

const end = (mnemonic: string, by: Action<'endPage'>['by'], name: string, needsRows: boolean) =>
  mechanism(mnemonic, `Raster: ${name}`).does(() => ({ type: 'endPage', by, needsRows }));

/** The commands that work in either mode, and those that work only in raster mode. */
function rasterMode(variant: Variant) {
  const { usualEnding, hasFonts, needsRows } = variant;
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
      ...RASTER_COMMANDS,
      initialise.does(() => ({ type: 'clear' })),
      ending('F', 'pageEnd', 'page', variant),
      ending('E', 'documentEnd', 'document', variant),
      end('ESC FF NUL', 'pageEnd', 'end of the page', needsRows),
      end('ESC FF EOT', 'documentEnd', 'end of the document', needsRows),
      end('ESC * r B', 'documentEnd', 'leave', true)
        .named('Leave raster mode')
        .sets(() => ({ commandSet: null, printsText: hasFonts, colour: 0 })),
    ],
  };
}

export function lineModeRaster() {
  const { anywhere, inside } = rasterMode(LINE);
  const own = [
    // The manual stops at 2. Star's CUPS driver sends 3 to the TUP500.
    numbered(setup, 'Q', 'quality', { names: ['fast', 'normal', 'best', 'fastest'] }),
    numbered(setup, 'e', 'document', { names: { 3: 'start', 4: 'end' } }),
    numbered(setup, 'N', 'skip data', { allowed: '1-255', unit: 'bytes' }).data('skipped', ({ n }) => n),
    mechanism('ESC * r V', 'Raster: buzzer')
      .u8('m', 'terminal', { ...TERMINAL, allowed: '49-50' })
      .decimal('n', 'count', { allowed: '1-20', unit: 'times' })
      .fixed('NUL', 0)
      .does(() => ({ type: 'beep' })),
    mechanism('ESC * r S', 'Raster: play the sound').does(() => ({ type: 'beep' })),
    setup('ESC * r s 0', 'Raster: which sound')
      .u8('a', 'area', { allowed: '48-49' })
      .decimal('n', 'sound', { allowed: '1-255' })
      .fixed('NUL', 0),
    numbered(setup, 's 1', 'repeats of the sound', { allowed: '1-65535' }),
    numbered(setup, 's 2', 'delay of the sound', { allowed: '0-65535' }),
    numbered(setup, 's 3', 'interval of the sound', { allowed: '0-65535' }),
  ];
  return { anywhere, inside: [...inside, ...own] };
}

export function graphicModeRaster() {
  const { enter, anywhere, inside } = rasterMode(GRAPHIC);
  const own = [
    pageLength.allow({ n: '0,200-64000' }),
    ...MARGINS.map((margin) => margin.allow({ n: '0-71' })),
    numbered(setup, 't', 'top margin in millimetres', { allowed: '0,3-11' }).is({ persists: true }),
    ending('e', 'blockEnd', 'block', GRAPHIC),
    end('ESC * r b', 'blockEnd', 'end the block', true),
    end('ESC FF EM', 'blockEnd', 'end of the block', false),
    mechanism('ESC FF LF', 'Raster: print after a pause'),
  ];
  return {
    anywhere: [...anywhere, enter.as('ESC * r a').named('Raster: start a block')],
    inside: [...inside, ...own],
  };
}
