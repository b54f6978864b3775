// The rows of the item tree. Each is computed from its neighbour, so only the rows on screen cost time.
import { type BitNode, type FieldNode, fieldsOf } from '../../decoder/describe/item.js';
import type { Finding } from '../../decoder/findings.js';
import type { Place } from '../../decoder/items.js';
import type { StepDirection } from '../store/column.js';
import type { FilterMatches } from '../store/filter-matches.js';
import type { ItemIndex, JobSection } from '../store/item-index.js';
import { HEADING, type TreeCursor, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';

export type EntryPart =
  | { readonly type: 'entry' }
  | { readonly type: 'finding'; readonly finding: Finding }
  | { readonly type: 'field'; readonly field: FieldNode }
  | { readonly type: 'bit'; readonly field: FieldNode; readonly bit: BitNode };

export class ItemTree {
  private readonly itemIndex: ItemIndex;
  private readonly matches: FilterMatches | undefined;
  private readonly parts = new Map<number, EntryPart[]>();

  constructor(
    private readonly state: UiState,
    view: ViewModel,
  ) {
    this.itemIndex = view.itemIndex;
    this.matches = view.matchesOf(state.filter);
  }

  isFolded({ id }: JobSection): boolean {
    return this.state.foldsAll !== this.state.foldExceptions.has(id);
  }

  isExpanded(entry: number): boolean {
    return this.state.expanded.has(entry) || this.state.autoExpanded === entry;
  }

  /** Errors and warnings always have rows. Notes and fields have them once the entry is expanded. */
  partsOf(entry: number, isExpanded = this.isExpanded(entry)): EntryPart[] {
    const key = isExpanded ? -1 - entry : entry;
    const known = this.parts.get(key);
    if (known) return known;
    const parts: EntryPart[] = [{ type: 'entry' }];
    for (const finding of this.itemIndex.findingsAt(entry))
      if (isExpanded || finding.severity !== 'note') parts.push({ type: 'finding', finding });
    const item = isExpanded ? this.itemIndex.entries.at(entry) : undefined;
    for (const field of item && item.kind !== 'event' ? fieldsOf(item) : []) {
      parts.push({ type: 'field', field });
      for (const bit of field.bits ?? []) parts.push({ type: 'bit', field, bit });
    }
    this.parts.set(key, parts);
    return parts;
  }

  partAt({ entry, part }: TreeCursor): EntryPart | undefined {
    return this.partsOf(entry)[part];
  }

  /** The bytes that a row stands for. */
  spanOf(cursor: TreeCursor): Pick<Place, 'offset' | 'length'> {
    const part = this.partAt(cursor);
    if (part && part.type !== 'entry') return part.type === 'finding' ? part.finding : part.field;
    return this.itemIndex.entries.placeAt(cursor.entry);
  }

  /** The nearest entry, starting at `from`, that passes the filter or is pinned. */
  nearestVisible(from: number, step: StepDirection): number | undefined {
    const { first, end } = this.itemIndex.entries;
    if (from < first || from >= end) return undefined;
    if (!this.matches) return from;
    const hit = this.matches.seek(from, step);
    const { pinned } = this.state;
    if (pinned === undefined || pinned < first || (pinned - from) * step < 0) return hit;
    return hit === undefined || (hit - pinned) * step > 0 ? pinned : hit;
  }

  headingOf(entry: number): TreeCursor {
    return { entry: this.nearestVisible(this.itemIndex.sectionAt(entry).first, 1) ?? entry, part: HEADING };
  }

  first(): TreeCursor | undefined {
    const entry = this.nearestVisible(this.itemIndex.entries.first, 1);
    return entry === undefined ? undefined : { entry, part: HEADING };
  }

  last(): TreeCursor | undefined {
    return this.lastRowOf(this.nearestVisible(this.itemIndex.entries.end - 1, -1));
  }

  next({ entry, part }: TreeCursor): TreeCursor | undefined {
    const section = this.itemIndex.sectionAt(entry);
    const isFolded = this.isFolded(section);
    if (!isFolded && part + 1 < this.partsOf(entry).length) return { entry, part: part + 1 };
    const after = this.nearestVisible(isFolded ? section.end : entry + 1, 1);
    return after === undefined ? undefined : { entry: after, part: after < section.end ? 0 : HEADING };
  }

  previous({ entry, part }: TreeCursor): TreeCursor | undefined {
    if (part > 0) return { entry, part: part - 1 };
    const before = this.nearestVisible(entry - 1, -1);
    const opensSection = before === undefined || before < this.itemIndex.sectionAt(entry).first;
    return part === 0 && opensSection ? { entry, part: HEADING } : this.lastRowOf(before);
  }

  /** Up to `count` rows after or before `cursor`, the nearest first. */
  walk(cursor: TreeCursor, step: StepDirection, count: number): TreeCursor[] {
    const rows: TreeCursor[] = [];
    for (let at: TreeCursor | undefined = cursor; at && rows.length < count;) {
      at = step > 0 ? this.next(at) : this.previous(at);
      if (at) rows.push(at);
    }
    return rows;
  }

  /** The rows on a screen of this height, and where the cursor is among them. */
  window(height: number): { rows: TreeCursor[]; at: number } {
    const { cursor, rowsAbove } = this.state;
    if (this.nearestVisible(cursor.entry, 1) !== cursor.entry) return { rows: [], at: 0 };
    const above = this.walk(cursor, -1, height - 1);
    const below = this.walk(cursor, 1, height - 1 - Math.min(above.length, rowsAbove));
    above.length = Math.min(above.length, Math.max(0, height - 1 - below.length));
    return { rows: [...above.reverse(), cursor, ...below], at: above.length };
  }

  private lastRowOf(entry: number | undefined): TreeCursor | undefined {
    if (entry === undefined) return undefined;
    if (this.isFolded(this.itemIndex.sectionAt(entry))) return this.headingOf(entry);
    return { entry, part: this.partsOf(entry).length - 1 };
  }
}
