// One connection from this machine to the printer on the bench.
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../common/errors.js';
import { inSeconds } from '../../common/format.js';
import type { PrinterConnector, PrinterLink } from '../../sources/live/printer-link.js';
import type { LinkSide } from '../../sources/live/wire.js';
import { codeOf } from '../output/files.js';

/** How long the printer gets to close its side. */
const CLOSE_MS = 1000;
const TICK_MS = 50;
const SECONDS_TO_STALL = 3;

export type TrafficListener = (from: LinkSide, bytes: Buffer) => void;

export interface Patience {
  /** Seconds for which the printer may take nothing, or 0 for no limit. */
  readonly timeout?: number;
  /** Hears that the printer has stopped taking data, before it is given up. */
  readonly onStall?: (seconds: number) => void;
  /** Ends any wait, with its reason as the error. */
  readonly signal?: AbortSignal;
}

export class PrinterStalled extends UserError {}
export class PrinterReset extends UserError {}

function inWords(error: unknown): Error {
  if (error instanceof UserError) return error;
  if (['ECONNRESET', 'EPIPE'].includes(codeOf(error)))
    return new PrinterReset('The printer reset the connection.');
  return new UserError(
    `The link to the printer broke: ${codeOf(error) || (error instanceof Error ? error.message.replace(/\.$/, '') : String(error))}.`,
  );
}

export class BenchConnection {
  /** Set once the printer has closed the link, or the link has broken. */
  ending: 'closed' | Error | undefined;
  private readonly ended: Promise<unknown>;
  private movedAt = 0;

  private constructor(
    private readonly link: PrinterLink,
    private readonly listener: TrafficListener,
    private readonly patience: Patience,
  ) {
    link.replies.on('data', (bytes: Buffer) => listener('printer', bytes));
    link.replies.on('error', (error) => (this.ending = inWords(error)));
    this.ended = once(link.replies, 'end').then(
      () => (this.ending ??= 'closed'),
      () => undefined,
    );
  }

  /** `listener` hears every byte that goes or comes, in order. */
  static async open(
    printer: PrinterConnector,
    listener: TrafficListener,
    patience: Patience = {},
  ): Promise<BenchConnection> {
    return new BenchConnection(await printer.connect(), listener, patience);
  }

  /** Waits while the printer has no room. Rejects, with a message for people, if the link breaks or stalls. */
  send(bytes: Uint8Array): Promise<void> {
    return this.watch(
      this.link.send(Buffer.from(bytes), (piece) => {
        this.movedAt = performance.now();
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
    await Promise.race([this.ended, delay(CLOSE_MS, undefined, { ref: false })]);
    this.destroy();
  }

  destroy(): void {
    this.link.destroy();
  }

  private async watch(work: Promise<void>): Promise<void> {
    const { timeout = 15, onStall, signal } = this.patience;
    let timer: NodeJS.Timeout | undefined;
    let toldAt = 0;
    this.movedAt = performance.now();
    const givenUp = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        const seconds = (performance.now() - this.movedAt) / 1000;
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
