import type { Gap, LinkFault, Time } from '../../../../common/traffic.js';
import type { MemoryBudget } from '../../../streams/backlog.js';
import type { Capture } from '../../../streams/capture.js';
import { endpointName, endsOf } from '../endpoints.js';
import { Attempts } from '../faults/attempts.js';
import { HeldFaults } from '../faults/held-faults.js';
import { tcpEventOf } from '../faults/verdicts.js';
import {
  ACK,
  mayBeKeepAlive,
  PUSH,
  type QuotedSegment,
  RST,
  type SegmentSink,
  SYN,
  type TcpSegment,
} from '../ip.js';
import { PRINTER_PORTS, Services } from '../sessions/services.js';
import { TcpSession } from '../sessions/session.js';
import { Connection } from './connection.js';
import { followHandshake, opens } from './handshake.js';
import { MidstreamStart } from './midstream-start.js';
import { ServerConnections, type TrackedConnection } from './server-connections.js';

/** A connection is forgotten when between one and two times this many others have been active since. */
const GENERATION_SIZE = 2048;
const MIDSTREAM_WAIT_MS = 300;
const REORDERING_BUDGET = 16 << 20;

const sourceKey = (segment: TcpSegment) => `${segment.source}:${segment.sourcePort}`;
const destinationKey = (segment: TcpSegment) => `${segment.destination}:${segment.destinationPort}`;

/** Sorts TCP segments into connections, and connections into one stream for each printer. */
export class TcpTracker implements SegmentSink {
  private recent = new Map<string, TrackedConnection>();
  private older = new Map<string, TrackedConnection>();
  private readonly byServer = new Map<string, ServerConnections>();
  private readonly services: Services;
  private readonly heldFaults: HeldFaults;
  private readonly attempts: Attempts;
  private drop: Gap | undefined;
  private readonly reordering: MemoryBudget = { left: REORDERING_BUDGET };
  private midstream: MidstreamStart | undefined;
  private midstreamTimer: NodeJS.Timeout | undefined;

  constructor(private readonly capture: Capture) {
    this.services = new Services(capture);
    this.heldFaults = new HeldFaults(capture, this.services);
    this.attempts = new Attempts(capture, (...report) => this.heldFaults.add(...report));
  }

  add(segment: TcpSegment): void {
    // A tap pushes only what it has delivered. The reset that follows the rest may be in the next file.
    if (this.capture.isFromTap && segment.length > 0 && !(segment.flags & (PUSH | RST))) return;
    const [source, destination] = [sourceKey(segment), destinationKey(segment)];
    const key = source < destination ? `${source} ${destination}` : `${destination} ${source}`;
    if (this.midstream?.take(key, segment)) return;
    this.resolveMidstream();
    const isMidway = segment.length > 0 && !(segment.flags & SYN) && !mayBeKeepAlive(segment);
    if (isMidway && !this.recent.has(key) && !this.older.has(key)) this.startMidstream(key, segment);
    else this.route(key, source, segment);
  }

  unreachable(segment: QuotedSegment, reporter: string): void {
    const ends = endsOf([segment.source, segment.sourcePort], [segment.destination, segment.destinationPort]);
    this.attempts.unreachable(ends, reporter, opens(segment), segment.time);
  }

  /** The capture says that it lacks some packets. */
  dropped(gap: Gap): void {
    this.resolveMidstream();
    this.drop = gap;
  }

  private startMidstream(key: string, segment: TcpSegment): void {
    this.midstream = new MidstreamStart(key, segment);
    if (!this.capture.options.live) return;
    // A live view cannot wait for the next packet, which may be a long time coming.
    this.midstreamTimer = setTimeout(() => {
      if (!this.capture.truncation) this.resolveMidstream();
    }, MIDSTREAM_WAIT_MS).unref();
  }

  private resolveMidstream(): void {
    const { midstream } = this;
    if (!midstream) return;
    clearTimeout(this.midstreamTimer);
    this.midstream = undefined;
    const { key, first, lowest, segments, isRefused } = midstream;
    const tracked = this.track(first);
    this.markRecent(key, tracked);
    tracked.connection.startAt(lowest, sourceKey(first) === tracked.host, isRefused);
    for (const segment of segments) this.route(key, sourceKey(segment), segment);
  }

