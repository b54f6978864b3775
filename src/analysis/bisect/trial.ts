// Makes a well-formed job of some parts.
import type { Item } from '../../decoder/items.js';
import { Scanner } from '../../decoder/realtime/scanner.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Additions, endingOf, labelOf, resetOf } from './additions.js';
import { closureOf, inOrder, itemsOf, type Part, partsOf } from './parts.js';

export interface Trial {
  /** Counted from 1, over everything that is sent. */
  readonly number: number;
  readonly additions: Additions;
  readonly parts: readonly Part[];
  readonly bytes: Uint8Array;
  /** Where the first of the parts begins in `bytes`. */
  readonly start: number;
}

function isReadAlike({ item }: Part, read: Item | undefined): boolean {
  if (item.kind !== 'command') return true;
  if (read?.kind !== 'command' || read.length !== item.length) return false;
  return read.parsed.command.name === item.parsed.command.name && (!read.ignored || Boolean(item.ignored));
}

/** The offsets that lie inside a real-time sequence, after its first byte. */
function insideSequences(bytes: Uint8Array, profile: Profile): Set<number> {
  const inside = new Set<number>();
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  Scanner.of(profile).scan({ bytes, words }, 0, bytes.length, ({ at, parsed }) => {
    for (let next = 1; next < parsed.length; next++) inside.add(at + next);
  });
  return inside;
}

export class SplitJob {
  readonly parts: readonly Part[];
  private readonly reset: Uint8Array;

  constructor(
    bytes: Uint8Array,
    readonly profile: Profile,
  ) {
    this.parts = partsOf(bytes, profile);
    this.reset = resetOf(profile);
  }

  /** The parts with what they need. Where a join would change how one is read, its neighbours stay too. */
  keep(wanted: Iterable<Part>): Part[] {
    let kept = inOrder(closureOf(wanted));
    for (
      let reach = 1, misread;
      reach < this.parts.length * 2 && (misread = this.firstMisread(kept));
      reach *= 2
    ) {
      const neighbours = this.parts.slice(Math.max(0, misread.index - reach + 1), misread.index + reach + 1);
      kept = inOrder(closureOf([...kept, ...neighbours]));
    }
    return kept;
  }

  trialOf(parts: readonly Part[], additions: Additions, number: number): Trial {
    const { profile } = this;
    const body = parts.map(({ bytes }) => bytes);
    if (additions === 'none') return { number, additions, parts, bytes: Buffer.concat(body), start: 0 };
    const isLabelled = additions === 'label';
    const first = parts[0]?.item;
    const hasReset = !isLabelled && first?.kind === 'command' && first.parsed.actionType === 'reset';
    const opening = Buffer.concat(
      hasReset ? [] : isLabelled ? [this.reset, labelOf(profile, number)] : [this.reset],
    );
    const begun = Buffer.concat([opening, ...body]);
    const bytes = Buffer.concat([begun, endingOf(profile, itemsOf(begun, profile), isLabelled)]);
    return { number, additions, parts, bytes, start: opening.length };
  }

  /** The first part that reads otherwise than in the job, or that begins a real-time sequence with its new neighbour. */
  private firstMisread(kept: readonly Part[]): Part | undefined {
    const bytes = Buffer.concat(kept.map((part) => part.bytes));
    const items = new Map(itemsOf(bytes, this.profile).map((item) => [item.offset, item]));
    const inside = insideSequences(bytes, this.profile);
    let end = 0;
    return kept.find((part, at) => {
      const read = items.get(end);
      end += part.bytes.length;
      return !isReadAlike(part, read) || (inside.has(end) && kept[at + 1]?.index !== part.index + 1);
    });
  }
}
