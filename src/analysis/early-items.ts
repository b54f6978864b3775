// Lets a listing keep up with a pipe that pauses, without changing what is found in it.
import type { Direction, Gap, LinkEvent, StreamInfo, Time } from '../common/traffic.js';
import type { DecoderSink } from '../decoder/stream-decoder.js';
import { Decoder, type DecoderOptions } from './decoder.js';
import type { Flushable } from './idle-timer.js';

/**
 * Decodes a stream twice. The findings come from a decoder that is never flushed, and so always sees as far ahead as
 * it would in a file. From the first pause on, the items come from a second one, which runs no field rules.
 */
export class EarlyItemDecoder implements Flushable {
  private readonly early: Decoder;
  private readonly both: readonly Decoder[];
  private hasPaused = false;

  constructor(
    info: StreamInfo,
    sink: DecoderSink,
    options: DecoderOptions,
    private readonly onPause: () => void,
  ) {
    const listing = (afterPause: boolean): DecoderSink => ({
      item: (item) => this.hasPaused === afterPause && sink.item?.(item),
      event: (event, time, stream) => this.hasPaused === afterPause && sink.event?.(event, time, stream),
    });
    this.early = new Decoder(info, listing(true), { profile: options.profile });
    this.both = [
      this.early,
      new Decoder(
        info,
        {
          ...listing(false),
          reply: (item) => sink.reply?.(item),
          finding: (finding) => sink.finding?.(finding),
        },
        options,
      ),
    ];
  }

  data(direction: Direction, bytes: Uint8Array, time: Time, wholeWrite: boolean): void {
    for (const decoder of this.both) decoder.data(direction, bytes, time, wholeWrite);
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    for (const decoder of this.both) decoder.gap(direction, gap, time);
  }

  event(event: LinkEvent, time: Time): void {
    for (const decoder of this.both) decoder.event(event, time);
  }

  end(): void {
    for (const decoder of this.both) decoder.end();
  }

  flush(): void {
    if (!this.hasPaused) this.onPause();
    this.hasPaused = true;
    this.early.flush();
  }
}
