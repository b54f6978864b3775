// Paged arrays for millions of values. They grow without copying, and their oldest values can be dropped.

type ColumnPage = Uint8Array | Uint16Array | Uint32Array | Float64Array;

const PAGE_SIZE = 4096;
const SLOT_MASK = PAGE_SIZE - 1;
const pageOf = (index: number) => Math.floor(index / PAGE_SIZE);

export type StepDirection = 1 | -1;

function pageFor(value: number, length: number, minBytes = 1): ColumnPage {
  if (value !== value >>> 0 || minBytes > 4) return new Float64Array(length);
  if (value > 0xffff || minBytes > 2) return new Uint32Array(length);
  return value > 0xff || minBytes > 1 ? new Uint16Array(length) : new Uint8Array(length);
}

/**
 * An array of numbers whose indexes stay valid when its start is dropped. Each page uses the narrowest type
 * that holds its values. A page that was never written reads as zeros and takes no memory.
 */
export class NumberColumn {
  first = 0;
  /** The index after the last. */
  end = 0;
  sizeInBytes = 0;
  private readonly pages: (ColumnPage | undefined)[] = [];
  private firstPage = 0;

  at(index: number): number {
    return this.pages[pageOf(index) - this.firstPage]?.[index & SLOT_MASK] ?? 0;
  }

  push(value: number): void {
    this.set(this.end, value);
  }

  set(index: number, value: number): void {
    const slot = index & SLOT_MASK;
    const page = this.pages[pageOf(index) - this.firstPage];
    if (page) page[slot] = value;
    // If the value does not read back, the page is missing, too short or too narrow, and must grow.
    const kept = page?.[slot];
    if (kept !== value && !Object.is(kept, value)) this.grow(index, value, page)[slot] = value;
    if (index >= this.end) this.end = index + 1;
  }

  /**
   * Binary search in an ascending column: the index of the last value at most `value`, or `first` - 1 if
   * none.
   */
  floor(value: number, valueOf = (stored: number) => stored): number {
    let [low, high] = [this.first, this.end];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (valueOf(this.at(middle)) <= value) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** The nearest index from `from` on whose value has one of the bits in `mask`. */
  seek(from: number, step: StepDirection, mask = ~0): number | undefined {
    let index = step > 0 ? Math.max(from, this.first) : Math.min(from, this.end - 1);
    for (; index >= this.first && index < this.end; index += step) {
      const page = this.pages[pageOf(index) - this.firstPage];
      if (!page) index = pageOf(index) * PAGE_SIZE + (step > 0 ? SLOT_MASK : 0);
      else if ((page[index & SLOT_MASK] ?? 0) & mask) return index;
    }
    return undefined;
  }

  dropBefore(index: number): void {
    if (index <= this.first) return;
    this.first = index;
    this.end = Math.max(this.end, index);
    for (const page of this.pages.splice(0, pageOf(index) - this.firstPage))
      this.sizeInBytes -= page?.byteLength ?? 0;
    this.firstPage = pageOf(index);
  }

  /** The first page starts small, because a capture may hold thousands of short streams. */
  private grow(index: number, value: number, old: ColumnPage | undefined): ColumnPage {
    const length = Math.max(old?.length ?? 0, Math.min(PAGE_SIZE, (index + 2) * 4));
    const page = pageFor(value, length, old?.BYTES_PER_ELEMENT);
    if (old) page.set(old);
    this.sizeInBytes += page.byteLength - (old?.byteLength ?? 0);
    return (this.pages[pageOf(index) - this.firstPage] = page);
  }
}

/** An estimate of the memory that each referenced object takes. */
const BYTES_PER_OBJECT = 64;

/** An array of objects, dictionary-encoded per page, so that a repeated object takes only a byte or two. */
export class ObjectColumn<T> {
  /** The number of distinct objects in each page, summed over the pages. */
  distinct = 0;
  private readonly codes = new NumberColumn();
  private readonly tables: T[][] = [];
  private table: T[] = [];
  private readonly codeOf = new Map<T, number>();
  private latestCode = 0;

  get sizeInBytes(): number {
    return this.codes.sizeInBytes + this.distinct * BYTES_PER_OBJECT;
  }

  at(index: number): T {
    const value = this.tables[pageOf(index) - pageOf(this.codes.first)]?.[this.codes.at(index)];
    if (value === undefined) throw new RangeError(`nothing is kept at index ${index}`);
    return value;
  }

  push(value: T): void {
    if ((this.codes.end & SLOT_MASK) === 0) {
      this.tables.push((this.table = []));
      this.codeOf.clear();
    }
    if (this.table[this.latestCode] !== value) this.latestCode = this.codeOf.get(value) ?? this.add(value);
    this.codes.push(this.latestCode);
  }

  dropBefore(index: number): void {
    for (const table of this.tables.splice(0, pageOf(index) - pageOf(this.codes.first)))
      this.distinct -= table.length;
    this.codes.dropBefore(index);
  }

  private add(value: T): number {
    this.distinct++;
    this.codeOf.set(value, this.table.length);
    return this.table.push(value) - 1;
  }
}

/** Columns that share their indexes. */
export type ColumnTable = Readonly<Record<string, Pick<NumberColumn, 'sizeInBytes' | 'dropBefore'>>>;

export const sizeOfTable = (table: ColumnTable): number =>
  Object.values(table).reduce((sum, { sizeInBytes }) => sum + sizeInBytes, 0);

export function dropRows(table: ColumnTable, before: number): void {
  for (const column of Object.values(table)) column.dropBefore(before);
}
