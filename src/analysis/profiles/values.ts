// Reads typed values from a user's JSON. `key` names the value in error messages.
import { safeText } from '../../common/format.js';
import { isObject, isWithin, type JsonObject } from '../../dissectors/models/json.js';

/** An error in a profile file. The code that catches it adds the file's path. */
export class ProfileFileError extends Error {}

export function rejectValue(key: string, value: unknown, wanted: string): never {
  const shown = JSON.stringify(value).replace(/(?<=^.{40}).+/s, '…');
  throw new ProfileFileError(safeText(`${key} is ${shown}. Give ${wanted}.`));
}

/** Keys such as "$schema", "_note" and "//" are allowed, because JSON has no comments. */
export const unknownKeyOf = (object: JsonObject, keys: readonly string[]): string | undefined =>
  Object.keys(object).find((key) => !keys.includes(key) && !/^([$_]|\/\/)/.test(key));

export const readText = (key: string, value: unknown): string =>
  typeof value === 'string' && value.trim() ? value.trim() : rejectValue(key, value, 'some text in quotes');

export const readNumber = (
  key: string,
  value: unknown,
  [low, high]: readonly [number, number],
  unit: string,
): number =>
  isWithin(value, low, high)
    ? value
    : rejectValue(key, value, `a whole number of ${unit} from ${low} to ${high}`);

export const readList = (key: string, value: unknown, example: string): readonly unknown[] =>
  Array.isArray(value) ? value : rejectValue(key, value, `a list, such as ${example}`);

export const readEntries = (key: string, value: unknown, example: string): [string, unknown][] =>
  Object.entries(isObject(value) ? value : rejectValue(key, value, `an object, such as ${example}`));
