// What the printer said: its last known state, when each condition began and ended, and the replies.
import { plural } from '../../common/format.js';
import type { Status } from '../../dissectors/spec/reply.js';
import type { Rect } from '../state/layout.js';
import type { UiState } from '../state/state.js';
import type { ViewModel } from '../state/view-model.js';
import {
  CONDITION_FLAGS,
  type ConditionPeriod,
  CONDITIONS,
  type StatusCondition,
  statusWindow,
} from '../state/windows.js';
import { formatSeconds, type PaneContent } from './format.js';
import { fitToWidth, type StyledLine, withStyle } from './line.js';
import { SEVERITY_ICONS, STYLES } from './styles.js';

const REQUEST_WIDTH = 9;

const severityOf = (flag: StatusCondition) =>
  CONDITION_FLAGS.indexOf(flag) < CONDITION_FLAGS.indexOf('offline') ? 'error' : 'warning';

const conditionsIn = (status: Status = {}) => CONDITION_FLAGS.filter((flag) => status[flag]);

const namesOf = (status: Status) =>
  conditionsIn(status)
    .map((flag) => CONDITIONS[flag])
    .join(', ');

function lastKnown(status: Status): StyledLine {
  const [worst] = conditionsIn(status);
  const label = [' Last known: ', STYLES.dim] as const;
  if (worst) return [label, [namesOf(status), STYLES[severityOf(worst)]]];
  return [label, Object.keys(status).length > 0 ? ['no fault', STYLES.good] : ['no status yet', STYLES.dim]];
}

export function drawStatus(state: UiState, view: ViewModel, rect: Rect): PaneContent {
  const { entries } = view.itemIndex;
  const { streamIndex } = entries.flowAt(state.cursor.entry);
  const { periods, replies, linked } = statusWindow(state, view);
  const when = (index: number) => {
    const { time, offset } = entries.placeAt(index);
    return time === null ? `<${offset}` : formatSeconds(time);
  };
  const unit = view.store.capture.hasTimestamps ? ' s' : '';
  const periodLine = ({ flag, from, until }: ConditionPeriod): StyledLine => {
    const start = from === undefined ? 'earlier' : when(from);
    return [
      [` ${SEVERITY_ICONS[severityOf(flag)]} ${CONDITIONS[flag]} `, STYLES[severityOf(flag)]],
      [
        until === undefined
          ? `since ${start}${from === undefined ? '' : unit}`
          : `${start} to ${when(until)}${unit}`,
      ],
    ];
  };
  const timeWidth = Math.max(0, ...replies.map((index) => when(index).length));
  const replyLine = (index: number): StyledLine => {
    const entry = entries.at(index);
    if (entry.kind !== 'reply') return [];
    const { status, summary } = entry.reply;
    const [worst] = conditionsIn(status);
    // If the summary does not fit, only the faults are shown, so that truncation cannot hide them.
    const isLong =
      status &&
      timeWidth + Math.max(REQUEST_WIDTH, entry.request?.length ?? 0) + summary.length + 5 > rect.width;
    const request =
      entry.request?.replace(' inside other data', ' in data') ??
      (entry.reply.parts.length > 0 ? 'unasked' : entry.name);
    const isCursor = index === state.cursor.entry && state.focus === 'status';
    const line = fitToWidth(
      [
        [`${index === linked ? '›' : ' '}${when(index).padStart(timeWidth)} `, STYLES.dim],
        [request.padEnd(REQUEST_WIDTH), entry.request ? STYLES.command : STYLES.reply],
        [' ← ', STYLES.reply],
        [isLong ? namesOf(status) || 'no fault' : summary, worst && STYLES[severityOf(worst)]],
      ],
      rect.width,
    );
    return index === linked ? withStyle(line, isCursor ? STYLES.selected : STYLES.linked) : line;
  };
  return {
    subtitle: [[plural(streamIndex.replies.entry.end, 'reply', 'replies'), STYLES.dim]],
    lines: [lastKnown(streamIndex.status), ...periods.map(periodLine), ...replies.map(replyLine)],
  };
}
