// The root causes that one rule has found in a stream, and how far each one's symptoms reach.
import type { Finding } from '../../decoder/findings.js';
import { endOf, type Place, type SentItem, type UnknownItem } from '../../decoder/items.js';
import type { CheckContext, RuleDiagnosis } from '../check.js';
import { indexOfJobEnd } from '../../printer/jobs.js';

/** A cause is extended this far before the look-ahead runs out, so that no item falls between the two stretches. */
const OVERLAP = 1 << 12;

type Item = SentItem | UnknownItem;

export class RootCauses {
  private until = 0;
  /** A cause whose symptoms reach as far as could be seen. */
  private open: Finding | undefined;
  private extendAt = Infinity;
  private findEnd: (item: Item) => number = (item) => this.jobEnd(item);

  constructor(private readonly context: CheckContext) {}

  /** Whether one of this rule's causes already accounts for the item. */
  covers({ offset }: Place): boolean {
    return offset < this.until;
  }

  /** Reports a cause, and folds under it what is found from `from` up to `until`. */
  report(item: Place, diagnosis: RuleDiagnosis, until: number, from = item.offset): Finding {
    const finding = this.context.report(item, diagnosis);
    this.context.blame(finding, from, until);
    this.until = Math.max(this.until, until);
    return finding;
  }

  /** The offset, from `from` on, where the job ends or else the look-ahead does. */
  jobEnd(item: Place, from = endOf(item)): number {
    const { ahead, profile } = this.context;
    return endOf(item) + indexOfJobEnd(ahead(), Math.max(0, from - endOf(item)), profile);
  }

  /** For traffic that is no ESC/POS at all. It lasts until the job ends or `close`, as long as `extend` sees the items. */
  reportUntilJobEnd(item: Item, diagnosis: RuleDiagnosis, findEnd = (each: Item) => this.jobEnd(each)): void {
    this.findEnd = findEnd;
    this.keepOpen(item, this.report(item, diagnosis, findEnd(item)));
  }

  readonly extend = (item: Item): void => {
    const { open } = this;
    if (item.offset < this.extendAt || !open) return;
    const until = this.findEnd(item);
    if (until > this.until) this.context.blame(open, this.until, (this.until = until));
    this.keepOpen(item, open);
  };

  readonly close = (): void => {
    this.open = undefined;
    this.extendAt = Infinity;
  };

  private keepOpen(item: Place, cause: Finding): void {
    const seen = this.context.ahead().length;
    if (this.until < endOf(item) + seen) this.close();
    else [this.open, this.extendAt] = [cause, seen > OVERLAP * 2 ? this.until - OVERLAP : this.until];
  }
}
