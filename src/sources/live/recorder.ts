// Writes a tap's events to a file as they happen, without ever delaying the forwarding.
import type { FileHandle } from 'node:fs/promises';
import { packetBlock } from './pcapng-blocks.js';
import { Rotation } from './rotation.js';
import { type Topology, Segmenter } from './segmenter.js';
import type { WireEvent } from './wire.js';

const MAX_WAITING = 128 << 20;
/** Roughly what the runtime spends on a block, beyond its bytes. */
const BLOCK_COST = 128;
/** Room for a later file's header to be longer than the first's, by the digits of its number. */
const HEADER_GROWTH = 32;

type WritableFile = Pick<FileHandle, 'write' | 'truncate' | 'close'>;

export interface RecorderOptions {
  readonly topology: Topology;
  /** The blocks that open the file. */
  readonly header: Buffer;
  /** No file grows beyond `size`. Connections go on in the next, as in a capture that began among them. */
  readonly rotate?: { readonly size: number; next(): Promise<{ file: WritableFile; header: Buffer }> };
  /** Called once, when the file takes no more. The file then ends with a whole block. */
  failed(error: unknown): void;
  /** Called when packets begin to be left out. A reader sees the hole in the sequence numbers. */
  fellBehind(): void;
}

export class Recorder {
  private readonly segmenter: Segmenter;
  private readonly rotation: Rotation | undefined;
  /** The blocks for the open file, and for each one after it. */
  private waiting: Buffer[][] = [[]];
  private cost = 0;
  private size = 0;
  private writing: Promise<void> | undefined;
  private isBehind = false;
  private isOver = false;

  constructor(
    private file: WritableFile,
    private readonly options: RecorderOptions,
    limit = MAX_WAITING,
  ) {
    this.segmenter = new Segmenter(options.topology, (segment, time) => {
      if (this.cost > limit && !this.isBehind) {
        this.isBehind = true;
        options.fellBehind();
      }
      if (this.isBehind) return;
      const block = packetBlock(segment, time);
      this.rotation?.makeRoom(block.length);
      this.write(block);
    });
    const { header, rotate } = options;
    if (rotate)
      this.rotation = new Rotation(rotate.size - header.length - HEADER_GROWTH, () => this.waiting.push([]));
    this.write(header);
  }

  add(event: WireEvent): void {
    if (this.isOver) return;
    this.rotation?.before(event);
    this.segmenter.add(event);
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
    this.waiting.at(-1)?.push(block);
    this.cost += block.length + BLOCK_COST;
    this.writing ??= this.drain();
  }

  private async drain(): Promise<void> {
    try {
      while (this.cost > 0) {
        const [current = [], ...later] = this.waiting;
        [this.waiting, this.cost, this.isBehind] = [[[]], 0, false];
        await this.append(current);
        for (const blocks of later) {
          await this.nextFile();
          await this.append(blocks);
        }
      }
    } catch (error) {
      [this.waiting, this.isOver] = [[], true];
      // A device cannot be truncated, and need not be.
      await this.file.truncate(this.size).catch(() => undefined);
      this.options.failed(error);
    }
    this.writing = undefined;
  }

  private async append(blocks: readonly Buffer[]): Promise<void> {
    const bytes = Buffer.concat(blocks);
    // writeFile would fall behind a burst, because it writes only 512 KiB in each turn of the event loop.
    for (let at = 0; at < bytes.length;) at += (await this.file.write(bytes, at)).bytesWritten;
    this.size += bytes.length;
  }

  private async nextFile(): Promise<void> {
    await this.file.close();
    const next = await this.options.rotate?.next();
    if (!next) return;
    [this.file, this.size] = [next.file, 0];
    await this.append([next.header]);
  }
}
