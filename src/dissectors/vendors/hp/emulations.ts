// What each emulation does otherwise than native mode.
import * as charset from '../../commands/charset.js';
import * as layout from '../../commands/layout.js';
import * as text from '../../commands/text.js';
import type { Declaration } from '../../spec/declare.js';
import { codePages } from './characters.js';
import { fontSize, linesPerInch } from './configuration.js';
import * as images from './images.js';
import { memoryType } from './memory.js';
import { A793, A794, LEGACY, type Mode } from './modes.js';
import * as printing from './printing.js';
import { KNIFE_OFF } from './restrictions.js';
import * as status from './status.js';
import { NATIVE_BARCODES } from './symbols.js';

type Skippable = readonly Pick<Declaration, 'skipped'>[];

const ignoredIn = ({ name }: Mode, declarations: Skippable) =>
  declarations.map((each) => each.skipped(`ignores it in ${name}`));

const printedIn = ({ name }: Mode, declarations: Skippable) =>
  declarations.map((each) =>
    each.skipped(`does not know it in ${name}, and prints its parameters`, 'printed'),
  );

/** The manual does not say what an emulation does with these. */
const NATIVE_ONLY = [images.logoAndCut, ...NATIVE_BARCODES];

/** The manual says nothing of these for the A794, which is taken to have them. */
const UNKNOWN_TO_OLDER = [printing.italic, images.bmpLogo, images.selectLogo, memoryType];

const A79X_MEASURES = [fontSize.allow({ n: 0 }), linesPerInch.allow({ n: '1,3-4' })];

export const A794_CHANGES = [...ignoredIn(A794, NATIVE_ONLY), ...A79X_MEASURES];

export const A793_PAGES = Array.from({ length: 256 }, (_, n) => (n ? 'CP850' : 'CP437'));

const A793_ALIGNMENTS = ['left', 'centre', 'right', 'centre'] as const;
const alignmentOf = (n: number) => A793_ALIGNMENTS[n & 3] ?? 'left';

/** Text moves by whole characters, which were 10 dots wide and are now 13. An image goes to twice the distance. */
const A793_MOVES = [layout.absolutePosition, layout.relativePosition].map((move) =>
  move.amend((action) =>
    action.type === 'move'
      ? {
          ...action,
          units: Math.trunc(action.units / 10) * 13,
          xOfImage: action.units < 0 ? undefined : action.units * 2,
        }
      : action,
  ),
);

export const A793_CHANGES = [
  ...A79X_MEASURES,
  ...A793_MOVES,
  // Images are enlarged in this emulation whatever it says.
  images.sixDotImages,
  ...ignoredIn(A793, [
    ...NATIVE_ONLY,
    ...printing.PAGE_MODE,
    printing.characterSpacing,
    printing.characterSize,
  ]),
  ...printedIn(A793, [
    ...UNKNOWN_TO_OLDER,
    text.underline,
    text.bold,
    text.doubleStrike,
    text.reverse,
    printing.script,
  ]),
  ...codePages(A793_PAGES),
  printing.skipLines.allow({ n: '0-127' }).is({ lineStart: true }),
  printing.skipDots.allow({ n: '0-127' }).is({ lineStart: true }),
  printing.lineSpacing(360),
  printing.justify.redefine('n', { meaning: alignmentOf }).sets(({ n }) => ({ align: alignmentOf(n) })),
  ...[printing.fullCut, printing.fullCutI].map((cut) =>
    cut
      .is(KNIFE_OFF)
      .summary(() => 'partial in this emulation')
      .does(() => ({ type: 'cut', partial: true, feedsLine: true })),
  ),
];

export const LEGACY_CHANGES = [
  ...ignoredIn(LEGACY, [
    ...NATIVE_ONLY,
    printing.clear,
    printing.clearWithNul,
    printing.fullCut,
    printing.partialCut,
    printing.tone,
    printing.printLine,
    printing.doubleWide,
    printing.singleWide,
    printing.rotateBack,
    status.drawerStatus,
    status.paperStatus,
  ]),
  ...printedIn(LEGACY, [
    ...UNKNOWN_TO_OLDER,
    printing.skipLines,
    printing.skipDots,
    printing.extraRows,
    printing.column,
    printing.pitch,
    printing.characterSpacing,
    images.singleDensity,
    images.doubleDensity,
  ]),
  printing.carriageReturn.is({ remark: 'Does nothing.' }).does(() => ({ type: 'return', feeds: 'never' })),
  fontSize.allow({ n: '0-1' }),
  linesPerInch.allow({ n: 1 }),
  printing.lineSpacing(203),
  layout.justify,
  charset.userCharacters,
  charset.nationalVariant().allow({ n: '0-9' }),
];
