// What one stream sent to the printer, kept so that it can be played again with changes made.
import {
  type Direction,
  type Gap,
  isSureToDamage,
  type LinkEvent,
  type StreamInfo,
  type StreamSink,
  type Time,
} from '../../common/traffic.js';
import type { KeptState } from '../../printer/memory.js';
import { type Change, reader } from '../../repair/changes.js';
import type { BlockStore } from './block-store.js';
import { type Codec, RecordList } from './record-list.js';

const KINDS = ['bytes', 'whole-write', 'gap', 'disconnected', 'link-fault'] as const;

/** Some bytes, or what happened between them. */
export interface Piece {
  readonly kind: (typeof KINDS)[number];
  readonly time: Time;
  readonly bytes: Uint8Array;
  /** For a gap, how many bytes are missing: 0 if that is not known. */
  readonly missing: number;
}

const NO_BYTES = new Uint8Array();
const ZEROS = new Uint8Array(1 << 16);

const PIECES: Codec<Piece> = {
  pack: ({ kind, time, bytes, missing }) => [[KINDS.indexOf(kind), time ?? NaN, missing], bytes],
  unpack: ([kind = 0, time = NaN, missing = 0], bytes) => ({
    kind: KINDS[kind] ?? 'bytes',
    time: Number.isNaN(time) ? null : time,
    bytes,
    missing,
  }),
};

const lengthOf = ({ bytes, missing }: Piece): number => bytes.length + missing;

function partOf(piece: Piece, from: number, to: number): Piece {
  if (to - from === lengthOf(piece)) return piece;
  const { kind, time, bytes } = piece;
  if (kind === 'gap') return { ...piece, missing: to - from };
  return { kind: 'bytes', time, bytes: bytes.subarray(from, to), missing: 0 };
}

/** The piece as a raw job has it, with zeros for missing bytes. */
export function* rawBytesOf({ bytes, missing }: Piece): Generator<Uint8Array, void> {
  if (bytes.length > 0) yield bytes;
  for (let left = missing; left > 0; left -= ZEROS.length) yield ZEROS.subarray(0, left);
}

/** An insertion between two connections belongs to the one that its finding is in. */
const endsConnection = ({ offset, remove, reasons }: Change): boolean =>
  remove === 0 && reasons.some((reason) => reason.offset < offset);

export class Payload implements StreamSink {
  length = 0;
  /** The stream offset of its first byte. Changes count from that byte. */
  start = 0;
  gaps = 0;
  firstGap: Gap | undefined;
  /** It tells no more than a raw job does: it has no clock, writes or connections. */
  isRaw = true;
  hasClock = false;
  private readonly pieces: RecordList<Piece>;

  constructor(
    readonly stream: StreamInfo,
    readonly store: BlockStore,
    /** The printer as the payload finds it, if it has not just been switched on. */
    readonly kept?: KeptState,
  ) {
    this.pieces = new RecordList(store, PIECES);
  }

  data(direction: Direction, bytes: Uint8Array, time: Time, wholeWrite: boolean): void {
    if (direction !== 'to-printer' || bytes.length === 0) return;
    const kind = wholeWrite && bytes.length <= ZEROS.length ? 'whole-write' : 'bytes';
    for (let at = 0; at < bytes.length; at += ZEROS.length)
      this.add({ kind, time, bytes: bytes.subarray(at, at + ZEROS.length), missing: 0 });
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    if (direction !== 'to-printer') return;
    this.firstGap ??= gap;
    this.add({ kind: 'gap', time, bytes: NO_BYTES, missing: gap.length ?? 0 });
  }

  event({ type, fault }: LinkEvent, time: Time): void {
    if (isSureToDamage(fault, 'to-printer'))
      this.add({ kind: 'link-fault', time, bytes: NO_BYTES, missing: 0 });
    if (type === 'disconnected') this.add({ kind: type, time, bytes: NO_BYTES, missing: 0 });
  }

  end(): void {
    // Nothing is held back.
  }

  /** The part between two offsets. */
  slice(from: number, to: number): Payload {
    const part = new Payload(this.stream, this.store);
    [part.start, part.firstGap] = [this.start + from, this.firstGap];
    let at = 0;
    for (const piece of this.pieces) {
      const length = lengthOf(piece);
      const [first, last] = [Math.max(from - at, 0), Math.min(to - at, length)];
      if (length > 0 ? first < last : at > from && at <= to) part.add(partOf(piece, first, last));
      if ((at += length) > to) break;
    }
    return part;
  }

  /** The pieces, with the changes made. `onChange` hears of each change first, and `onRemoved` of what it takes out. */
  *play(
    changes: Iterable<Change>,
    onChange?: (change: Change) => void,
    onRemoved?: (piece: Piece) => void,
  ): Generator<Piece, void> {
    const next = reader(changes);
    let change = next();
    let [start, removedUntil] = [0, 0];
    let time: Time = null;
    function* insert(made: Change): Generator<Piece, void> {
      onChange?.(made);
      removedUntil = made.offset + made.remove;
      if (made.insert.length > 0) yield { kind: 'bytes', time, bytes: made.insert, missing: 0 };
      change = next();
    }
    for (const piece of this.pieces) {
      const end = start + lengthOf(piece);
      if (end === start) {
        while (change?.offset === start && endsConnection(change)) yield* insert(change);
        yield piece;
      }
      time = piece.time;
      for (let at = start; at < end;) {
        while (change && change.offset <= at) yield* insert(change);
        const isRemoved = at < removedUntil;
        const until = Math.min(end, isRemoved ? removedUntil : (change?.offset ?? end));
        const part = partOf(piece, at - start, until - start);
        if (isRemoved) onRemoved?.(part);
        else yield part;
        at = until;
      }
      start = end;
    }
    while (change) yield* insert(change);
  }

  private add(piece: Piece): void {
    this.pieces.add(piece);
    this.length += lengthOf(piece);
    if (piece.kind === 'gap') this.gaps++;
    this.hasClock ||= piece.time !== null;
    this.isRaw &&= piece.kind === 'bytes' && piece.time === null;
  }
}
