// Which rows the paper and status panes show. Both keep the selection in the middle.
import type { StatusFlag } from '../../dissectors/spec/reply.js';
import type { PaperExcerpt } from '../store/paper-excerpt.js';
import type { StreamIndex } from '../store/stream-index.js';
import { paneLayoutOf, paperColumns, rowsIn } from './layout.js';
import { clamp, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';

/** The first row of a window of `height` rows centred on `row`, kept between `first` and `end` (exclusive). */
export const centredTop = (row: number, height: number, first: number, end: number): number =>
  clamp(row - Math.floor(height / 2), first, end - height);

export function paperWindow(
  state: UiState,
  view: ViewModel,
): { excerpt: PaperExcerpt; line: number; top: number } {
  const layout = paneLayoutOf(state, view);
  const excerpt = view.paperExcerptAt(state.cursor.entry, paperColumns(layout));
  const line = state.paperLine ?? excerpt.lineOf(state.cursor.entry);
  return { excerpt, line, top: centredTop(line, rowsIn('paper', layout), 0, excerpt.lines.length) };
}

/** The status flags that the UI reports, with their labels, most severe first. */
export const CONDITIONS = {
  paperOut: 'paper out',
  coverOpen: 'cover open',
  cutterError: 'cutter error',
  unrecoverableError: 'fatal error',
  recoverableError: 'recoverable error',
  autoRecoverableError: 'passing error',
  error: 'error',
  waitingForRecovery: 'awaits recovery',
  offline: 'offline',
  paperNearEnd: 'paper near end',
  feedButton: 'feed button',
  paperNotTorn: 'paper not taken',
} as const satisfies Partial<Record<StatusFlag, string>>;

export type StatusCondition = keyof typeof CONDITIONS;
export const CONDITION_FLAGS = Object.keys(CONDITIONS) as StatusCondition[];

/** The span of a condition, from the reply entry that first reported it to the one that reported it cleared. */
export interface ConditionPeriod {
  readonly flag: StatusCondition;
  /** Undefined if that reply has been dropped. */
  readonly from: number | undefined;
  until: number | undefined;
}

/** How many status changes are read before and after the selection. */
const MAX_CHANGES_SCANNED = 200;

function periodsAround({ changes }: StreamIndex, entry: number, firstEntry: number): ConditionPeriod[] {
  const near = changes.entry.floor(entry);
  const first = Math.max(changes.entry.first, near - MAX_CHANGES_SCANNED);
  const periods: ConditionPeriod[] = [];
  const open = new Map<StatusCondition, ConditionPeriod>();
  for (let row = first; row < Math.min(changes.entry.end, near + MAX_CHANGES_SCANNED); row++) {
    const at = changes.entry.at(row);
    const status = changes.status.at(row);
    for (const flag of CONDITION_FLAGS) {
      const period = open.get(flag);
      if (status[flag] && !period) {
        const begun = { flag, from: at >= firstEntry ? at : undefined, until: undefined };
        open.set(flag, begun);
        periods.push(begun);
      } else if (!status[flag] && period) {
        period.until = at;
        open.delete(flag);
      }
    }
  }
  return periods;
}

/** The periods and reply entries that the status pane lists, in that order, under the last known status. */
export function statusWindow(
  state: UiState,
  view: ViewModel,
): { periods: ConditionPeriod[]; replies: number[]; linked: number | undefined } {
  const { itemIndex } = view;
  const { entry } = state.cursor;
  const { streamIndex, direction } = itemIndex.entries.flowAt(entry);
  const height = rowsIn('status', paneLayoutOf(state, view)) - 1;
  const all = periodsAround(streamIndex, entry, itemIndex.entries.first);
  const room = Math.min(all.length, Math.floor(height / 3));
  // When few periods fit, the window is centred on the most severe one.
  const mostSevere = (near: ConditionPeriod[]) =>
    near.reduce((a, b) => (CONDITION_FLAGS.indexOf(b.flag) < CONDITION_FLAGS.indexOf(a.flag) ? b : a));
  const current = all.filter(({ from = 0, until = Infinity }) => from <= entry && entry <= until);
  const upcoming = all.filter(({ from = 0 }) => from > entry).slice(0, 4);
  const near = [current, upcoming, all.slice(-4)].find(({ length }) => length > 0);
  const top = near ? centredTop(all.indexOf(mostSevere(near)), room, 0, all.length) : 0;
  const rows = streamIndex.replies.entry;
  const linked = direction === 'from-printer' ? entry : itemIndex.partnerOf(entry);
  const first = centredTop(rows.floor(linked ?? entry), height - room, rows.first, rows.end);
  const count = clamp(rows.end - first, 0, height - room);
  return {
    periods: all.slice(top, top + room),
    replies: Array.from({ length: count }, (_, row) => rows.at(first + row)),
    linked,
  };
}
