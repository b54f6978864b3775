import type { Direction, Gap, LinkFault, Time } from '../../../../common/traffic.js';
import type { MemoryBudget } from '../../../streams/backlog.js';
import { SNAPPED } from '../../link.js';
import { causeInWords, readResetText } from '../faults/cut-off.js';
import { ConnectionMonitor } from '../faults/monitor.js';
import { ACK, FIN, SYN, type TcpSegment } from '../ip.js';
import type { TcpSession } from '../sessions/session.js';
import { type Flow, sequenceDiff } from './flow.js';
import { HeldData } from './held-data.js';

export interface SegmentDeliveryOptions {
  session: TcpSession;
  budget: MemoryBudget;
  isLive: boolean;
  isFromTap: boolean;
  report: (fault: LinkFault, time: Time) => void;
}

/** Hands a connection's traffic to its session. The host's bytes are payload once the printer has taken them. */
export class SegmentDelivery {
  readonly monitor: ConnectionMonitor;
  private readonly session: TcpSession;
  private readonly held: HeldData;

  /** `flow` is the direction from the host. */
  constructor(
    private readonly flow: Flow,
    { session, budget, isLive, isFromTap, report }: SegmentDeliveryOptions,
  ) {
    const held = (this.held = new HeldData(budget));
    const settle = (isUndelivered: boolean) =>
      isUndelivered ? held.discardFrom(flow.acknowledged ?? flow.next) : held.releaseAll();
    this.session = session;
    this.monitor = new ConnectionMonitor(flow, {
      report,
      settle,
      isRaw: () => session.isRaw,
      isLive,
      isFromTap,
    });
  }

  /** Takes the acknowledgement and the window of a segment from the printer. */
  answer({ flags, acknowledged, window, time }: TcpSegment): void {
    const { flow, monitor } = this;
    const before = flow.unacknowledged;
    const isWindowClosed = window === 0 && !(flags & SYN);
    if (flags & ACK) flow.acknowledge(acknowledged);
    if (flow.acknowledged !== undefined) this.held.release(flow.acknowledged);
    // A segment that was overtaken has an old window.
    const isStale = sequenceDiff(acknowledged, flow.acknowledged ?? acknowledged) < 0;
    if (!isStale) monitor.printerAnswered(isWindowClosed, flow.unacknowledged < before, (flags & FIN) !== 0);
    this.session.onPrinterSegment(isWindowClosed && !(flags & FIN), time);
  }

  /** `data` is what the capture kept of `length` bytes. */
  data(direction: Direction, sequence: number, data: Buffer, length: number, time: Time): void {
    const { session, monitor } = this;
    const mustWait = this.mustWait(direction, sequence + length);
    const bytes = mustWait ? Buffer.from(data) : data;
    const pass = (taken: number) => {
      session.data(direction, taken < bytes.length ? bytes.subarray(0, taken) : bytes, time);
      session.lost(direction, taken - bytes.length, SNAPPED, time);
    };
    if (direction === 'from-printer') this.releaseUndoubted();
    if (mustWait) this.held.add(sequence, length, bytes.length, pass);
    else pass(length);
    if (direction === 'to-printer') monitor.hostSent(length, data, time);
    else monitor.printerReplied();
  }

  gap(direction: Direction, sequence: number, gap: Gap, time: Time): void {
    const length = gap.length ?? 0;
    const pass = (taken: number) => this.session.gap(direction, { ...gap, length: taken || null }, time);
    if (direction === 'from-printer') this.releaseUndoubted();
    if (this.mustWait(direction, sequence + length)) this.held.add(sequence, length, 0, pass);
    else pass(length);
    if (direction === 'to-printer' && length > 0) this.monitor.hostSentUnseen(length);
  }

  close(side: 'host' | 'printer', time: Time): void {
    const pass = () => this.session.close(side, false, time);
    if (side === 'host') this.monitor.hostClosed();
    else this.monitor.printerClosed();
    if (side === 'host' && !this.held.isEmpty) this.held.add(this.flow.next, 0, 0, pass);
    else pass();
  }

  reset(side: 'host' | 'printer', { flags, acknowledged, data, time }: TcpSegment): void {
    const { flow, monitor, session } = this;
    const cutOff = readResetText(data);
    if (side === 'host') monitor.hostReset();
    else {
      if (flags & ACK) flow.acknowledge(sequenceDiff(acknowledged, flow.next) > 0 ? flow.next : acknowledged);
      session.onPrinterSegment(undefined, time);
      monitor.printerReset(cutOff);
    }
    session.close(side, true, time, cutOff && causeInWords(cutOff.cause));
  }

  /** Passes on what is not acknowledged yet, unless there is reason to think that it never will be. */
  releaseUndoubted(): void {
    if (!this.monitor.hasDoubt) this.held.releaseAll();
  }

  private mustWait(direction: Direction, end: number): boolean {
    if (direction === 'from-printer') return false;
    const { acknowledged } = this.flow;
    if (!this.held.isEmpty) return true;
    return acknowledged !== undefined && sequenceDiff(end, acknowledged) > 0 && !this.session.isOther;
  }
}
