// Aligns two windows of steps.
import { diffArrays } from 'diff';
import { categoryOf } from './describe.js';
import { isSame, type StepPair } from './hunks.js';
import type { DiffStep } from './steps.js';

/** This many equal steps in a row are taken as a true match, so the alignment before them is final. */
const ANCHOR_LENGTH = 8;

const keyOf = ({ key }: DiffStep) => key;

/** Line feeds are matched last: every line has one, so matching them first would pair unrelated lines. */
const isLineEnd = ({ kind, item }: DiffStep) =>
  kind === 'item' && item.kind === 'command' && item.length === 1 && item.parsed.command.family === 'feed';

/** Each pass aligns only the stretches that the earlier passes left unmatched. */
const PASSES = [
  { includesLineEnds: false, tokenOf: keyOf },
  { includesLineEnds: false, tokenOf: categoryOf },
  { includesLineEnds: true, tokenOf: keyOf },
  { includesLineEnds: true, tokenOf: categoryOf },
];

function addPairs(pairs: StepPair[], a: readonly DiffStep[], b: readonly DiffStep[], depth: number): void {
  const pass = PASSES[depth];
  if (a.length === b.length && a.every((step, at) => step.key === b[at]?.key)) {
    a.forEach((step, at) => pairs.push([step, b[at]]));
    return;
  }
  if (!pass || a.length === 0 || b.length === 0) {
    for (const step of a) pairs.push([step, undefined]);
    for (const step of b) pairs.push([undefined, step]);
    return;
  }
  const candidates = (steps: readonly DiffStep[]) =>
    steps.flatMap((step, at) =>
      pass.includesLineEnds || !isLineEnd(step) ? { step, at, token: pass.tokenOf(step) } : [],
    );
  const [left, right] = [candidates(a), candidates(b)];
  const runs = diffArrays(left, right, { comparator: (x, y) => x.token === y.token });
  let [inLeft, inRight, fromA, fromB] = [0, 0, 0, 0];
  for (const { added, removed, count } of runs) {
    for (let index = 0; index < count; index++) {
      const x = added ? undefined : left[inLeft++];
      const y = removed ? undefined : right[inRight++];
      if (!x || !y) continue;
      addPairs(pairs, a.slice(fromA, x.at), b.slice(fromB, y.at), depth + 1);
      pairs.push([x.step, y.step]);
      [fromA, fromB] = [x.at + 1, y.at + 1];
    }
  }
  addPairs(pairs, a.slice(fromA), b.slice(fromB), depth + 1);
}

/**
 * Pairs equal steps first, then steps of the same category between them. Unless these are the last windows,
 * the steps after the last long match are left for the next call, because their counterparts may not have
 * been read yet.
 */
export function align(a: readonly DiffStep[], b: readonly DiffStep[], isLast: boolean): StepPair[] {
  const pairs: StepPair[] = [];
  addPairs(pairs, a, b, 0);
  if (isLast) return pairs;
  let run = 0;
  const anchor = pairs.findLastIndex((pair) => (run = isSame(pair) ? run + 1 : 0) === ANCHOR_LENGTH);
  return anchor < 0 ? pairs : pairs.slice(0, anchor + ANCHOR_LENGTH);
}
