// Decides which host may write to a shared printer, and which host a reply is for. It does not decode, so that
// no fault in the decoder can stop a shop's printing.
import { isFlowControl } from '../../../common/bytes.js';
import { latin1 } from '../../../common/format.js';
import { isPoll, mayEndJob } from '../../links/net/sessions/job-bounds.js';
import { IDLE_SECONDS } from '../../links/net/sessions/session.js';
import { PollJoiner } from '../polls.js';

/** How long a host that has gone quiet keeps the printer. */
const KEPT_MS = { inJob: IDLE_SECONDS * 1000, afterJob: 1000, afterReset: 250 };
/** How long a reply is waited for. One that is answered in order comes after what is still to be printed. */
const AWAITED_MS = { realTime: 1000, inOrder: 7000 };
/** The bytes of one reply are closer together than this. */
const REPLY_GAP_MS = 30;
/** A host that waits for a reply has its request near the end of what it wrote. */
const TAIL = 32;

/* eslint-disable no-control-regex -- these are printer commands */
/** DLE EOT, HP's GS EOT and GS ENQ, Star's ESC ACK SOH and GS a; then GS r, GS I, ESC u, ESC v and GS ( H. */
const REQUEST = /(\x10\x04|\x1d[\x04\x05]|\x1b\x06\x01|\x1da[^\0])|\x1d[rI]|\x1b[uv]|\x1d\(H/g;
const AUTOMATIC_STATUS_ON = /\x1da[^\0]/;
/* eslint-enable no-control-regex */

const requestsIn = (write: Uint8Array) => [...latin1(write.subarray(-TAIL)).matchAll(REQUEST)];

export class Turns<Host> {
  private owner: Host | undefined;
  private isWriting = false;
  private keptMs = 0;
  private polls = new PollJoiner();
  private requestBegunAt = -Infinity;
  private asker: Host | undefined;
  private hasAskerLeft = false;
  /** How many replies `asker` has not had. */
  private owed = 0;
  private awaitedMs = 0;
  /** When the owner's last print data, and the last request, left the port. Infinity until they have. */
  private printedAt = 0;
  private askedAt = 0;
  private repliedAt = -Infinity;
  private readonly queue: Host[] = [];
  /** The hosts that have switched automatic status on. */
  private readonly watchers = new Set<Host>();

  constructor(private readonly now = () => performance.now()) {}

  /** To be asked until it says yes. A host that has to wait keeps its place in the queue. */
  mayWrite(host: Host, bytes: Uint8Array): boolean {
    const { queue, isKept, asker } = this;
    const isAnswerDue = asker !== undefined && asker !== host && this.awaitsReply(asker);
    // Print data may pass while a reply is awaited. A second request may not, or the replies could be confused.
    const wouldConfuse =
      isAnswerDue && !this.isMidRequest && (bytes.length <= 2 || requestsIn(bytes).length > 0);
    // Between two jobs, a host goes behind those that wait.
    const isInJob = this.isMidRequest || (isKept && this.keptMs !== KEPT_MS.afterJob);
    if (host === this.owner && (queue.length === 0 || isInJob)) {
      if (wouldConfuse && isKept) this.printedAt = this.now();
      return !wouldConfuse;
    }
    if (!queue.includes(host)) queue.push(host);
    if (queue[0] !== host || this.isWriting || isKept || this.isMidRequest || wouldConfuse) return false;
    this.owner = queue.shift();
    [this.keptMs, this.polls] = [0, new PollJoiner()];
    return true;
  }

  /** The owner is about to write these bytes. A poll for status does not keep the printer. */
  writes(host: Host, written: Uint8Array): void {
    const bytes = this.polls.join(written);
    [this.isWriting, this.requestBegunAt] = [true, bytes ? -Infinity : this.now()];
    if (!bytes) return;
    const tail = bytes.subarray(-TAIL);
    const requests = requestsIn(bytes);
    const beforeRequests = tail.subarray(0, requests[0]?.index);
    if (!isPoll(bytes))
      this.keep(mayEndJob(beforeRequests) && !isPoll(beforeRequests) ? 'afterJob' : 'inJob');
    else if (requests.length === 0 && !this.isKept) this.keep('afterReset');
    if (AUTOMATIC_STATUS_ON.test(latin1(bytes))) this.watchers.add(host);
    if (requests.length === 0) return;
    if (!this.awaitsReply(host)) this.owed = this.awaitedMs = 0;
    const isRealTime = requests.every(([, realTime]) => realTime);
    this.awaitedMs = Math.max(this.awaitedMs, isRealTime ? AWAITED_MS.realTime : AWAITED_MS.inOrder);
    this.owed += requests.length;
    [this.asker, this.askedAt, this.hasAskerLeft] = [host, Infinity, false];
  }

  wrote(): void {
    this.isWriting = false;
  }

  /** Everything that was written has left the port. */
  drained(): void {
    if (this.isWriting) return;
    this.printedAt = Math.min(this.printedAt, this.now());
    this.askedAt = Math.min(this.askedAt, this.now());
  }

  /** The host will write no more. It may still get replies. */
  finished(host: Host): void {
    if (host === this.owner) [this.keptMs, this.requestBegunAt] = [0, -Infinity];
    if (this.queue.includes(host)) this.queue.splice(this.queue.indexOf(host), 1);
  }

  left(host: Host): void {
    this.finished(host);
    this.watchers.delete(host);
    this.hasAskerLeft ||= host === this.asker;
  }

  awaitsReply(host: Host): boolean {
    if (host !== this.asker) return false;
    return this.isReplying || (this.owed > 0 && this.now() - this.askedAt < this.awaitedMs);
  }

  /** Who these bytes from the printer are for. That may be a host that has left, or nobody in particular. */
  recipientsOf(bytes: Uint8Array): Host[] {
    const { owner, asker } = this;
    const writer = owner === undefined ? [] : [owner];
    if (isFlowControl(bytes)) return writer;
    const mayBeLate = this.owed > 0 && !this.hasAskerLeft;
    if (asker === undefined || !(mayBeLate || this.awaitsReply(asker)))
      return this.watchers.size > 0 ? [...this.watchers] : writer;
    this.owed = Math.max(0, this.owed - bytes.length);
    this.repliedAt = this.now();
    return [asker];
  }

  private keep(why: keyof typeof KEPT_MS): void {
    [this.keptMs, this.printedAt] = [KEPT_MS[why], Infinity];
  }

  private get isKept(): boolean {
    return this.keptMs > 0 && this.now() - this.printedAt < this.keptMs;
  }

  private get isMidRequest(): boolean {
    return this.now() - this.requestBegunAt < KEPT_MS.inJob;
  }

  private get isReplying(): boolean {
    return this.now() - this.repliedAt < REPLY_GAP_MS;
  }
}
