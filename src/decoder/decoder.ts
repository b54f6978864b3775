// The decoder's front: it holds traffic back until the checks can see far enough ahead.
import type { Direction, Gap, LinkEvent, StreamInfo, StreamSink, Time } from '../common/traffic.js';
import { type DecoderOptions, type DecoderSink, LOOK_AHEAD, StreamDecoder } from './stream-decoder.js';

/**
 * Looking ahead stops at a pause of this many seconds. A live view that flushes after a longer one
 * thus finds what a recording of it will.
 */
export const PAUSE = 0.25;
/** A till that polls for ever never pauses, so a burst also ends when it is old and slow, or very old. */
const TRICKLE = { seconds: 1, bytesPerSecond: 256 };
const LONGEST_BURST = 10;
const MOST_HELD_REPLIES = 1 << 16;
const SLICE = 1 << 16;

interface HeldTraffic {
  readonly time: Time;
  /** The to-printer offset after this write, or at this reply. */
  readonly end: number;
  readonly isWholeWrite: boolean;
  readonly reply: Uint8Array | undefined;
}

/** Decodes one stream. The result does not depend on how the bytes are chunked. */
export class Decoder implements StreamSink {
  private readonly decoder: StreamDecoder;
  private held: HeldTraffic[] = [];
  private first = 0;
  private heldReplies = 0;
  private sent = 0;
  private latest: Time = null;
  private burst: { time: number; sent: number } | undefined;

  constructor(info: StreamInfo, sink: DecoderSink, options: DecoderOptions) {
    this.decoder = new StreamDecoder(info, sink, options);
  }

  data(direction: Direction, bytes: Uint8Array, time: Time = null, wholeWrite = false): void {
    if (time !== null) this.watchClock(time);
    const isWholeWrite = wholeWrite && bytes.length <= SLICE;
    for (let at = 0; at < bytes.length; at += SLICE) {
      const slice = bytes.length > SLICE ? bytes.subarray(at, at + SLICE) : bytes;
      const reply = direction === 'from-printer' ? new Uint8Array(slice) : undefined;
      if (reply) this.heldReplies += reply.length;
      else this.sent = this.decoder.hold(slice);
      this.held.push({ time, end: this.sent, isWholeWrite, reply });
      this.release(this.heldReplies > MOST_HELD_REPLIES ? Infinity : this.sent - LOOK_AHEAD);
    }
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    this.release(Infinity);
    this.decoder.gap(direction, gap, time);
    if (direction === 'to-printer') this.sent += gap.length ?? 0;
  }

  event(event: LinkEvent, time: Time): void {
    this.release(Infinity);
    this.decoder.event(event, time);
  }

  /** For a live view that has been idle for more than `PAUSE`: decodes what is held back. */
  flush(): void {
    this.release(Infinity);
    this.decoder.pause();
  }

  /** As `flush`, and also shows text that no command has ended yet. */
  flushText(): void {
    this.flush();
    this.decoder.showText();
  }

  end(): void {
    this.release(Infinity);
    this.decoder.end();
  }

  private watchClock(time: number): void {
    const { burst, latest } = this;
    this.latest = time;
    if (burst && latest !== null) {
      const age = time - burst.time;
      const isTrickle = age > TRICKLE.seconds && this.sent - burst.sent < age * TRICKLE.bytesPerSecond;
      if (time - latest >= PAUSE) this.flush();
      else if (isTrickle || age > LONGEST_BURST) this.release(Infinity);
      else return;
    }
    this.burst = { time, sent: this.sent };
  }

  /** Decodes the held traffic up to a to-printer offset. */
  private release(until: number): void {
    let following = 0;
    for (let next; (next = this.held[this.first]) && next.end <= until; this.first++) {
      if (!next.reply) {
        const after = this.held[this.first + 1];
        const goesOn = !next.isWholeWrite && after?.time === next.time && !after.isWholeWrite && !after.reply;
        this.decoder.write(next.end, next.time, next.isWholeWrite, goesOn);
        continue;
      }
      if (following === 0) {
        for (let at = this.first, reply; (reply = this.held[at]?.reply); at++) following += reply.length;
      }
      this.decoder.reply(next.reply, next.time, following);
      following -= next.reply.length;
      this.heldReplies -= next.reply.length;
    }
    if (this.first * 2 > this.held.length) {
      this.held = this.held.slice(this.first);
      this.first = 0;
    }
  }
}
