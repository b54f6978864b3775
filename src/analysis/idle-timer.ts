// Has a decoder give up what it holds back when its stream pauses, or has kept it waiting too long.
import type { StreamSink } from '../common/traffic.js';

const TICK_MS = 100;
const TICKS_TO_FLUSH = 4;
const TICKS_TO_SHOW_TEXT = 15;
/** A till that polls for ever never pauses, so a stream is also flushed when it is slow for a second, or after ten. */
const SLOW = { ticks: 10, bytesPerTick: 25 };
const LONGEST_WAIT_TICKS = 100;

export interface Flushable extends StreamSink {
  flush(): void;
  flushText?(): void;
}

interface Watched {
  readonly decoder: Flushable;
  /** Since the last data. */
  idleTicks: number;
  /** Since the last flush. */
  waitedTicks: number;
  bytes: number;
}

export class IdleTimer {
  isSuspended = false;
  private readonly active = new Set<Watched>();
  private interval: NodeJS.Timeout | undefined;

  start(): void {
    this.interval ??= setInterval(() => this.tick(), TICK_MS).unref();
  }

  stop(): void {
    clearInterval(this.interval);
  }

  /** Returns the sink that the stream's traffic is to go through. With `isLive`, a link event is not held back. */
  watch(decoder: Flushable, isLive = false): StreamSink {
    const watched = { decoder, idleTicks: 0, waitedTicks: 0, bytes: 0 };
    return {
      data: (direction, bytes, time, wholeWrite) => {
        this.active.add(watched);
        watched.idleTicks = 0;
        watched.bytes += bytes.length;
        decoder.data(direction, bytes, time, wholeWrite);
      },
      gap: (direction, gap, time) => decoder.gap(direction, gap, time),
      event(event, time) {
        if (isLive) decoder.flush();
        decoder.event(event, time);
      },
      end: () => {
        this.active.delete(watched);
        decoder.end();
      },
    };
  }

  private tick(): void {
    if (this.isSuspended) return;
    for (const watched of this.active) {
      const { decoder, bytes } = watched;
      const [idle, waited] = [++watched.idleTicks, bytes > 0 ? ++watched.waitedTicks : 0];
      const isSlow = waited > SLOW.ticks && bytes < waited * SLOW.bytesPerTick;
      if (idle === TICKS_TO_FLUSH || isSlow || waited > LONGEST_WAIT_TICKS) {
        watched.waitedTicks = watched.bytes = 0;
        decoder.flush();
      }
      if (idle < TICKS_TO_SHOW_TEXT) continue;
      this.active.delete(watched);
      decoder.flushText?.();
    }
  }
}
