// Which files are profile files, and which of them a profile is read from.
import { statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { isObject, type JsonObject } from '../../dissectors/models/json.js';
import { readJson } from './json-file.js';
import { KEYS } from './user-overrides.js';
import { unknownKeyOf } from './values.js';

export const looksLikePath = (typed: string): boolean => /\.json$|[\\/]/i.test(typed);

/** The file that `extends` names in the profile file at `path`. */
export const parentPath = (path: string, typed: string): string =>
  isAbsolute(typed) ? typed : join(dirname(path), typed);

/** The content of a regular file that has a profile's keys and no others. */
export function profileFileAt(path: string): JsonObject | undefined {
  try {
    const file = statSync(path).isFile() && readJson(path, 'profile');
    return isObject(file) && unknownKeyOf(file, KEYS) === undefined ? file : undefined;
  } catch {
    return undefined;
  }
}

/** The file that a `--profile` argument names, if it names one, and the files that it builds on. */
export function filesOfProfile(typed: string | undefined): string[] {
  if (typed === undefined || !(looksLikePath(typed) || profileFileAt(typed))) return [];
  const files = new Set([resolve(typed)]);
  for (const path of files) {
    const base = profileFileAt(path)?.extends;
    if (typeof base === 'string' && looksLikePath(base)) files.add(resolve(parentPath(path, base)));
  }
  return [...files];
}
