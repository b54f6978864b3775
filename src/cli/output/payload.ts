// Writes streams one after another, although their bytes arrive interleaved.
import { once } from 'node:events';
import { appendFileSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writing } from './files.js';
import type { Output } from './whole-file.js';

const BATCH = 1 << 16;
const BATCH_OF_LATER_STREAMS = 1 << 12;

/** Gathers small writes. */
class Batch {
  private parts: Buffer[] = [];
  private size = 0;

  constructor(
    private readonly limit: number,
    private readonly write: (bytes: Buffer) => void,
  ) {}

  add(bytes: Uint8Array): void {
    this.parts.push(Buffer.from(bytes));
    if ((this.size += bytes.length) >= this.limit) this.flush();
  }

  flush(): void {
    const [only, second] = this.parts;
    const bytes = second ? Buffer.concat(this.parts) : only;
    this.parts = [];
    this.size = 0;
    if (bytes) this.write(bytes);
  }
}

export class PayloadWriter {
  private readonly first = new Batch(BATCH, (bytes) => this.write(bytes));
  /** The later streams wait in temporary files. */
  private readonly later: Batch[] = [];
  private readonly spilled = new Set<number>();
  private streams = 0;
  private file: Output | undefined;
  private folder: string | undefined;

  /** Without `openFile`, to standard output. It is called at the first bytes, so that bad input makes no file. */
  constructor(private readonly openFile?: () => Output) {}

  nextStream(): (bytes: Uint8Array) => void {
    if (this.streams++ === 0) return (bytes) => this.first.add(bytes);
    const index = this.later.length;
    const batch = new Batch(BATCH_OF_LATER_STREAMS, (bytes) => {
      this.spilled.add(index);
      writing(tmpdir(), () => appendFileSync(this.spillPath(index), bytes));
    });
    this.later.push(batch);
    return (bytes) => batch.add(bytes);
  }

  async drained(): Promise<void> {
    this.first.flush();
    if (!this.openFile && process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
  }

  /** What was read before a failure is still written, unless it would take the place of a whole file. */
  async end(hasFailed: boolean): Promise<void> {
    try {
      await this.flush();
      if (!hasFailed) (this.file ??= this.openFile?.())?.finish();
    } finally {
      this.file?.discard();
    }
  }

  private async flush(): Promise<void> {
    await this.drained();
    for (const [index, batch] of this.later.entries()) {
      batch.flush();
      if (!this.spilled.has(index)) continue;
      const chunks: AsyncIterable<Buffer> = createReadStream(this.spillPath(index));
      for await (const chunk of chunks) {
        this.write(chunk);
        await this.drained();
      }
    }
  }

  private spillPath(index: number): string {
    if (this.folder === undefined) {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), 'escpos-inspect-')));
      process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    }
    return join(this.folder, String(index));
  }

  private write(bytes: Buffer): void {
    if (this.openFile) (this.file ??= this.openFile()).write(bytes);
    else process.stdout.write(bytes);
  }
}
