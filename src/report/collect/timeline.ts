// When the printer was in which state, in memory that does not grow with the capture.
import { STATUS_WORDS } from '../../analysis/status-words.js';
import { type Place, placeIn, type ReplyItem } from '../../decoder/items.js';
import type { Status, StatusFlag } from '../../dissectors/spec/reply.js';

const MOST_SPANS = 300;
const MOST_CHANGES = 40;

/** Stretches of time. When there are too many to draw apart, near ones run together. */
export class Spans {
  spans: { from: number; to: number }[] = [];
  private slack = 0;

  add(from: number, to: number): void {
    const last = this.spans.at(-1);
    if (last && from - last.to <= this.slack) last.to = Math.max(last.to, to);
    else if (this.spans.push({ from, to }) > MOST_SPANS) {
      const { spans } = this;
      this.slack = Math.max(this.slack * 2, (to - (spans[0]?.from ?? 0)) / MOST_SPANS);
      this.spans = [];
      for (const span of spans) this.add(span.from, span.to);
    }
  }
}

export interface StatusChange {
  readonly place: Place;
  readonly job: number;
  readonly began: readonly StatusFlag[];
  readonly ended: readonly StatusFlag[];
}

/** Moments are seconds, or in a capture with no clock, the bytes sent so far. */
export class Timeline {
  readonly jobs = new Spans();
  readonly answers = new Spans();
  readonly conditions = new Map<StatusFlag, Spans>();
  /** The first few, of `changeCount`. */
  readonly changes: StatusChange[] = [];
  readonly status: Status = {};
  /** In words, the gravest fault that stands now. */
  fault: string | undefined;
  changeCount = 0;
  hasClock = false;
  now = 0;
  private statusAt = 0;
  private printing: { job: number; at: number } | undefined;

  advance({ time, direction, offset, length }: Place): void {
    this.hasClock ||= time !== null;
    const moment = this.hasClock ? time : direction === 'to-printer' ? offset + length : null;
    if (moment !== null && moment > this.now) this.now = moment;
  }

  /** Something other than a poll was sent. */
  print(job: number): void {
    const { printing, now } = this;
    if (printing?.job === job && printing.at === now) return;
    this.jobs.add(printing?.job === job ? printing.at : now, now);
    this.printing = { job, at: now };
  }

  /** Returns whether the status changed. */
  reply(item: ReplyItem): boolean {
    const { status } = this;
    const reported = item.reply.status;
    this.answers.add(this.now, this.now);
    if (!reported) return false;
    this.extend();
    const news = STATUS_WORDS.map(({ flag }) => flag).filter(
      // Which level of the drawer's sensor means "open" depends on the drawer, so only a change is news.
      (flag) => reported[flag] === !(status[flag] ?? (flag === 'drawerPin3High' && reported[flag])),
    );
    const isFirst = Object.keys(status).length === 0 && Object.keys(reported).length > 0;
    Object.assign(status, reported);
    if (news.length === 0 && !isFirst) return false;
    this.fault = STATUS_WORDS.find(({ flag, isFault }) => isFault && status[flag])?.words;
    const began = news.filter((flag) => status[flag]);
    const ended = news.filter((flag) => !status[flag]);
    for (const flag of news) if (!this.conditions.has(flag)) this.conditions.set(flag, new Spans());
    if (++this.changeCount > MOST_CHANGES) return false;
    this.changes.push({ place: placeIn(item), job: item.job, began, ended });
    return true;
  }

  /** A condition is taken to last until a reply denies it. */
  extend(): void {
    for (const [flag, spans] of this.conditions) if (this.status[flag]) spans.add(this.statusAt, this.now);
    this.statusAt = this.now;
  }
}
