// Chooses where a recording moves on to its next file, so that a job is seldom cut in two.
import type { WireEvent } from './wire.js';

/** A place to cut is looked for in this last share of a file. */
const MARGIN = 0.25;
/** The pause that counts as the end of a job, in microseconds. */
const PAUSE = 2e6;

export class Rotation {
  private room: number;
  private readonly connections = new Set<number>();
  private lastData = 0;

  /** `limit` is how many bytes of packets a file holds. */
  constructor(
    private readonly limit: number,
    private readonly nextFile: () => void,
  ) {
    this.room = limit;
  }

  /** Call before the event's packets are written. */
  before(event: WireEvent): void {
    const { type, connection, time } = event;
    const opens = type === 'open' || type === 'refused';
    const marginLeft = this.room / (this.limit * MARGIN);
    // A till that polls never pauses for long, so a shorter pause will do as the room runs out.
    const isQuiet = this.connections.size === 0 || time - this.lastData >= PAUSE * marginLeft;
    if (marginLeft < 1 && isQuiet && (opens || (type === 'data' && event.from === 'host'))) this.cut();
    if (type === 'data') this.lastData = time;
    else if (type === 'open') this.connections.add(connection);
    else if (type === 'over') this.connections.delete(connection);
  }

  /** Call before a packet is written. The limit holds even in the middle of a job. */
  makeRoom(length: number): void {
    if (length > this.room) this.cut();
    this.room -= length;
  }

  private cut(): void {
    this.room = this.limit;
    this.nextFile();
  }
}
