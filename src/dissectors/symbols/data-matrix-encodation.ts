// Chooses the mix of DataMatrix's six encodations that takes the fewest codewords (ISO/IEC 16022).
import { isDigit } from '../../common/bytes.js';
import { type ByteSet, byteSet, CAPITALS, DIGITS, FNC1, SMALL_LETTERS } from './bytes.js';

export type PackedEncodation = 'C40' | 'Text' | 'X12' | 'EDIFACT';

/** The characters from `from` up to `to` that are in an encodation other than ASCII. */
export interface EncodationRun {
  readonly encodation: PackedEncodation | 'Base256';
  readonly from: number;
  readonly to: number;
  readonly previous?: EncodationRun;
}

/** A way to encode the characters so far. Whatever is in none of its runs is ASCII. */
export interface Plan {
  readonly codewords: number;
  readonly lastRun?: EncodationRun;
}

/** A plan that is in the middle of a run. `codewords` leaves out any group that is not yet full. */
interface OpenPlan extends Plan {
  readonly from: number;
}

const IMPOSSIBLE: OpenPlan = { codewords: Infinity, from: 0 };

/** An encodation that packs a group of values into fewer codewords. */
interface Packing {
  readonly encodation: PackedEncodation;
  /** How many values a character takes, or 0 if it cannot be encoded. */
  readonly valuesOf: (character: number) => number;
  readonly groupValues: number;
  readonly groupCodewords: number;
  /** The codewords that it takes to return to ASCII, by the number of values in the open group. */
  readonly toLeave: readonly number[];
  /** The codewords that it takes to end the symbol, by the number of values in the open group. */
  readonly toEnd: readonly number[];
  /** How many ASCII codewords may follow a full group at the end of a symbol, with no unlatch. */
  readonly tail: number;
}

export const isUpperHalf = (character: number): boolean => character >= 0x80 && character !== FNC1;

const TRIPLES = { groupValues: 3, groupCodewords: 2, toLeave: [1], toEnd: [0, Infinity, 2], tail: 1 };

/** C40 and Text take one value for their basic set, two for other ASCII and two more for the upper half. */
const shifting = (isBasic: ByteSet) => (character: number) =>
  (isUpperHalf(character) ? 2 : 0) + (isBasic(character & 0x7f) ? 1 : 2);

const only = (has: ByteSet) => (character: number) => (has(character) ? 1 : 0);

const PACKINGS: readonly Packing[] = [
  { ...TRIPLES, encodation: 'C40', valuesOf: shifting(byteSet(' ', DIGITS, CAPITALS)) },
  { ...TRIPLES, encodation: 'Text', valuesOf: shifting(byteSet(' ', DIGITS, SMALL_LETTERS)) },
  { ...TRIPLES, encodation: 'X12', valuesOf: only(byteSet('\r*> ', DIGITS, CAPITALS)), toEnd: [0] },
  {
    encodation: 'EDIFACT',
    valuesOf: only(byteSet([0x20, 0x5e])),
    groupValues: 4,
    groupCodewords: 3,
    toLeave: [1, 2, 3, 3],
    toEnd: [0],
    tail: 2,
  },
];

const cheaper = <T extends Plan>(first: T, second: T): T =>
  second.codewords < first.codewords ? second : first;

const plus = ({ codewords, lastRun }: Plan, more: number, from = 0): OpenPlan => ({
  codewords: codewords + more,
  lastRun,
  from,
});

/** Ends the run of an open plan at `to`, at the cost of `more` codewords. */
const closed = (plan: OpenPlan, encodation: EncodationRun['encodation'], to: number, more: number): Plan => ({
  codewords: plan.codewords + more,
  lastRun: { encodation, from: plan.from, to, previous: plan.lastRun },
});

/** Follows the cheapest plans that are in a run of one packing. */
class PackedPlans {
  /** There is a plan for each number of values in the open group. */
  private readonly plans: OpenPlan[];

  constructor(readonly packing: Packing) {
    this.plans = Array<OpenPlan>(packing.groupValues).fill(IMPOSSIBLE);
  }

  /** Encodes the character at `at`, either in the run so far or after a latch from ASCII. */
  add(character: number, at: number, ascii: Plan): void {
    const { plans, packing } = this;
    const values = packing.valuesOf(character);
    if (values) plans[0] = cheaper(plans[0] ?? IMPOSSIBLE, plus(ascii, 1, at));
    else plans.fill(IMPOSSIBLE);
    for (let count = 0; count < values; count++) {
      const filled = plans.pop() ?? IMPOSSIBLE;
      plans.unshift(plus(filled, packing.groupCodewords, filled.from));
    }
  }

  /** The cheapest of `best` and the plans that end their run at `to`. `costs` goes by the open group's values. */
  closing(best: Plan, to: number, costs: readonly number[]): Plan {
    return costs.reduce((least: Plan, cost, open) => {
      const plan = this.plans[open] ?? IMPOSSIBLE;
      return plan.codewords + cost < least.codewords
        ? closed(plan, this.packing.encodation, to, cost)
        : least;
    }, best);
  }
}

function asciiCodewords(characters: readonly number[]): number {
  let codewords = 0;
  for (let at = 0; at < characters.length; at++) {
    codewords += isUpperHalf(characters[at] ?? 0) ? 2 : 1;
    if (isDigit(characters[at]) && isDigit(characters[at + 1])) at++;
  }
  return codewords;
}

/** A longer run of Base 256 needs a second codeword for its length, unless it ends the symbol. */
export const LONGEST_SHORT_RUN = 249;
/** No packing's tail holds more characters than this. */
const LONGEST_TAIL = 4;

export function cheapestPlan(characters: readonly number[]): Plan {
  const { length } = characters;
  const packed = PACKINGS.map((packing) => new PackedPlans(packing));
  let ascii: Plan = { codewords: 0 };
  let asciiBefore: Plan = IMPOSSIBLE;
  let finished: Plan = IMPOSSIBLE;
  let base256 = IMPOSSIBLE;
  characters.forEach((character, at) => {
    let next: Plan = plus(ascii, isUpperHalf(character) ? 2 : 1);
    if (isDigit(character) && isDigit(characters[at - 1])) next = cheaper(next, plus(asciiBefore, 1));
    base256 = character === FNC1 ? IMPOSSIBLE : cheaper(plus(ascii, 3, at), plus(base256, 1, base256.from));
    next = cheaper(next, closed(base256, 'Base256', at + 1, at - base256.from < LONGEST_SHORT_RUN ? 0 : 1));
    const tail = length - at <= LONGEST_TAIL ? asciiCodewords(characters.slice(at)) : Infinity;
    for (const plans of packed) {
      if (tail <= plans.packing.tail) finished = plans.closing(finished, at, [tail]);
      plans.add(character, at, ascii);
      next = plans.closing(next, at + 1, plans.packing.toLeave);
    }
    [asciiBefore, ascii] = [ascii, next];
  });
  const unpacked = [ascii, finished, closed(base256, 'Base256', length, 0)].reduce(cheaper);
  return packed.reduce((best, plans) => plans.closing(best, length, plans.packing.toEnd), unpacked);
}
