import {
  findingRecord,
  type FindingRecord,
  itemRecord,
  type ItemRecord,
} from '../decoder/describe/records.js';
import { type CaptureSummary, type Input, readCapture, type ReadOptions } from '../sources/index.js';
import { openInput } from '../sources/io/input.js';
import { withProfileChosen } from './auto/first-pass.js';
import type { DecoderOptions } from './decoder.js';
import { type AnalysisSink, DecodingSink, type WhenIdle } from './decoding-sink.js';

export interface AnalysisOptions extends ReadOptions, Partial<DecoderOptions> {
  /** When a pipe pauses, its items are given ahead of their findings. False keeps the two together. */
  readonly earlyItems?: boolean;
}

function whenIdleFor(
  input: Input,
  sink: AnalysisSink,
  { live, earlyItems = true }: AnalysisOptions,
): WhenIdle {
  if (openInput(input).total !== null) return 'wait';
  if (live === true || ('follow' in input && input.follow === true)) return 'live';
  return earlyItems && sink.item ? 'items' : 'wait';
}

async function read(input: Input, sink: AnalysisSink, options: AnalysisOptions): Promise<CaptureSummary> {
  const decoding = new DecodingSink(sink, options, whenIdleFor(input, sink, options));
  try {
    return await readCapture(input, decoding, options);
  } finally {
    decoding.close();
  }
}

/** Reads a capture of any format and streams its items and findings to `sink`. */
export async function analyse(
  input: Input,
  sink: AnalysisSink,
  options: AnalysisOptions = {},
): Promise<CaptureSummary> {
  if (whenIdleFor(input, sink, options) === 'live') return read(input, sink, options);
  return withProfileChosen(input, options, sink, (same, chosen) => read(same, sink, chosen));
}

/** Decodes one job that is already in memory, into the records that `dump --json` prints. */
export function decode(
  bytes: Uint8Array,
  options: Partial<DecoderOptions> = {},
): (ItemRecord | FindingRecord)[] {
  const records: (ItemRecord | FindingRecord)[] = [];
  const sink: AnalysisSink = {
    item: (item) => records.push(itemRecord(item)),
    finding: (finding) => records.push(findingRecord(finding)),
  };
  const stream = new DecodingSink(sink, options).open({
    id: 0,
    transport: 'file',
    label: 'bytes',
    twoWay: false,
  });
  stream.data('to-printer', bytes, null, false);
  stream.end();
  return records;
}
