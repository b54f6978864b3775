import { type Direction, type Gap, secondsBetween, type Time } from '../../../../common/traffic.js';
import { ACK, FIN, mayBeKeepAlive, PUSH, RST, SYN, type TcpSegment } from '../ip.js';
import type { TcpSession } from '../sessions/session.js';
import { SegmentDelivery, type SegmentDeliveryOptions } from './delivery.js';
import { Flow, sequenceDiff, type QueuedSegment } from './flow.js';

/** A hole that the receiver has acknowledged is given up after this long. It will not be sent again. */
const REORDERING_SECONDS = 1;

const MISSING = {
  cause: 'TCP segments are missing from the capture',
  hint: 'Capture on the host itself, with a filter for the printer and a larger buffer (tcpdump -B 65536).',
};
const BEFORE_START = {
  length: null,
  cause: 'the capture began in the middle of the connection, and earlier bytes came late',
  hint: 'Start the capture before the host connects.',
};

/** Puts both directions of a TCP connection in the order in which their receivers read them. */
export class Connection {
  /** The host's first sequence number, when the capture has the handshake. */
  initialSequence: number | undefined;
  /** How the handshake stands, until the connection is accepted. */
  handshake: 'asked' | 'refused' | undefined;
  readonly session: TcpSession;
  readonly delivery: SegmentDelivery;
  private readonly toPrinter: Flow;
  private readonly fromPrinter: Flow;
  private readonly isFromTap: boolean;
  private finished = false;
  private wasReset = false;
  private hasHoles = false;
  private latest: Time = null;

  constructor(options: SegmentDeliveryOptions) {
    this.isFromTap = options.isFromTap;
    this.session = options.session;
    this.toPrinter = new Flow(options.budget);
    this.fromPrinter = new Flow(options.budget);
    this.delivery = new SegmentDelivery(this.toPrinter, options);
  }

  get isOpen(): boolean {
    return (
      this.handshake === undefined && !this.wasReset && !(this.toPrinter.closed && this.fromPrinter.closed)
    );
  }

  /** `isRefused` says that the printer answers these bytes with a reset, and so acknowledges none. */
  startAt(sequence: number, fromHost: boolean, isRefused: boolean): void {
    (fromHost ? this.toPrinter : this.fromPrinter).startAt(sequence);
    if (fromHost && isRefused) this.toPrinter.acknowledge(sequence);
  }

  add(segment: TcpSegment, fromHost: boolean): void {
    const { flags, data, length, time } = segment;
    const { delivery } = this;
    const [flow, other] = fromHost ? [this.toPrinter, this.fromPrinter] : [this.fromPrinter, this.toPrinter];
    const sequence = (segment.sequence + (flags & SYN ? 1 : 0)) >>> 0;
    const acknowledged = flags & ACK ? segment.acknowledged : undefined;
    this.latest = delivery.monitor.now = time;
    if (flags & RST) {
      this.wasReset = true;
      this.skipHoles();
      delivery.reset(fromHost ? 'host' : 'printer', segment);
      return;
    }
    if (flags & SYN && fromHost) this.initialSequence = segment.sequence;
    if (flags & (SYN | FIN) || length > 0) flow.startAt(sequence + Number(mayBeKeepAlive(segment)));
    if (!fromHost) delivery.answer(segment);
    else {
      if (acknowledged !== undefined) other.acknowledge(acknowledged);
      if (flow.first !== undefined && sequenceDiff(sequence, flow.next) < 0)
        delivery.monitor.hostRepeated(length);
      // A tap's recording need not acknowledge each write.
      if (this.isFromTap && flags & PUSH) flow.acknowledge((sequence + length) >>> 0);
    }

    if (length > 0 || flags & FIN) {
      const queued = { sequence, acknowledged, data, length, closes: (flags & FIN) !== 0, time };
      if (!flow.head && this.isDue(queued, flow, other)) this.deliver(queued, flow);
      else flow.hold(queued);
    }
    this.drain();
    while (flow.isOverfull || this.isOverdue(this.toPrinter) || this.isOverdue(this.fromPrinter))
      this.skipHole();
  }

  /** Delivers what is waiting, for earlier segments or for an acknowledgement that is likely to come. */
  flush(): void {
    this.skipHoles();
    this.delivery.releaseUndoubted();
  }

