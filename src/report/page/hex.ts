// An item's bytes, with those that a finding points at marked.
import { hex, latin1, plural } from '../../common/format.js';
import { endOf } from '../../decoder/items.js';
import { covers, HEX_COLUMNS, type ItemRow, type ByteRange } from '../collect/rows.js';
import { type HtmlContent, type Html, markup, separated } from '../html.js';

export const BYTES_IN_ROW = 8;
/** A finding longer than this is not highlighted, because that would not pick anything out. */
const LONGEST_MARK = 32;

function marked({ offset, bytes }: ByteRange, row: ItemRow): HtmlContent {
  const findings = row.annotations
    .map(({ finding }) => finding)
    .filter(({ severity, length }) => severity !== 'note' && length <= LONGEST_MARK);
  const isMarked = (at: number) => findings.some((finding) => covers(finding, offset + at));
  const runs: HtmlContent[] = [];
  for (let from = 0, to = 0; from < bytes.length; from = to) {
    while (to < bytes.length && isMarked(to) === isMarked(from)) to++;
    const text = hex(bytes.subarray(from, to));
    runs.push(isMarked(from) ? markup`<mark>${text}</mark>` : text);
  }
  return separated(runs, ' ');
}

/** The bytes from `offset`, as far as they were kept and fit in a cell. */
export function shortHex(row: ItemRow, offset = row.offset, length = row.length): HtmlContent {
  const from = offset - row.offset;
  const bytes =
    row.byteRanges[0]?.bytes.subarray(from, from + Math.min(length, BYTES_IN_ROW)) ?? new Uint8Array();
  return [marked({ offset, bytes }, row), bytes.length < length && ' …'];
}

export function hexDump(row: ItemRow): Html {
  const width = String(endOf(row)).length;
  const lines: HtmlContent[] = [];
  let reached = row.offset;
  const skipTo = (offset: number) => {
    if (offset > reached) lines.push(`… ${plural(offset - reached, 'byte')} left out`);
  };
  for (const byteRange of row.byteRanges) {
    skipTo(byteRange.offset);
    for (let at = 0; at < byteRange.bytes.length; at += HEX_COLUMNS) {
      const line = { offset: byteRange.offset + at, bytes: byteRange.bytes.subarray(at, at + HEX_COLUMNS) };
      const padding = ' '.repeat((HEX_COLUMNS - line.bytes.length) * 3 + 2);
      const characters = latin1(line.bytes).replace(/[^ -~]/g, '.');
      lines.push([`${String(line.offset).padStart(width)}  `, marked(line, row), padding, characters]);
    }
    reached = byteRange.offset + byteRange.bytes.length;
  }
  skipTo(endOf(row));
  return markup`<pre>${separated(lines, markup`\n`)}</pre>`;
}
