import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import type { CaptureSink, Gap, StreamInfo, StreamSink, Time } from '../../common/traffic.js';
import type { Budget } from './backlog.js';
import { Channel, type ChannelSpec } from './channel.js';

export interface StreamSummary extends StreamInfo {
  toPrinter: number;
  fromPrinter: number;
  decoded: boolean;
  looksLikePrinter: boolean;
}

export interface CaptureSummary {
  format: string;
  compressed: boolean;
  /** Only for packet captures. */
  packets?: number;
  duration: number | null;
  streams: StreamSummary[];
  /** For people: what the capture holds besides its streams. */
  contents: string[];
}

export interface CaptureOptions {
  /** The streams to decode. Without it, those that look like a printer's. */
  wanted: ReadonlySet<number> | undefined;
  swap: boolean;
  total: number | null;
  /** Readers may stop waiting for more input after a time on the wall clock. */
  live?: boolean;
  /** The replies come from a second file. */
  hasReplies?: boolean;
  /** A second pass, which has nothing new to say. */
  quiet?: boolean;
}

/** Each decoded stream has a decoder of its own until the input ends. */
const MOST_STREAMS = 1024;
/** Room that is kept for printers in a capture that is full of other streams. */
const MOST_LATE_PRINTERS = 256;
const MOST_CONTENTS = 64;
const HOLDING_BUDGET = 16 << 20;

/** What one reading of an input has found: its streams, its clock, and whatever else it holds. */
export class Capture {
  /** The streams that have carried payload, by their number. */
  readonly channels: Channel[] = [];
  readonly budget: Budget = { left: HOLDING_BUDGET };
  /** The stream of a format that can hold only one. */
  sole: Channel | undefined;
  packets: number | undefined;
  compressed = false;
  bytesRead = 0;
  latest: Time = null;
  /** Why the input stops early, if it does. */
  cut: Omit<Gap, 'length'> | undefined;
  /** The user stopped the reading, so a record that is incomplete is not a loss. */
  interrupted = false;
  isDecoding = false;
  unlisted = 0;
  private origin: { seconds: number; nanoseconds: number } | undefined;
  private readonly tallies = new Map<string, { count: number; noun: string }>();

  constructor(
    readonly sink: CaptureSink,
    readonly options: CaptureOptions,
  ) {}

  channel(spec: ChannelSpec): Channel {
    if (this.options.hasReplies) this.refuseReplies();
    return new Channel(this, spec);
  }

  soleChannel(spec: ChannelSpec): Channel {
    const { hasReplies = false } = this.options;
    if (hasReplies && spec.twoWay) this.refuseReplies();
    this.sole = new Channel(this, { ...spec, twoWay: spec.twoWay || hasReplies });
    return this.sole;
  }

  /** Gives a channel its number. False when there are too many to keep track of. */
  enlist(channel: Channel): boolean {
    if (this.channels.length >= MOST_STREAMS + (channel.printer ? MOST_LATE_PRINTERS : 0)) {
      this.unlisted++;
      return false;
    }
    channel.info.id = this.channels.push(channel) - 1;
    return true;
  }

  open(info: StreamInfo): StreamSink {
    this.isDecoding = true;
    return this.sink.open(info);
  }

  /** A reading of the capture's clock, as seconds since its first reading. */
  clock(seconds: number, nanoseconds: number): number {
    const origin = (this.origin ??= { seconds, nanoseconds });
    return this.elapsed(((seconds - origin.seconds) * 1e9 + nanoseconds - origin.nanoseconds) / 1e9);
  }

  /** Notes a time that already counts from the start of the capture. */
  elapsed(time: number): number {
    if (this.latest === null || time > this.latest) this.latest = time;
    return time;
  }

  /** Counts something that is no stream, to be listed as "`what`: 12 packets". */
  tally(what: string, noun = 'packet', count = 1): void {
    const tally = this.tallies.get(what);
    if (tally) tally.count += count;
    else if (this.tallies.size < MOST_CONTENTS) this.tallies.set(what, { count, noun });
  }

  get contents(): string[] {
    const lines = [...this.tallies].map(([what, { count, noun }]) => `${what}: ${plural(count, noun)}`);
    return this.unlisted ? [...lines, `${plural(this.unlisted, 'more stream')}, not listed`] : lines;
  }

  notice(text: string): void {
    if (!this.options.quiet) this.sink.notice(text);
  }

  progress(): Promise<void> | void {
    return this.sink.progress?.(this.bytesRead, this.options.total);
  }

  /** Every decoded stream will end with a gap for this reason. */
  cutShort(cause: string, hint: string): void {
    if (!this.interrupted) this.cut ??= { cause, hint };
  }

  end(): void {
    for (const channel of this.channels) if (channel.chosen) channel.open();
    for (const channel of this.channels) channel.end();
  }

  /** Ends what was being decoded when the input turned out to be unreadable. */
  abandon(reason: string): void {
    this.cutShort('the rest of the input cannot be read', reason);
    this.end();
  }

  /** `again` is the second pass, if there was one. */
  summary(format: string, again?: Capture): CaptureSummary {
    const streams = this.channels.map((first) => {
      const second = again?.channels[first.info.id];
      const { info, toPrinter, fromPrinter, decoded } = second?.decoded ? second : first;
      return { ...info, toPrinter, fromPrinter, decoded, looksLikePrinter: first.printer };
    });
    const { compressed, packets, latest: duration, contents } = this;
    return { format, compressed, ...(packets !== undefined && { packets }), duration, streams, contents };
  }

  refuseReplies(): never {
    throw new UserError(
      '--replies goes with a one-way dump, and this capture has both directions. Leave it out.',
    );
  }
}
