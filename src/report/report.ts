import type { AnalysisOptions } from '../analysis/analyse.js';
import { withProfileChosen } from '../analysis/auto/first-pass.js';
import { type AnalysisSink, DecodingSink } from '../analysis/decoding-sink.js';
import type { CaptureSink } from '../common/traffic.js';
import { loadPngRenderer } from '../paper/index.js';
import { type Input, readCapture } from '../sources/index.js';
import { Collector } from './collect/collector.js';
import { FixCollector } from './collect/fixes.js';
import { ReportContext, type ReportInput } from './page/context.js';
import { pageOf } from './page/page.js';

const MAX_NOTICES = 8;

type ReportOptions = AnalysisOptions & Pick<ReportInput, 'name' | 'profile'>;
type Listener = Pick<AnalysisSink, 'notice' | 'progress'>;

/** Reads a capture, and returns its report as HTML. */
export const reportOf = (input: Input, options: ReportOptions, listener: Listener = {}): Promise<string> =>
  withProfileChosen(input, options, listener, (same, chosen) => writeReport(same, chosen, listener));

async function writeReport(input: Input, options: ReportOptions, listener: Listener): Promise<string> {
  const notices: string[] = [];
  const pngOf = await loadPngRenderer();
  const collector = Object.assign(new Collector(pngOf), {
    progress: listener.progress,
    notice(text: string) {
      if (notices.length < MAX_NOTICES) notices.push(text);
      listener.notice?.(text);
    },
  });
  const { name, profile, checks } = options;
  const ignore = [...(options.ignore ?? [])];
  const fixes = new FixCollector();
  const decoding = new DecodingSink(collector, { profile, checks, ignore });
  const sink: CaptureSink = {
    open: (stream) => fixes.record(stream, decoding.open(stream)),
    notice: (text) => decoding.notice(text),
    progress: (bytesRead, total) => decoding.progress(bytesRead, total),
  };
  try {
    const summary = await readCapture(input, sink, options);
    collector.end();
    const mended = await fixes.mend(collector.excerpts.kept, { profile, checks, ignore }, pngOf);
    return pageOf(new ReportContext({ name, profile, ignore, summary, notices, mended }, collector));
  } finally {
    fixes.close();
  }
}
