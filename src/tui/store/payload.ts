const MIN_SEGMENT_BYTES = 1 << 8;
const MAX_SEGMENT_BYTES = 1 << 18;

interface PayloadSegment {
  readonly offset: number;
  readonly bytes: Uint8Array;
  used: number;
}

/** The bytes of one direction of a stream, by offset. Gaps in the capture take no room. */
export class Payload {
  /** The offset of the oldest byte that is kept. */
  start = 0;
  end = 0;
  private readonly segments: PayloadSegment[] = [];

  append(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      let last = this.segments.at(-1);
      const isAdjacent = last !== undefined && last.offset + last.used === this.end;
      if (!last || !isAdjacent || last.used === last.bytes.length) {
        const size = Math.min(
          MAX_SEGMENT_BYTES,
          Math.max(MIN_SEGMENT_BYTES, bytes.length - at, (last?.used ?? 0) * 2),
        );
        this.segments.push((last = { offset: this.end, bytes: new Uint8Array(size), used: 0 }));
      }
      const part = bytes.subarray(at, at + last.bytes.length - last.used);
      last.bytes.set(part, last.used);
      last.used += part.length;
      this.end += part.length;
      at += part.length;
    }
  }

  skip(length: number): void {
    this.end += length;
  }

  /** Undefined for a byte that the capture lacks. */
  at(offset: number): number | undefined {
    const segment = this.segments[this.indexAt(offset)];
    if (!segment || offset < this.start || offset >= segment.offset + segment.used) return undefined;
    return segment.bytes[offset - segment.offset];
  }

  /** Missing bytes read as zeros, as they do for the decoder. */
  slice(from: number, until: number): Uint8Array {
    const to = Math.max(from, Math.min(until, this.end));
    let index = this.indexAt(from);
    const firstSegment = this.segments[index];
    if (firstSegment && from >= firstSegment.offset && to <= firstSegment.offset + firstSegment.used)
      return firstSegment.bytes.subarray(from - firstSegment.offset, to - firstSegment.offset);
    const joined = new Uint8Array(to - from);
    for (let segment; (segment = this.segments[index]) && segment.offset < to; index++) {
      const { offset, bytes, used } = segment;
      const part = bytes.subarray(Math.max(0, from - offset), Math.min(used, to - offset));
      joined.set(part, Math.max(0, offset - from));
    }
    return joined;
  }

  dropBefore(offset: number): void {
    this.start = offset;
    this.segments.splice(0, this.indexAt(offset));
  }

  /** The last segment that starts at or before `offset`, or else the first. */
  private indexAt(offset: number): number {
    let [low, high] = [0, this.segments.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.segments[middle]?.offset ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
