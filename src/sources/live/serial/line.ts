// A serial port that the tap keeps open, and opens again after an unplug.
import { EventEmitter, once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { XOFF, XON } from '../../../common/bytes.js';
import type { SerialHandle } from './handle.js';
import { type OpenPort, openPort, type PortSettings } from './port.js';

/**
 * Under flow control, writes go in pieces of this size. A busy printer has room for only a few hundred
 * more bytes.
 */
const PACED_PIECE = 64;
/** What Linux keeps for a port to send. */
const OUTPUT_BUFFER = 4096;
export const RETRY_MS = 1000;
export const MODEM_POLL_MS = 10;

export interface LineOptions {
  readonly settings: PortSettings;
  /** A printer is on it, whose XOFF or DSR holds back what is written. */
  readonly isPrinter: boolean;
  readonly open?: OpenPort;
  notice(text: string): void;
}

export class SerialLine extends EventEmitter<{ data: [Buffer]; lost: []; go: [] }> {
  port: SerialHandle | undefined;
  private isPaused = false;
  private isStopped = false;
  private isClosed = false;
  private undrained = 0;
  private draining: Promise<void> | undefined;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    private readonly options: LineOptions,
  ) {
    super();
    this.setMaxListeners(0);
  }

  get flow(): PortSettings['flow'] {
    return this.options.settings.flow;
  }

  /** How much the system may still hold. Only CTS can keep it there. */
  get unconfirmed(): number {
    return this.flow === 'rtscts' ? Math.min(this.undrained, OUTPUT_BUFFER) : 0;
  }

  async open(): Promise<void> {
    const { open = openPort, settings } = this.options;
    const port = (this.port = await open(this.path, settings));
    this.read(port).catch(() => this.lose(port));
  }

  /** While it is paused, what arrives waits in the system's buffer, and flow control can hold the sender. */
  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (!isPaused) this.emit('go');
  }

  /** Calls `onSent` with each piece that the system takes. Rejects if the port is gone, or at `signal`. */
  write(bytes: Buffer, onSent?: (piece: Buffer) => void, signal?: AbortSignal): Promise<void> {
    const written = this.writing.then(() => this.writeNow(bytes, onSent, signal));
    this.writing = written.catch(() => undefined);
    return written;
  }

  /**
   * Resolves when what was written has left the port. The system's call takes up one of Node's four threads for
   * as long as CTS is low, so all callers share one.
   */
  drain(): Promise<void> {
    return (this.draining ??= this.drainNow().finally(() => (this.draining = undefined)));
  }

  close(): void {
    this.isClosed = true;
    if (this.port) this.lose(this.port);
  }

  private async writeNow(bytes: Buffer, onSent?: (piece: Buffer) => void, signal?: AbortSignal) {
    const { port } = this;
    const isPaced = this.options.isPrinter && (this.flow === 'xonxoff' || this.flow === 'dsrdtr');
    for (let at = 0; at < bytes.length;) {
      if (isPaced) await this.drain();
      // A port with no modem lines is always ready.
      const lines = isPaced && this.flow === 'dsrdtr' ? await port?.get().catch(() => undefined) : undefined;
      signal?.throwIfAborted();
      if (!port || port !== this.port) throw new Error(`${this.path} is unplugged.`);
      if (lines?.dsr === false || (isPaced && this.flow === 'xonxoff' && this.isStopped)) {
        await delay(MODEM_POLL_MS);
        continue;
      }
      const size = this.tryWrite(port, bytes.subarray(at, isPaced ? at + PACED_PIECE : undefined));
      if (size > 0) onSent?.(bytes.subarray(at, at + size));
      else if (this.port === port) await port.writable();
      at += size;
    }
  }

  private tryWrite(port: SerialHandle, bytes: Buffer): number {
    try {
      const size = port.write(bytes);
      this.undrained += size;
      return size;
    } catch {
      this.lose(port);
      return 0;
    }
  }

  private async drainNow(): Promise<void> {
    for (let size; (size = this.undrained) > 0; this.undrained -= size)
      await this.port?.drain().catch(() => undefined);
  }

  private async read(port: SerialHandle): Promise<void> {
    while (this.port === port) {
      while (this.isPaused && this.port === port) await once(this, 'go');
      const bytes = await port.read();
      const [lastOn, lastOff] = [bytes.lastIndexOf(XON), bytes.lastIndexOf(XOFF)];
      if (lastOn !== lastOff) this.isStopped = lastOff > lastOn;
      this.emit('data', bytes);
    }
  }

  private lose(port: SerialHandle): void {
    if (this.port !== port) return;
    this.port = undefined;
    this.isStopped = false;
    // Closing waits for the output to leave, and under a low CTS it never would.
    const flushed = this.unconfirmed > 0 ? port.flush().catch(() => undefined) : Promise.resolve();
    flushed.then(() => port.close()).catch(() => undefined);
    this.emit('go');
    if (this.isClosed) return;
    this.options.notice(`${this.path} was unplugged. The tap goes on, and opens it again when it is back.`);
    this.emit('lost');
    void this.reopen();
  }

  private async reopen(): Promise<void> {
    while (!this.port) {
      await delay(RETRY_MS);
      if (this.isClosed) return;
      await this.open().catch(() => undefined);
    }
    this.options.notice(`${this.path} is back.`);
  }
}
