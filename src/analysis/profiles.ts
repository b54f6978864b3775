// Loads profiles by name. The other modules are imported lazily, so that built-in profiles start quickly.
import { BUILT_IN_PROFILES, union } from '../dissectors/profiles.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { autoProfile, isAutoName } from './auto/auto-profile.js';
import type { PrinterDefaults } from './profiles/defaults.js';

export interface ProfileOptions extends PrinterDefaults {
  /** The path of an escpos-printer-db `capabilities.json`, whose models become profiles. */
  readonly profileDb?: string;
}

const listingsOf = async ({ profileDb }: ProfileOptions) =>
  (await import('./profiles/listings.js')).listProfiles(profileDb);

/** Returns a function that gives a profile the code page and the two-byte encoding of `options`. */
export async function defaultsOf(options: ProfileOptions): Promise<(profile: Profile) => Profile> {
  if (options.codePage === undefined && options.twoByte === undefined) return (profile) => profile;
  return (await import('./profiles/defaults.js')).withDefaults(options);
}

/** Every profile that can be chosen by name. */
export async function allProfiles(options: ProfileOptions = {}): Promise<readonly Profile[]> {
  const withDefaults = await defaultsOf(options);
  return (await listingsOf(options)).map(({ profile }) => withDefaults(profile()));
}

/** `name` is a profile's name in any letter case, `auto`, or the path of a JSON file that describes a printer. */
export async function loadProfile(name = 'union', options: ProfileOptions = {}): Promise<Profile> {
  const withDefaults = await defaultsOf(options);
  if (isAutoName(name)) return autoProfile(withDefaults(union), await allProfiles(options));
  const builtIn = BUILT_IN_PROFILES.find((profile) => profile.name === name.toLowerCase());
  // A database that cannot be read is reported even when it is not needed.
  if (builtIn && options.profileDb === undefined) return withDefaults(builtIn);
  const { resolveProfile } = await import('./profiles/resolve.js');
  return withDefaults(await resolveProfile(name, await listingsOf(options)));
}
