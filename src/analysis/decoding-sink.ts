// Joins a source to the decoder: one decoder for each stream.
import { CHECKS } from '../checks/index.js';
import type { CaptureSink, StreamInfo, StreamSink } from '../common/traffic.js';
import type { DecoderSink } from '../decoder/stream-decoder.js';
import { union } from '../dissectors/profiles.js';
import { Decoder, type DecoderOptions } from './decoder.js';
import { EarlyItemDecoder } from './early-items.js';
import { IdleTimer } from './idle-timer.js';

export interface AnalysisSink extends DecoderSink {
  /** Before the stream's first item. The source goes on filling `stream` in as it learns more. */
  stream?(stream: StreamInfo): void;
  /** A guess that was made, or something that was left out. */
  notice?(text: string): void;
  /** Awaited between reads, so that a slow consumer slows the reader. `total` is null for a pipe. */
  progress?(bytesRead: number, total: number | null): Promise<void> | void;
}

/**
 * What becomes of the traffic that is held back for look-ahead when the input pauses. `wait`: nothing. `items`: its
 * items are shown, and the findings wait. `live`: it is judged as far as it has come.
 */
export type WhenIdle = 'wait' | 'items' | 'live';

export class DecodingSink implements CaptureSink {
  private readonly options: DecoderOptions;
  private readonly timer = new IdleTimer();
  private hasToldOfPause = false;

  constructor(
    private readonly sink: AnalysisSink,
    { profile = union, checks = CHECKS, ignore = [] }: Partial<DecoderOptions> = {},
    private readonly whenIdle: WhenIdle = 'wait',
  ) {
    this.options = { profile, checks, ignore: [...ignore] };
  }

  /** Starts watching the streams for pauses. Call `close` at the end. */
  watchForPauses(): void {
    if (this.whenIdle !== 'wait') this.timer.start();
  }

  close(): void {
    this.timer.stop();
  }

  open(stream: StreamInfo): StreamSink {
    const { sink, options, whenIdle, timer } = this;
    sink.stream?.(stream);
    if (whenIdle === 'items')
      return timer.watch(new EarlyItemDecoder(stream, sink, options, () => this.tellOfPause()));
    const decoder = new Decoder(stream, sink, options);
    return whenIdle === 'live' ? timer.watch(decoder, true) : decoder;
  }

  notice(text: string): void {
    this.sink.notice?.(text);
  }

  async progress(bytesRead: number, total: number | null): Promise<void> {
    if (total === null) this.watchForPauses();
    // The input has not paused while it is the consumer that keeps it waiting.
    this.timer.isSuspended = true;
    await this.sink.progress?.(bytesRead, total);
    this.timer.isSuspended = false;
  }

  private tellOfPause(): void {
    if (!this.hasToldOfPause)
      this.notice(
        'the input has paused. Items are listed as they come, but findings wait for the bytes that follow. --live shows them at once.',
      );
    this.hasToldOfPause = true;
  }
}
