// The listing of a part, in a form that holds none of the capture's buffers.
import { plural } from '../../common/format.js';
import {
  type FieldNode,
  fieldsOf,
  type Headline,
  headlineOf,
  whyIgnored,
} from '../../decoder/describe/item.js';
import { bytesOf, endOf, type Item, type Place, placeIn } from '../../decoder/items.js';
import { type Annotation, isExample, type JobPart, type RemarkRow } from './part.js';

/** Some of an item's bytes. `offset` counts in the stream. */
export interface ByteRange {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export interface ItemRow extends Place, Headline {
  readonly kind: Item['kind'];
  readonly ignored: string | undefined;
  readonly answers: number | null;
  readonly fields: readonly Pick<FieldNode, 'label' | 'offset' | 'length' | 'meaning' | 'allowed'>[];
  readonly byteRanges: readonly ByteRange[];
  readonly annotations: readonly Annotation[];
  /** A finding is within a few rows. */
  readonly isNear: boolean;
}

export type ListingRow = ItemRow | RemarkRow;

export const HEX_COLUMNS = 16;
const HEAD_BYTES = 128;
const MAX_BYTE_RANGES = 4;
const MAX_FIELDS = 12;
const LONGEST_SUMMARY = 200;
const ROWS_AROUND = 10;

/** The start of the item, and the lines around its findings. */
function byteRangesOf(item: Item, annotations: readonly Annotation[]): ByteRange[] {
  const bytes = bytesOf(item);
  const ranges = [{ from: 0, to: HEAD_BYTES }];
  const places = annotations.map(({ finding }) => finding.offset - item.offset).sort((a, b) => a - b);
  for (const at of places.filter((each) => each < bytes.length).slice(0, MAX_BYTE_RANGES)) {
    const line = at - (at % HEX_COLUMNS);
    const range = { from: line - HEX_COLUMNS, to: line + HEX_COLUMNS * 2 };
    const last = ranges.at(-1);
    if (last && range.from <= last.to) last.to = Math.max(last.to, range.to);
    else ranges.push(range);
  }
  return ranges.map(({ from, to }) => ({
    offset: item.offset + from,
    bytes: Uint8Array.from(bytes.subarray(from, to)),
  }));
}

function rowOf(item: Item, annotations: readonly Annotation[], isNear: boolean): ItemRow {
  const headline = headlineOf(item);
  const { summary } = headline;
  return {
    ...placeIn(item),
    ...headline,
    summary: summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary,
    kind: item.kind,
    ignored: whyIgnored(item),
    answers: item.kind === 'reply' ? item.answers : null,
    fields: fieldsOf(item)
      .slice(0, MAX_FIELDS)
      .map(({ label, offset, length, meaning, allowed }) => ({ label, offset, length, meaning, allowed })),
    byteRanges: byteRangesOf(item, annotations),
    annotations,
    isNear,
  };
}

/** Each annotation goes to the item that holds its first byte, or else to the nearest before it. */
function annotationsByEntry({ entries, annotations }: JobPart): Map<number, Annotation[]> {
  const byEntry = new Map<number, Annotation[]>();
  for (const annotation of annotations) {
    const { direction, offset } = annotation.finding;
    const before = entries.findLastIndex(
      (entry) => entry.kind !== 'remark' && entry.direction === direction && entry.offset <= offset,
    );
    const index = before < 0 ? entries.findIndex(({ kind }) => kind !== 'remark') : before;
    byEntry.set(index, [...(byEntry.get(index) ?? []), annotation]);
  }
  return byEntry;
}

/** With `isBrief`, only the rows around the first few findings of each kind. */
export function rowsOf(part: JobPart, isBrief: boolean): ListingRow[] {
  const annotations = annotationsByEntry(part);
  const examples = [...annotations].filter(([, some]) => some.some(isExample));
  const faults = examples.filter(([, some]) => some.some(({ finding }) => finding.severity !== 'note'));
  const centres = (faults.length > 0 ? faults : examples).map(([index]) => index);
  const rows: ListingRow[] = [];
  let skipped = 0;
  const reportSkipped = () => {
    if (skipped > 0) rows.push({ kind: 'remark', text: `${plural(skipped, 'line')} left out`, time: null });
    skipped = 0;
  };
  part.entries.forEach((entry, index) => {
    const isNear = centres.some((centre) => Math.abs(centre - index) <= ROWS_AROUND);
    if (isBrief && !isNear) {
      skipped++;
      return;
    }
    reportSkipped();
    rows.push(entry.kind === 'remark' ? entry : rowOf(entry, annotations.get(index) ?? [], isNear));
  });
  reportSkipped();
  return rows;
}

export const covers = (place: Place, offset: number): boolean =>
  offset >= place.offset && offset < endOf(place);
