// Reads traffic only to learn which printers it is for.
import type { Check } from '../../checks/check.js';
import { wrongLanguage } from '../../checks/stream/wrong-language.js';
import { listed } from '../../common/format.js';
import type { StreamInfo } from '../../common/traffic.js';
import type { DecoderSink } from '../../decoder/stream-decoder.js';
import { union } from '../../dissectors/profiles.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Decoder } from '../decoder.js';
import { type AutoProfile, profileOfAll } from './auto-profile.js';
import { type Choice, Clues } from './clues.js';

const MAX_STREAMS_NAMED = 4;

/** Returns a decoder that fills in `clues`. */
export function surveyDecoder(clues: Clues): Decoder {
  const cuts: Check = { ...wrongLanguage, watch: () => ({ actions: { cut: () => (clues.hasCut = true) } }) };
  const sink: DecoderSink = {
    reply: (item) => clues.addReply(item),
    finding({ rule, subject }) {
      if (rule === wrongLanguage.rule.name) clues.addLanguage(subject);
    },
  };
  return new Decoder(clues.stream, sink, { profile: union, checks: [wrongLanguage, cuts] });
}

export const choiceOf = (clues: Clues | undefined, { candidates, fallback }: AutoProfile): Choice =>
  clues?.choose(candidates) ?? {
    profile: fallback,
    reason: `the capture names no printer${clues?.hasName ? ' that has a profile' : ''}`,
  };

/** `streams` is empty where there is no need to name them. */
export function describeChoice({ profile, reason }: Choice, streams: readonly number[]): string {
  const named = streams.slice(0, MAX_STREAMS_NAMED).map(String);
  if (streams.length > named.length) named.push(`${streams.length - named.length} more`);
  const scope = named.length > 0 ? ` for stream${named.length > 1 ? 's' : ''} ${listed(named)}` : '';
  return `Taking the profile ${profile.name}${scope}, because ${reason}.`;
}

export class Survey {
  private readonly streams = new Map<Clues, Decoder>();

  open(stream: StreamInfo): Decoder {
    const clues = new Clues(stream);
    const decoder = surveyDecoder(clues);
    this.streams.set(clues, decoder);
    return decoder;
  }

  /** For a live view: takes in the traffic that is held back for look-ahead. */
  flush(): void {
    for (const decoder of this.streams.values()) decoder.flush();
  }

  /** The profile to read the capture with. `notice` gets a sentence for each choice that goes into it. */
  choose(auto: AutoProfile, notice: (text: string) => void): Profile {
    const byStream = new Map<number, Profile>();
    const groups = new Map<string, { choice: Choice; streams: number[] }>();
    for (const clues of this.streams.keys()) {
      const choice = choiceOf(clues, auto);
      const key = describeChoice(choice, []);
      const group = groups.get(key) ?? { choice, streams: [] };
      group.streams.push(clues.stream.id);
      groups.set(key, group);
      byStream.set(clues.stream.id, choice.profile);
    }
    for (const { choice, streams } of groups.values())
      notice(describeChoice(choice, groups.size > 1 ? streams : []));
    return profileOfAll(byStream, auto.fallback);
  }
}
