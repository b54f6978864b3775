export const LONGEST_KEY = 16;
const MAX_NODES = 2048;
const MAX_VALUES = 16384;

/** A map from short byte strings to values. It is one flat state machine, so that a search allocates nothing. */
export class ByteTable<Value> {
  /** For each node and byte: 0 for nothing, the next node, or minus one more than an index into `values`. */
  private readonly table = new Int16Array(MAX_NODES * 256);
  private readonly values: Value[] = [];
  private nodes = 1;

  get isFull(): boolean {
    return this.values.length >= MAX_VALUES || this.nodes >= MAX_NODES - LONGEST_KEY;
  }

  find(bytes: Uint8Array, start: number, end: number): Value | undefined {
    let node = 0;
    for (let at = start; at < end; at++) {
      node = this.table[(node << 8) | (bytes[at] ?? 0)] ?? 0;
      if (node <= 0) return node === 0 ? undefined : this.values[-1 - node];
    }
    return undefined;
  }

  /** `key` is at most `LONGEST_KEY` bytes, and no prefix of another key. */
  add(key: Uint8Array, value: Value): void {
    let node = 0;
    key.forEach((byte, at) => {
      const cell = (node << 8) | byte;
      if (at === key.length - 1) this.table[cell] = -this.values.push(value);
      else node = this.table[cell] ||= this.nodes++;
    });
  }
}
