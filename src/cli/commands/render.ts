import { analyse } from '../../analysis/analyse.js';
import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { DisplayLog, type ShownScreen } from '../../analysis/display-log.js';
import { StreamTotals } from '../../analysis/info/stream-totals.js';
import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import type { Item } from '../../decoder/index.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Layout, type Sheet } from '../../paper/index.js';
import { Printer } from '../../printer/printer.js';
import { analysisOptionsOf, inputOf, stopSignalFor } from '../arguments.js';
import type { InputFlags, OverwriteFlag, ProfileFlags } from '../flags.js';
import { inputsOf, isEndless } from '../output/overwrite.js';
import { PngSheets, type SheetWriter, TextSheets } from '../output/sheets.js';
import { progressMeter, tell } from '../output/stderr.js';

interface RenderFlags extends InputFlags, ProfileFlags, OverwriteFlag {
  output?: string;
  job?: number;
}

/** Beside receipts, no more screens than this are shown for each job. */
const MAX_SCREENS = 8;

/** Lays out every job of a stream, or only the wanted one. */
class StreamJobs {
  hasShownScreen = false;
  private readonly display = new DisplayLog((shown) => this.show(shown));
  private screens = { job: 0, count: 0 };
  private readonly totals = new StreamTotals();
  private latest = 0;
  /** It takes the jobs that are not laid out, for what they store. */
  private readonly printer: Printer;
  private layout: Layout | undefined;

  constructor(
    private readonly stream: number,
    private readonly wanted: number | undefined,
    private readonly writer: SheetWriter,
    private readonly profile: Profile,
  ) {
    this.printer = new Printer(profile);
  }

  get count(): number {
    return Math.max(this.latest, this.totals.jobs);
  }

  add(item: Item): void {
    if (item.direction !== 'to-printer') return;
    this.totals.add(item);
    // The job before may leave text in the buffer, so it is laid out too.
    if (this.wanted !== undefined && item.job < this.wanted - 1) {
      this.printer.take(item);
    } else if (this.latest !== this.wanted) {
      this.layout ??= new Layout((sheet) => this.take(sheet), this.printer.memory);
      this.layout.add(item);
    }
    this.display.add(item);
  }

  end(): void {
    this.display.end();
    if (this.latest === this.wanted) return;
    const last = this.layout?.current();
    this.layout?.end();
    if (last && last.job !== this.latest && this.wanted === undefined) this.writer.addRemainder(last);
  }

  private show({ screen, job }: ShownScreen): void {
    const { writer, stream } = this;
    if (!writer.addDisplay || job !== (this.wanted ?? job)) return;
    if (job !== this.screens.job) this.screens = { job, count: 0 };
    const isBesidePaper = this.profile.powerOn.selected;
    const excess = isBesidePaper ? ++this.screens.count - MAX_SCREENS : 0;
    if (excess <= 0)
      writer.addDisplay(
        stream,
        screen.map((row) => `|${row}|`),
      );
    else if (excess === 1) writer.addDisplay(stream, ['and more screens, which "dump" shows']);
    this.hasShownScreen = true;
  }

  private take(sheet: Sheet): void {
    this.latest = sheet.job;
    if (sheet.job === (this.wanted ?? sheet.job)) this.writer.add(sheet);
  }
}

export async function render(path: string | undefined, flags: RenderFlags): Promise<void> {
  const { output, job, overwrite } = flags;
  if (job === 0) throw new UserError('jobs are numbered from 1.');
  const input = inputOf(path, flags);
  const endless = isEndless(path);
  const options = {
    ...(await analysisOptionsOf(flags)),
    checks: [],
    earlyItems: false,
    signal: endless ? stopSignalFor(input) : undefined,
  };
  const streams = new Map<number, StreamJobs>();
  const writer =
    output === undefined
      ? new TextSheets(streams)
      : await PngSheets.open(
          output,
          { kind: 'png', inputs: inputsOf(path, flags), overwrite },
          endless,
          streams,
        );
  const showProgress = progressMeter();
  const sink: AnalysisSink = {
    stream: ({ id }, profile) => streams.set(id, new StreamJobs(id, job, writer, profile)),
    item: (item) => streams.get(item.stream)?.add(item),
    notice: tell,
    progress(bytesRead, total) {
      if (output !== undefined || job !== undefined || !process.stdout.isTTY) showProgress(bytesRead, total);
      return writer.drained();
    },
  };
  let hasFailed = true;
  try {
    await analyse(input, sink, options);
    hasFailed = false;
  } finally {
    for (const jobs of streams.values()) jobs.end();
    writer.end(hasFailed);
  }
  if ([...streams.values()].some(({ hasShownScreen }) => hasShownScreen)) return;
  const most = [...streams.values()].reduce((highest, { count }) => Math.max(highest, count), 0);
  if (job !== undefined && job > most) {
    throw new UserError(
      `there is no job ${job}: the input has ${plural(most, 'job')}. Leave --job out to see them all.`,
    );
  }
  if (most === 0) tell('nothing is printed. "escpos-inspect check" may say why.');
}
