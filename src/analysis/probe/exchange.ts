// The requests sent to a printer and the bytes that came back, read by the decoder as a capture of them would be.
import type { Direction } from '../../common/traffic.js';
import type { Item, ReplyItem } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Decoder } from '../decoder.js';
import type { ProbeLink } from './link.js';
import type { ProbeRequest } from './requests.js';

/** No printer says this much, and something that never stops must not be listened to for ever. */
const MOST_HEARD = 4096;

export const STREAM = { id: 0, transport: 'tcp', label: 'probe', twoWay: true } as const;

export interface Timing {
  /** How long a reply may take, in seconds. */
  readonly timeout: number;
  /** How long to listen after a reply, so that a second copy is not taken for the next one. */
  readonly pause: number;
}

export class Exchange {
  readonly asked = new Map<ProbeRequest, { offset: number; time: number }>();
  private readonly traffic: { direction: Direction; bytes: Uint8Array; time: number }[] = [];
  /** How many bytes came before the first request. */
  private early = 0;
  /** How long each reply took. */
  private readonly latencies: number[] = [];
  private decoded: { profile: Profile; count: number; items: Item[] } | undefined;

  /** `profile` may be changed as the printer becomes known. Everything is then read again under it. */
  constructor(
    readonly link: ProbeLink,
    public profile: Profile,
    readonly timing: Timing,
  ) {}

  bytes(direction: Direction): Uint8Array {
    return Uint8Array.from(
      this.traffic.flatMap((each) => (each.direction === direction ? [...each.bytes] : [])),
    );
  }

  /** Everything whole that the printer has sent. */
  get items(): readonly Item[] {
    const { profile, traffic, decoded } = this;
    if (decoded?.profile === profile && decoded.count === traffic.length) return decoded.items;
    const items: Item[] = [];
    const decoder = new Decoder({ ...STREAM }, { reply: (item) => items.push(item) }, { profile });
    for (const { direction, bytes, time } of traffic) decoder.data(direction, bytes, time, true);
    decoder.flush();
    this.decoded = { profile, count: traffic.length, items };
    return items;
  }

  /** What has come since the first request and answers none. */
  get strays(): Item[] {
    return this.items.filter(
      (item) => item.offset >= this.early && (item.kind !== 'reply' || item.answers === null),
    );
  }

  get answers(): ReplyItem[] {
    return this.items.filter((item): item is ReplyItem => item.kind === 'reply' && item.answers !== null);
  }

  answerTo(request: ProbeRequest): ReplyItem | undefined {
    return this.answers.find(({ answers }) => answers === this.asked.get(request)?.offset);
  }

  send(request: ProbeRequest): void {
    if (this.asked.size === 0) this.early = this.bytes('from-printer').length;
    const time = this.link.now();
    this.asked.set(request, { offset: this.bytes('to-printer').length, time });
    if (this.link.isClosed || this.room <= 0) return;

    this.traffic.push({ direction: 'to-printer', bytes: request.bytes, time });
    this.link.write(request.bytes);
  }

  /** Takes in what comes for `seconds`, or until `isDone`. */
  async listen(seconds: number, isDone: () => unknown = () => false): Promise<void> {
    const { link } = this;
    const deadline = link.now() + seconds;
    while (!isDone() && this.room > 0) {
      const bytes = await link.read(deadline - link.now());
      if (!bytes) return;
      this.traffic.push({ direction: 'from-printer', bytes: bytes.slice(0, this.room), time: link.now() });
    }
  }

  /** Listens on after a reply. One that came sooner than the last may be a copy of that, with the true one to come. */
  async settle(request: ProbeRequest): Promise<void> {
    const usual = this.latencies.at(-1) ?? 0;
    const latency = this.link.now() - (this.asked.get(request)?.time ?? 0);
    this.latencies.push(latency);
    await this.listen(this.timing.pause + Math.max(0, usual - latency));
  }

  /** Waits for the replies that are still on their way, if copies were taken for them. */
  async drain(): Promise<void> {
    await this.listen(Math.max(0, ...this.latencies));
  }

  async ask(request: ProbeRequest): Promise<ReplyItem | undefined> {
    this.send(request);
    await this.listen(this.timing.timeout, () => this.answerTo(request));
    if (this.answerTo(request)) await this.settle(request);
    return this.answerTo(request);
  }

  /**
   * Asks one at a time, and stops at the first that goes unanswered: its reply may yet come, and would look like the
   * next one's. Returns whether all were answered.
   */
  async askInTurn(requests: readonly ProbeRequest[]): Promise<boolean> {
    for (const request of requests) if (!(await this.ask(request))) return false;
    return true;
  }

  private get room(): number {
    return MOST_HEARD - this.bytes('from-printer').length;
  }
}
