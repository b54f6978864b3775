// Links to a printer behind a device file. They take turns, so that two jobs are not mixed.
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../common/errors.js';
import { IDLE_SECONDS } from '../links/net/sessions/session.js';
import type { DeviceFile } from './device-file.js';
import type { PrinterConnector, PrinterLink } from './printer-link.js';

const READ_POLL_MS = 5;
const LONGEST_POLL_MS = 20;
/** How long a link that has finished sending may still get replies. */
const LAST_REPLY_MS = 300;
/** Less than one transfer of usblp, which counts a write as done before the printer has it. */
const LARGEST_PIECE = 4096;

export class DevicePrinter implements PrinterConnector {
  readonly isOneWay: boolean;
  private readonly links = new Set<Readable>();
  /** The link that wrote last, which is the one that gets the replies. */
  private writer: Readable | undefined;
  /** When another link may write. */
  private freeAt = 0;
  private readonly queue: Readable[] = [];
  private file: DeviceFile | undefined;
  private opening: Promise<unknown> | undefined;

  /** `reopen` is for a printer that was unplugged. */
  constructor(
    file: DeviceFile,
    private readonly path: string,
    private readonly reopen: () => Promise<DeviceFile>,
  ) {
    this.isOneWay = file.isOneWay;
    this.use(file);
  }

  async connect(): Promise<PrinterLink> {
    if (!this.file)
      await (this.opening ??= this.reopen()
        .then((file) => this.use(file))
        .finally(() => (this.opening = undefined)));
    const replies = new Readable({ read: () => undefined });
    this.links.add(replies.on('error', () => undefined));
    const leave = () => {
      this.links.delete(replies);
      if (this.writer === replies) this.freeAt = 0;
      // Windows prints what a shared printer was sent only when it is closed.
      if (process.platform === 'win32' && this.links.size === 0) this.close();
    };
    // usblp drops a write that is still under way when the file is closed.
    const drain = async () => {
      if (this.writer === replies) await this.write(replies, Buffer.alloc(0)).catch(() => undefined);
    };
    const end = async () => {
      await drain();
      if (!this.isOneWay) await delay(LAST_REPLY_MS);
      leave();
      replies.push(null);
    };
    return {
      replies: replies.once('close', leave),
      send: (bytes, onSent) => this.send(replies, bytes, onSent),
      drain,
      end: () => void end(),
      destroy: () => void replies.destroy(),
    };
  }

  close(): void {
    void this.file?.close();
    this.file = undefined;
  }

  private use(file: DeviceFile): void {
    this.file = file;
    if (!file.isOneWay) this.read(file).catch((error: unknown) => this.lose(file, error));
  }

  private async send(link: Readable, bytes: Buffer, onSent: (piece: Buffer) => void): Promise<void> {
    if (this.writer !== link) {
      this.queue.push(link);
      while (this.queue[0] !== link || performance.now() < this.freeAt) await delay(LONGEST_POLL_MS);
      this.queue.shift();
      this.writer = link;
    }
    this.freeAt = Infinity;
    try {
      for (let at = 0; at < bytes.length;) {
        const piece = bytes.subarray(at, at + LARGEST_PIECE);
        const count = await this.write(link, piece);
        if (count > 0) onSent(piece.subarray(0, count));
        at += count;
      }
    } finally {
      if (this.writer === link) this.freeAt = link.destroyed ? 0 : performance.now() + IDLE_SECONDS * 1000;
    }
  }

  private async write(link: Readable, bytes: Buffer): Promise<number> {
    for (const began = performance.now(); ;) {
      const { file } = this;
      if (!file || link.destroyed) throw link.errored ?? new UserError(`${this.path} is closed.`);
      const count = await file.write(bytes).catch((error: unknown) => this.lose(file, error));
      if (count === bytes.length || count) return count;
      await delay(Math.min((performance.now() - began) / 10, LONGEST_POLL_MS));
    }
  }

  private async read(file: DeviceFile): Promise<void> {
    while (this.file === file) {
      const link = [this.writer, ...this.links].find((each) => each && this.links.has(each));
      const bytes = link && link.readableLength < link.readableHighWaterMark ? await file.read() : undefined;
      if (link && bytes?.length && this.links.has(link)) link.push(bytes);
      await delay(link ? READ_POLL_MS : LONGEST_POLL_MS);
    }
  }

  private lose(file: DeviceFile, error: unknown): undefined {
    if (this.file !== file) return;
    this.close();
    const code = error instanceof Error && 'code' in error ? String(error.code) : String(error);
    const what =
      code === 'EPIPE' ? 'Its reader has gone' : 'Check that the printer is plugged in, on and online';
    for (const link of this.links) link.destroy(new UserError(`${this.path} failed with ${code}. ${what}.`));
  }
}
