// Loads profiles by name. The other modules are imported lazily, so that built-in profiles start quickly.
import { BUILT_IN_PROFILES } from '../dissectors/profiles.js';
import type { Profile } from '../dissectors/spec/profile.js';

export interface ProfileOptions {
  /** The path of an escpos-printer-db `capabilities.json`, whose models become profiles. */
  readonly profileDb?: string;
}

const listingsOf = async ({ profileDb }: ProfileOptions) =>
  (await import('./profiles/listings.js')).listProfiles(profileDb);

/** Every profile that can be chosen by name. */
export async function allProfiles(options: ProfileOptions = {}): Promise<readonly Profile[]> {
  return (await listingsOf(options)).map(({ profile }) => profile());
}

/** `name` is a profile's name in any letter case, or the path of a JSON file that describes a printer. */
export async function loadProfile(name = 'union', options: ProfileOptions = {}): Promise<Profile> {
  const builtIn = BUILT_IN_PROFILES.find((profile) => profile.name === name.toLowerCase());
  // A database that cannot be read is reported even when it is not needed.
  if (builtIn && options.profileDb === undefined) return builtIn;
  return (await import('./profiles/resolve.js')).resolveProfile(name, await listingsOf(options));
}
