import { NumberColumn, type StepDirection } from './column.js';
import type { ItemIndex } from './item-index.js';

const BATCH = 20_000;

/** The entries that pass a filter. They are tested in batches, so that the UI stays responsive. */
export class FilterMatches {
  count = 0;
  private readonly hits = new NumberColumn();
  private tested = 0;
  private findingsSeen: number;

  constructor(
    readonly itemIndex: ItemIndex,
    private readonly test: (index: number) => boolean,
  ) {
    this.findingsSeen = itemIndex.findings.rows.entry.end;
    this.advance();
  }

  get isComplete(): boolean {
    const { entries, findings } = this.itemIndex;
    return this.tested >= entries.end && this.findingsSeen >= findings.rows.entry.end;
  }

  /** The fraction of the entries that has been tested. */
  get progress(): number {
    const { first, end } = this.itemIndex.entries;
    return Math.max(0, this.tested - first) / Math.max(1, end - first);
  }

  advance(): void {
    const { hits } = this;
    const { entries, findings } = this.itemIndex;
    for (let hit = hits.seek(0, 1); hit !== undefined && hit < entries.first; hit = hits.seek(hit + 1, 1))
      this.count--;
    hits.dropBefore(entries.first);
    // A finding can be added to an entry after it was tested, so such entries are tested again.
    const marked = findings.rows.entry;
    for (let row = Math.max(this.findingsSeen, marked.first); row < marked.end; row++)
      if (marked.at(row) < this.tested && marked.at(row) >= entries.first) this.update(marked.at(row));
    this.findingsSeen = marked.end;
    const from = Math.max(this.tested, entries.first);
    this.tested = Math.min(entries.end, from + BATCH);
    for (let index = from; index < this.tested; index++) this.update(index);
  }

  seek(from: number, step: StepDirection): number | undefined {
    const { first } = this.itemIndex.entries;
    const hit = this.hits.seek(step > 0 ? Math.max(from, first) : from, step);
    return hit !== undefined && hit >= first ? hit : undefined;
  }

  private update(index: number): void {
    const change = Number(this.test(index)) - this.hits.at(index);
    if (change !== 0) this.hits.set(index, Number(change > 0));
    this.count += change;
  }
}
