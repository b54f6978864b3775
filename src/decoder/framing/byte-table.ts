export const LONGEST_KEY = 16;
const MAX_NODES = 2048;
const MAX_READINGS = 16384;

/** Readings by their bytes, as a state machine in one table: a few lookups in place of a parse. */
export class ByteTable<Known> {
  /** For each node and byte: 0 for nothing, the next node, or minus one more than an index into `readings`. */
  private readonly table = new Int16Array(MAX_NODES * 256);
  private readonly readings: Known[] = [];
  private nodes = 1;

  get isFull(): boolean {
    return this.readings.length >= MAX_READINGS || this.nodes >= MAX_NODES - LONGEST_KEY;
  }

  find(bytes: Uint8Array, start: number, end: number): Known | undefined {
    let node = 0;
    for (let at = start; at < end; at++) {
      node = this.table[(node << 8) | (bytes[at] ?? 0)] ?? 0;
      if (node <= 0) return node === 0 ? undefined : this.readings[-1 - node];
    }
    return undefined;
  }

  /** `key` is every byte that the reading depends on, `LONGEST_KEY` at most. */
  add(key: Uint8Array, parsed: Known): void {
    let node = 0;
    key.forEach((byte, at) => {
      const cell = (node << 8) | byte;
      if (at === key.length - 1) this.table[cell] = -this.readings.push(parsed);
      else node = this.table[cell] ||= this.nodes++;
    });
  }
}
