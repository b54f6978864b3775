// Parameters that many commands share. Most small ones may also be sent as an ASCII hex digit.
import type { Declaration, Names, NumberOptions } from '../../spec/declare.js';

const digitOf = (value: number): number => value.toString(16).toUpperCase().charCodeAt(0);

/** The number that a parameter or its hex digit stands for. */
export const hexDigit = (value: number): number =>
  value >= 65 ? value - 55 : value >= 48 ? value - 48 : value;

/** Names for the values from `first` on, and for their digits. */
export const namesFrom = (first: number, names: readonly string[]): Names =>
  Object.fromEntries(
    names.flatMap((name, index) => [first + index, digitOf(first + index)].map((key) => [key, name])),
  );

/** The values from 0 to `last`, and their digits. */
export const upTo = (last: number, meaning: (value: number) => string): NumberOptions => ({
  names: namesFrom(
    0,
    Array.from({ length: last + 1 }, (_, value) => meaning(value)),
  ),
});

export const SWITCH: NumberOptions = { role: 'switch', names: namesFrom(0, ['off', 'on']) };

export const TERMINAL: NumberOptions = { names: namesFrom(1, ['terminal 1', 'terminal 2']) };

export const endingInLfNul = <N extends string>(declaration: Declaration<N>) =>
  declaration.fixed('LF', 0x0a).fixed('NUL', 0);

/** Adds a count of two bytes, and that much data. */
export const counted = (declaration: Declaration, allowed: string | number, label = 'data') =>
  declaration.u16('n', 'length', { role: 'count', allowed, unit: 'bytes' }).data(label, ({ n }) => n);

export const millisecondsOf = (what: string, step: number, allowed?: string): NumberOptions => ({
  allowed,
  meaning: (n) => `${what} for ${n * step} ms`,
});
