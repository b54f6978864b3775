import { NO_BYTES } from './framing/frame.js';

const SMALLEST = 1 << 10;
const USUAL = 1 << 19;

/** The latest bytes of a stream, side by side. Its memory is never overwritten, so items can point into it. */
export class ByteWindow {
  bytes = NO_BYTES;
  /** The same memory, for reading four bytes at once. */
  words = new DataView(NO_BYTES.buffer);
  /** The stream offset of `bytes[0]`. */
  base = 0;
  /** The stream offset after the last byte. */
  end = 0;

  /** Bytes before the stream offset `keepFrom` may be let go. */
  append(chunk: Uint8Array, keepFrom: number): void {
    if (this.end - this.base + chunk.length > this.bytes.length) {
      const kept = this.slice(keepFrom, this.end);
      this.use(this.memoryFor(kept.length + chunk.length));
      this.bytes.set(kept);
      this.base = keepFrom;
    }
    this.bytes.set(chunk, this.end - this.base);
    this.end += chunk.length;
  }

  /** Leaves out `count` bytes, and lets go of all before them. */
  skip(count: number): void {
    this.use(this.bytes.subarray(this.end - this.base));
    this.base = this.end += count;
  }

  slice(from: number, to: number): Uint8Array {
    return this.bytes.subarray(from - this.base, Math.min(to, this.end) - this.base);
  }

  private use(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  private memoryFor(needed: number): Uint8Array {
    // It starts small, because a capture may hold thousands of short streams.
    const usual = Math.min(USUAL, Math.max(SMALLEST, this.bytes.length * 4));
    return new Uint8Array(Math.ceil(Math.max(usual, needed * 1.5)));
  }
}
