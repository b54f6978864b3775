// The smallest job of a bisection, for people and as JSON.
import { itemsOf } from '../../analysis/bisect/parts.js';
import type { Result } from '../../analysis/bisect/search.js';
import type { Trial } from '../../analysis/bisect/trial.js';
import type { Job } from '../../analysis/send/job.js';
import { hex, plural } from '../../common/format.js';
import { headlineOf } from '../../decoder/describe/item.js';
import { bytesOf, type Item } from '../../decoder/items.js';
import { paint } from '../output/colours.js';
import { toJson } from '../output/json.js';

const BYTES_IN_A_ROW = 8;
const MOST_HEX = 2048;
const ADDED = { stream: null, offset: null };

/** Where a byte of what is sent stands in the input. */
function placeOf({ payloads }: Job, sent: number) {
  let left = sent;
  for (const { stream, start, length } of payloads) {
    if (left < length) return { stream: stream.id, offset: start + left };
    left -= length;
  }
  return ADDED;
}

/** A row for each item of the trial. One that was added has no place in the input. */
function rowsOf({ parts, bytes, start }: Trial, job: Job) {
  const end = parts.reduce((sum, part) => sum + part.bytes.length, start);
  const read = itemsOf(bytes, job.profile);
  const added = (item: Item) => ({ ...ADDED, bytes: bytesOf(item), ...headlineOf(item) });
  return [
    ...read.filter(({ offset }) => offset < start).map(added),
    ...parts.map(({ item, bytes }) => ({ ...placeOf(job, item.offset), bytes, ...headlineOf(item) })),
    ...read.filter(({ offset }) => offset >= end).map(added),
  ];
}

export function resultAsJson(
  { outcome, trials, smallest }: Result,
  job: Job,
  notes: readonly string[],
): string {
  const digits = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
  const rows = smallest ? rowsOf(smallest, job) : [];
  const items = rows.map(({ bytes, ...row }) => ({ ...row, length: bytes.length, hex: digits(bytes) }));
  const [trial, whole] = smallest ? [smallest.number, digits(smallest.bytes)] : [null, null];
  return toJson({ kind: 'bisect', outcome, trials, trial, hex: whole, items, notes });
}

export function* resultAsText({ outcome, trials, smallest }: Result, job: Job): Generator<string, void> {
  if (!smallest) return;
  const { number, bytes } = smallest;
  const soFar = outcome === 'found' ? '' : ' so far';
  yield paint.bold(
    `The smallest job that showed the fault${soFar} is trial ${number} of ${trials}, with ${plural(bytes.length, 'byte')}:`,
  );
  yield '';
  for (const { stream, offset, bytes, mnemonic, name, summary } of rowsOf(smallest, job)) {
    const place = offset === null ? 'added' : `${job.payloads.length > 1 ? `${stream}:` : ''}${offset}`;
    const meaning = [name, summary].filter(Boolean).join(name.includes(':') ? ', ' : ': ');
    const row = `${place.padStart(7)}  ${hex(bytes, BYTES_IN_A_ROW).padEnd(BYTES_IN_A_ROW * 3 + 1)} ${mnemonic.padEnd(8)} ${meaning}`;
    yield offset === null ? paint.dim(row) : row;
  }
  yield '';
  yield hex(bytes, MOST_HEX);
}
