// One connection from this machine to the printer on the bench.
import { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { codeOf, UserError } from '../../common/errors.js';
import { inSeconds } from '../../common/format.js';
import { isReset, type PrinterConnector, type PrinterLink } from '../../sources/live/printer-link.js';
import type { LinkSide } from '../../sources/live/wire.js';

/** How long the printer gets to close its side. */
const CLOSE_MS = 1000;
/**
 * A network printer gets longer, by what it may not have read yet: once we have closed, any reply of its own is
 * answered with a reset, which discards that. Only Linux tells when the bytes have left this machine.
 */
const UNREAD = { bytesPerMs: 10, longestMs: process.platform === 'linux' ? 4000 : 60_000 };
const TICK_MS = 50;
const SECONDS_TO_STALL = 3;

export type TrafficListener = (from: LinkSide, bytes: Buffer) => void;

export interface Patience {
  /** Seconds for which the printer may take nothing, or 0 for no limit. */
  readonly timeout?: number;
  /** Seconds that a port's buffer takes to empty, during which a working printer shows no progress. */
  readonly bufferTime?: number;
  /** Hears that the printer has stopped taking data, before it is given up. */
  readonly onStall?: (seconds: number) => void;
  /** Ends any wait, with its reason as the error. */
  readonly signal?: AbortSignal;
}

export class PrinterStalled extends UserError {}
export class PrinterReset extends UserError {}

function inWords(error: unknown): Error {
  if (error instanceof UserError) return error;
  if (isReset(error)) return new PrinterReset('The printer reset the connection.');
  return new UserError(
    `The link to the printer broke: ${codeOf(error) || (error instanceof Error ? error.message.replace(/\.$/, '') : String(error))}.`,
  );
}

export class BenchConnection {
  /** Set once the printer has closed the link, or the link has broken. */
  ending: 'closed' | Error | undefined;
  private movedAt = 0;
  private sent = 0;

  private constructor(
    private readonly link: PrinterLink,
    private readonly listener: TrafficListener,
    private readonly patience: Patience,
  ) {
    if (link.replies.errored) this.ending = inWords(link.replies.errored);
    else if (link.replies.readableEnded) this.ending = 'closed';
    link.replies.on('data', (bytes: Buffer) => listener('printer', bytes));
    link.replies.on('error', (error) => (this.ending = inWords(error)));
    link.replies.on('end', () => (this.ending ??= 'closed'));
  }

  /** `listener` hears every byte that goes or comes, in order. */
  static async open(
    printer: PrinterConnector,
    listener: TrafficListener,
    patience: Patience = {},
  ): Promise<BenchConnection> {
    return new BenchConnection(await printer.connect(), listener, patience);
  }

  /** How many of the last bytes sent are known not to have reached the printer. */
  get unconfirmed(): number {
    return this.link.unconfirmed ?? 0;
  }

  /** Waits while the printer has no room. Rejects, with a message for people, if the link breaks or stalls. */
  send(bytes: Uint8Array): Promise<void> {
    return this.watch(
      this.link.send(Buffer.from(bytes), (piece) => {
        this.movedAt = performance.now();
        this.sent += piece.length;
        this.listener('host', piece);
      }),
    );
  }

  /** Waits until everything has left this machine. Rejects as `send` does. */
  drain(): Promise<void> {
    return this.watch(this.link.drain());
  }

  /** Closes the link once everything has left this machine. */
  async close(): Promise<void> {
    await this.drain();
    this.link.end();
    const unread = this.link.replies instanceof Socket ? this.sent / UNREAD.bytesPerMs : 0;
    const deadline = performance.now() + CLOSE_MS + Math.min(unread, UNREAD.longestMs);
    while (!this.ending && !this.patience.signal?.aborted && performance.now() < deadline) await delay(1);
    this.destroy();
  }

  destroy(): void {
    this.link.destroy();
  }

  private async watch(work: Promise<void>): Promise<void> {
    const { timeout = 15, bufferTime = 0, onStall, signal } = this.patience;
    let timer: NodeJS.Timeout | undefined;
    let [toldAt, { unconfirmed }] = [0, this];
    this.movedAt = performance.now();
    const givenUp = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        if (this.unconfirmed < unconfirmed) this.movedAt = performance.now();
        unconfirmed = this.unconfirmed;
        const seconds = (performance.now() - this.movedAt) / 1000 - bufferTime;
        if (signal?.aborted) reject(inWords(signal.reason));
        else if (timeout > 0 && seconds > timeout)
          reject(
            new PrinterStalled(
              `The printer took no data for ${inSeconds(timeout)}. Check its paper, cover and flow control.`,
            ),
          );
        else if (seconds > SECONDS_TO_STALL && toldAt !== this.movedAt) {
          toldAt = this.movedAt;
          onStall?.(SECONDS_TO_STALL);
        }
      }, TICK_MS);
    });
    try {
      await Promise.race([work, givenUp]);
    } catch (error) {
      throw inWords(error);
    } finally {
      clearInterval(timer);
    }
  }
}
