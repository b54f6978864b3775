// Frames what the printer sends, and pairs each reply with its request.
import { XOFF, XON } from '../../common/bytes.js';
import { hex, plural } from '../../common/format.js';
import type { Time } from '../../common/traffic.js';
import type { Reply, ParsedReply, Status } from '../../dissectors/spec/reply.js';
import type { Reporter } from '../reporter.js';
import type { Diagnosis } from '../findings.js';
import { NO_BYTES } from '../framing/frame.js';
import type { Item, Place, ReplyItem } from '../items.js';
import type { PrinterState } from '../printer-state.js';
import { newFaults } from './faults.js';
import type { FlowControl } from './flow-control.js';
import { findNoise, firstWindow, MIN_STRAYS } from './noise.js';
import type { Request, Requests } from './requests.js';

const LONGEST_ITEM = 4096;

const FLOW = new Map<number, { name: string; parsed: ParsedReply }>([
  [XON, { name: 'XON', parsed: { summary: 'ready for more', parts: [] } }],
  [XOFF, { name: 'XOFF', parsed: { summary: 'stop sending', parts: [] } }],
]);

/** A reply that is still arriving. With no `reply`, a run of bytes that match no reply. */
interface OpenReply {
  readonly reply: Reply | undefined;
  readonly request: Request | undefined;
  readonly time: Time;
  readonly raw: number[];
  readonly body: number[];
  readonly positions: number[];
}

interface ReplyDependencies {
  readonly stream: number;
  readonly state: PrinterState;
  readonly requests: Requests;
  readonly flow: FlowControl;
  readonly reporter: Reporter;
  readonly emit: (item: Item) => void;
}

export class ReplyStream {
  /** False while the request for a reply may lie before the capture's start, or in a gap. */
  seesRequests = false;
  private offset = 0;
  private open: OpenReply | undefined;
  private readonly status: Status = {};
  private lastStatus: ParsedReply | undefined;
  /** The offsets of the latest bytes that were found to be no replies, and how far that has been looked for. */
  private noise = { from: 0, to: 0 };
  private judgedUntil = 0;
  private isGarbled = false;
  /** The to-printer offset after the host's latest write. */
  private sentUntil = 0;

  constructor(private readonly dependencies: ReplyDependencies) {}

  /** Reads the first `count` bytes of a burst, which is all that comes before the host next writes or the line pauses. */
  read(burst: Uint8Array, count: number, time: Time): void {
    for (let at = 0; at < count; at++) {
      const position = this.offset + (this.open?.raw.length ?? 0);
      if (position >= this.judgedUntil && !this.open?.reply && burst.length - at >= MIN_STRAYS)
        this.judge(firstWindow(burst.subarray(at)), position);
      const isNoise = this.isGarbled || (position >= this.noise.from && position < this.noise.to);
      if (isNoise && !this.open?.reply) this.readNoise(burst[at] ?? 0, time);
      else this.readByte(burst[at] ?? 0, time, burst.length - at);
    }
  }

  get isInReply(): boolean {
    return this.open?.reply !== undefined;
  }

  /** The host has written. */
  hearRequest(sentUntil: number): void {
    this.pause();
    this.isGarbled = false;
    this.sentUntil = sentUntil;
  }

  /** The line has lost or changed bytes, so what comes before the host next writes is not believed. */
  fail(diagnosis: Diagnosis, time: Time): void {
    const { requests, reporter } = this.dependencies;
    requests.lineFault = reporter.report(this.skip(0, time), diagnosis);
    requests.close(() => false);
    this.isGarbled = true;
  }

  /** The printer has gone quiet, which ends a reply that has no fixed length. */
  pause(): void {
    if (this.open && (!this.open.reply || this.open.reply.endsWithWrite)) this.close(true);
  }

  /** `isLost` when the capture, not the printer, cut the reply short. */
  end(isLost = false): void {
    this.pause();
    const item = this.close(false);
    if (item?.kind !== 'reply' || isLost) return;
    this.dependencies.reporter.report(item, {
      rule: 'truncated',
      severity: 'warning',
      message: `The reply (${item.name}) breaks off after ${plural(item.length, 'byte')}.`,
      hint: 'If the capture did not just end here, check the line settings and that the host reads the whole reply.',
      subject: item.name,
    });
  }

  /** Returns the place of the gap. */
  skip(length: number, time: Time): Place {
    this.end(true);
    const item = { kind: 'gap', ...this.place(NO_BYTES, time), length } as const;
    if (length > 0) this.dependencies.emit(item);
    this.offset += length;
    return item;
  }

  private judge(bytes: Uint8Array, position: number): void {
    const { requests, state } = this.dependencies;
    const noise = findNoise(bytes, {
      asked: requests.awaited(bytes.length),
      unasked: this.unsolicited(),
      wantsUnasked: state.settings.automaticStatus,
    });
    if (noise) this.noise = { from: position + noise.from, to: position + noise.to };
    this.judgedUntil = position + bytes.length;
  }

  private readNoise(byte: number, time: Time): void {
    this.open ??= { reply: undefined, request: undefined, time, raw: [], body: [], positions: [] };
    if (this.open.raw.push(byte) >= LONGEST_ITEM) this.close(true);
  }

