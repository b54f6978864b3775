// The requests that wait for a reply, and the choice of which one a reply answers.
import type { StreamInfo, Time } from '../../common/traffic.js';
import type { Reply } from '../../dissectors/spec/reply.js';
import { requestName } from '../describe/command.js';
import type { Finding } from '../findings.js';
import type { Place } from '../items.js';
import type { Reporter } from '../reporter.js';
import { readFrame } from '../framing/frame.js';
import type { ParsedCommand } from '../framing/parsed-command.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { KnownState } from '../../dissectors/spec/state.js';

/** `hidden`: it lies inside other data. `doubtful`: few printers would act on it. `optional`: it may go unanswered. */
export type RequestKind = 'asked' | 'optional' | 'hidden' | 'doubtful';

export interface Request {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  readonly time: Time;
  readonly kind: RequestKind;
  readonly replies: readonly Reply[];
}

/** A real-time request is answered within milliseconds. After this many seconds it is taken as lost. */
const STALE_SECONDS = 2;
const MAX_WAITING = 20000;
/** How many requests a reply may pass over, which bounds the work for each byte. */
const MAX_PASSED_OVER = 16;

const dependsOnState = ({ under }: Reply) => under !== undefined;

/** What each vendor that accepts these very bytes would answer. */
export function repliesTo(parsed: ParsedCommand, bytes: Uint8Array, state: KnownState): readonly Reply[] {
  const replies = (parsed.replies ??= declaredReplies(parsed, bytes, state.settings));
  return replies.some(dependsOnState) ? replies.map((reply) => reply.under?.(state) ?? reply) : replies;
}

function declaredReplies(parsed: ParsedCommand, bytes: Uint8Array, settings: Settings): readonly Reply[] {
  const { outOfRangeReply } = parsed.command;
  if (parsed.refusal === 'range') return outOfRangeReply ? [outOfRangeReply] : [];
  // A reply may keep the request's data, for longer than the stream's bytes last.
  const own = new Uint8Array(bytes);
  const commands = new Set([parsed.command, ...parsed.matches.map(({ command }) => command)]);
  return [...commands].flatMap((command) => {
    const frame = readFrame(command, own, 0, bytes.length, settings);
    const fits = frame.complete && frame.length === bytes.length && frame.violations.length === 0;
    return (fits ? command.reply?.(frame.values, frame.data) : undefined) ?? [];
  });
}

/** A queue whose front can be dropped in constant time. */
class RequestQueue {
  private requests: Request[] = [];
  private first = 0;

  get size(): number {
    return this.requests.length - this.first;
  }

  at(index: number): Request | undefined {
    return this.requests[this.first + index];
  }

  push(request: Request): void {
    this.requests.push(request);
  }

  remove(index: number): Request | undefined {
    const request = this.at(index);
    if (index > 0) this.requests.copyWithin(this.first + 1, this.first, this.first + index);
    if (++this.first > MAX_PASSED_OVER && this.first * 2 >= this.requests.length) {
      this.requests = this.requests.slice(this.first);
      this.first = 0;
    }
    return request;
  }

  oldest(count: number): Request[] {
    return this.requests.slice(this.first, this.first + count);
  }

  indexOfAnswered(byte: number): number {
    for (let index = 0; index < Math.min(this.size, MAX_PASSED_OVER); index++) {
      if (this.at(index)?.replies.some((reply) => reply.opens(byte))) return index;
    }
    return -1;
  }
}

export class Requests {
  /** The last reply asked for that the printer goes on sending. */
  repeating: Reply | undefined;
  /** A fault that has damaged the replies, until one answers a request again. */
  lineFault: Finding | undefined;
  private readonly realtime = new RequestQueue();
  private readonly buffered = new RequestQueue();
  private readonly doubtful = new RequestQueue();
  private unsearched: Request | undefined;

  constructor(
    private readonly info: StreamInfo,
    private readonly reporter: Reporter,
    private readonly state: KnownState,
  ) {}

  add(
    parsed: ParsedCommand,
    bytes: Uint8Array,
    offset: number,
    time: Time,
    kind: RequestKind,
  ): Request | undefined {
    const replies = repliesTo(parsed, bytes, this.state);
    if (replies.length === 0) return undefined;
    this.repeating = replies.find((reply) => reply.repeats) ?? this.repeating;
    const isOptional = kind === 'asked' && replies.some((reply) => reply.optional);
    const { length } = parsed;
    const request = {
      name: requestName(parsed),
      offset,
      length,
      time,
      replies,
      kind: isOptional ? 'optional' : kind,
    } as const;
    const usual = (parsed.command.realtime ?? parsed.command.immediate) ? this.realtime : this.buffered;
    const queue = kind === 'doubtful' ? this.doubtful : usual;
    queue.push(request);
    if (queue.size > (queue === usual ? MAX_WAITING : MAX_PASSED_OVER)) this.giveUp(queue.remove(0));
    return request;
  }

