import { analyse, type AnalysisOptions } from '../analysis/analyse.js';
import type { AnalysisSink } from '../analysis/decoding-sink.js';
import { loadPngRenderer } from '../paper/index.js';
import type { Input } from '../sources/index.js';
import { Collector } from './collect/collector.js';
import { ReportContext, type ReportInput } from './page/context.js';
import { pageOf } from './page/page.js';

const MAX_NOTICES = 8;

/** Reads a capture once, and returns its report as HTML. */
export async function reportOf(
  input: Input,
  options: AnalysisOptions & Pick<ReportInput, 'name' | 'profile'>,
  listener: Pick<AnalysisSink, 'notice' | 'progress'> = {},
): Promise<string> {
  const notices: string[] = [];
  const collector = Object.assign(new Collector(await loadPngRenderer()), {
    progress: listener.progress,
    notice(text: string) {
      if (notices.length < MAX_NOTICES) notices.push(text);
      listener.notice?.(text);
    },
  });
  const summary = await analyse(input, collector, { ...options, earlyItems: false });
  collector.end();
  const { name, profile, ignore = [] } = options;
  return pageOf(new ReportContext({ name, profile, ignore: [...ignore], summary, notices }, collector));
}
