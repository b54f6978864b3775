// Lists the built-in, bundled and database profiles. Each is built only when it is asked for.
import { UserError } from '../../common/errors.js';
import { quote, safeText } from '../../common/format.js';
import { databaseProfile } from '../../dissectors/models/database.js';
import { ENCODER_MODELS } from '../../dissectors/models/encoder.js';
import { isObject } from '../../dissectors/models/json.js';
import { MORE_MODELS } from '../../dissectors/models/more-models.js';
import { BUILT_IN_PROFILES } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { didYouMean } from '../suggest.js';
import { readJson } from './json-file.js';

export type ProfileOrigin = 'manual' | 'model' | 'database';

export interface ProfileListing {
  readonly name: string;
  readonly origin: ProfileOrigin;
  readonly profile: () => Profile;
}

const isSame = (one: string, other: string) => one.toLowerCase() === other.toLowerCase();
const lettersOf = (name: string) => name.toLowerCase().replace(/[^a-z\d+]/g, '');

function listing(name: string, origin: ProfileOrigin, build: () => Profile): ProfileListing {
  let built: Profile | undefined;
  return { name, origin, profile: () => (built ??= build()) };
}

const MODELS = [
  ...ENCODER_MODELS.map(({ id, profile }) => listing(id, 'model', profile)),
  ...Array.from(MORE_MODELS, ([name, build]) => listing(name, 'model', build)),
];

/** A built-in profile takes the place of a model of the same name. */
const BUNDLED: readonly ProfileListing[] = [
  ...BUILT_IN_PROFILES.map((profile) => listing(profile.name, 'manual', () => profile)),
  ...MODELS.filter(({ name }) => !BUILT_IN_PROFILES.some((profile) => profile.name === name)).sort((a, b) =>
    a.name < b.name ? -1 : 1,
  ),
];

function readDatabase(path: string): ProfileListing[] {
  const content = readJson(path, 'printer database');
  const entries = isObject(content) && isObject(content.profiles) ? Object.entries(content.profiles) : [];
  const listings = entries.flatMap(([key, entry]): ProfileListing[] => {
    if (!isObject(entry)) return [];
    const isTaken = BUNDLED.some(({ name, origin }) =>
      origin === 'manual' ? isSame(name, key) : name === key,
    );
    const name = safeText(isTaken ? `db:${key}` : key);
    return [listing(name, 'database', () => databaseProfile(name, entry))];
  });
  if (listings.length > 0) return listings;
  throw new UserError(
    `${safeText(path)} is no escpos-printer-db capabilities.json: it has no models under "profiles". For a file that describes one printer, use --profile.`,
  );
}

export const listProfiles = (database?: string): ProfileListing[] => [
  ...BUNDLED,
  ...(database === undefined ? [] : readDatabase(database)),
];

/** An exact match wins. Among loose matches, the user's database wins over the bundled models. */
export function findProfile(typed: string, listings: readonly ProfileListing[]): Profile | undefined {
  const letters = lettersOf(typed);
  const withoutMaker = listings.filter(
    ({ name, origin }) => origin !== 'database' && lettersOf(name.replace(/^[^-]*/, '')) === letters,
  );
  const found =
    listings.find(({ name }) => name === typed) ??
    listings.findLast(({ name }) => isSame(name, typed)) ??
    listings.findLast(({ name }) => letters && lettersOf(name) === letters) ??
    (letters.length > 3 && withoutMaker.length === 1 ? withoutMaker[0] : undefined);
  return found?.profile();
}

/** The error message for a name that matches no profile, worded to follow "escpos-inspect:". */
export async function unknownProfileMessage(
  typed: string,
  listings: readonly ProfileListing[],
): Promise<string> {
  const names = listings.map(({ name }) => name);
  const more = listings.some(({ origin }) => origin === 'database') ? '' : ', and --profile-db adds more';
  return `there is no profile ${quote(typed)}.${await didYouMean(typed, names)} "escpos-inspect profiles" lists them${more}.`;
}
