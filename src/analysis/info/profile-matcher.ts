// Feeds each stream to one decoder per profile, so that a single pass checks all the profiles.
import type { StreamInfo, StreamSink } from '../../common/traffic.js';
import { profileOfStream, profilesIn } from '../auto/auto-profile.js';
import type { Decoder } from '../decoder.js';
import type { Finding } from '../../decoder/findings.js';
import { isUnion, union } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { StreamTotals } from './stream-totals.js';
import { ProfileCheck, RuledOut } from './profile-check.js';

/** Partial profiles are checked against only this much traffic, because they are many and seldom ruled out. */
export const SAMPLE_BYTES = 1_000_000;
const SAMPLE_STREAMS = 4;
/** This exceeds the faults that one chunk can hold, so none is forgotten before every decoder has seen it. */
const MAX_FAULTS = 1 << 18;

/** The offsets of recent faults under the union profile. They affect every printer, so they rule out none. */
class CommonFaults {
  private recent = new Set<number>();
  private earlier = new Set<number>();

  readonly add = ({ offset }: Finding): boolean => {
    if (this.recent.size >= MAX_FAULTS) [this.earlier, this.recent] = [this.recent, new Set()];
    this.recent.add(offset);
    return true;
  };

  readonly doesNotInclude = ({ offset }: Finding): boolean =>
    !this.recent.has(offset) && !this.earlier.has(offset);
}

export class ProfileMatcher {
  readonly unionCheck: ProfileCheck;
  readonly profileChecks: readonly ProfileCheck[];
  readonly totalsByStream = new Map<number, StreamTotals>();
  private sampled = 0;
  private readonly chosen: readonly Profile[];

  /** Jobs are counted and replies are decoded under `profile`, which replaces any of the same name in `profiles`. */
  constructor(
    profiles: readonly Profile[],
    private readonly profile: Profile,
  ) {
    const chosen = (this.chosen = profilesIn(profile));
    const listed = profiles.map((each) => chosen.find(({ name }) => name === each.name) ?? each);
    const all = [...chosen.filter((each) => !listed.includes(each)), ...listed];
    this.unionCheck = new ProfileCheck(all.find(isUnion) ?? union);
    this.profileChecks = all.filter((each) => !isUnion(each)).map((each) => new ProfileCheck(each));
  }

  open(stream: StreamInfo): StreamSink {
    const totals = new StreamTotals();
    this.totalsByStream.set(stream.id, totals);
    const common = new CommonFaults();
    const own = profileOfStream(this.profile, stream.id);
    const itemFor = ({ profile }: ProfileCheck) => (profile === own ? totals.add : undefined);
    // The union decodes first, so that common faults are known before the other profiles reach them.
    const decoders = new Map<ProfileCheck, Decoder>([
      [
        this.unionCheck,
        this.unionCheck.decoderFor(stream, { item: itemFor(this.unionCheck), isRejection: common.add }),
      ],
    ]);
    for (const check of this.profileChecks) {
      if (this.totalsByStream.size > SAMPLE_STREAMS && this.isSampled(check)) check.isSampleOnly = true;
      else if (this.isStillNeeded(check))
        decoders.set(
          check,
          check.decoderFor(stream, {
            item: itemFor(check),
            isRejection: common.doesNotInclude,
            stopsAtRejection: !this.chosen.includes(check.profile),
          }),
        );
    }
    const forEachDecoder = (step: (decoder: Decoder, check: ProfileCheck) => void) => {
      for (const [check, decoder] of decoders) {
        try {
          if (this.isStillNeeded(check)) step(decoder, check);
          else decoders.delete(check);
        } catch (error) {
          if (!(error instanceof RuledOut)) throw error;
        }
      }
    };
    const endSample = () => {
      forEachDecoder((decoder) => decoder.flush());
      for (const check of decoders.keys()) {
        if (this.isSampled(check)) check.isSampleOnly = decoders.delete(check);
      }
    };
    let isSampling = true;
    return {
      data: (direction, bytes, time, wholeWrite) => {
        const isSent = direction === 'to-printer';
        if (isSent && isSampling && this.sampled >= SAMPLE_BYTES) {
          isSampling = false;
          endSample();
        }
        if (isSent) this.sampled += bytes.length;
        forEachDecoder((decoder, { profile }) => {
          if (isSent || profile === own) decoder.data(direction, bytes, time, wholeWrite);
        });
      },
      gap(direction, gap, time) {
        totals.gaps++;
        forEachDecoder((decoder) => decoder.gap(direction, gap, time));
      },
      event: (event, time) => forEachDecoder((decoder) => decoder.event(event, time)),
      end() {
        forEachDecoder((decoder) => decoder.end());
        decoders.clear();
      },
    };
  }

  private isSampled({ profile }: ProfileCheck): boolean {
    return profile.partial === true && !this.chosen.includes(profile);
  }

  private isStillNeeded(check: ProfileCheck): boolean {
    return !check.rejection || check === this.unionCheck || this.chosen.includes(check.profile);
  }
}
