// What `send` plays: the to-printer payload of a capture, or of one job of it.
import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import { tee } from '../../common/tee.js';
import type { CaptureSink, StreamInfo } from '../../common/traffic.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Input, readCapture, type ReadOptions } from '../../sources/index.js';
import { isAuto, profileOfStream } from '../auto/auto-profile.js';
import { Survey } from '../auto/survey.js';
import { type Payload, rawBytesOf } from '../fix/payload.js';
import { Recording } from '../fix/recording.js';

export interface JobOptions extends ReadOptions {
  readonly profile: Profile;
  readonly job?: number | undefined;
}

export class Job {
  readonly length: number;

  constructor(
    /** One for each stream. They are sent one after another. */
    readonly payloads: readonly Payload[],
    /** Never `auto`. */
    readonly profile: Profile,
    /** Removes the working copy. */
    readonly close: () => void,
  ) {
    this.length = payloads.reduce((sum, { length }) => sum + length, 0);
  }

  /** The bytes as they are sent, up to `limit` of them. Each part is valid until the next is taken. */
  *bytes(limit = Infinity): Generator<Uint8Array, void> {
    let left = limit;
    for (const payload of this.payloads)
      for (const piece of payload.play([]))
        for (const bytes of rawBytesOf(piece)) {
          yield bytes.subarray(0, left);
          if ((left -= bytes.length) <= 0) return;
        }
  }
}

const OPENING_LENGTH = 256;

/** Status requests may come before the reset. */
function opensWithReset(job: Job): boolean {
  const opening: number[] = [];
  for (const bytes of job.bytes(OPENING_LENGTH)) opening.push(...bytes);
  for (const { parsed } of trialParse(Uint8Array.from(opening), job.profile, job.profile.powerOn))
    if (!parsed?.isRequest) return parsed?.resets === true;
  return false;
}

/** The ways in which the printer will not get what the one in the capture got. */
function* caveatsOf(job: Job, number = 1): Generator<string, void> {
  const { payloads } = job;
  const gaps = payloads.reduce((sum, payload) => sum + payload.gaps, 0);
  if (payloads.length > 1)
    yield `The input has ${plural(payloads.length, 'stream')}, which may have gone to different printers. They are sent one after another; --stream N takes one.`;
  if (gaps > 0)
    yield `The capture has ${plural(gaps, 'gap')}. Where it tells how many bytes are missing, zeros are sent in their place.`;
  if (number > 1 && !opensWithReset(job))
    yield `Job ${number} does not begin with a reset, so it may rely on settings from the jobs before it, which are not sent.`;
}

export async function loadJob(
  input: Input,
  sink: Omit<CaptureSink, 'open'>,
  options: JobOptions,
): Promise<Job> {
  const recording = new Recording();
  const survey = isAuto(options.profile) ? new Survey() : undefined;
  const open = (stream: StreamInfo) =>
    survey ? tee(recording.open(stream), survey.open(stream)) : recording.open(stream);
  try {
    await readCapture(input, { ...sink, open }, options);
    const profile =
      survey && isAuto(options.profile)
        ? survey.choose(options.profile, (text) => sink.notice(text))
        : options.profile;
    const pass = { profile, checks: [], rewrites: [], ignore: [], asRaw: false, progress: () => undefined };
    const taken = options.job === undefined ? recording.payloads : await recording.job(options.job, pass);
    const payloads = taken.filter(({ length }) => length > 0);
    if (!payloads[0])
      throw new UserError('the input has no bytes for a printer. "escpos-inspect info" shows what it holds.');
    const job = new Job(payloads, profileOfStream(profile, payloads[0].stream.id), () => recording.close());
    for (const caveat of caveatsOf(job, options.job)) sink.notice(caveat);
    return job;
  } catch (error) {
    recording.close();
    throw error;
  }
}
