// Counts one stream's jobs and gaps, and collects the identity that its printer reports.
import type { Item } from '../../decoder/items.js';
import type { ActionType } from '../../dissectors/spec/actions.js';
import type { Identity } from '../../dissectors/spec/reply.js';

const PRINTING_ACTIONS = new Set<ActionType | undefined>([
  'image',
  'printImage',
  'segments',
  'graphicRow',
  'barcode',
  'symbol',
  'printSymbol',
  'testPage',
]);

export class StreamTotals {
  /** Only jobs that print something are counted. */
  jobs = 0;
  gaps = 0;
  /** The identity that the printer gave in its replies. */
  reported: Identity | undefined;
  private latestJob = 0;

  readonly add = (item: Item): void => {
    if (item.kind === 'reply') {
      if (item.reply.identity) this.reported = { ...this.reported, ...item.reply.identity };
    } else if (item.job !== this.latestJob && (item.kind === 'text' || item.kind === 'command')) {
      if (item.ignored || (item.kind === 'command' && !PRINTING_ACTIONS.has(item.parsed.actionType))) return;
      this.latestJob = item.job;
      this.jobs++;
    }
  };
}
