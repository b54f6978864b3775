// Asks what came out on the test sheet, from its top to its end.
import type { Names } from '../../dissectors/spec/declare.js';
import { askText, type TextAnswers, unansweredRows } from './ask-pages.js';
import { type Feature, FEATURES } from './features.js';
import { type Ask, inColumns, numberFrom, oneOf, someOf, yesOrNo } from './question.js';
import { FONT_LETTERS, RULER_COLUMNS, WIDTHS } from './sheet.js';

/** Whatever the person was not sure of is missing. */
export interface Answers extends TextAnswers {
  /** The sheet came out to its end. */
  isWhole?: boolean;
  /** For each font, from font A on. */
  readonly columns: number[];
  hasNoMoreFonts?: boolean;
  powerOnColumns?: number;
  /** The greatest of the widths whose mark fits. */
  markedWidth?: number;
  readonly printed: Map<Feature, boolean>;
  cutter?: boolean;
}

export const noAnswers = (): Answers => ({ columns: [], rows: unansweredRows(), printed: new Map() });

/** Fewer would be a miscount, or a width that no profile may have. */
const FEWEST_COLUMNS = 16;

const HOW_TO_COUNT = [
  'Under FONTS are six rulers, P and A to E. Each runs over more than one line.',
  'Count on from the last whole number: a line that ends in "40...4" has 44.',
];

async function askColumns(
  ask: Ask,
  letter: string,
  text: readonly string[] = [],
): Promise<number | undefined> {
  const count = await ask({
    text,
    prompt: `How many characters are on the first line of ruler ${letter}?`,
    ...numberFrom(FEWEST_COLUMNS, RULER_COLUMNS),
  });
  // A ruler that fits on one line does not show where the line ends.
  return count === RULER_COLUMNS ? undefined : count;
}

async function askFonts(ask: Ask, answers: Answers): Promise<void> {
  answers.powerOnColumns = await askColumns(ask, 'P', HOW_TO_COUNT);
  for (const letter of FONT_LETTERS) {
    const count = await askColumns(ask, letter);
    if (count === undefined) return;
    // A font that the printer lacks is printed in font A.
    if (count === answers.columns[0]) break;
    answers.columns.push(count);
  }
  answers.hasNoMoreFonts = true;
}

async function askWidth(ask: Ask, answers: Answers): Promise<void> {
  const width = await ask({
    text: [
      'Under WIDTH, each number has a "<". It is far to the right on the same line',
      'if the printer is that wide. If not, it touches the number or is below it.',
    ],
    prompt: 'Which is the highest number with its "<" far to the right?',
    ...oneOf(WIDTHS),
  });
  answers.markedWidth = width ?? undefined;
}

const LOOKS: readonly (readonly [Feature['kind'], section: string, look: string])[] = [
  ['image', 'IMAGES', 'a small black or striped block'],
  ['barcode', 'BARCODES', 'a barcode'],
  ['symbol', '2D CODES', 'a pattern of dots or bars'],
];

async function askFeatures(ask: Ask, answers: Answers): Promise<void> {
  for (const [kind, section, look] of LOOKS) {
    const features = FEATURES.filter((feature) => feature.kind === kind);
    const entries = features.map(({ number, label }) => `${number}) ${label}`);
    const printed = await ask({
      text: [
        `Under ${section}, each label has ${look} below it if the`,
        'printer has that command. If not, it has nothing, or some stray characters.',
        ...inColumns(entries, 3, 25),
      ],
      prompt: `Which labels have ${look}?`,
      ...someOf(features.map(({ number }) => number)),
    });
    if (printed)
      for (const feature of features) answers.printed.set(feature, printed.includes(feature.number));
  }
}

/** Fills in `answers` as they are given, so that they can be saved at any time. */
export async function interview(ask: Ask, answers: Answers, numberings: readonly Names[]): Promise<void> {
  answers.isWhole = await ask({
    text: [],
    prompt: 'Did the sheet come out, from "TEST SHEET" down to "END"?',
    ...yesOrNo,
  });
  if (answers.isWhole === false) return;
  await askFonts(ask, answers);
  await askWidth(ask, answers);
  await askText(ask, answers, numberings);
  await askFeatures(ask, answers);
  answers.cutter = await ask({
    text: [],
    prompt: 'Did the printer cut the paper, wholly or partly?',
    ...yesOrNo,
  });
}
