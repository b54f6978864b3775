import { analyse, type AnalysisOptions } from '../analysis/analyse.js';
import type { AnalysisSink } from '../analysis/decoding-sink.js';
import { loadPngRenderer } from '../paper/index.js';
import type { Input } from '../sources/index.js';
import { Collector } from './collect/collector.js';
import { Context, type Subject } from './page/context.js';
import { pageOf } from './page/page.js';

const MOST_NOTICES = 8;

/** Reads a capture once, and returns its report as HTML. */
export async function reportOf(
  input: Input,
  options: AnalysisOptions & Pick<Subject, 'name' | 'profile'>,
  watcher: Pick<AnalysisSink, 'notice' | 'progress'> = {},
): Promise<string> {
  const notices: string[] = [];
  const collector = Object.assign(new Collector(await loadPngRenderer()), {
    progress: watcher.progress,
    notice(text: string) {
      if (notices.length < MOST_NOTICES) notices.push(text);
      watcher.notice?.(text);
    },
  });
  const summary = await analyse(input, collector, options);
  collector.end();
  const { name, profile, ignore = [] } = options;
  return pageOf(new Context({ name, profile, ignore: [...ignore], summary, notices }, collector));
}
