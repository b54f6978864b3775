// Chooses the parts that the report shows, within limits that keep it small enough for a ticket.
import type { Sheet } from '../../paper/index.js';
import { type Paper, paperOf } from './paper.js';
import { type Flag, isSample, type Part } from './part.js';
import { type Row, rowsOf } from './rows.js';

export interface Exhibit extends Pick<Part, 'job' | 'number' | 'offset' | 'unflagged' | 'sentDespite'> {
  readonly stream: number;
  readonly flags: readonly Flag[];
  readonly rows: readonly Row[];
  /** `left out` once the pictures have used up their room. */
  readonly paper: Paper | 'left out' | undefined;
}

/** How many parts each reason may bring in, and how much of the room may be taken by then. Past all of it, parts are abridged. */
const REASONS = {
  error: { parts: 16, room: 2 },
  warning: { parts: 12, room: 1.5 },
  last: { parts: 4, room: 0.7 },
  opening: { parts: 20, room: 0.4 },
  'beside a fault': { parts: 8, room: 0.7 },
  'another sample': { parts: 8, room: 0.7 },
};
type Reason = keyof typeof REASONS;

const ROOM_FOR_ROWS = 3500;
const ROOM_FOR_PICTURES = 2 << 20;

/** The severity of the worst fault that is seen here for the first time. */
export const firstFaultIn = (part: { flags: readonly Flag[] } | undefined): 'error' | 'warning' | undefined =>
  (['error', 'warning'] as const).find((severity) =>
    part?.flags.some(({ finding, group }) => finding.severity === severity && group.samples[0] === finding),
  );

export class Exhibits {
  readonly kept: Exhibit[] = [];
  /** Some part was not kept. */
  isPartial = false;
  private readonly used = new Map<Reason, number>();
  private rows = 0;
  private pictureBytes = 0;

  constructor(private readonly pngOf: (sheet: Sheet) => Uint8Array) {}

  offer(stream: number, part: Part, before: Part | undefined, after: Part | undefined): void {
    const reason = this.reasonFor(part, before, after);
    if (!reason) {
      this.isPartial = true;
      return;
    }
    this.used.set(reason, (this.used.get(reason) ?? 0) + 1);
    const { job, number, offset, flags, unflagged, sentDespite } = part;
    const isBrief = this.rows + part.entries.length > ROOM_FOR_ROWS;
    const rows = rowsOf(part, isBrief);
    const paper =
      this.pictureBytes < ROOM_FOR_PICTURES ? paperOf(part, before, rows, this.pngOf) : 'left out';
    this.rows += rows.length;
    if (typeof paper === 'object') this.pictureBytes += paper.png.length;
    this.kept.push({ stream, job, number, offset, flags, unflagged, sentDespite, rows, paper });
  }

  private reasonFor(part: Part, before: Part | undefined, after: Part | undefined): Reason | undefined {
    const taken = Math.max(this.rows / ROOM_FOR_ROWS, this.pictureBytes / ROOM_FOR_PICTURES);
    const allows = (reason: Reason) =>
      (this.used.get(reason) ?? 0) < REASONS[reason].parts && taken < REASONS[reason].room;
    const fault = firstFaultIn(part);
    if (fault && allows(fault)) return fault;
    if (!this.isPartial && allows('opening')) return 'opening';
    if (!after && allows('last')) return 'last';
    if ((firstFaultIn(before) ?? firstFaultIn(after)) && allows('beside a fault')) return 'beside a fault';
    return part.flags.some(isSample) && allows('another sample') ? 'another sample' : undefined;
  }
}
