// A serial port that the tap keeps open, and opens again after an unplug.
import { EventEmitter, once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { type OpenPort, openPort, type SerialHandle, type PortSettings } from './port.js';

const [XON, XOFF] = [0x11, 0x13];
const READ_SIZE = 1 << 16;
/**
 * Under flow control, writes go in pieces of this size. A busy printer has room for only a few hundred
 * more bytes.
 */
const PACED_PIECE = 64;
export const RETRY_MS = 1000;
export const MODEM_POLL_MS = 10;

export interface LineOptions {
  readonly settings: PortSettings;
  /** A printer is on it, whose XOFF or DSR holds back what is written. */
  readonly isPrinter: boolean;
  readonly open?: OpenPort;
  notice(text: string): void;
}

export class SerialLine extends EventEmitter<{ data: [Buffer]; lost: []; back: []; go: [] }> {
  port: SerialHandle | undefined;
  private isPaused = false;
  private isStopped = false;
  private isClosed = false;

  constructor(
    readonly path: string,
    private readonly options: LineOptions,
  ) {
    super();
    this.setMaxListeners(0);
  }

  async open(): Promise<void> {
    const { open = openPort, settings } = this.options;
    const port: SerialHandle = await open(this.path, settings, () => this.lose(port));
    this.port = port;
    this.read(port).catch(() => this.lose(port));
  }

  /** While it is paused, what arrives waits in the system's buffer, and flow control can hold the sender. */
  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (!isPaused) this.emit('go');
  }

  /** Rejects if the port is gone. */
  async write(bytes: Buffer): Promise<void> {
    const { port } = this;
    if (!port) throw new Error(`${this.path} is unplugged.`);
    const { isPrinter, settings } = this.options;
    try {
      if (isPrinter && (settings.flow === 'xonxoff' || settings.flow === 'dsrdtr'))
        await this.pace(port, bytes);
      else await port.write(bytes);
    } catch (error) {
      this.lose(port);
      throw error;
    }
  }

  /** Resolves when what was written has left the port. */
  async drain(): Promise<void> {
    await this.port?.drain().catch(() => undefined);
  }

  close(): void {
    this.isClosed = true;
    if (this.port) this.lose(this.port);
  }

  private async pace(port: SerialHandle, bytes: Buffer): Promise<void> {
    const { flow } = this.options.settings;
    // A port with no modem lines is always ready.
    const isReady = async () => (await port.get().catch(() => undefined))?.dsr ?? true;
    for (let at = 0; at < bytes.length; at += PACED_PIECE) {
      if (flow === 'dsrdtr') while (!(await isReady())) await delay(MODEM_POLL_MS);
      else while (this.isStopped) await once(this, 'go');
      await port.write(bytes.subarray(at, at + PACED_PIECE));
      await port.drain();
    }
  }

  private async read(port: SerialHandle): Promise<void> {
    const buffer = Buffer.alloc(READ_SIZE);
    while (this.port === port) {
      const { bytesRead } = await port.read(buffer, 0, READ_SIZE);
      const bytes = Buffer.from(buffer.subarray(0, bytesRead));
      const [lastOn, lastOff] = [bytes.lastIndexOf(XON), bytes.lastIndexOf(XOFF)];
      if (lastOn !== lastOff) this.isStopped = lastOff > lastOn;
      if (lastOn > lastOff) this.emit('go');
      while (this.isPaused && this.port === port) await once(this, 'go');
      this.emit('data', bytes);
    }
  }

  private lose(port: SerialHandle): void {
    if (this.port !== port) return;
    this.port = undefined;
    this.isStopped = false;
    port.close().catch(() => undefined);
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
    this.emit('back');
  }
}
