// Joins a host to a printer for one connection. The host's bytes are recorded as the printer is given them.
import type { Readable } from 'node:stream';
import { plural } from '../../common/format.js';
import type { CutOffCause } from '../links/net/faults/cut-off.js';
import { isPoll, mayEndJob } from '../links/net/sessions/job-bounds.js';
import type { HostFilter, HostFilterFactory } from './host-filter.js';
import type { PrinterLink } from './printer-link.js';
import type { Shutdown } from './shutdown.js';
import type { CutOff, LinkSide, TappedConnection, Wire } from './wire.js';

/** What the connections of one tap share. */
export interface TapContext {
  readonly wire: Wire;
  readonly shutdown: Shutdown;
  readonly filter: HostFilterFactory;
  readonly notice: (text: string) => void;
}

export interface HostLink {
  /** What the host sends. The relay leaves it paused. */
  readonly input: Readable;
  /** The host knows nothing of connections, so this one is over when the printer closes it. */
  readonly isSerial: boolean;
  /** Resolves when the host can take more, or is gone. `isHeld` says that the host's own bytes are waiting. */
  reply(bytes: Buffer, isHeld: boolean): Promise<void>;
  /** That side has closed its half, and the other has not yet. */
  onClose?(side: LinkSide): void;
}

/** With no cause, the connection ended in the ordinary way. */
export type Outcome = Omit<CutOff, 'cause'> & { readonly cause: CutOffCause | undefined };

const TICK_MS = 50;
const STALL_MS = 5000;
/** On the way out, a host that has been quiet for this long has no job in hand. */
const QUIET_MS = { afterJob: 200, inJob: 1000 };
/** How long a printer may keep a connection whose host is gone, once it has been sent everything. */
const LINGER_MS = 30_000;
/**
 * A reply to a host that has closed breaks its connection, and with it goes whatever the system still held. So once
 * the printer replies, the tap reads this far ahead, which is more than a new socket's receive buffer.
 */
const READ_AHEAD = 256 << 10;

export class Relay {
  private readonly filter: HostFilter;
  /** Taken from the host, and not yet given to the printer. */
  private readonly held: Buffer[] = [];
  private heldSize = 0;
  private readAhead = 0;
  private sending: Promise<void> | undefined;
  private hostEnding: 'close' | 'reset' | undefined;
  private hasPrinterClosed = false;
  private busyUntil = 0;
  private movedAt = 0;
  private unconfirmed = 0;
  private isStalled = false;
  private isDraining = false;
  private isTaking = true;
  private isOver = false;
  private finish: (cause?: CutOffCause) => void = () => undefined;

  constructor(
    private readonly host: HostLink,
    private readonly printer: PrinterLink,
    private readonly tapped: TappedConnection,
    private readonly tap: TapContext,
  ) {
    this.filter = tap.filter((bytes) => this.forward(bytes));
  }

  async run(): Promise<Outcome> {
    const { input } = this.host;
    const { printer } = this;
    const onData = (bytes: Buffer) => this.take(bytes);
    const onEnd = () => void this.endHost('close');
    const onError = () => {
      // A stream that has failed hands out what it had read only when asked.
      for (let rest; (rest = input.read() as Buffer | null);) this.take(rest);
      void this.endHost('reset');
    };
    const timer = setInterval(() => this.tick(), TICK_MS);
    const cause = await new Promise<CutOffCause | undefined>((resolve) => {
      this.finish = resolve;
      printer.replies.on('data', (bytes: Buffer) => this.reply(bytes));
      printer.replies.on('end', () => this.endPrinter());
      printer.replies.on('error', (error) => this.fail(error));
      input.on('data', onData).on('end', onEnd).on('error', onError).resume();
      if (input.errored) onError();
      else if (input.readableEnded) onEnd();
      // A host that has only just connected may be about to send.
      this.busyUntil = performance.now() + QUIET_MS.afterJob;
    });
    [this.isOver, this.isTaking] = [true, false];
    clearInterval(timer);
    input.off('data', onData).off('end', onEnd).off('error', onError).pause();
    this.filter.abort();
    const { unconfirmed = 0 } = printer;
    printer.destroy();
    await this.sending;
    return { cause, undelivered: Buffer.concat(this.held), unconfirmed: cause ? unconfirmed : 0 };
  }

