import type { Direction, Gap, LinkEvent, StreamInfo, StreamSink, Time } from '../../common/traffic.js';
import { Backlog, type Traffic } from './backlog.js';
import type { Capture } from './capture.js';
import { Evidence, signatureOf } from './evidence.js';

export interface ChannelSpec extends Omit<StreamInfo, 'id'> {
  /** The link itself says that this is a printer: a device class, or a port. */
  printer?: boolean;
  /** The link itself says that this is something else, such as "mass storage". */
  other?: string;
  /** The bytes come in chunks of any size, so where a chunk ends says nothing about the sender. */
  unframed?: boolean;
  /** Set when the capture does not say which side is the host. */
  sides?: {
    /** The senders of what the reader calls `to-printer` and `from-printer`. */
    names: readonly [string, string];
    /** The reader's guess stands unless the other side plainly sends printer commands. */
    likely?: boolean;
  };
}

/** A longer gap is more likely a damaged length than a loss, and would wreck every later offset. */
const LONGEST_KNOWN_GAP = 16 << 20;
const MOST_HELD = 2 << 20;
/** Any stream may hold this much, however crowded the capture is. */
const ALWAYS_HELD = 2 << 10;
/** After this much traffic with no commands in it, the busier side is taken for the host. */
const ENOUGH_TO_ORIENT = 4 << 10;

const opposite = (direction: Direction): Direction =>
  direction === 'to-printer' ? 'from-printer' : 'to-printer';

/**
 * One conversation in a capture. Readers write to it without caring whether it will be decoded:
 * it holds the traffic until that is settled, then passes it on or drops it.
 */
export class Channel implements Traffic {
  /** `id` is -1 until the first payload. */
  readonly info: StreamInfo & { id: number };
  printer: boolean;
  other: string | undefined;
  /** It is to be decoded whatever it looks like. */
  chosen = false;
  decoded = false;
  /** The bytes in its gaps of known length. */
  missing = 0;
  /** It has been told that the file is cut short. */
  private sawCut = false;
  private readonly sides: ChannelSpec['sides'];
  private readonly isUnframed: boolean;
  private readonly forwardEvidence = new Evidence();
  private readonly backwardEvidence = new Evidence();
  private forward = 0;
  private backward = 0;
  private started = false;
  private flipped: boolean;
  private backlog: Backlog | undefined;
  private sink: StreamSink | undefined;

  constructor(
    private readonly capture: Capture,
    { printer = false, other, sides, unframed = false, ...info }: ChannelSpec,
  ) {
    this.info = { id: -1, ...info };
    this.printer = printer;
    this.other = other;
    this.sides = sides;
    this.isUnframed = unframed;
    this.flipped = capture.options.swap;
    this.backlog = new Backlog(capture.budget);
  }

  get toPrinter(): number {
    return this.flipped ? this.backward : this.forward;
  }

  get fromPrinter(): number {
    return this.flipped ? this.forward : this.backward;
  }

  data(direction: Direction, bytes: Uint8Array, time: Time, wholeWrite: boolean): void {
    if (bytes.length === 0) return;
    if (direction === 'to-printer') this.forward += bytes.length;
    else this.backward += bytes.length;
    if (!this.printer && !this.other) this.weigh(direction, bytes);
    if (!this.sink) this.settle();
    if (this.sink) this.sink.data(this.flipped ? opposite(direction) : direction, bytes, time, wholeWrite);
    else this.backlog?.data(direction, bytes, time, wholeWrite);
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    const plausible = gap.length !== null && gap.length > LONGEST_KNOWN_GAP ? { ...gap, length: null } : gap;
    this.missing += plausible.length ?? 0;
    if (!this.sink) this.settle();
    if (this.sink) this.sink.gap(this.flipped ? opposite(direction) : direction, plausible, time);
    else this.backlog?.gap(direction, plausible, time);
  }

  /** The end of a packet or line is missing: for the reason given, unless the file stops there. */
  lost(direction: Direction, length: number, why: Omit<Gap, 'length'>, time: Time): void {
    const reason = length > 0 && this.reasonForLoss(why);
    if (reason) this.gap(direction, { ...reason, length }, time);
  }

