// A link to a network printer. The system would buffer megabytes for it, and so hide from the host that the
// printer has stopped. This writes only a little ahead of the printer's acknowledgements.
import type { Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { PrinterLink } from './printer-link.js';
import { sendQueueOf } from './send-queue.js';

const LARGEST_PIECE = 16 << 10;
/** The system may hold this much, or what the printer has taken in about `RATE_MS` if that is more. */
const LEAST_AHEAD = 8 << 10;
const RATE_MS = 200;
/** Bytes that are not acknowledged for this long are taken to be stuck, if the link then fails. */
const LATE_MS = 40;
const LOOK_MS = { soonest: 50, latest: 500, whileWaiting: 125 };
/** A look at the send queue costs milliseconds, which is too much for each poll that the printer has answered. */
const UNWATCHED = 1024;
/** How long a printer takes to answer a write with a reset. */
const RESET_MS = 100;

export class SocketLink implements PrinterLink {
  private readonly sendQueue: () => Promise<number | undefined>;
  private sent = 0;
  private acknowledged = 0;
  /** How far `sent` may go. */
  private limit = LEAST_AHEAD;
  private recentlyTaken = 0;
  private lookedAt = performance.now();
  private waitingSince = 0;
  private isLate = false;
  private bytesReadAtWrite = 0;
  private sentAtClose = Infinity;
  private looking: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(readonly replies: Socket) {
    this.sendQueue = sendQueueOf(replies);
    replies.on('end', () => (this.sentAtClose = this.sent));
    replies.on('error', () => undefined);
  }

  get unconfirmed(): number {
    const afterClose = this.replies.errored ? this.sent - this.sentAtClose : 0;
    return Math.max(afterClose, this.isLate ? this.sent - this.acknowledged : 0);
  }

  async send(bytes: Buffer, onSent: (piece: Buffer) => void): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      // A short write stays whole, since some printers take a command only in one segment.
      const least = Math.min(bytes.length - at, LEAST_AHEAD / 2);
      if (this.limit - this.sent < least) await this.until(() => this.limit - this.sent >= least);
      const piece = bytes.subarray(at, at + Math.min(LARGEST_PIECE, this.limit - this.sent));
      await this.write(piece);
      if (this.sent === this.acknowledged) this.waitingSince = performance.now();
      this.sent += piece.length;
      at += piece.length;
      this.bytesReadAtWrite = this.replies.bytesRead;
      onSent(piece);
      this.lookLater();
    }
  }

  async drain(): Promise<void> {
    // A socket that both sides have closed is still listed, unless the printer has reset it.
    await this.looking;
    if (this.isLate) await this.look();
    await this.until(() => this.acknowledged === this.sent);
    if (this.isHalfClosed) await delay(RESET_MS).then(() => this.findReset());
  }

  end(): void {
    this.replies.end();
  }

  destroy(): void {
    clearTimeout(this.timer);
    this.replies.destroy();
  }

  private get isHalfClosed(): boolean {
    return this.replies.readableEnded && this.replies.writable;
  }

  /** After the printer has closed its side nothing reads the socket, so only a write makes Node notice a reset. */
  private async findReset(): Promise<void> {
    if (this.isHalfClosed) await this.write(Buffer.alloc(0)).catch(() => undefined);
  }

  private write(piece: Buffer): Promise<void> {
    const socket = this.replies;
    return new Promise((resolve, reject) => {
      socket.write(piece, (error) => {
        // Node reports success for a write that it has abandoned.
        if (error ?? socket.destroyed) reject(socket.errored ?? error ?? new Error('The link is closed.'));
        else resolve();
      });
    });
  }

  private async until(isMet: () => boolean): Promise<void> {
    while (!isMet() && !this.replies.destroyed) {
      await this.look();
      if (!isMet()) await delay(Math.min((performance.now() - this.waitingSince) / 10, LOOK_MS.whileWaiting));
    }
  }

  /** This finds a printer that has gone silent, and makes room before it is needed. */
  private lookLater(): void {
    const wait = this.isLate ? (performance.now() - this.waitingSince) / 2 : 0;
    this.timer ??= setTimeout(
      () => {
        this.timer = undefined;
        const isAnswered = this.replies.bytesRead > this.bytesReadAtWrite && !this.isLate;
        if (this.replies.destroyed || (isAnswered && this.sent - this.acknowledged < UNWATCHED)) return;
        void this.look().then(() => this.acknowledged < this.sent && this.lookLater());
      },
      Math.min(LOOK_MS.soonest + wait, LOOK_MS.latest),
    ).unref();
  }

  private look(): Promise<void> {
    const { sent } = this;
    // The queue counts a close as one byte.
    const close = Number(this.replies.writableFinished);
    return (this.looking ??= this.sendQueue().then((queued) => {
      this.looking = undefined;
      if (queued === undefined) return this.findReset();
      const now = performance.now();
      const taken = Math.max(0, sent - Math.max(0, queued - close) - this.acknowledged);
      this.acknowledged += taken;
      this.recentlyTaken = this.recentlyTaken * Math.exp((this.lookedAt - now) / RATE_MS) + taken;
      this.lookedAt = now;
      this.limit = this.acknowledged + Math.max(LEAST_AHEAD, Math.round(this.recentlyTaken));
      if (taken > 0) this.waitingSince = now;
      this.isLate = this.acknowledged < sent && now - this.waitingSince > LATE_MS;
    }));
  }
}
