// A job's items while it is still undecided whether the report shows them.
import { isPoll } from '../../analysis/diff/steps.js';
import type { FindingGroup } from '../../analysis/finding-groups.js';
import { plural } from '../../common/format.js';
import type { Time } from '../../common/traffic.js';
import type { Finding } from '../../decoder/findings.js';
import type { Item } from '../../decoder/items.js';
import type { Memory } from '../../paper/index.js';

export interface Flag {
  readonly finding: Finding;
  readonly group: FindingGroup;
}

/** A line of the listing that is no item: a link event, or a count of what was left out. */
export interface Remark {
  readonly kind: 'remark';
  readonly text: string;
  readonly time: Time;
}

/** A job that outgrows these ends its part at the next line, or at twice as much wherever that falls. */
const MOST_ENTRIES = 1000;
const MOST_BYTES = 1 << 18;
const MOST_FLAGS = 60;
/** Of a long run of polls, replies and padding, this many are listed at each end. */
const CHATTER_SHOWN = 6;

export const isSample = ({ finding, group }: Flag): boolean => group.samples.includes(finding);

const isChatter = (item: Item) =>
  item.kind === 'reply' ||
  (item.kind === 'command' && isPoll(item)) ||
  (item.kind === 'unknown' && item.why === 'padding');

/** One job, or a stretch of a very long one. */
export class Part {
  readonly entries: (Item | Remark)[] = [];
  flags: Flag[] = [];
  /** How many more findings it had. */
  unflagged = 0;
  /** The fault that the printer had reported when some of it was sent. */
  sentDespite: string | undefined;
  private chatterRun = 0;
  private latestChatter: Item[] = [];

  constructor(
    readonly job: number,
    /** Counted from 1 within the job. */
    readonly number: number,
    /** The to-printer offset of its start, and what the printer had stored by then. */
    readonly offset: number,
    readonly memory: Memory,
  ) {}

  endsBefore(item: Item): boolean {
    if (item.direction === 'to-printer' && item.job !== this.job) return true;
    const bytes = item.direction === 'to-printer' ? item.offset - this.offset : 0;
    const fullness = Math.max(this.entries.length / MOST_ENTRIES, bytes / MOST_BYTES);
    if (fullness < 1) return false;
    return fullness >= 2 || ('midLine' in item && !item.midLine && !item.settings.pageMode);
  }

  add(item: Item): void {
    if (!isChatter(item)) {
      if (this.chatterRun > 0) this.settle();
      this.entries.push(item);
    } else if (++this.chatterRun <= CHATTER_SHOWN) this.entries.push(item);
    else if (this.latestChatter.push(item) > CHATTER_SHOWN) this.latestChatter.shift();
  }

  remark(text: string, time: Time): void {
    this.settle();
    if (this.entries.length < MOST_ENTRIES * 2) this.entries.push({ kind: 'remark', text, time });
  }

  flag(flag: Flag): void {
    if (isSample(flag)) this.settle();
    if (this.flags.length < MOST_FLAGS || isSample(flag)) this.flags.push(flag);
    else this.unflagged++;
  }

  /** Ends a run of polls, so that the latest of them are listed. */
  settle(): void {
    const skipped = this.chatterRun - CHATTER_SHOWN * 2;
    if (skipped > 0) {
      const text = `${plural(skipped, 'line')} of status checks or padding left out`;
      this.entries.push({ kind: 'remark', text, time: null });
    }
    this.entries.push(...this.latestChatter);
    this.latestChatter = [];
    this.chatterRun = 0;
  }

  get items(): Item[] {
    return this.entries.filter((entry) => entry.kind !== 'remark');
  }
}
