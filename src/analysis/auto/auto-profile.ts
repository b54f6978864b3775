// The profiles that stand for other profiles. Where nothing looks further, both read as the union.
import { listed } from '../../common/format.js';
import type { Profile } from '../../dissectors/spec/profile.js';

/** Stands for the profiles that a capture will point to. */
export interface AutoProfile extends Profile {
  readonly candidates: readonly Profile[];
  /** For a stream that points to none. */
  readonly fallback: Profile;
}

/** Stands for the profiles of a capture whose streams go to different printers. */
interface MixedProfile extends Profile {
  readonly byStream: ReadonlyMap<number, Profile>;
  readonly fallback: Profile;
}

export const isAutoName = (name: string | undefined): boolean => name?.toLowerCase() === 'auto';

export const autoProfile = (fallback: Profile, candidates: readonly Profile[]): AutoProfile => ({
  ...fallback,
  name: 'auto',
  title: 'The printer that the capture identifies',
  candidates,
  fallback,
});

export const isAuto = (profile: Profile | undefined): profile is AutoProfile =>
  profile !== undefined && 'candidates' in profile;

const isMixed = (profile: Profile): profile is MixedProfile => 'byStream' in profile;

/** One profile for all the streams: the one that they share, if they do. */
export function profileOfAll(byStream: ReadonlyMap<number, Profile>, fallback: Profile): Profile {
  const profiles = [...new Set(byStream.values())];
  if (profiles.length <= 1) return profiles[0] ?? fallback;
  const name = listed(profiles.map((profile) => profile.name));
  const mixed: MixedProfile = { ...fallback, name, title: "Each stream's own printer", byStream, fallback };
  return mixed;
}

export const profilesIn = (profile: Profile): Profile[] =>
  isMixed(profile) ? [...new Set(profile.byStream.values())] : [profile];

export const profileOfStream = (profile: Profile, stream: number): Profile =>
  isMixed(profile) ? (profile.byStream.get(stream) ?? profile.fallback) : profile;
