// One of the two captures, read only as far ahead as the comparison needs.
import { statSync } from 'node:fs';
import { UserError } from '../../common/errors.js';
import type { Item } from '../../decoder/items.js';
import type { CaptureSummary, Input } from '../../sources/index.js';
import { analyse, type AnalysisOptions } from '../analyse.js';
import type { AnalysisSink } from '../decoding-sink.js';
import { CaptureFacts } from './facts.js';
import { type DiffStep, StepBuilder, type StepOptions } from './steps.js';

export interface DiffInput {
  readonly name: string;
  readonly input: Input;
  readonly options: AnalysisOptions;
  readonly sink?: Pick<AnalysisSink, 'notice' | 'progress'>;
}

const WINDOW_STEPS = 1500;
const WINDOW_BYTES = 8 << 20;
/** Each stream after the first needs another pass over the file, so their number is limited. */
const MAX_STREAMS = 8;

export class ComparedCapture {
  readonly facts = new CaptureFacts();
  readonly streams = { compared: new Array<number>(), leftOut: new Array<number>() };
  readonly summary: Promise<CaptureSummary>;
  private steps: DiffStep[] = [];
  private first = 0;
  private isRead = false;
  private isCollectingSteps = true;
  private readonly abortController = new AbortController();
  private wakeReader: (() => void) | undefined;
  private wakeComparer: (() => void) | undefined;

  constructor(
    private readonly source: DiffInput,
    private readonly stepOptions: StepOptions,
  ) {
    this.summary = this.read()
      .catch((error: unknown) => {
        const lacksFileName = error instanceof UserError && !error.message.includes(source.name);
        throw lacksFileName ? new UserError(`${source.name}: ${error.message}`) : error;
      })
      .finally(() => {
        this.isRead = true;
        this.wakeComparer?.();
      });
  }

  /** Returns the next steps without consuming them. `drop` consumes them. */
  async window(): Promise<{ steps: DiffStep[]; isLast: boolean }> {
    while (!this.isRead && !this.hasWindow()) {
      this.steps = this.steps.slice(this.first);
      this.first = 0;
      await new Promise<void>((resolve) => {
        this.wakeComparer = resolve;
        this.wakeReader?.();
      });
    }
    const steps = this.steps.slice(this.first, this.first + WINDOW_STEPS);
    return { steps, isLast: this.isRead && this.first + steps.length === this.steps.length };
  }

  drop(count: number): void {
    this.first += count;
  }

  /** Lets the reader run to the end, so that `facts` is complete even when the comparison stops early. */
  stopCollectingSteps(): void {
    this.isCollectingSteps = false;
    this.steps = [];
    this.wakeReader?.();
  }

  abort(): void {
    this.abortController.abort();
    this.stopCollectingSteps();
  }

  private hasWindow(): boolean {
    const { steps, first } = this;
    const bytes = (steps.at(-1)?.item.offset ?? 0) - (steps[first]?.item.offset ?? Infinity);
    return steps.length - first >= WINDOW_STEPS || bytes >= WINDOW_BYTES;
  }

  /** Streams are compared one after another, as `extract` writes them, however they were interleaved. */
  private async read(): Promise<CaptureSummary> {
    const { input, options } = this.source;
    const summary = await this.readStream(options.stream, this.source.sink);
    const { compared, leftOut } = this.streams;
    for (const { id, decoded } of summary.streams) {
      if (!decoded || compared.includes(id)) continue;
      if (compared.length >= MAX_STREAMS || !('path' in input && statSync(input.path).isFile()))
        leftOut.push(id);
      else await this.readStream(id, { progress: this.source.sink?.progress });
    }
    return summary;
  }

  private async readStream(wanted: number | undefined, outer: DiffInput['sink']): Promise<CaptureSummary> {
    const { facts } = this;
    const builder = new StepBuilder((step) => this.steps.push(step), this.stepOptions);
    let stream: number | undefined;
    const sink: AnalysisSink = {
      stream: (info) => {
        if (stream !== undefined) return;
        this.streams.compared.push((stream = info.id));
        facts.stream(info);
      },
      item: (item: Item) => {
        if (item.stream !== stream) return;
        facts.item(item);
        if (this.isCollectingSteps && item.direction === 'to-printer') builder.add(item);
      },
      finding: (finding) => finding.stream === stream && facts.findings.add(finding),
      notice: outer?.notice,
      progress: async (bytesRead, total) => {
        await outer?.progress?.(bytesRead, total);
        if (!this.isCollectingSteps || !this.hasWindow()) return;
        await new Promise<void>((resolve) => {
          this.wakeReader = resolve;
          this.wakeComparer?.();
        });
      },
    };
    const options = {
      ...this.source.options,
      earlyItems: false,
      stream: wanted,
      signal: this.abortController.signal,
    };
    const summary = await analyse(this.source.input, sink, options);
    builder.flush();
    return summary;
  }
}
