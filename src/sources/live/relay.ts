// Joins a host to a printer for one connection. The host's bytes are recorded as the printer is given them.
import type { Readable } from 'node:stream';
import type { CutOffCause } from '../links/net/faults/cut-off.js';
import { Activity } from './activity.js';
import type { HostFilter, HostFilterFactory } from './host-filter.js';
import { isReset, type PrinterLink } from './printer-link.js';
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
  /** The tap only listens, so it has nothing to deliver when it stops. */
  readonly isPassive?: boolean;
  /** Resolves when the host can take more, or is gone. `isHeld` says that the host's own bytes are waiting. */
  reply(bytes: Buffer, isHeld: boolean): Promise<void>;
  /** That side has closed its half, and the other has not yet. */
  onClose?(side: LinkSide): void;
}

/** With no cause, the connection ended in the ordinary way. */
export type Outcome = Omit<CutOff, 'cause'> & { readonly cause: CutOffCause | undefined };

const TICK_MS = 50;
/** How long a silent printer may keep a connection on which it has been sent everything. */
const LINGER_MS = { usually: 60_000, whenStopping: 3000 };
/**
 * A reply to a host that has closed breaks its connection, and with it goes whatever the system still held. So once
 * the printer replies, the tap reads this far ahead, which is more than a new socket's receive buffer.
 */
const READ_AHEAD = 256 << 10;

export class Relay {
  private readonly filter: HostFilter;
  private readonly activity: Activity;
  /** Taken from the host, and not yet given to the printer. */
  private readonly held: Buffer[] = [];
  private heldSize = 0;
  private readAhead = 0;
  private sending: Promise<void> | undefined;
  private hostEnding: 'close' | 'reset' | undefined;
  private hasPrinterClosed = false;
  private unconfirmed = 0;
  private isTaking = true;
  private isOver = false;
  private finish: (cause?: CutOffCause) => void = () => undefined;

  constructor(
    private readonly host: HostLink,
    private readonly printer: PrinterLink,
    private readonly tapped: TappedConnection,
    private readonly tap: TapContext,
  ) {
    this.activity = new Activity(tap.notice);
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
      if (this.heldSize > 0 && this.activity.isInJob)
        this.tap.notice(
          'A host reset its connection while it was held back, so the end of its job may be lost.',
        );
      void this.endHost('reset');
    };
    const timer = setInterval(() => this.tick(), TICK_MS);
    const cause = await new Promise<CutOffCause | undefined>((resolve) => {
      this.finish = resolve;
      printer.replies.on('data', (bytes: Buffer) => this.reply(bytes));
      printer.replies.on('end', () => void this.endPrinter());
      printer.replies.on('error', (error) => this.fail(error));
      input.on('data', onData).on('end', onEnd).on('error', onError).resume();
      if (input.errored) onError();
      else if (input.readableEnded) onEnd();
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
    this.activity.hostWrote(bytes);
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
    this.activity.beganToWait();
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
    this.activity.printerReplied();
    if (this.hostEnding) this.tap.shutdown.noteProgress();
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
  }

  private async endPrinter(): Promise<void> {
    if (this.isOver) return;
    this.hasPrinterClosed = true;
    if (this.hostEnding !== 'reset') this.tapped.close('printer', 'close');
    if (!this.hostEnding) return this.host.isSerial ? this.endHost('close') : this.host.onClose?.('printer');
    // Node may report a reset as a close.
    if (this.printer.unconfirmed) await this.printer.drain();
    this.finish(this.printer.unconfirmed ? 'reset' : undefined);
  }

  private fail(error: unknown): void {
    this.finish(isReset(error) ? 'reset' : 'broken');
  }

  private noteProgress(): void {
    this.activity.printerTook();
    this.tap.shutdown.noteProgress();
  }

  private tick(): void {
    const { activity, tap } = this;
    const { unconfirmed = 0 } = this.printer;
    if (unconfirmed < this.unconfirmed) this.noteProgress();
    this.unconfirmed = unconfirmed;
    const waiting = this.heldSize + unconfirmed;
    activity.tellOfStall(waiting);
    const isStopping = tap.shutdown.begun.aborted;
    const isIdle = waiting === 0 && !this.filter.isHolding && (!this.isTaking || activity.isHostQuiet);
    const linger = isStopping ? LINGER_MS.whenStopping : LINGER_MS.usually;
    if (isStopping && this.host.isPassive) this.finish();
    else if (tap.shutdown.givenUp.aborted) this.finish(isIdle ? undefined : 'stopped');
    else if (isIdle && this.hostEnding && activity.silence > linger) this.finish();
    // The printer may still be reading its own buffer, and would lose that if a reply met a closed socket.
    else if (isIdle && isStopping && this.isTaking) void this.endHost('close');
  }
}
