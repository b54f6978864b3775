// A printer on a serial port, shared among connections as a print server would share it.
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../../common/errors.js';
import { hex } from '../../../common/format.js';
import type { PrinterConnector, PrinterLink } from '../printer-link.js';
import type { SerialLine } from './line.js';
import { Turns } from './turns.js';

/** How long a host that has finished sending may get replies that it is not known to wait for. */
const LAST_REPLY_MS = 1000;
const TURN_POLL_MS = 5;

/** A serial port, or a device file that is used as one. */
export interface PrinterLine extends Pick<
  SerialLine,
  'path' | 'unconfirmed' | 'setPaused' | 'write' | 'drain'
> {
  readonly port: object | undefined;
  on(event: 'data', listener: (bytes: Buffer) => void): unknown;
  on(event: 'lost', listener: () => void): unknown;
}

export class SerialPrinter implements PrinterConnector {
  /** Each connection is known by its stream of replies. */
  private readonly connections = new Set<Readable>();
  private readonly turns = new Turns<Readable>();
  private writer: Readable | undefined;

  constructor(
    private readonly line: PrinterLine,
    notice: (text: string) => void,
  ) {
    line.on('data', (bytes) => {
      const named = this.turns.recipientsOf(bytes);
      const anyone = named.length === 0 ? [...this.connections].slice(0, 1) : named;
      const recipients = anyone.filter((each) => this.connections.has(each));
      for (const each of recipients) if (!each.push(bytes)) line.setPaused(true);
      if (recipients.length === 0) notice(`The printer sent ${hex(bytes, 8)}, and no host was there for it.`);
    });
    line.on('lost', () => {
      for (const each of this.connections) each.destroy(new Error(`${line.path} is unplugged.`));
    });
  }

  connect(): Promise<PrinterLink> {
    const { line, connections, turns } = this;
    if (!line.port) return Promise.reject(new UserError(`The printer's port, ${line.path}, is unplugged.`));
    const gone = new AbortController();
    const replies: Readable = new Readable({
      read: () => line.setPaused(false),
      destroy(error, done) {
        gone.abort(error ?? new Error('The link is closed.'));
        connections.delete(replies);
        turns.left(replies);
        line.setPaused(false);
        done(error);
      },
    });
    connections.add(replies);
    const destroyed = new Promise<void>((resolve) => replies.once('close', resolve));
    const isWriter = () => this.writer === replies;
    const drain = () => (isWriter() ? Promise.race([line.drain(), destroyed]) : Promise.resolve());
    return Promise.resolve({
      replies,
      send: (bytes, onSent) => this.send(replies, bytes, onSent, gone.signal),
      drain,
      get unconfirmed() {
        return isWriter() ? line.unconfirmed : 0;
      },
      end: () => void drain().then(() => this.close(replies)),
      destroy: () => void replies.destroy(),
    });
  }

  private async send(host: Readable, bytes: Buffer, onSent: (piece: Buffer) => void, signal: AbortSignal) {
    const { line, turns } = this;
    while (!signal.aborted && !turns.mayWrite(host, bytes)) await delay(TURN_POLL_MS);
    signal.throwIfAborted();
    this.writer = host;
    turns.writes(host, bytes);
    try {
      await line.write(bytes, onSent, signal);
    } finally {
      turns.wrote();
      void line.drain().then(() => turns.drained());
    }
  }

  private async close(host: Readable): Promise<void> {
    this.turns.finished(host);
    await delay(LAST_REPLY_MS, undefined, { ref: false });
    while (!host.destroyed && this.turns.awaitsReply(host)) await delay(TURN_POLL_MS);
    this.connections.delete(host);
    host.push(null);
  }
}
