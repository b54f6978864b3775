import type { Budget } from '../../streams/backlog.js';
import type { Capture } from '../../streams/capture.js';
import { ACK, Connection, RST, SYN } from './connection.js';
import { endpointName, type Segment } from './ip.js';
import { LateStart } from './late-start.js';
import { Service, Visit } from './service.js';

export const LPD_PORT = 515;
/** Print servers give their second and third printers the next ports. */
export const PRINTER_PORTS = [9100, 9101, 9102, LPD_PORT];
/** A connection is forgotten when between one and two times this many others have been active since. */
const GENERATION = 2048;
/** More than a capture lists, so that forgetting the others always makes room. */
const MOST_SERVICES = 2048;
const PATIENCE_MS = 300;
const REORDERING_BUDGET = 16 << 20;
const QUEUEING_BUDGET = 16 << 20;

const sourceKey = (segment: Segment) => `${segment.source}:${segment.sourcePort}`;
const destinationKey = (segment: Segment) => `${segment.destination}:${segment.destinationPort}`;

interface Tracked {
  connection: Connection;
  host: string;
}

/** Sorts TCP segments into connections, and connections into one stream for each printer. */
export class TcpTracker {
  private recent = new Map<string, Tracked>();
  private older = new Map<string, Tracked>();
  private readonly services = new Map<string, Service>();
  private readonly reordering: Budget = { left: REORDERING_BUDGET };
  private readonly queueing: Budget = { left: QUEUEING_BUDGET };
  private lateStart: LateStart | undefined;
  private patience: NodeJS.Timeout | undefined;

  constructor(private readonly capture: Capture) {}

  add(segment: Segment): void {
    const [source, destination] = [sourceKey(segment), destinationKey(segment)];
    const key = source < destination ? `${source} ${destination}` : `${destination} ${source}`;
    if (this.lateStart?.take(key, segment)) return;
    this.settle();
    const isMidway = segment.length > 0 && !(segment.flags & SYN);
    if (isMidway && !this.recent.has(key) && !this.older.has(key)) this.startLate(key, segment);
    else this.route(key, source, segment);
  }

  private startLate(key: string, segment: Segment): void {
    this.lateStart = new LateStart(key, segment);
    if (!this.capture.options.live) return;
    // A live capture may have nothing more to say for a long time.
    this.patience = setTimeout(() => {
      if (!this.capture.cut) this.settle();
    }, PATIENCE_MS).unref();
  }

  private settle(): void {
    const { lateStart } = this;
    if (!lateStart) return;
    clearTimeout(this.patience);
    this.lateStart = undefined;
    const { key, first, lowest, segments } = lateStart;
    const tracked = this.track(first);
    this.promote(key, tracked);
    tracked.connection.startAt(lowest, sourceKey(first) === tracked.host);
    for (const segment of segments) this.route(key, sourceKey(segment), segment);
  }

  private route(key: string, source: string, segment: Segment): void {
    let tracked = this.recent.get(key) ?? this.older.get(key);
    const opens = (segment.flags & (SYN | ACK)) === SYN;
    if (
      tracked &&
      opens &&
      (tracked.connection.opening !== segment.sequence || tracked.connection.visit.isDone)
    ) {
      this.retire(tracked);
      this.recent.delete(key);
      tracked = undefined;
    }
    tracked ??= this.track(segment);
    if (!this.recent.has(key)) this.promote(key, tracked);

    const { connection } = tracked;
    const fromHost = source === tracked.host;
    if (
      segment.flags & RST &&
      !fromHost &&
      !connection.visit.carriedPayload &&
      connection.opening !== undefined
    ) {
      this.capture.tally(`refused by ${endpointName(segment.source, segment.sourcePort)}`, 'TCP connection');
    }
    connection.add(segment, fromHost);
  }

  end(): void {
    this.settle();
    const all = [...this.older.values(), ...this.recent.values()];
    // Every connection gives up its last bytes before any makes way for the next.
    for (const { connection } of all) connection.flush();
    for (const tracked of all) this.retire(tracked);
  }

  private retire({ connection }: Tracked): void {
    connection.finish();
    if (!connection.visit.carriedPayload) this.capture.tally('TCP with no payload', 'connection');
  }

  private promote(key: string, tracked: Tracked): void {
    this.older.delete(key);
    if (this.recent.size >= GENERATION) {
      for (const stale of this.older.values()) this.retire(stale);
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, tracked);
  }

  /** Whether the first segment seen of a connection comes from the side that opened it. */
  private isFromHost(segment: Segment): boolean {
    const { flags, sourcePort, destinationPort } = segment;
    if (flags & SYN) return !(flags & ACK);
    if (PRINTER_PORTS.includes(destinationPort) || this.services.has(destinationKey(segment))) return true;
    if (PRINTER_PORTS.includes(sourcePort) || this.services.has(sourceKey(segment))) return false;
    return destinationPort <= sourcePort;
  }

  private track(segment: Segment): Tracked {
    const from = [segment.source, segment.sourcePort] as const;
    const to = [segment.destination, segment.destinationPort] as const;
    const [host, printer] = this.isFromHost(segment) ? [from, to] : [to, from];
    const sawOpening = (segment.flags & SYN) !== 0;
    const visit = new Visit({
      host: () => endpointName(...host),
      openedAt: segment.time,
      isLpd: printer[1] === LPD_PORT && sawOpening,
      service: () => this.serviceAt(printer, host, sawOpening),
      flush: () => connection.flush(),
    });
    const connection = new Connection(visit, this.reordering);
    return { connection, host: host.join(':') };
  }

  private serviceAt(
    address: readonly [string, number],
    host: readonly [string, number],
    sawOpening: boolean,
  ) {
    const key = address.join(':');
    let service = this.services.get(key);
    if (service) return service;
    const name = endpointName(...address);
    const printer = PRINTER_PORTS.includes(address[1]);
    const sides = printer ? undefined : { names: [endpointName(...host), name] as const, likely: sawOpening };
    const spec = { transport: 'tcp', label: `TCP ${name}`, twoWay: false, printer, sides } as const;
    service = new Service(this.capture, spec, this.queueing);
    if (this.services.size >= MOST_SERVICES) {
      for (const [other, { channel }] of this.services) if (channel.info.id < 0) this.services.delete(other);
    }
    this.services.set(key, service);
    return service;
  }
}
