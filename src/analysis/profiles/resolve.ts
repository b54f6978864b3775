// Resolves a `--profile` argument that is not a built-in name: a model's name, or the path of a user's file.
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { UserError } from '../../common/errors.js';
import { listed, quote, safeText } from '../../common/format.js';
import { deriveProfile } from '../../dissectors/models/derive-profile.js';
import { isObject, type JsonObject } from '../../dissectors/models/json.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { didYouMean } from '../suggest.js';
import { looksLikePath, parentPath } from './files.js';
import { readJson } from './json-file.js';
import { findProfile, type ProfileListing, unknownProfileMessage } from './listings.js';
import { KEYS, readOverrides } from './user-overrides.js';
import { ProfileFileError, readText, unknownKeyOf } from './values.js';

async function rejectUnknownKeys(file: JsonObject): Promise<void> {
  if (isObject(file.profiles)) {
    throw new ProfileFileError(
      'this is a database of printers. Give it to --profile-db, and one of its names to --profile.',
    );
  }
  const unknownKey = unknownKeyOf(file, KEYS);
  if (unknownKey === undefined) return;
  const guess = await didYouMean(unknownKey, KEYS);
  throw new ProfileFileError(
    `there is no key ${quote(unknownKey)}.${guess || ` The keys are ${listed(KEYS)}.`}`,
  );
}

async function baseOf(file: JsonObject, path: string, listings: readonly ProfileListing[], chain: string[]) {
  const typed = readText('extends', file.extends ?? 'union');
  if (!looksLikePath(typed)) {
    const named = findProfile(typed, listings);
    if (named) return named;
    throw new ProfileFileError(`in extends, ${await unknownProfileMessage(typed, listings)}`);
  }
  const parent = parentPath(path, typed);
  if (!chain.includes(resolve(parent))) return profileInFile(parent, listings, chain);
  throw new ProfileFileError(
    `extends leads round to ${safeText(parent)} again. End the chain with a profile's name.`,
  );
}

/** `chain` holds the files that extend this one. */
async function profileInFile(
  path: string,
  listings: readonly ProfileListing[],
  chain: string[] = [],
): Promise<Profile> {
  const file = readJson(path, 'profile');
  try {
    if (!isObject(file))
      throw new ProfileFileError('it holds no object. Begin with {"extends": "epson", "width": 576}.');
    await rejectUnknownKeys(file);
    const base = await baseOf(file, path, listings, [...chain, resolve(path)]);
    const name = safeText(readText('name', file.name ?? basename(path).replace(/(?<=.)\.json$/i, '')));
    return deriveProfile(base, {
      name,
      title: safeText(readText('title', file.title ?? `${name}, based on ${base.name}`)),
      source: `${safeText(basename(path))}, over ${base.source}`,
      ...readOverrides(file, base, safeText(basename(path))),
    });
  } catch (error) {
    throw error instanceof ProfileFileError
      ? new UserError(`profile ${safeText(path)}: ${error.message}`)
      : error;
  }
}

export async function resolveProfile(typed: string, listings: readonly ProfileListing[]): Promise<Profile> {
  const named = looksLikePath(typed) ? undefined : findProfile(typed, listings);
  if (named) return named;
  if (looksLikePath(typed) || existsSync(typed)) return profileInFile(typed, listings);
  throw new UserError(await unknownProfileMessage(typed, listings));
}
