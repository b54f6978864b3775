// When the printer was in which state, in memory that does not grow with the capture.
import { STATUS_WORDS } from '../../analysis/status-words.js';
import { type Place, placeIn, type ReplyItem } from '../../decoder/items.js';
import type { Status, StatusFlag } from '../../dissectors/spec/reply.js';

const MAX_SPANS = 300;
const MAX_CHANGES = 40;

/** Spans of time. When there are too many to draw apart, near ones are merged. */
export class TimeSpans {
  spans: { from: number; to: number }[] = [];
  private mergeDistance = 0;

  add(from: number, to: number): void {
    const last = this.spans.at(-1);
    if (last && from - last.to <= this.mergeDistance) last.to = Math.max(last.to, to);
    else if (this.spans.push({ from, to }) > MAX_SPANS) {
      const { spans } = this;
      this.mergeDistance = Math.max(this.mergeDistance * 2, (to - (spans[0]?.from ?? 0)) / MAX_SPANS);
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

/** Times are in seconds. In a capture with no clock, they are the number of bytes sent so far. */
export class Timeline {
  readonly jobs = new TimeSpans();
  readonly answers = new TimeSpans();
  readonly conditions = new Map<StatusFlag, TimeSpans>();
  /** The first few changes. `changeCount` counts them all. */
  readonly changes: StatusChange[] = [];
  readonly status: Status = {};
  /** The worst fault that the printer reports now, in words. */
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

  /** Records that something other than a poll was sent. */
  jobSent(job: number): void {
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
    const changed = STATUS_WORDS.map(({ flag }) => flag).filter(
      // Which level of the drawer's sensor means "open" depends on the drawer, so only a change is reported.
      (flag) => reported[flag] === !(status[flag] ?? (flag === 'drawerPin3High' && reported[flag])),
    );
    const isFirst = Object.keys(status).length === 0 && Object.keys(reported).length > 0;
    Object.assign(status, reported);
    if (changed.length === 0 && !isFirst) return false;
    this.fault = STATUS_WORDS.find(({ flag, isFault }) => isFault && status[flag])?.words;
    const began = changed.filter((flag) => status[flag]);
    const ended = changed.filter((flag) => !status[flag]);
    for (const flag of changed) if (!this.conditions.has(flag)) this.conditions.set(flag, new TimeSpans());
    if (++this.changeCount > MAX_CHANGES) return false;
    this.changes.push({ place: placeIn(item), job: item.job, began, ended });
    return true;
  }

  /** Extends each active condition to now. A condition is taken to last until a reply clears it. */
  extend(): void {
    for (const [flag, spans] of this.conditions) if (this.status[flag]) spans.add(this.statusAt, this.now);
    this.statusAt = this.now;
  }
}