  /** The host asked for the next block of a reply, or for the same one again. */
  addAgain(request: Request, offset: number, time: Time): void {
    if (this.buffered.size < MAX_WAITING)
      this.buffered.push({ ...request, offset, time, length: 1, kind: 'optional' });
  }

  /** The replies that would answer each of the oldest requests, up to `count` of each kind. */
  awaited(count: number): (readonly Reply[])[] {
    return [this.realtime, this.buffered, this.doubtful].flatMap((queue) =>
      queue.oldest(count).map(({ replies }) => replies),
    );
  }

  /** How many requests a working printer is sure to answer yet. */
  get owed(): number {
    const waiting = [this.realtime, this.buffered].flatMap((queue) => queue.oldest(queue.size));
    return waiting.filter(({ kind }) => kind === 'asked').length;
  }

  /** Whether 11 or 13 would now be the first byte of a reply rather than flow control. */
  expectsBinary(byte: number): boolean {
    return this.buffered.at(0)?.replies.some((reply) => reply.binary && reply.opens(byte)) ?? false;
  }

  /** Takes the request that a reply opening with `byte` answers. `following` counts the bytes that come with it. */
  take(byte: number, time: Time, following: number): Request | undefined {
    const { realtime, buffered } = this;
    const oldest = realtime.indexOfAnswered(byte);
    if (oldest >= 0 && realtime.size <= following) return realtime.remove(oldest);
    if (oldest >= 0) {
      // A printer that was held up answers them all at once. With too few answers, the old ones were lost.
      while (
        realtime.size > following &&
        isStale(realtime.at(0), time) &&
        !isStale(realtime.at(realtime.size - 1), time)
      ) {
        this.giveUp(realtime.remove(0));
      }
      const index = realtime.indexOfAnswered(byte);
      if (index >= 0) return realtime.remove(index);
    }
    const index = buffered.indexOfAnswered(byte);
    if (index < 0) {
      this.reportUnsearched(realtime.at(MAX_PASSED_OVER) ?? buffered.at(MAX_PASSED_OVER));
      return undefined;
    }
    const request = buffered.remove(index);
    // The buffer is worked through in order, so the requests before this one will never be answered.
    if (request?.kind === 'asked') for (let left = index; left > 0; left--) this.giveUp(buffered.remove(0));
    return request;
  }

  /** For a reply that nothing else accounts for. */
  takeDoubtful(byte: number): Request | undefined {
    const index = this.doubtful.indexOfAnswered(byte);
    return index < 0 ? undefined : this.doubtful.remove(index);
  }

  /** Empties the queues, and reports the requests for which `wasDue` says that a reply should have come. */
  close(wasDue: (request: Request) => boolean): void {
    const left: Request[] = [];
    for (const queue of [this.realtime, this.buffered, this.doubtful]) {
      for (let request; queue.size > 0 && (request = queue.remove(0));) left.push(request);
    }
    for (const request of left.sort((a, b) => a.offset - b.offset)) if (wasDue(request)) this.giveUp(request);
  }

  /** `request` is the first that a reply was not compared with. */
  private reportUnsearched(request: Request | undefined): void {
    if (!request || request === this.unsearched) return;
    this.unsearched = request;
    this.reporter.report(this.placeOf(request), {
      rule: 'limit-reached',
      severity: 'note',
      message: `A reply answers none of the ${MAX_PASSED_OVER} oldest requests that are waiting. It is not compared with this request or later ones, so it may be wrongly taken as unexpected.`,
      hint: 'Look first at why the older requests got no reply.',
      subject: 'requests',
    });
  }

  private placeOf({ offset, length, time }: Request): Place {
    return { stream: this.info.id, direction: 'to-printer', offset, length, time };
  }

  private giveUp(request: Request | undefined): void {
    if (request?.kind !== 'asked' || !this.info.twoWay) return;
    const { name } = request;
    this.reporter.report(this.placeOf(request), {
      rule: 'unanswered-request',
      severity: 'warning',
      message: `${name} got no reply. A host that waits for one will hang or time out.`,
      hint: 'An offline printer answers only real-time requests. Otherwise check that this model has the request, that the cable carries its transmit line, and that the host reads the port.',
      subject: name,
      repeats: this.lineFault,
    });
  }
}

export const isStale = (request: Request | undefined, now: Time): boolean =>
  now !== null && typeof request?.time === 'number' && now - request.time >= STALE_SECONDS;
