// What every section of the page knows: the numbers of the findings, and what can be linked to.
import type { FindingGroup } from '../../analysis/finding-groups.js';
import type { Finding } from '../../decoder/findings.js';
import type { Place } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { CaptureSummary } from '../../sources/index.js';
import type { Collector, StreamRecord } from '../collect/collector.js';
import type { Exhibit } from '../collect/exhibits.js';
import type { ItemRow } from '../collect/rows.js';
import { type Content, type Html, markup } from '../html.js';

export interface Subject {
  readonly name: string;
  readonly profile: Profile;
  readonly ignore: readonly string[];
  readonly summary: CaptureSummary;
  /** What the reader had to guess or leave out. */
  readonly notices: readonly string[];
}

type Address = Pick<Place, 'stream' | 'direction' | 'offset'>;

export const rowId = ({ stream, direction, offset }: Address): string =>
  `s${stream}${direction === 'to-printer' ? 't' : 'r'}${offset}`;

export const exhibitId = ({ stream, job, number }: Exhibit): string => `s${stream}j${job}p${number}`;

export const secondsOf = (time: number): string => `${time.toFixed(3)} s`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export class Context {
  /** Worst first, and numbered from 1 in this order. */
  readonly groups: readonly FindingGroup[];
  readonly exhibits: readonly Exhibit[];
  readonly streams: readonly StreamRecord[];
  readonly namesStreams: boolean;
  readonly isPartial: boolean;
  readonly sites = new Map<Finding, { exhibit: Exhibit; row: ItemRow }>();
  private readonly rowIds = new Set<string>();

  constructor(
    readonly subject: Subject,
    collector: Collector,
  ) {
    this.groups = collector.groups.sorted();
    this.exhibits = collector.exhibits.kept.toSorted((a, b) => a.stream - b.stream);
    this.streams = [...collector.streams.values()];
    this.namesStreams = this.streams.length > 1;
    this.isPartial = collector.exhibits.isPartial;
    for (const exhibit of this.exhibits) {
      for (const row of exhibit.rows) {
        if (row.kind === 'remark') continue;
        this.rowIds.add(rowId(row));
        for (const { finding } of row.flags) this.sites.set(finding, { exhibit, row });
      }
    }
  }

  numberOf(group: FindingGroup): number {
    return this.groups.indexOf(group) + 1;
  }

  badge(group: FindingGroup): Html {
    const number = this.numberOf(group);
    return markup`<a class="badge ${group.samples[0].severity}" href="#f${number}" aria-label="Finding ${number}">${number}</a>`;
  }

  hasRow(address: Address): boolean {
    return this.rowIds.has(rowId(address));
  }

  /** A link, if the listing has that row. */
  toRow(address: Address, content: Content): Content {
    return this.hasRow(address) ? markup`<a href="#${rowId(address)}">${content}</a>` : content;
  }

  titleOf({ stream, job, number }: Exhibit): string {
    const title = `job ${job}${number > 1 ? `, part ${number}` : ''}`;
    return capitalised(this.namesStreams ? `stream ${stream}, ${title}` : title);
  }
}
