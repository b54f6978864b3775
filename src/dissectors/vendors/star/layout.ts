// Feeds, spacing, margins, positions and page mode.
import * as feeds from '../../commands/feed.js';
import * as layout from '../../commands/layout.js';
import * as page from '../../commands/page.js';
import type { SetContext } from '../../spec/command.js';
import { family } from '../../spec/declare.js';
import { pitchOf } from '../../spec/settings.js';
import { hexDigit, upTo } from './parameters.js';

const feed = family('feed');
const command = family('layout');

const DOTS_A_MM = 8;
const NARROWEST_AREA = 36 * DOTS_A_MM;

const FEEDS = [
  feeds.lineFeed,
  feeds.carriageReturn,
  feeds.feedLines.as('ESC a').allow({ n: '1-127' }),
  feed('ESC J', 'Print and feed quarters of a millimetre')
    .u8('n', 'distance', { allowed: '1-255', meaning: (n) => `${n / 4} mm` })
    .does(({ n }) => ({ type: 'feed', dots: n * 2 })),
  feed('ESC I', 'Print and feed dots')
    .u8('n', 'distance', { allowed: '1-255', unit: 'dots' })
    .does(({ n }) => ({ type: 'feed', dots: n })),
  feed('FF', 'Form feed')
    .is({ onlyIn: 'standard' })
    .does(() => ({ type: 'formFeed' })),
  feed('VT', 'Vertical tab')
    .is({ onlyIn: 'standard', remark: 'The paper shows only the line that it prints, and not the feed.' })
    .does(() => ({ type: 'return', feeds: 'if-pending' })),
];

const PAGE_LENGTHS = [
  command('ESC C', 'Page length in lines')
    .mode('n', 'length', { allowed: '1-127', unit: 'lines' })
    .sets(({ n }, { settings }) => ({ pageLength: n * settings.lineSpacing })),
  command('ESC C', 'Page length in units of 24 mm')
    .mode('m', 'form', { allowed: 0, meaning: () => '' })
    .u8('n', 'length', { allowed: '1-22', meaning: (n) => `${n * 24} mm` })
    .sets(({ n }) => ({ pageLength: n * 24 * DOTS_A_MM })),
  command('ESC N', 'Bottom margin').u8('n', 'margin', { unit: 'lines' }),
  command('ESC O', 'No bottom margin'),
  command('ESC B', 'Vertical tab stops')
    .terminated('lines', { content: 'numbers', max: 16, rising: true, examples: ['', '\x02\x08'] })
    .summary((_, stops) => stops.join(', ') || 'none'),
];

/** Both margins count from the left edge of the paper. */
function between(left: number, right: number, { settings, model }: SetContext) {
  const areaWidth = Math.min(right, model.width) - left;
  if (areaWidth >= NARROWEST_AREA) return { leftMargin: left, areaWidth };
  return { leftMargin: settings.leftMargin, areaWidth: settings.areaWidth };
}

const margin = (mnemonic: string, name: string) =>
  command(mnemonic, name)
    .is({ remark: 'It counts from the left edge, and is ignored if it would leave under 36 mm to print in.' })
    .u8('n', 'margin', { unit: 'columns' });

export const LAYOUT = [
  ...FEEDS,
  ...PAGE_LENGTHS,
  command('ESC SP', 'Character spacing')
    .u8(
      'n',
      'spacing',
      upTo(15, (n) => `${n} dots`),
    )
    .sets(({ n }) => ({ characterSpacing: hexDigit(n) })),
  command('ESC z', 'Line pitch')
    .u8(
      'n',
      'pitch',
      upTo(1, (n) => `${n + 3} mm`),
    )
    .sets(({ n }) => ({ lineSpacing: (hexDigit(n) + 3) * DOTS_A_MM })),
  command('ESC 0', 'Line pitch of 3 mm').sets(() => ({ lineSpacing: 3 * DOTS_A_MM })),
  layout.tab,
  layout.tabStops(16),
  margin('ESC l', 'Left margin in columns').sets(({ n }, context) => {
    const { settings, model } = context;
    return between(n * pitchOf(settings, model), settings.leftMargin + settings.areaWidth, context);
  }),
  margin('ESC Q', 'Right margin in columns').sets(({ n }, context) => {
    const { settings, model } = context;
    return between(settings.leftMargin, n * pitchOf(settings, model), context);
  }),
  layout.absolutePosition.as('ESC GS A').redefine('n', { unit: 'dots' }),
  layout.relativePosition.as('ESC GS R').redefine('n', { unit: 'dots', signed: true }),
  layout.justify.as('ESC GS a').is({ lineStart: undefined }),
  page.enter.as('ESC GS P 0'),
  page.leave.as('ESC GS P 1'),
  page.direction.as('ESC GS P 2'),
  page.area.as('ESC GS P 3'),
  page.absolutePosition.as('ESC GS P 4'),
  page.relativePosition.as('ESC GS P 5'),
  page.print.as('ESC GS P 6'),
  page.printAndLeave.as('ESC GS P 7'),
  page.erase.as('ESC GS P 8'),
];

/** Line Mode has these, and StarPRNT does not. */
export const PITCHES = Object.entries({ M: 0, g: 2, P: 3, ':': 4 }).map(([letter, characterSpacing]) =>
  command(`ESC ${letter}`, `Pitch of ${12 + characterSpacing} dots`).sets(() => ({ characterSpacing })),
);