  private route(key: string, source: string, segment: TcpSegment): void {
    let tracked = this.recent.get(key) ?? this.older.get(key);
    if (
      tracked &&
      opens(segment) &&
      (tracked.connection.initialSequence !== segment.sequence || tracked.connection.session.isDone)
    ) {
      this.closeConnection(tracked);
      this.recent.delete(key);
      tracked = undefined;
    }
    tracked ??= this.track(segment);
    if (!this.recent.has(key)) this.markRecent(key, tracked);

    const { connection } = tracked;
    const fromHost = source === tracked.host;
    tracked.drop = this.drop;
    tracked.siblings.turnTo(connection);
    if (connection.handshake ?? opens(segment)) followHandshake(tracked, segment, fromHost, this.attempts);
    // Windows sends the same SYN again after a refusal, so that does not end the connection.
    if (!(connection.handshake && segment.flags & RST)) connection.add(segment, fromHost);
    this.heldFaults.reportIfPrinter(tracked.ends);
  }

  end(): void {
    this.resolveMidstream();
    const all = [...this.older.values(), ...this.recent.values()];
    // All connections are flushed before any is closed, since closing one activates the next.
    for (const { connection } of all) connection.flush();
    for (const tracked of all) this.closeConnection(tracked);
    this.services.end();
    this.attempts.end();
    this.heldFaults.end();
  }

  private closeConnection(tracked: TrackedConnection): void {
    const { connection, ends, siblings, drop } = tracked;
    connection.finish(drop === this.drop ? undefined : this.drop);
    siblings.remove(tracked);
    if (siblings.isEmpty) this.byServer.delete(ends.server);
    if (!connection.session.carriedPayload) this.capture.countOther('TCP with no payload', 'connection');
  }

  private markRecent(key: string, tracked: TrackedConnection): void {
    this.older.delete(key);
    if (this.recent.size >= GENERATION_SIZE) {
      for (const stale of this.older.values()) this.closeConnection(stale);
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(key, tracked);
  }

  /** Whether the first segment seen of a connection comes from the side that opened it. */
  private isFromHost(segment: TcpSegment): boolean {
    const { flags, sourcePort, destinationPort } = segment;
    if (flags & SYN) return !(flags & ACK);
    if (PRINTER_PORTS.includes(destinationPort) || this.services.find(destinationKey(segment))) return true;
    if (PRINTER_PORTS.includes(sourcePort) || this.services.find(sourceKey(segment))) return false;
    return destinationPort <= sourcePort;
  }

  private track(segment: TcpSegment): TrackedConnection {
    const from = [segment.source, segment.sourcePort] as const;
    const to = [segment.destination, segment.destinationPort] as const;
    const ends = this.isFromHost(segment) ? endsOf(from, to) : endsOf(to, from);
    const { capture, services, heldFaults } = this;
    const sawHandshake = (segment.flags & SYN) !== 0;
    const session = new TcpSession({
      host: () => endpointName(...ends.host),
      openedAt: segment.time,
      port: ends.printer[1],
      sawHandshake,
      service: () => {
        const service = services.at(ends, sawHandshake);
        heldFaults.reportIfPrinter(ends);
        return service;
      },
      flush: () => connection.flush(),
      isRetrying: (): boolean => connection.delivery.monitor.isRetrying,
    });
    const report = (fault: LinkFault, time: Time) => {
      if (session.carriedPayload || services.find(ends.server)?.channel.printer)
        session.fail(tcpEventOf(fault), time);
      else heldFaults.add(ends, fault, time);
    };
    const connection = new Connection({
      session,
      report,
      budget: this.reordering,
      isLive: capture.options.live ?? false,
      isFromTap: capture.isFromTap,
    });
    const siblings = this.byServer.get(ends.server) ?? new ServerConnections();
    this.byServer.set(ends.server, siblings);
    const tracked = { connection, ends, siblings, host: ends.host.join(':') };
    siblings.add(tracked);
    return tracked;
  }
}
