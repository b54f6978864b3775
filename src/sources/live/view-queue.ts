// The events that wait for the display. When it is full it counts bytes instead of keeping them.
import type { LinkSide, WireEvent } from './wire.js';

const MAX_WAITING = 8 << 20;
/** Roughly what the runtime spends on an event, beyond its bytes. */
const EVENT_COST = 256;
/** Small enough for the display to decode between two frames. */
const BATCH = 1 << 16;
const SIDES = ['host', 'printer'] as const;

/** What is kept of one connection while the queue is full: its start, its end and its byte counts. */
interface MissedTraffic {
  opening: WireEvent | undefined;
  readonly bytes: Record<LinkSide, number>;
  readonly endings: WireEvent[];
  time: number;
}

function costOf(event: WireEvent): number {
  if (event.type === 'cut off') return EVENT_COST + event.undelivered.length;
  return EVENT_COST + (event.type === 'data' ? event.bytes.length : 0);
}

export class ViewQueue {
  private events: WireEvent[] = [];
  private cost = 0;
  /** Set from when the queue is full until it is empty. */
  private missed: Map<number, MissedTraffic> | undefined;
  /** Connections that open and close while the queue is full are merged into this one, to bound memory. */
  private merged: MissedTraffic | undefined;

  constructor(private readonly limit = MAX_WAITING) {}

  get isEmpty(): boolean {
    return this.events.length === 0 && !this.missed;
  }

  get hasBatch(): boolean {
    return this.cost >= BATCH;
  }

  get isOverflowing(): boolean {
    return this.missed !== undefined;
  }

  add(event: WireEvent): void {
    if (this.cost > this.limit) this.missed ??= new Map();
    if (this.missed) this.miss(event, this.missed);
    else this.keep(event);
  }

  /** Drops the bytes that wait, as an overflow would have. */
  skip(): void {
    const later = this.summary();
    const missed = (this.missed = new Map<number, MissedTraffic>());
    for (const event of [...this.events, ...later]) this.miss(event, missed);
    [this.events, this.cost] = [[], 0];
  }

  /** Removes and returns a batch of the oldest events. */
  take(): WireEvent[] {
    if (this.events.length === 0) return this.summary();
    let count = 0;
    const left = this.cost - BATCH;
    for (let event; this.cost > left && (event = this.events[count]); count++) this.cost -= costOf(event);
    return this.events.splice(0, count);
  }

  private keep(event: WireEvent): void {
    // The bytes are copied, because a few bytes from a port may be a view of a large buffer.
    this.events.push(event.type === 'data' ? { ...event, bytes: new Uint8Array(event.bytes) } : event);
    this.cost += costOf(event);
  }

  private miss(event: WireEvent, all: Map<number, MissedTraffic>): void {
    if (event.type === 'refused' || event.type === 'idle') return;
    const { connection, time } = event;
    const missed = all.get(connection) ?? {
      opening: undefined,
      bytes: { host: 0, printer: 0 },
      endings: [],
      time,
    };
    all.set(connection, missed);
    missed.time = time;
    if (event.type === 'open') missed.opening = event;
    else if (event.type === 'data') missed.bytes[event.from] += event.bytes.length;
    else if (event.type === 'lost') missed.bytes[event.from] += event.length;
    else missed.endings.push(event);
    if (event.type !== 'over' || !missed.opening) return;
    this.merged ??= missed;
    if (this.merged === missed) return;
    for (const side of SIDES) this.merged.bytes[side] += missed.bytes[side];
    all.delete(connection);
  }

  private summary(): WireEvent[] {
    const all = [...(this.missed ?? [])];
    this.missed = this.merged = undefined;
    return all.flatMap(([connection, { opening, bytes, endings, time }]) => [
      ...(opening ? [opening] : []),
      ...SIDES.map((from) => ({ type: 'lost', from, length: bytes[from], connection, time }) as const),
      ...endings,
    ]);
  }
}
