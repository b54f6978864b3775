// The code pages and the ways of numbering them that the built-in profiles know, and how each prints on the sheet.
import { unnamedPage } from '../../dissectors/models/page-names.js';
import type { Names } from '../../dissectors/spec/declare.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { highHalfOf } from '../../dissectors/text/code-pages.js';
import { PAGE_SAMPLE } from './sheet.js';

/** Stands for a byte to which the page gives no character. */
export const NO_CHARACTER = '_';

/** The sample with a space between its characters, which keeps Arabic letters apart. Nothing if none is known. */
export function sampleOf(page: string | undefined): string | undefined {
  const table = page === undefined ? undefined : highHalfOf(page);
  const characters = Array.from(PAGE_SAMPLE, (byte) =>
    (table?.[byte - 0x80] ?? ' ').replace(/[\p{C}\p{Z}\ufffd]/u, NO_CHARACTER),
  );
  return characters.every((each) => each === NO_CHARACTER) ? undefined : characters.join(' ');
}

export const numberingsOf = (profiles: readonly Profile[]): Names[] => [
  ...new Set(profiles.filter(({ languages }) => !languages).map(({ codePages }) => codePages)),
];

/** One page for each look of the sample, with those that look alike side by side. */
export function pagesIn(numberings: readonly Names[]): string[] {
  const bySample = new Map<string, string>();
  for (const page of new Set(numberings.flatMap((numbering) => Object.values(numbering)))) {
    const sample = sampleOf(page);
    if (sample && !bySample.has(sample)) bySample.set(sample, page);
  }
  return [...bySample].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, page]) => page);
}

/** What is known of one row of the sheet. */
export interface Row {
  readonly number: number;
  /** `ignored` if it looks like row 0. */
  look?: 'ignored' | 'blank' | 'characters';
  /** The page that the person has confirmed. */
  page?: string;
  /** The samples that it does not look like. */
  readonly unlike: Set<string | undefined>;
}

function contradicts({ number, look, page, unlike }: Row, numbering: Names): boolean {
  const expected = numbering[number];
  if (expected === unnamedPage(number)) return false;
  if (page) return sampleOf(expected) !== sampleOf(page);
  if (look === 'ignored') return expected !== undefined;
  if (look === 'blank') return sampleOf(expected) !== undefined;
  return expected === undefined ? look === 'characters' : unlike.has(sampleOf(expected));
}

/** For the rows that are still open, the pages of the numbering that best fits the answers and has any to offer. */
export function bestGuesses(rows: readonly Row[], open: readonly Row[], numberings: readonly Names[]) {
  const ranked = numberings
    .map((numbering) => ({
      misfits: rows.filter((row) => contradicts(row, numbering)).length,
      guesses: open.flatMap((row) => {
        const page = numbering[row.number];
        const sample = sampleOf(page);
        return page && sample && !row.unlike.has(sample) ? [{ row, page, sample }] : [];
      }),
    }))
    .filter(({ guesses }) => guesses.length > 0)
    .sort((one, other) => one.misfits - other.misfits || other.guesses.length - one.guesses.length);
  return ranked[0]?.guesses ?? [];
}
