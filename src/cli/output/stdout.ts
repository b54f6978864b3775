import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { codeOf } from '../../common/errors.js';

const BATCH = 1 << 16;
const MAX_RETRY_MS = 32;

/** Writes lines in batches, and lets the reader wait for a slow pipe. */
export class LineWriter {
  private text = '';
  private isScheduled = false;

  constructor(private readonly stream: Writable = process.stdout) {}

  line(text: string): void {
    this.text += `${text}\n`;
    if (this.text.length >= BATCH) this.flush();
    else if (!this.isScheduled) {
      this.isScheduled = true;
      setImmediate(() => {
        this.isScheduled = false;
        this.flush();
      });
    }
  }

  flush(): void {
    if (this.text) this.stream.write(this.text);
    this.text = '';
  }

  async drained(): Promise<void> {
    if (this.stream.writableNeedDrain) await once(this.stream, 'drain');
  }
}

/** Node puts a pipe in non-blocking mode, so a write to a full one fails with EAGAIN and must be retried. */
function writeBlocking(descriptor: number, bytes: Buffer): void {
  for (let at = 0, delay = 1; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
      delay = 1;
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
      delay = Math.min(delay * 2, MAX_RETRY_MS);
    }
  }
}

/**
 * Standard output as a stream that waits for a full pipe. The decoder lists one write of a capture, which
 * may be megabytes long, in a single call with no chance to await `drain`. `process.stdout` would queue
 * all those lines in memory.
 */
export function blockingStdout(): Writable {
  const { stdout } = process;
  // Terminals, and pipes on Windows, already block.
  if (stdout.isTTY || process.platform === 'win32') return stdout;
  const stream = new Writable({
    write(bytes: Buffer, _, done) {
      try {
        writeBlocking(stdout.fd, bytes);
        done();
      } catch (error) {
        done(error as Error);
      }
    },
  });
  return stream.on('error', (error) => stdout.emit('error', error));
}

/** The width to wrap prose to. In a pipe nothing is wrapped, so that grep finds whole messages. */
export const proseWidth = (): number =>
  process.stdout.isTTY ? Math.min(process.stdout.columns || 80, 120) : Infinity;

/** Breaks `text` at spaces into lines of at most `width` characters. */
export function wrapped(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < Math.max(width, 20))
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
