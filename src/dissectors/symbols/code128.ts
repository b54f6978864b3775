// The symbol characters of CODE128, from each of the three ways in which printers take its data.
import { isDigit } from '../../common/bytes.js';
import { FNC1, textOf } from './bytes.js';

const BRACE = 0x7b;

/** The characters that the data sends in one code set. */
export interface CodeSetRun {
  readonly set: string;
  /** The position of the escape that selects the set. */
  readonly at: number;
  readonly values: number[];
  /** The number of function and shift codes among the values. */
  functions: number;
}

/** Splits data that is written with `{A`, `{B` and `{C`. */
export function codeSetRuns(data: Uint8Array): CodeSetRun[] {
  const runs: CodeSetRun[] = [];
  for (let at = 0; at < data.length; at++) {
    const isEscape = data[at] === BRACE && data[++at] !== BRACE;
    const byte = data[at] ?? 0;
    const run = runs.at(-1);
    if (!isEscape) run?.values.push(byte);
    else if (byte >= 0x41 && byte <= 0x43) {
      const set = String.fromCharCode(byte);
      if (set !== run?.set) runs.push({ set, at: at - 1, values: [], functions: 0 });
    } else if (run) run.functions++;
  }
  return runs;
}

const [SET_A, SET_B, SET_C] = [0, 1, 2];
const VALUES = { fnc3: 96, fnc2: 97, shift: 98, codeA: 101, fnc1: 102, startA: 103 };

/** The values of `{S`, `{1`, `{2` and `{3`, by the byte after the brace. */
const FUNCTIONS: Partial<Record<number, number>> = {
  0x53: VALUES.shift,
  0x31: VALUES.fnc1,
  0x32: VALUES.fnc2,
  0x33: VALUES.fnc3,
};

/** The symbol values of data that is written with `{A`, `{B` and `{C`. */
export function valuesOfBraces(data: Uint8Array): number[] {
  const values: number[] = [];
  let set = -1;
  for (let at = 0; at < data.length; at++) {
    const isEscape = data[at] === BRACE && at + 1 < data.length && data[++at] !== BRACE;
    const byte = data[at] ?? 0;
    const named = byte - 0x41;
    if (!isEscape) values.push(set === SET_C ? byte : byte < 32 ? byte + 64 : byte - 32);
    // Within sets A and B, the value that would change to the same set is FNC4.
    else if (named < SET_A || named > SET_C) values.push(FUNCTIONS[byte] ?? VALUES.codeA - set);
    else if (named !== set) {
      values.push(set < 0 ? VALUES.startA + named : VALUES.codeA - named);
      set = named;
    }
  }
  return values;
}

/** Whether symbol values open with a start value and have none after it. */
export function areValidValues(values: ArrayLike<number>): boolean {
  const set = (values[0] ?? 0) - VALUES.startA;
  for (let at = 1; at < values.length; at++) if ((values[at] ?? 0) >= VALUES.startA) return false;
  return set >= SET_A && set <= SET_C;
}

/** The human-readable line for symbol values. It leaves out functions and changes of set. */
export function textOfValues(values: ArrayLike<number>): string {
  const codes: number[] = [];
  let set = (values[0] ?? 0) - VALUES.startA;
  let isShifted = false;
  for (let at = 1; at < values.length; at++) {
    const value = values[at] ?? 0;
    const current: number = isShifted ? SET_B - set : set;
    isShifted = current !== SET_C && value === VALUES.shift;
    if (current === SET_C && value < 100) codes.push(0x30 + Math.floor(value / 10), 0x30 + (value % 10));
    else if (value < VALUES.fnc3) codes.push(current === SET_A && value >= 64 ? value - 64 : value + 32);
    else if (value > VALUES.shift && value < VALUES.fnc1) set = VALUES.codeA - value;
  }
  return textOf(codes);
}

/** A cost that stands for a set that cannot be used. It is a small integer, which keeps the sums fast. */
const NEVER = 1 << 24;

/**
 * The fewest symbol characters for bytes and FNC1, counting the start character. A byte above 127 needs FNC4
 * before it. Two FNC4 in a row turn that around, and the `high` costs are for that state.
 */
export function fewestCharacters(data: ArrayLike<number>): number {
  let [a, b, c, cBefore] = [1, 1, 1, NEVER];
  let [highA, highB, highC, highCBefore] = [3, 3, 4, NEVER];
  for (let at = 0; at < data.length; at++) {
    const character = data[at] ?? 0;
    const isFunction = character === FNC1;
    const isPair = at > 0 && isDigit(character) && isDigit(data[at - 1]);
    const inA = isFunction || (character & 0x7f) < 96 ? 1 : 2;
    const inB = isFunction || (character & 0x7f) >= 32 ? 1 : 2;
    const fnc4 = !isFunction && character >= 0x80 ? 1 : 0;
    const highFnc4 = character < 0x80 ? 1 : 0;

    const nextC = isFunction ? c + 1 : isPair ? cBefore + 1 : NEVER;
    const nextHighC = isFunction ? highC + 1 : isPair ? highCBefore + 1 : NEVER;
    cBefore = c;
    highCBefore = highC;
    a += inA + fnc4;
    b += inB + fnc4;
    highA += inA + highFnc4;
    highB += inB + highFnc4;

    const changed = Math.min(a, b, nextC) + 1;
    const highChanged = Math.min(highA, highB, nextHighC) + 1;
    a = Math.min(a, changed, highA + 2, highChanged + 2);
    b = Math.min(b, changed, highB + 2, highChanged + 2);
    c = Math.min(nextC, a + 1, b + 1);
    highA = Math.min(highA, highChanged, a + 2);
    highB = Math.min(highB, highChanged, b + 2);
    highC = Math.min(nextHighC, highA + 1, highB + 1);
  }
  return Math.min(a, b, c, highA, highB, highC);
}

/** The modules for a number of symbol characters, with the check character and the stop pattern added. */
export const code128Modules = (characters: number): number => (characters + 1) * 11 + 13;
