// The decoder's front: it holds traffic back until the rules can see far enough ahead. What they see then depends
// on the bytes alone, and not on chunking or on when the bytes came.
import type { Direction, Gap, LinkEvent, StreamInfo, StreamSink, Time } from '../common/traffic.js';
import { ByteWindow } from './byte-window.js';
import { type DecoderSink, LOOK_AHEAD, PAUSE, StreamDecoder, type StreamSetup } from './stream-decoder.js';
import { CALL, CHUNK, REPLY, TrafficQueue, WHOLE_WRITE } from './traffic-queue.js';

const LONGEST_CHUNK = 1 << 16;
/** Bounds on what is held from the printer's side, which does not count towards the look-ahead. */
const MAX_HELD = { replyBytes: 1 << 20, entries: LOOK_AHEAD * 2, calls: 1 << 12 };

export class LookAheadDecoder implements StreamSink {
  private readonly decoder: StreamDecoder;
  private readonly queue = new TrafficQueue();
  private readonly replies = new ByteWindow();
  private readonly calls: (() => void)[] = [];
  private sent = 0;
  /** How many bytes from the printer have been decoded. */
  private repliesDecoded = 0;
  /** The count of bytes from the printer at the end of the replies that came together with the next one. */
  private burstEnd = 0;
  private hasOverflowed = false;

  constructor(info: StreamInfo, sink: DecoderSink, setup: StreamSetup) {
    this.decoder = new StreamDecoder(info, sink, setup, this.queue);
  }

  data(direction: Direction, bytes: Uint8Array, time: Time, wholeWrite: boolean): void {
    const isLong = bytes.length > LONGEST_CHUNK;
    const kind = direction === 'from-printer' ? REPLY : wholeWrite && !isLong ? WHOLE_WRITE : CHUNK;
    for (let at = 0; at < bytes.length; at += LONGEST_CHUNK) {
      const chunk = isLong ? bytes.subarray(at, at + LONGEST_CHUNK) : bytes;
      if (kind === REPLY) this.replies.append(chunk, this.repliesDecoded);
      else this.sent = this.decoder.hold(chunk);
      this.hold(kind, time);
    }
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    if (direction === 'from-printer') {
      this.inTurn(() => this.decoder.gap(direction, gap, time), time);
      return;
    }
    this.releaseAll();
    this.decoder.gap(direction, gap, time);
    this.sent += gap.length ?? 0;
  }

  event(event: LinkEvent, time: Time): void {
    if (event.type === 'disconnected' || event.fault?.damages === 'to-printer') this.releaseAll();
    this.inTurn(() => this.decoder.event(event, time), time);
  }

  /** Decodes what is held back. `withText` also ends a run of text that no command has ended yet. */
  flush(withText: boolean): void {
    this.releaseAll();
    this.decoder.pause();
    if (withText) this.decoder.showText();
  }

  get owedReplies(): number {
    return this.decoder.owedReplies;
  }

  end(): void {
    this.releaseAll();
    this.decoder.end();
  }

  /** Makes the call once the traffic before it has been decoded. */
  private inTurn(call: () => void, time: Time): void {
    if (this.queue.size === 0) call();
    else {
      this.calls.push(call);
      this.hold(CALL, time);
    }
  }

  private get isOverfull(): boolean {
    const { replyBytes, entries, calls } = MAX_HELD;
    return (
      this.replies.end - this.repliesDecoded > replyBytes ||
      this.queue.size > entries ||
      this.calls.length > calls
    );
  }

  private hold(kind: number, time: Time): void {
    const { queue } = this;
    queue.push(kind, time, this.sent, this.replies.end);
    while (queue.size > 0 && queue.sentAt(0) <= this.sent - LOOK_AHEAD) this.releaseFirst();
    while (this.isOverfull) {
      const isWrite = queue.kindAt(0) === CHUNK || queue.kindAt(0) === WHOLE_WRITE;
      if (isWrite && !this.hasOverflowed) this.decoder.reportShortLookAhead(queue.timeAt(0));
      this.hasOverflowed ||= isWrite;
      this.releaseFirst();
    }
  }

  private releaseAll(): void {
    while (this.queue.size > 0) this.releaseFirst();
  }

  private releaseFirst(): void {
    const { queue, decoder } = this;
    const kind = queue.kindAt(0);
    const time = queue.timeAt(0);
    if (kind === CALL) this.calls.shift()?.();
    else if (kind === REPLY) {
      const from = this.repliesDecoded;
      if (from >= this.burstEnd) this.burstEnd = this.endOfBurst();
      this.repliesDecoded = queue.heardAt(0);
      decoder.reply(this.replies.slice(from, this.burstEnd), this.repliesDecoded - from, time);
    } else {
      const goesOn = kind === CHUNK && queue.kindAt(1) === CHUNK && queue.timeAt(1) === time;
      decoder.write(queue.sentAt(0), time, kind === WHOLE_WRITE, goesOn);
    }
    queue.dropFirst();
  }

  /** Where the replies at the front of the queue end that have no write and no pause between them. */
  private endOfBurst(): number {
    const { queue } = this;
    const isPauseAfter = (index: number) =>
      (queue.timeAt(index + 1) ?? 0) - (queue.timeAt(index) ?? Infinity) >= PAUSE;
    let last = 0;
    while (queue.kindAt(last + 1) === REPLY && !isPauseAfter(last)) last++;
    return queue.heardAt(last);
  }
}
