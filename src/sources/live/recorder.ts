// Writes a tap's events to a file as they happen, without ever delaying the forwarding.
import type { FileHandle } from 'node:fs/promises';
import { packetBlock } from './pcapng-blocks.js';
import { type Topology, Segmenter } from './segmenter.js';
import type { WireEvent } from './wire.js';

const MAX_WAITING = 128 << 20;
/** Roughly what the runtime spends on a block, beyond its bytes. */
const BLOCK_COST = 128;

export interface RecorderOptions {
  readonly topology: Topology;
  /** The blocks that open the file. */
  readonly header: Buffer;
  /** Called once, when the file takes no more. The file then ends with a whole block. */
  failed(error: unknown): void;
  /** Called when packets begin to be left out. A reader sees the hole in the sequence numbers. */
  fellBehind(): void;
}

export class Recorder {
  private readonly segmenter: Segmenter;
  private waiting: Buffer[] = [];
  private cost = 0;
  private size = 0;
  private writing: Promise<void> | undefined;
  private isBehind = false;
  private isOver = false;

  constructor(
    private readonly file: Pick<FileHandle, 'write' | 'truncate' | 'close'>,
    private readonly options: RecorderOptions,
    limit = MAX_WAITING,
  ) {
    this.segmenter = new Segmenter(options.topology, (segment, time) => {
      if (this.cost > limit && !this.isBehind) {
        this.isBehind = true;
        options.fellBehind();
      }
      if (!this.isBehind) this.write(packetBlock(segment, time));
    });
    this.write(options.header);
  }

  add(event: WireEvent): void {
    if (!this.isOver) this.segmenter.add(event);
  }

  async close(): Promise<void> {
    await this.writing;
    const hasFailed = this.isOver;
    this.isOver = true;
    await this.file.close().catch((error: unknown) => {
      if (!hasFailed) this.options.failed(error);
    });
  }

  private write(block: Buffer): void {
    this.waiting.push(block);
    this.cost += block.length + BLOCK_COST;
    this.writing ??= this.drain();
  }

  private async drain(): Promise<void> {
    try {
      while (this.waiting.length > 0) {
        const blocks = Buffer.concat(this.waiting);
        [this.waiting, this.cost, this.isBehind] = [[], 0, false];
        // writeFile would fall behind a burst, because it writes only 512 KiB in each turn of the event loop.
        for (let at = 0; at < blocks.length;) at += (await this.file.write(blocks, at)).bytesWritten;
        this.size += blocks.length;
      }
    } catch (error) {
      [this.waiting, this.isOver] = [[], true];
      // A device cannot be truncated, and need not be.
      await this.file.truncate(this.size).catch(() => undefined);
      this.options.failed(error);
    }
    this.writing = undefined;
  }
}
