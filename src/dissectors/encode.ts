// Writes a command from its declaration, and finds the parameters with which it comes closest to what is wanted.
import type { Bitmap } from './spec/actions.js';
import type { Command } from './spec/command.js';
import { bytesOfNumber, hasRole, type NumberField, type Values } from './spec/fields.js';
import { includes, type Ranges } from './spec/ranges.js';

/** What a command carries beside its numbers. */
export type Payload = Uint8Array | Bitmap;

/** A range with more values than this is searched in coarse steps first. */
const MOST_TRIED = 256;

export const dataOf = (payload: Payload): Uint8Array => ('layout' in payload ? payload.data : payload);

const numbersOf = ({ fields }: Command): NumberField[] => fields.filter((field) => field.kind === 'number');

export function rangesOf({ allowed, size, form, signed }: NumberField): Ranges {
  const count = 256 ** (form === 'decimal' ? 2 : size);
  return allowed ?? [signed ? [-count / 2, count / 2 - 1] : [0, count - 1]];
}

/** The length field is worked out here. Nothing for a command with a repeated group, or whose length does not fit. */
export function encodeCommand(command: Command, values: Values, data: Uint8Array): Uint8Array | undefined {
  const parts: ArrayLike<number>[] = [];
  let length = 0;
  for (const field of command.fields.toReversed()) {
    if (field.kind === 'repeat') return undefined;
    let part: ArrayLike<number> = field.kind === 'terminated' ? [...data, field.terminator] : data;
    if (field.kind === 'number') {
      const value = field.role === 'length' ? length : (values[field.name] ?? 0);
      if (!includes(rangesOf(field), value)) return undefined;
      part = bytesOfNumber(field, value);
    }
    parts.unshift(part);
    length += part.length;
  }
  const bytes = new Uint8Array(command.opcode.length + length);
  let at = 0;
  for (const part of [command.opcode, ...parts]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** The numbers that the payload decides, and the lowest legal value of every other. A width comes before a height. */
export function firstValues(command: Command, payload: Payload): Record<string, number> {
  const sizes = 'layout' in payload ? [payload.width, payload.height] : [];
  const valueOf = (field: NumberField): number => {
    if (field.role === 'count') return dataOf(payload).length;
    if (field.role === 'sizeInDots') return sizes.shift() ?? 0;
    if (field.role === 'sizeInBytes') return Math.ceil((sizes.shift() ?? 0) / 8);
    return field.allowed?.[0]?.[0] ?? 0;
  };
  return Object.fromEntries(numbersOf(command).map((field) => [field.name, valueOf(field)]));
}

/** The values that make `distance` smallest, found a field at a time. Of equally good values, the lowest. */
export function closestValues(
  command: Command,
  payload: Payload,
  distance: (values: Values) => number,
): { readonly values: Values; readonly distance: number } {
  let values = firstValues(command, payload);
  let least = distance(values);
  const tryEach = (name: string, low: number, high: number, step: number) => {
    for (let value = low; value <= high && least > 0; value += step) {
      const trial = { ...values, [name]: value };
      const trialDistance = distance(trial);
      if (trialDistance < least) [values, least] = [trial, trialDistance];
    }
  };
  for (const field of numbersOf(command)) {
    if (hasRole(field, 'length', 'count', 'sizeInDots', 'sizeInBytes')) continue;
    for (const [low, high] of rangesOf(field)) {
      const step = Math.ceil((high - low + 1) / MOST_TRIED);
      tryEach(field.name, low, high, step);
      const near = values[field.name] ?? low;
      const reach = Math.min(step, MOST_TRIED);
      if (step > 1) tryEach(field.name, Math.max(low, near - reach), Math.min(high, near + reach), 1);
    }
  }
  return { values, distance: least };
}
