const EMPTY = Buffer.alloc(0);

/**
 * Holds the start of a record until the rest arrives. It grows with the bytes received, never with a
 * claimed length, and it never overwrites bytes that it has returned.
 */
export class ByteQueue {
  private store = EMPTY;
  private length = 0;

  /** Returns the waiting bytes followed by `chunk`. Call `keep` afterwards with the part that stays unread. */
  join(chunk: Buffer): Buffer {
    if (this.length === 0) return chunk;
    this.reserve(this.length + chunk.length);
    this.length += chunk.copy(this.store, this.length);
    return this.waiting;
  }

  keep(rest: Buffer): void {
    if (rest.length === this.length) return;
    this.store = Buffer.from(rest);
    this.length = rest.length;
  }

  get waiting(): Buffer {
    return this.store.subarray(0, this.length);
  }

  private reserve(size: number): void {
    if (size <= this.store.length) return;
    const larger = Buffer.allocUnsafe(Math.max(size, this.store.length * 2));
    this.store.copy(larger, 0, 0, this.length);
    this.store = larger;
  }
}
