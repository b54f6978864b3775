import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Chunks, readDescriptor } from './input.js';

const IN_MEMORY = 4 << 20;
const ON_DISK = 2 ** 31;
const CHUNK_OVERHEAD = 128;

/** A copy of what a pipe gave, kept for as long as a second pass might need it. */
export class Spool {
  /** False once the copy has been discarded. It is never started again. */
  intact = true;
  private held: Buffer[] = [];
  private size = 0;
  private chunks = 0;
  private folder: string | undefined;
  private file: number | undefined;

  add(chunk: Buffer): void {
    if (!this.intact) return;
    this.held.push(Buffer.from(chunk));
    this.size += chunk.length;
    if (this.size > ON_DISK) this.discard();
    else if (this.size + ++this.chunks * CHUNK_OVERHEAD > IN_MEMORY) this.flush();
  }

  async *read(signal?: AbortSignal): Chunks {
    if (this.file === undefined) yield* this.held;
    else yield* readDescriptor(this.file, 0, false, signal);
  }

  discard(): void {
    this.intact = false;
    this.held = [];
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
    this.removeFolder();
  }

  private flush(): void {
    try {
      if (this.file === undefined) {
        this.folder = mkdtempSync(join(tmpdir(), 'escpos-inspect-'));
        this.file = openSync(join(this.folder, 'spool'), 'w+');
        // Unix can unlink an open file, so that no copy of the capture is left even if the process is killed.
        if (process.platform !== 'win32') this.removeFolder();
      }
      for (const chunk of this.held.splice(0)) writeFileSync(this.file, chunk);
    } catch {
      // A full disk must not stop the first pass. The caller reports a second one it cannot make.
      this.discard();
    }
  }

  private removeFolder(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
  }
}
