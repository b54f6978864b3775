// A question about the paper, and the kinds of answer that one takes.

export interface Question<T> {
  /** What to look at, a line at a time. */
  readonly text: readonly string[];
  readonly prompt: string;
  /** What may be typed, to follow "Type". */
  readonly expects: string;
  /** Gives undefined for an answer that is none of those. */
  read(answer: string): T | undefined;
}

/** Resolves with undefined if the person is not sure, or has gone. */
export type Ask = <T>(question: Question<T>) => Promise<T | undefined>;

type Answer<T> = Pick<Question<T>, 'expects' | 'read'>;

export const isUnsure = (answer: string): boolean => /^(\?|not sure|unsure|skip)$/i.test(answer);

const isNone = (answer: string) => /^(none|no|n)$/i.test(answer);

export const yesOrNo: Answer<boolean> = {
  expects: 'y or n',
  read: (answer) => (/^(y|yes|n|no)$/i.test(answer) ? /^y/i.test(answer) : undefined),
};

/** `0-5 16 17`. */
export function inRanges(numbers: readonly number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(' '))).join(' ');
}

export const numberFrom = (low: number, high: number): Answer<number> => ({
  expects: `a number from ${low} to ${high}`,
  read: (answer) => (/^\d+$/.test(answer) && +answer >= low && +answer <= high ? +answer : undefined),
});

/** Null stands for none of them. */
export const oneOf = (numbers: readonly number[]): Answer<number | null> => ({
  expects: `one of ${inRanges(numbers)}, or none`,
  read: (answer) => (isNone(answer) ? null : numbers.find((number) => String(number) === answer)),
});

/** A range may pass over numbers that are not offered, but its ends must be offered. */
export const someOf = (numbers: readonly number[]): Answer<number[]> => ({
  expects: `numbers or ranges out of ${inRanges(numbers)}, all, none`,
  read(answer) {
    if (/^all$/i.test(answer)) return [...numbers];
    if (isNone(answer)) return [];
    const ranges = answer
      .replace(/\s*-\s*/g, '-')
      .split(/[\s,]+/)
      .map((word) => {
        const [, low, high = low] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
        return { low: Number(low), high: Number(high) };
      });
    if (!ranges.every(({ low, high }) => numbers.includes(low) && numbers.includes(high) && low <= high))
      return undefined;
    return numbers.filter((number) => ranges.some(({ low, high }) => number >= low && number <= high));
  },
});

export const numbersOfChoices = (choices: readonly unknown[]): number[] =>
  choices.map((_, index) => index + 1);

/** Lays entries out down the columns, as the sheet does. */
export function inColumns(entries: readonly string[], columns: number, width: number): string[] {
  const rows = Math.ceil(entries.length / columns);
  // A combining mark takes no column of its own.
  const padded = (entry: string) => entry.padEnd(width + (entry.match(/\p{Mn}/gu)?.length ?? 0));
  return Array.from({ length: rows }, (_, row) =>
    `  ${entries
      .filter((_, index) => index % rows === row)
      .map(padded)
      .join('')}`.trimEnd(),
  );
}
