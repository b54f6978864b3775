// A printer's device file as a line, so that hosts share it as they share a serial port.
import { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { DeviceFile } from './device-file.js';
import type { PrinterConnector } from './printer-link.js';
import { type PrinterLine, SerialPrinter } from './serial/printer.js';

const READ_POLL_MS = 5;
const LONGEST_POLL_MS = 20;
/** Less than one transfer of usblp, which counts a write as done before the printer has it. */
const LARGEST_PIECE = 4096;
const NOTHING = Buffer.alloc(0);

class DeviceLine extends EventEmitter<{ data: [Buffer]; lost: [] }> implements PrinterLine {
  port: DeviceFile | undefined;
  unconfirmed = 0;
  private isPaused = false;
  private lastWritten = 0;
  private draining: Promise<void> | undefined;

  constructor(readonly path: string) {
    super();
  }

  use(file: DeviceFile): void {
    this.port = file;
    if (!file.isOneWay) this.read(file).catch(() => this.lose(file));
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
  }

  async write(bytes: Buffer, onSent?: (piece: Buffer) => void, signal?: AbortSignal): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      const size = (this.lastWritten = await this.writeSome(bytes.subarray(at, at + LARGEST_PIECE), signal));
      onSent?.(bytes.subarray(at, (at += size)));
    }
  }

  /** usblp drops a write that is still under way when the file is closed. */
  drain(): Promise<void> {
    const done = () => (this.draining = undefined);
    return (this.draining ??= this.writeSome(NOTHING).then(done, done));
  }

  close(): void {
    void this.port?.close();
    this.port = undefined;
  }

  private async writeSome(bytes: Buffer, signal?: AbortSignal): Promise<number> {
    for (const began = performance.now(); ;) {
      const { port } = this;
      signal?.throwIfAborted();
      if (!port) throw new Error(`${this.path} is unplugged.`);
      const size = await port.write(bytes).catch(() => this.lose(port));
      this.unconfirmed = size === undefined ? this.lastWritten : 0;
      if (size === bytes.length || size) return size;
      await delay(Math.min((performance.now() - began) / 10, LONGEST_POLL_MS));
    }
  }

  private async read(file: DeviceFile): Promise<void> {
    while (this.port === file) {
      const bytes = this.isPaused ? NOTHING : await file.read();
      if (bytes.length > 0) this.emit('data', bytes);
      await delay(READ_POLL_MS);
    }
  }

  private lose(file: DeviceFile): undefined {
    if (this.port !== file) return;
    this.close();
    this.emit('lost');
  }
}

/** `reopen` is for the next connection after an unplug. */
export function devicePrinter(
  file: DeviceFile,
  path: string,
  reopen: () => Promise<DeviceFile>,
  notice: (text: string) => void,
): PrinterConnector & { close(): void } {
  const line = new DeviceLine(path);
  const printer = new SerialPrinter(line, notice);
  let opening: Promise<void> | undefined;
  let links = 0;
  line.use(file);
  return {
    async connect() {
      if (!line.port)
        await (opening ??= reopen()
          .then((again) => line.use(again))
          .finally(() => (opening = undefined)));
      const link = await printer.connect();
      links++;
      link.replies.once('close', () => {
        // Windows prints what a shared printer was sent only when it is closed.
        if (--links === 0 && process.platform === 'win32') line.close();
      });
      return link;
    },
    close: () => line.close(),
  };
}