  private readByte(byte: number, time: Time, following: number): void {
    const { requests, flow } = this.dependencies;
    const isBinary = this.open?.reply
      ? (this.open.reply.binary ?? this.open.reply.turnsBinary?.(this.open.body))
      : FLOW.has(byte) && requests.expectsBinary(byte);
    const control = isBinary ? undefined : FLOW.get(byte);
    if (control) flow.set(byte === XOFF);
    if (control && !this.open?.reply) {
      this.close(true);
      this.emitReply(Uint8Array.of(byte), time, control.name, control.parsed);
      return;
    }
    const open = this.open?.reply ? this.open : this.begin(byte, time, following);
    if (!control) {
      open.body.push(byte);
      open.positions.push(open.raw.length);
    }
    open.raw.push(byte);
    if (open.reply?.isComplete(open.body) === true || open.raw.length >= LONGEST_ITEM) this.close(true);
  }

  private begin(byte: number, time: Time, following: number): OpenReply {
    const { requests, state } = this.dependencies;
    const opens = (reply: Reply) => reply.opens(byte);
    let request = requests.take(byte, time, following);
    // In the midst of bytes that are no reply, one that looks like a status is most likely more of the same.
    const isInNoise = this.open !== undefined && !state.settings.automaticStatus;
    const unasked = request || isInNoise ? undefined : this.unsolicited().find(opens);
    if (!unasked?.optional) request ??= requests.takeDoubtful(byte);
    const reply = request?.replies.find(opens) ?? unasked;
    if (reply) this.close(true);
    return (this.open ??= { reply, request, time, raw: [], body: [], positions: [] });
  }

  private unsolicited(): readonly Reply[] {
    const { requests, state } = this.dependencies;
    const { unsolicited } = state.profile;
    return requests.repeating ? [requests.repeating, ...unsolicited] : unsolicited;
  }

  private close(isWhole: boolean): Item | undefined {
    if (!this.open) return undefined;
    const { reply, request, time, raw, body, positions } = this.open;
    this.open = undefined;
    const bytes = new Uint8Array(raw.length);
    raw.forEach((byte, at) => (bytes[at] = byte));
    if (!reply) {
      const item = { kind: 'unknown', ...this.place(bytes, time), why: 'unrecognised-reply' } as const;
      this.offset += item.length;
      this.dependencies.emit(item);
      const why = this.isGarbled ? 'the line may have damaged' : 'is no reply that was asked for or is known';
      this.reportUnexpected(item, `${hex(bytes, 8)}, which ${why}`);
      return item;
    }
    const isSplit = raw.length > body.length;
    const own = reply.read(isSplit ? Uint8Array.from(body) : bytes);
    const [parsed, answered] = this.withCarried(own, time) ?? [own, request];
    const item = this.emitReply(bytes, time, reply.name, parsed, answered, isSplit ? positions : undefined);
    if (request) this.dependencies.requests.lineFault = undefined;
    if (!request && !reply.optional && isWhole)
      this.reportUnexpected(item, `${hex(bytes, 8)} (${reply.name}), which nobody asked for`);
    // A till that polls mostly gets the same answer again.
    if (parsed.status && parsed !== this.lastStatus) {
      this.lastStatus = parsed;
      for (const fault of newFaults(this.status, parsed.status))
        this.dependencies.reporter.report(item, fault);
      Object.assign(this.status, parsed.status);
    }
    return item;
  }

  /** A reply together with the one that it carries, and the request that the carried one answers. */
  private withCarried(outer: ParsedReply, time: Time): [ParsedReply, Request] | undefined {
    const { carries = NO_BYTES } = outer;
    const [first] = carries;
    if (first === undefined) return undefined;
    const request = this.dependencies.requests.take(first, time, 1);
    const inner = request?.replies.find((reply) => reply.opens(first))?.read(carries);
    if (!request || !inner) return undefined;
    const status = { ...inner.status, ...outer.status };
    return [{ ...inner, parts: outer.parts, status, summary: `${inner.summary}; ${outer.summary}` }, request];
  }

  private emitReply(
    bytes: Uint8Array,
    time: Time,
    name: string,
    reply: ParsedReply,
    request?: Request,
    positions?: number[],
  ): ReplyItem {
    const isHidden = request?.kind === 'hidden' || request?.kind === 'doubtful';
    const item: ReplyItem = {
      kind: 'reply',
      stream: this.dependencies.stream,
      direction: 'from-printer',
      offset: this.offset,
      length: bytes.length,
      time,
      buffer: bytes,
      start: 0,
      job: this.dependencies.state.job,
      name,
      reply,
      answers: request?.offset ?? null,
      request: isHidden ? `${request.name} inside other data` : request?.name,
      positions,
    };
    this.offset += item.length;
    this.dependencies.emit(item);
    return item;
  }

  private place(buffer: Uint8Array, time: Time) {
    const { stream, state } = this.dependencies;
    const { offset } = this;
    return {
      stream,
      direction: 'from-printer',
      offset,
      length: buffer.length,
      time,
      buffer,
      start: 0,
      job: state.job,
    } as const;
  }

  private reportUnexpected(item: Item, what: string): void {
    const { reporter, requests } = this.dependencies;
    reporter.report(item, {
      rule: 'unexpected-reply',
      severity: this.seesRequests ? 'warning' : 'note',
      message: `The printer sent ${what}. ${this.seesRequests ? 'The host may take it for the answer to its next request.' : 'The request may be missing from the capture.'}`,
      hint: 'Empty the receive buffer before each request. If it keeps happening, check the baud rate and the --profile.',
      subject: item.kind === 'reply' ? item.name : 'unknown bytes',
      // There is no telling what a printer answers to garbage.
      repeats: requests.lineFault ?? reporter.causeAt(this.sentUntil - 1),
    });
  }
}
