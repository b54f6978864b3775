// Joins a source to the decoder: one decoder for each stream.
import { CHECKS } from '../checks/index.js';
import type { CaptureSink, StreamInfo, StreamSink } from '../common/traffic.js';
import type { DecoderSink } from '../decoder/stream-decoder.js';
import { union } from '../dissectors/profiles.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { isAuto, profileOfStream } from './auto/auto-profile.js';
import { LiveAutoDecoder } from './auto/live-decoder.js';
import { Decoder, type DecoderOptions } from './decoder.js';
import { EarlyItemDecoder } from './early-items.js';
import { IdleTimer } from './idle-timer.js';

export interface AnalysisSink extends DecoderSink {
  /** Before the stream's first item, with the profile that it is read under. The source goes on filling `stream` in. */
  stream?(stream: StreamInfo, profile: Profile): void;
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
    const { sink, whenIdle, timer } = this;
    const begin = (profile: Profile) => {
      sink.stream?.(stream, profile);
      return { ...this.options, profile };
    };
    const profile = profileOfStream(this.options.profile, stream.id);
    if (whenIdle === 'items')
      return timer.watch(new EarlyItemDecoder(stream, sink, begin(profile), () => this.tellOfPause()));
    const decoderUnder = (chosen: Profile) => new Decoder(stream, sink, begin(chosen));
    const decoder = isAuto(profile)
      ? new LiveAutoDecoder(stream, profile, decoderUnder, (text) => this.notice(text))
      : decoderUnder(profile);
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