  private take(bytes: Buffer): void {
    this.filter.write(bytes);
    if (!isPoll(bytes))
      this.busyUntil = performance.now() + (mayEndJob(bytes) ? QUIET_MS.afterJob : QUIET_MS.inJob);
  }

  private forward(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.held.push(bytes);
    this.heldSize += bytes.length;
    if (this.isOver) return;
    this.regulate();
    this.sending ??= this.sendHeld();
  }

  private regulate(): void {
    if (this.heldSize > this.readAhead || !this.isTaking) this.host.input.pause();
    else this.host.input.resume();
  }

  private async sendHeld(): Promise<void> {
    const { held } = this;
    this.movedAt = performance.now();
    const onSent = (piece: Buffer) => {
      const rest = held.shift()?.subarray(piece.length);
      if (rest?.length) held.unshift(rest);
      this.heldSize -= piece.length;
      this.tapped.data('host', piece);
      this.noteProgress();
      this.regulate();
    };
    try {
      for (let bytes; !this.isOver && (bytes = held[0]);) await this.printer.send(bytes, onSent);
    } catch (error) {
      this.fail(error);
    }
    this.sending = undefined;
  }

  private reply(bytes: Buffer): void {
    if (this.hostEnding === 'reset' || this.isOver) return;
    const { replies } = this.printer;
    replies.pause();
    void this.host.reply(bytes, this.heldSize > 0).then(() => replies.resume());
    this.tapped.data('printer', bytes);
    if (!this.host.isSerial) this.readAhead = READ_AHEAD;
    this.regulate();
  }

  /** A host's reset reaches the printer as a close, because a reset could cut off the end of the job. */
  async endHost(how: 'close' | 'reset'): Promise<void> {
    this.isTaking = false;
    this.regulate();
    await this.filter.end();
    await this.sending;
    if (this.hasPrinterClosed) await this.printer.drain();
    if (this.isOver || this.heldSize > 0 || this.hostEnding === 'reset') return;
    this.hostEnding = how;
    this.printer.end();
    this.tapped.close('host', how);
    if (this.hasPrinterClosed) this.finish();
    else if (how === 'close') this.host.onClose?.('host');
    else void this.printer.drain().then(() => setTimeout(this.finish, LINGER_MS).unref());
  }

  private endPrinter(): void {
    if (this.isOver) return;
    this.hasPrinterClosed = true;
    if (this.hostEnding !== 'reset') this.tapped.close('printer', 'close');
    if (this.hostEnding) this.finish();
    else if (this.host.isSerial) void this.endHost('close');
    else this.host.onClose?.('printer');
  }

  private fail(error: unknown): void {
    const code = error instanceof Error && 'code' in error ? error.code : undefined;
    this.finish(code === 'ECONNRESET' || code === 'EPIPE' ? 'reset' : 'broken');
  }

  private noteProgress(): void {
    this.movedAt = performance.now();
    this.tap.shutdown.noteProgress();
    if (this.isStalled) this.tap.notice('The printer is taking data again.');
    this.isStalled = false;
  }

  private get isIdle(): boolean {
    const isQuiet = this.hostEnding !== undefined || performance.now() > this.busyUntil;
    return isQuiet && this.heldSize === 0 && !this.filter.isHolding;
  }

  private tick(): void {
    const { shutdown, notice } = this.tap;
    const { unconfirmed = 0 } = this.printer;
    if (unconfirmed < this.unconfirmed) this.noteProgress();
    this.unconfirmed = unconfirmed;
    const waiting = this.heldSize + unconfirmed;
    if (waiting > 0 && !this.isStalled && performance.now() - this.movedAt > STALL_MS) {
      this.isStalled = true;
      notice(
        `The printer has taken nothing from a host for ${STALL_MS / 1000} s. At least ${plural(waiting, 'byte')} must wait until it does.`,
      );
    }
    if (shutdown.givenUp.aborted) this.finish(this.isIdle && unconfirmed === 0 ? undefined : 'stopped');
    else if (shutdown.begun.aborted && this.isIdle && !this.isDraining) void this.finishIfDrained();
  }

  private async finishIfDrained(): Promise<void> {
    this.isDraining = true;
    await this.printer.drain();
    this.isDraining = false;
    if (this.isIdle) this.finish();
  }
}
