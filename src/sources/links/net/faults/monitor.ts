import { type LinkFault, secondsBetween, type Time } from '../../../../common/traffic.js';
import { mayEndJob } from '../sessions/job-bounds.js';
import type { Flow } from '../tcp/flow.js';
import { type CutOffCounts, cutOffFault } from './cut-off.js';
import * as faults from './verdicts.js';

/** Copies of one packet, from several interfaces or components, are closer together than retransmissions. */
const DUPLICATE_SECONDS = 0.1;
const IN_FLIGHT_SECONDS = 1;

export interface MonitorOptions {
  report(fault: LinkFault, time: Time): void;
  /** Passes on what the printer has not acknowledged, or discards it. This comes before the fault. */
  settle(isUndelivered: boolean): void;
  /** False for any other protocol, whose server may close once it has answered. */
  isRaw(): boolean;
  isLive: boolean;
  isFromTap: boolean;
}

/** Follows how the printer takes what the host sends on one connection. `verdicts.ts` judges it. */
export class ConnectionMonitor {
  /** The time of the latest segment. */
  now: Time = null;
  private sent = 0;
  private sentAt = -Infinity;
  private isInJob = false;
  private hasReplied = false;
  private isWindowClosed = false;
  private waitingSince: number | undefined;
  private retries = 0;
  private retriedAt = 0;
  private hasToldOfWait = false;
  private hasHostClosed = false;
  private printerClosedBy: 'reset' | 'closed' | undefined;
  /** A printer may close its own side and go on reading, so this fault waits for the end of the connection. */
  private earlyClose: { fault: LinkFault; time: Time } | undefined;
  /** The connection has failed, or the host has reset it. */
  private isSettled = false;

  constructor(
    private readonly flow: Flow,
    private readonly options: MonitorOptions,
  ) {}

  /** The host is sending the same bytes again, or probing a closed window. */
  get isRetrying(): boolean {
    return this.retries > 0 && this.flow.acknowledged !== undefined && !this.isSettled;
  }

  /** There is reason to think that what is not acknowledged has not arrived. */
  get hasDoubt(): boolean {
    return this.isRetrying || this.isWindowClosed || this.printerClosedBy !== undefined;
  }

  connected(time: Time): void {
    this.sentAt = time ?? 0;
  }

  /** New bytes. `time` is earlier than `now` when they have waited behind a missing segment. */
  hostSent(length: number, data: Uint8Array, time: Time): void {
    const { unacknowledged } = this.flow;
    this.sent += length;
    this.sentAt = this.retriedAt = time ?? 0;
    this.isInJob = data.length === length && !mayEndJob(data);
    this.hasReplied = false;
    if (unacknowledged === 0 && this.isWindowClosed) return;
    // A host that moves on has had an answer, even if the capture lacks it.
    if (length > 1 && this.sentAt - (this.waitingSince ?? Infinity) > IN_FLIGHT_SECONDS)
      this.isWindowClosed = false;
    if (!this.isWindowClosed) this.retries = 0;
    if (!this.isWindowClosed && unacknowledged <= length) this.stopWaiting();
    this.waitingSince ??= this.sentAt;
    if (this.printerClosedBy === 'reset' && unacknowledged > 0)
      this.fail(faults.sentTooLate(this.progress, 'reset'));
  }

  /** New bytes that the capture lacks. */
  hostSentUnseen(length: number): void {
    this.sent += length;
    this.isInJob = false;
  }

  /** A segment that starts before the next new byte. */
  hostRepeated(length: number): void {
    const { flow } = this;
    // A keep-alive repeats at most one byte.
    const isData = flow.acknowledged === undefined ? length > 1 : length > 0 && flow.unacknowledged > 0;
    if (!(isData || this.isWindowClosed) || secondsBetween(this.retriedAt, this.now) < DUPLICATE_SECONDS)
      return;
    this.retries++;
    this.retriedAt = this.now ?? 0;
    const fault = this.options.isLive && !this.hasToldOfWait && faults.stillWaiting(this.progress);
    if (fault) this.report(fault);
    this.hasToldOfWait ||= Boolean(fault);
  }

