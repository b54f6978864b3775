// A job as the parts that a trial may keep or drop: its items, each with the others that it cannot do without.
import { latin1 } from '../../common/format.js';
import { endOf, type Item } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { PrintedLine } from '../../printer/events.js';
import { Printer } from '../../printer/printer.js';
import { Decoder } from '../decoder.js';
import { Needs } from './needs.js';

export interface Part {
  readonly index: number;
  readonly item: Item;
  readonly bytes: Uint8Array;
  /** What a trial must also hold, for the printer to read this part as it does in the job. */
  readonly needs: Part[];
  readonly neededBy: Part[];
  /** The same for parts with the same bytes, under the same modes and with the same data stored. */
  kind: number;
  /** Roughly the dots of paper that it takes. */
  paper: number;
}

export function itemsOf(bytes: Uint8Array, profile: Profile): Item[] {
  const items: Item[] = [];
  const stream = { id: 0, transport: 'file', label: 'trial', twoWay: false } as const;
  const decoder = new Decoder(stream, { item: (item) => items.push(item) }, { profile });
  decoder.data('to-printer', bytes);
  decoder.end();
  return items;
}

export function partsOf(job: Uint8Array, profile: Profile): Part[] {
  const parts = itemsOf(job, profile).map((item, index): Part => {
    const bytes = job.subarray(item.offset, endOf(item));
    return { index, item, bytes, needs: [], neededBy: [], kind: 0, paper: 0 };
  });
  let paper = 0;
  let printed: PrintedLine[] = [];
  const printer = new Printer(profile, {
    fed: (dots) => (paper += Math.abs(dots)),
    printed: (line) => printed.push(line),
  });
  const needs = new Needs(printer);
  const kinds = new Map<string, number>();
  for (const part of parts) {
    [paper, printed] = [0, []];
    needs.before(part);
    printer.take(part.item);
    needs.after(part, printed);
    // What waits in a buffer brings with it the feed that prints it.
    part.paper = paper || (needs.isWaiting(part) ? profile.model.lineSpacing : 0);
    const key = `${part.needs.map(({ kind }) => kind).join()} ${latin1(part.bytes)}`;
    part.kind = kinds.get(key) ?? kinds.size;
    kinds.set(key, part.kind);
  }
  return parts;
}

/** The parts, and all that can be reached from them. */
export function closureOf(parts: Iterable<Part>, by: 'needs' | 'neededBy' = 'needs'): Set<Part> {
  const all = new Set(parts);
  for (const part of all) for (const other of part[by]) all.add(other);
  return all;
}

export const inOrder = (parts: Iterable<Part>): Part[] => [...parts].sort((a, b) => a.index - b.index);