  /** Undefined when the user stopped the reading, which is no loss. */
  reasonForLoss(why: Omit<Gap, 'length'>): Omit<Gap, 'length'> | undefined {
    const { cut, interrupted } = this.capture;
    this.sawCut = cut !== undefined;
    return interrupted ? undefined : (cut ?? why);
  }

  event(event: LinkEvent, time: Time): void {
    if (this.started && !this.sink) this.settle();
    if (this.sink) this.sink.event(event, time);
    else if (this.backlog && (this.started || this.backlog.cost < ALWAYS_HELD * 4)) {
      this.backlog.event(event, time);
    }
  }

  /** Starts decoding, from what is held. */
  open(): void {
    const { backlog } = this;
    if (!backlog) return;
    this.backlog = undefined;
    if (this.info.id < 0) this.capture.enlist(this);
    this.orient();
    this.started = this.decoded = true;
    const sink = (this.sink = this.capture.open(this.info));
    const turned = (direction: Direction) => (this.flipped ? opposite(direction) : direction);
    backlog.release({
      data: (direction, bytes, time, wholeWrite) => sink.data(turned(direction), bytes, time, wholeWrite),
      gap: (direction, gap, time) => sink.gap(turned(direction), gap, time),
      event: (event, time) => sink.event(event, time),
    });
  }

  /** Stops holding. The bytes are still counted. */
  drop(): void {
    this.backlog?.release();
    this.backlog = undefined;
  }

  end(): void {
    const { sink, capture } = this;
    for (const evidence of this.isUnframed ? [this.forwardEvidence, this.backwardEvidence] : []) {
      evidence.endWrite();
      this.printer ||= evidence.convincing;
    }
    if (sink && capture.cut && !this.sawCut)
      sink.gap('to-printer', { ...capture.cut, length: null }, capture.latest);
    this.sink = undefined;
    sink?.end();
  }

  private weigh(direction: Direction, bytes: Uint8Array): void {
    if (!this.started && this !== this.capture.sole) {
      const signature = signatureOf(bytes);
      if (signature === 'printer') this.printer = true;
      else this.other = signature;
      if (signature) return;
    }
    const isForward = direction === 'to-printer';
    if (!this.sides && isForward === this.flipped) return;
    const evidence = isForward ? this.forwardEvidence : this.backwardEvidence;
    evidence.add(bytes);
    if (!this.isUnframed) evidence.endWrite();
    this.printer = evidence.convincing;
  }

  /** Opens or drops the stream as soon as there is reason to. */
  private settle(): void {
    const { backlog, capture } = this;
    if (!backlog) return;
    const { wanted } = capture.options;
    if (!this.started) {
      this.started = true;
      if (!capture.enlist(this)) {
        this.drop();
        return;
      }
      this.chosen = wanted ? wanted.has(this.info.id) : this === capture.sole;
    }
    const crowded = backlog.cost > (capture.budget.left > 0 ? MOST_HELD : ALWAYS_HELD);
    if (this.chosen) {
      const oriented = !this.sides || this.printer || this.forward + this.backward > ENOUGH_TO_ORIENT;
      if (oriented || crowded) this.open();
    } else if (wanted) this.drop();
    else if (this.printer) this.open();
    else if (this.other || crowded) this.drop();
  }

  private orient(): void {
    if (!this.sides || this.forward + this.backward === 0) return;
    const { names, likely } = this.sides;
    const { swap } = this.capture.options;
    const byCommands = this.forwardEvidence.convincing || this.backwardEvidence.convincing;
    const backwards = byCommands ? this.backwardEvidence.convincing : !likely && this.backward > this.forward;
    this.flipped = backwards !== swap;
    if (likely && !backwards) return;
    const host = names[this.flipped ? 1 : 0];
    const reason = byCommands ? 'it sends printer commands' : 'it sends the most';
    this.capture.sink.notice(
      swap
        ? `Taking ${host} as the host, as --swap asks.`
        : `Taking ${host} as the host, because ${reason}. If that is wrong, pass --swap.`,
    );
  }
}
