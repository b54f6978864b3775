// Writes a job as it should have been. docs/fix.md describes it.
import { tee } from '../../common/tee.js';
import type { StreamInfo, StreamSink } from '../../common/traffic.js';
import { SEVERITIES } from '../../decoder/findings.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Input, readCapture, type ReadOptions } from '../../sources/index.js';
import { isAuto } from '../auto/auto-profile.js';
import { Survey } from '../auto/survey.js';
import { type FindingGroup, worstFirst } from '../finding-groups.js';
import { Fixer } from './fixer.js';
import { Recording } from './recording.js';
import { writeResult } from './result.js';
import type { FixEdit, FixOptions, FixResult, FixSink, FixSummary } from './types.js';

async function fixRecording(recording: Recording, sink: FixSink, options: FixOptions): Promise<FixSummary> {
  const fixer = new Fixer(options, sink);
  const { job, from = fixer.profile } = options;
  const payloads =
    job === undefined
      ? recording.payloads
      : await recording.job(job, { ...fixer.passUnder(from), checks: [] });
  const counts = { error: 0, warning: 0, note: 0 };
  const remaining: FindingGroup[] = [];
  const unhelpful = new Set<string>();
  let [length, gaps] = [0, 0];
  for (const payload of payloads) {
    const { mender, findings } = await fixer.mend(payload);
    sink.stream?.(payload.stream);
    length += await writeResult(payload, mender.changes, fixer.sources, sink);
    mender.changes.clear();
    gaps += payload.gaps;
    remaining.push(...findings.sorted());
    for (const severity of SEVERITIES) counts[severity] += findings.counts[severity];
    for (const rule of mender.failedRules) unhelpful.add(rule);
  }
  const profile = fixer.profile.name;
  return { length, counts, remaining: remaining.sort(worstFirst), unhelpful: [...unhelpful], gaps, profile };
}

/** Mends the streams that `read` opens and fills. */
async function fixStreams(
  read: (open: (stream: StreamInfo) => StreamSink) => unknown,
  sink: FixSink,
  options: FixOptions,
): Promise<FixSummary> {
  const recording = new Recording();
  const survey = [options.profile, options.from].some(isAuto) ? new Survey() : undefined;
  const chosen = (given: Profile | undefined) =>
    survey && isAuto(given) ? survey.choose(given, (text) => sink.notice?.(text)) : given;
  try {
    await read((stream) =>
      survey ? tee(recording.open(stream), survey.open(stream)) : recording.open(stream),
    );
    const profiles = { from: chosen(options.from), profile: chosen(options.profile) };
    return await fixRecording(recording, sink, { ...options, ...profiles });
  } finally {
    recording.close();
  }
}

/** Reads a capture of any format, and streams what it sent to the printer to `sink`, mended. */
export async function fixCapture(
  input: Input,
  sink: FixSink,
  options: FixOptions & ReadOptions = {},
): Promise<FixSummary> {
  const notice = (text: string) => sink.notice?.(text);
  const progress = (bytesRead: number, total: number | null) => sink.progress?.(bytesRead, total, 0);
  return fixStreams((open) => readCapture(input, { open, notice, progress }, options), sink, options);
}

/** Mends a raw job that is already in memory. */
export async function fix(bytes: Uint8Array, options: FixOptions = {}): Promise<FixResult> {
  const parts: Uint8Array[] = [];
  const edits: FixEdit[] = [];
  const sink: FixSink = { data: (part) => void parts.push(part.slice()), edit: (edit) => edits.push(edit) };
  const summary = await fixStreams(
    (open) => {
      const stream = open({ id: 0, transport: 'file', label: 'bytes', twoWay: false });
      stream.data('to-printer', bytes, null, false);
      stream.end();
    },
    sink,
    options,
  );
  return { ...summary, edits, bytes: new Uint8Array(Buffer.concat(parts)) };
}
