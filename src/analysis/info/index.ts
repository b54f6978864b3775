// What a capture holds, and which printers would accept it. docs/profiles.md describes the fields.
import type { CaptureSink } from '../../common/traffic.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Identity } from '../../dissectors/spec/reply.js';
import {
  type CaptureSummary,
  type Input,
  readCapture,
  type ReadOptions,
  type StreamSummary,
} from '../../sources/index.js';
import { withProfileChosen } from '../auto/first-pass.js';
import { ProfileMatcher } from './profile-matcher.js';
import { suggestProfiles } from './suggest-profiles.js';
import type { Rejection } from './profile-check.js';

export interface StreamReport extends StreamSummary {
  /** `jobs` and `gaps` are present only for a stream that was decoded. */
  readonly jobs?: number;
  readonly gaps?: number;
  readonly reported?: Identity;
  readonly suggestedProfiles: readonly string[];
}

export interface ProfileVerdict {
  readonly name: string;
  /** The profile knows only a few facts about its printer. */
  readonly partial: boolean;
  /** True if there is neither a `ruledOutBy` nor a `commonFault` in the capture. */
  readonly accepts: boolean;
  readonly ruledOutBy: Rejection | null;
  /** The profile was checked against the start of the capture only. */
  readonly sampled: boolean;
}

export interface CaptureReport extends CaptureSummary {
  readonly streams: StreamReport[];
  readonly jobs: number;
  /** The first fault that every vendor's printer would reject. */
  readonly commonFault: Rejection | null;
  /** Empty when nothing was sent to a printer. */
  readonly profiles: readonly ProfileVerdict[];
}

export interface ReportOptions extends ReadOptions, Pick<CaptureSink, 'notice' | 'progress'> {
  readonly profile: Profile;
  /** The profiles to try, and to suggest from. */
  readonly candidates: readonly Profile[];
}

export const buildCaptureReport = (input: Input, options: ReportOptions): Promise<CaptureReport> =>
  withProfileChosen(input, options, options, reportOn);

async function reportOn(input: Input, options: ReportOptions): Promise<CaptureReport> {
  const { profile, candidates, notice, progress } = options;
  const matcher = new ProfileMatcher(candidates, profile);
  const summary = await readCapture(
    input,
    { open: (stream) => matcher.open(stream), notice, progress },
    options,
  );
  const streams = summary.streams.map((stream): StreamReport => {
    const { jobs, gaps, reported } = matcher.totalsByStream.get(stream.id) ?? {};
    return {
      ...stream,
      jobs,
      gaps,
      reported,
      suggestedProfiles: suggestProfiles(candidates, reported, stream.identity),
    };
  });
  const commonFault = matcher.unionCheck.rejection ?? null;
  const verdicts = matcher.profileChecks.map(
    ({ profile: { name, partial = false }, rejection, isSampleOnly }) => ({
      name,
      partial,
      accepts: !rejection && !commonFault,
      ruledOutBy: rejection ?? null,
      sampled: isSampleOnly && !rejection,
    }),
  );
  return {
    ...summary,
    streams,
    jobs: streams.reduce((sum, { jobs = 0 }) => sum + jobs, 0),
    commonFault,
    profiles: streams.some(({ decoded, toPrinter }) => decoded && toPrinter > 0) ? verdicts : [],
  };
}
