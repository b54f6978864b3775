// Groups aligned steps into hunks with a little context, and counts repeated hunks instead of listing them.
import { arrow, describeChange, describeStep, mnemonicOf } from './describe.js';
import type { DiffStep } from './steps.js';

export interface DiffLine {
  readonly type: 'same' | 'changed' | 'removed' | 'added';
  /** The offsets in each capture. */
  readonly a: number | undefined;
  readonly b: number | undefined;
  readonly mnemonic: string;
  readonly words: string;
}

export interface Hunk {
  /** The job numbers in A and B where the hunk first occurred. */
  readonly jobs: readonly [number, number];
  readonly lines: DiffLine[];
  times: number;
}

/** A step of A, a step of B, or both. */
export type StepPair = readonly [DiffStep, DiffStep | undefined] | readonly [undefined, DiffStep];

const CONTEXT_STEPS = 2;
const MAX_DIFFERENCES = 500;
/** Large steps cost memory and time, so each this many bytes count as one more towards `MAX_DIFFERENCES`. */
const BYTES_PER_DIFFERENCE = 1 << 15;

const sizeOf = (step: DiffStep | undefined) =>
  step?.kind === 'picture' ? step.picture.bytes : (step?.item.length ?? 0);
const costOf = ([a, b]: StepPair) => 1 + Math.floor(Math.max(sizeOf(a), sizeOf(b)) / BYTES_PER_DIFFERENCE);

export const isSame = ([a, b]: StepPair): boolean => a?.key === b?.key;

function lineOf(pair: StepPair): DiffLine {
  const [a, b] = pair;
  const step = pair[0] ?? pair[1];
  const place = { a: a?.item.offset, b: b?.item.offset };
  if (a && b && !isSame(pair)) {
    const mnemonic = arrow(mnemonicOf(a), mnemonicOf(b));
    return { type: 'changed', ...place, mnemonic, words: describeChange(a, b) };
  }
  const type = a && b ? 'same' : a ? 'removed' : 'added';
  return { type, ...place, mnemonic: mnemonicOf(step), words: describeStep(step) };
}

export class HunkBuilder {
  readonly counts = { changed: 0, removed: 0, added: 0 };
  /** Finished hunks, keyed by their differences so that repeats are recognised. */
  private readonly byDifferences = new Map<string, Hunk>();
  /** The pairs of the unfinished hunk. Between hunks, it holds the latest equal pairs as leading context. */
  private open: StepPair[] = [];
  private jobs: [number, number] | undefined;
  private readonly latestJobs: [number, number] = [1, 1];
  private equalRun = 0;
  private closedCost = 0;
  private openCost = 0;

  /** Whether the limit on differences has been reached. */
  get isFull(): boolean {
    return this.closedCost + this.openCost >= MAX_DIFFERENCES;
  }

  add(pair: StepPair): void {
    const [a, b] = pair;
    if (a) this.latestJobs[0] = a.item.job;
    if (b) this.latestJobs[1] = b.item.job;
    this.open.push(pair);
    if (isSame(pair)) {
      if (++this.equalRun > CONTEXT_STEPS * 2 && this.jobs) this.close();
      if (!this.jobs && this.open.length > CONTEXT_STEPS) this.open.shift();
      return;
    }
    this.jobs ??= [...this.latestJobs];
    this.equalRun = 0;
    this.counts[a && b ? 'changed' : a ? 'removed' : 'added']++;
    this.openCost += costOf(pair);
  }

  /** Adds a run of equal steps. Only its ends can appear as context, so the middle is skipped. */
  addEqual(a: readonly DiffStep[], b: readonly DiffStep[]): void {
    a.forEach((step, at) => {
      if (at <= CONTEXT_STEPS * 2 || at >= a.length - CONTEXT_STEPS) this.add([step, b[at]]);
    });
  }

  end(): Hunk[] {
    this.close();
    return [...this.byDifferences.values()];
  }

  private close(): void {
    const { open, jobs } = this;
    if (!jobs) return;
    const pairs = open.slice(0, open.length - Math.max(0, this.equalRun - CONTEXT_STEPS));
    const key = JSON.stringify(pairs.filter((pair) => !isSame(pair)).map(([a, b]) => [a?.key, b?.key]));
    const earlier = this.byDifferences.get(key);
    if (earlier) earlier.times++;
    else {
      this.byDifferences.set(key, { jobs, lines: pairs.map(lineOf), times: 1 });
      this.closedCost += this.openCost;
    }
    this.open = open.slice(-CONTEXT_STEPS);
    this.jobs = undefined;
    this.openCost = 0;
  }
}
