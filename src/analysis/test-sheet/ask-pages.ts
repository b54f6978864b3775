// Asks which code page is behind each number. A known numbering only suggests: a page counts once it is confirmed.
import type { Names } from '../../dissectors/spec/declare.js';
import { decodeAs } from '../../dissectors/text/decode.js';
import { bestGuesses, NO_CHARACTER, pagesIn, type Row, sampleOf } from './known-pages.js';
import { type Ask, inColumns, inRanges, numbersOfChoices, oneOf, someOf, yesOrNo } from './question.js';
import { PAGE_NUMBERS, TWO_BYTE_SAMPLE } from './sheet.js';

export interface TextAnswers {
  /** The multi-byte encoding at power-on, or false for none. */
  twoByte?: string | false;
  /** `FS .` does not end that encoding, so the rows show no code pages. */
  staysTwoByte?: boolean;
  readonly rows: readonly Row[];
  /** The row that looks like the page at power-on. */
  powerOnRow?: number;
}

const ENCODINGS = ['GB18030', 'Big5', 'EUC-KR', 'Shift JIS', 'UTF-8'];
const MOST_NUMBERINGS_TRIED = 3;

const HOW_TO_COMPARE = [
  `One character may be all that differs. ${NO_CHARACTER} stands for a gap or an empty box.`,
  'A terminal may show Hebrew and Arabic letters in the opposite order.',
];

export const unansweredRows = (): Row[] => PAGE_NUMBERS.map((number) => ({ number, unlike: new Set() }));

const numbersOf = (rows: readonly Row[]) => rows.map(({ number }) => number);
const isOpen = ({ look, page }: Row) => !page && look !== 'ignored' && look !== 'blank';

async function askTwoByte(ask: Ask, answers: TextAnswers): Promise<void> {
  const choice = await ask({
    text: [
      'Find row T1 under CODE PAGES. Most printers have eight narrow characters there,',
      'and the answer is then none. One in two-byte mode has fewer:',
      ...ENCODINGS.map((encoding, index) => `  ${index + 1}) ${decodeAs(TWO_BYTE_SAMPLE, encoding)}`),
    ],
    prompt: 'Which of these does row T1 look like?',
    ...oneOf(numbersOfChoices(ENCODINGS)),
  });
  if (choice === undefined) return;
  answers.twoByte = choice === null ? false : ENCODINGS[choice - 1];
  if (answers.twoByte)
    answers.staysTwoByte = await ask({ text: [], prompt: 'Does row T2 look the same as T1?', ...yesOrNo });
}

async function askLooks(ask: Ask, rows: readonly Row[]): Promise<void> {
  const others = rows.slice(1);
  const ignored = await ask({
    text: [
      `The rows numbered ${inRanges(PAGE_NUMBERS)} have ten characters each. Where the printer ignores`,
      'a number, its row is the same as row 0 in all ten. Many rows usually are.',
      'Look closely: a row that differs in one character is another page.',
    ],
    prompt: 'Which rows are exactly the same as row 0?',
    ...someOf(numbersOf(others)),
  });
  if (!ignored) return;
  for (const row of others) row.look = ignored.includes(row.number) ? 'ignored' : 'characters';
  const left = others.filter(isOpen);
  if (left.length === 0) return;
  const blank = await ask({
    text: [],
    prompt: 'Which rows are empty, or have only boxes or question marks?',
    ...someOf(numbersOf(left)),
  });
  for (const row of left) if (blank?.includes(row.number)) row.look = 'blank';
}

/** Resolves with whether any row was confirmed. */
async function askByNumbering(
  ask: Ask,
  rows: readonly Row[],
  numberings: readonly Names[],
): Promise<boolean> {
  const guesses = bestGuesses(rows, rows.filter(isOpen), numberings);
  if (guesses.length < 2) return false;
  const entries = guesses.map(({ row, sample }) => `${String(row.number).padStart(2)}  ${sample}`);
  const wrong = await ask({
    text: ['A known printer has these rows:', ...inColumns(entries, 2, 32), ...HOW_TO_COMPARE],
    prompt: 'Which of these rows are different on the paper?',
    ...someOf(guesses.map(({ row }) => row.number)),
  });
  if (!wrong) return false;
  for (const { row, page, sample } of guesses) {
    if (wrong.includes(row.number)) row.unlike.add(sample);
    else row.page = page;
  }
  return wrong.length < guesses.length;
}

async function askOneByOne(ask: Ask, open: readonly Row[], pages: readonly string[]): Promise<void> {
  if (open.length === 0) return;
  const wanted = await ask({
    text: ['Each row that is left can be looked up in a list of all the known pages.'],
    prompt: 'Which rows do you want to look up?',
    ...someOf(numbersOf(open)),
  });
  const entries = pages.map((page, index) => `${String(index + 1).padStart(2)}) ${sampleOf(page)}`);
  for (const row of open.filter(({ number }) => wanted?.includes(number))) {
    const choice = await ask({
      text: [...inColumns(entries, 3, 26), ...HOW_TO_COMPARE],
      prompt: `Which of these does row ${row.number} look like?`,
      ...oneOf(numbersOfChoices(pages)),
    });
    if (choice) row.page = pages[choice - 1];
  }
}

export async function askText(ask: Ask, answers: TextAnswers, numberings: readonly Names[]): Promise<void> {
  const { rows } = answers;
  await askTwoByte(ask, answers);
  if (answers.staysTwoByte) return;
  await askLooks(ask, rows);
  for (let tried = 0; tried < MOST_NUMBERINGS_TRIED; tried++)
    if (!(await askByNumbering(ask, rows, numberings))) break;
  await askOneByOne(ask, rows.filter(isOpen), pagesIn(numberings));
  const powerOnRow = await ask({
    text: ['Row P is in the page that the printer starts with. That is usually page 0.'],
    prompt: 'Which is the first row that is exactly the same as row P?',
    ...oneOf(PAGE_NUMBERS),
  });
  answers.powerOnRow = powerOnRow ?? undefined;
}