  /** `tookMore` says that the segment acknowledges new bytes, and `closes` that it is a FIN. */
  printerAnswered(hasNoWindow: boolean, tookMore: boolean, closes: boolean): void {
    const isClosing = closes || this.printerClosedBy !== undefined;
    // The window of a printer that has hung up means nothing.
    const isWindowClosed = isClosing ? this.isWindowClosed && !this.hasHostClosed : hasNoWindow;
    const isDone = !isWindowClosed && this.flow.unacknowledged === 0;
    if (tookMore || isDone || isWindowClosed !== this.isWindowClosed) {
      if (this.isWindowClosed || this.isRetrying) this.report(faults.recovered(this.progress));
      this.stopWaiting();
    }
    if (tookMore) this.printerClosedBy = this.earlyClose = undefined;
    this.isWindowClosed = isWindowClosed;
    if (!isDone) this.waitingSince ??= this.now ?? 0;
  }

  printerReplied(): void {
    this.hasReplied = true;
  }

  hostClosed(): void {
    this.hasHostClosed = true;
    if (this.flow.unacknowledged === 0) this.fail(undefined);
  }

  printerClosed(): void {
    if (!this.hasHostClosed && !this.printerClosedBy) {
      const fault = faults.closedByPrinter(this.progress);
      this.earlyClose = fault && { fault, time: this.now };
    }
    this.printerClosedBy ??= 'closed';
  }

  /** `cutOff` is what a tap has said in the reset. */
  printerReset(cutOff?: CutOffCounts): void {
    this.options.settle(true);
    if (cutOff) this.fail(cutOffFault(cutOff));
    else if (this.printerClosedBy !== 'reset') this.fail(faults.resetByPrinter(this.progress));
    this.printerClosedBy = 'reset';
    this.isWindowClosed = false;
    this.stopWaiting();
  }

  hostReset(): void {
    const { progress } = this;
    const isTooLate = this.printerClosedBy !== undefined && progress.untaken > 0;
    const fault = faults.resetByHost(progress);
    this.options.settle(isTooLate || faults.hasStopped(progress));
    this.fail(fault);
    this.isSettled = true;
  }

  end(): void {
    const { progress } = this;
    const fault = faults.leftWaiting(progress);
    const isProbe = this.isWindowClosed && this.flow.unacknowledged === 1;
    this.options.settle(fault !== undefined || isProbe || this.printerClosedBy === 'reset');
    this.fail(fault ?? faults.leftHeldBack(progress));
  }

  private get progress(): faults.Progress {
    const { flow, hasHostClosed, isWindowClosed, retries } = this;
    const now = this.now ?? 0;
    const untaken = Math.min(this.sent, flow.unacknowledged);
    return {
      taken: this.sent - untaken,
      untaken,
      seesPrinter: flow.acknowledged !== undefined,
      isFromTap: this.options.isFromTap,
      quietFor: now - this.sentAt,
      hasHostClosed,
      hasPrinterClosed: this.printerClosedBy !== undefined,
      hasReplied: this.hasReplied,
      isInJob: this.isInJob && this.options.isRaw(),
      isWindowClosed,
      waited: now - (this.waitingSince ?? now),
      retries,
    };
  }

  private stopWaiting(): void {
    this.waitingSince = undefined;
    this.retries = 0;
    this.hasToldOfWait = false;
  }

  /** With no other fault, an early close is the connection's. */
  private fail(fault: LinkFault | undefined): void {
    const failure = fault ? { fault, time: this.now } : this.earlyClose;
    if (!failure || this.isSettled) return;
    this.options.report(failure.fault, failure.time);
    this.isSettled = true;
  }

  private report(fault: LinkFault | undefined): void {
    if (fault && !this.isSettled) this.options.report(fault, this.now);
  }
}