  /** Nothing more will be added. `drop` is a loss that the capture recorded after the last segment. */
  finish(drop?: Gap): void {
    if (this.finished) return;
    this.finished = true;
    this.skipHoles();
    this.delivery.monitor.end();
    // Sequence numbers show every loss but that of a connection's last segments.
    const mayLackEnd = this.session.carriedPayload && !this.toPrinter.closed && !this.wasReset;
    if (drop && mayLackEnd && !this.hasHoles) this.session.gap('to-printer', drop, this.latest);
    this.session.end(this.latest);
  }

  /** Reports every hole as a gap, and delivers the segments behind it. */
  private skipHoles(): void {
    while (this.toPrinter.head ?? this.fromPrinter.head) this.skipHole();
    // One sequence number more than was seen is only a FIN that the capture missed.
    for (const flow of [this.toPrinter, this.fromPrinter])
      if (flow.ackedUnseen > 1) this.skip(flow, flow.ackedUnseen, this.latest);
  }

  private directionOf(flow: Flow): Direction {
    return flow === this.toPrinter ? 'to-printer' : 'from-printer';
  }

  /** A reply waits for the request that it acknowledges, so that it is never decoded before the request. */
  private isDue(queued: QueuedSegment, flow: Flow, other: Flow): boolean {
    return sequenceDiff(queued.sequence, flow.next) <= 0 && !other.isBehind(queued.acknowledged);
  }

  private isOverdue(flow: Flow): boolean {
    const other = flow === this.toPrinter ? this.fromPrinter : this.toPrinter;
    const since = flow.head?.time;
    if (since === undefined || (flow.ackedUnseen === 0 && other.ackedUnseen === 0)) return false;
    return secondsBetween(since, this.latest) > REORDERING_SECONDS;
  }

  private drain(): void {
    while (this.release(this.toPrinter, this.fromPrinter) || this.release(this.fromPrinter, this.toPrinter));
  }

  private release(flow: Flow, other: Flow, force = false): boolean {
    const queued = flow.head;
    if (!queued || !(force || this.isDue(queued, flow, other))) return false;
    flow.shift();
    this.deliver(queued, flow);
    return true;
  }

  /** Moves past whatever keeps the oldest waiting segment back. */
  private skipHole(): void {
    const [host, printer] = [this.toPrinter.head, this.fromPrinter.head];
    const hostFirst = host && (!printer || (host.time ?? 0) <= (printer.time ?? 0));
    const [flow, other] = hostFirst ? [this.toPrinter, this.fromPrinter] : [this.fromPrinter, this.toPrinter];
    const queued = flow.head;
    if (!queued) return;
    if (other.isBehind(queued.acknowledged)) {
      const upTo = (sequence = 0) => sequenceDiff(sequence, other.next);
      const hole = Math.min(upTo(queued.acknowledged), other.head ? upTo(other.head.sequence) : Infinity);
      this.skip(other, hole, queued.time);
    }
    this.skip(flow, sequenceDiff(queued.sequence, flow.next), queued.time);
    this.release(flow, other, true);
    this.drain();
  }

  private skip(flow: Flow, length: number, time: Time): void {
    if (length <= 0) return;
    const start = flow.next;
    flow.next = (start + length) >>> 0;
    if (flow.closed) return;
    this.hasHoles = true;
    this.delivery.gap(this.directionOf(flow), start, { ...MISSING, length }, time);
  }

  private deliver({ sequence, data, length, closes, time }: QueuedSegment, flow: Flow): void {
    if (flow.closed) return;
    const direction = this.directionOf(flow);
    // A keep-alive repeats one old byte, so only more than one means that earlier data came late.
    if (sequenceDiff(flow.first ?? sequence, sequence) > 1) {
      flow.first = sequence;
      this.delivery.gap(direction, flow.next, BEFORE_START, time);
    }
    const seen = sequenceDiff(flow.next, sequence);
    if (seen < length) {
      flow.next = (sequence + length) >>> 0;
      this.delivery.data(
        direction,
        sequence + seen,
        seen > 0 ? data.subarray(seen) : data,
        length - seen,
        time,
      );
    }
    if (!closes || seen > length) return;
    flow.closed = true;
    this.delivery.close(flow === this.toPrinter ? 'host' : 'printer', time);
  }
}
