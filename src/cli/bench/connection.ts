// One connection from this machine to the printer on the bench.
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { PrinterConnector, PrinterLink } from '../../sources/live/printer-link.js';
import type { LinkSide } from '../../sources/live/wire.js';

/** How long the printer gets to close its side. */
const CLOSE_MS = 1000;

export type TrafficListener = (from: LinkSide, bytes: Buffer) => void;

export class BenchConnection {
  /** Set once the printer has closed the link, or the link has broken. */
  ending: 'closed' | Error | undefined;
  private readonly ended: Promise<unknown>;

  private constructor(
    private readonly link: PrinterLink,
    private readonly listener: TrafficListener,
  ) {
    link.replies.on('data', (bytes: Buffer) => listener('printer', bytes));
    link.replies.on('error', (error) => (this.ending = error));
    this.ended = once(link.replies, 'end').then(
      () => (this.ending ??= 'closed'),
      () => undefined,
    );
  }

  /** `listener` hears every byte that goes or comes, in order. */
  static async open(printer: PrinterConnector, listener: TrafficListener): Promise<BenchConnection> {
    return new BenchConnection(await printer.connect(), listener);
  }

  /** Waits for as long as the printer has no room. Rejects if the link breaks. */
  send(bytes: Uint8Array): Promise<void> {
    return this.link.send(Buffer.from(bytes), (piece) => this.listener('host', piece));
  }

  /** Closes the link once everything has left this machine. */
  async close(): Promise<void> {
    await this.link.drain();
    this.link.end();
    await Promise.race([this.ended, delay(CLOSE_MS, undefined, { ref: false })]);
    this.destroy();
  }

  destroy(): void {
    this.link.destroy();
  }
}
