// The header: what is open, a summary of its findings and, for live traffic, the state of the link.
import { basename } from 'node:path';
import { grouped, plural } from '../../common/format.js';
import { keyFor } from '../state/keys.js';
import type { UiState } from '../state/state.js';
import type { ViewModel } from '../state/view-model.js';
import { formatPercent, formatSize } from './format.js';
import {
  alignLeftAndRight,
  fitToWidth,
  joinLines,
  type StyledLine,
  type StyledSpan,
  widthOf,
} from './line.js';
import { SEVERITY_ICONS, STYLES } from './styles.js';

const MIN_NAME_WIDTH = 24;
const BAR_LENGTH = 10;

function titleBar(
  { size: { columns }, profile, filter }: UiState,
  { source, store, itemIndex, isTwoWay }: ViewModel,
): StyledLine {
  const { bytes, streams } = store.capture;
  const shownStream = streams.size === 1 ? [...streams.values()][0] : streams.get(filter.stream ?? -1);
  const link = shownStream
    ? shownStream.info.transport !== 'file' && shownStream.info.label
    : streams.size > 1 && plural(streams.size, 'stream');
  const traffic = `→ ${formatSize(bytes['to-printer'])}${isTwoWay ? `  ← ${formatSize(bytes['from-printer'])}` : ''}`;
  const facts: StyledLine[] = [
    [
      ['profile ', STYLES.barDim],
      [profile.name, STYLES.barBold],
    ],
    [[plural(itemIndex.jobs, 'job'), STYLES.bar]],
    [[traffic, STYLES.bar]],
  ];
  const rightOf = (): StyledSpan[] => [
    [' ', STYLES.bar],
    ...joinLines(facts, [' │ ', STYLES.barDim]),
    [' ', STYLES.bar],
  ];
  const fileName = basename(source.name);
  const minNameWidth = Math.min(widthOf([[fileName]]), MIN_NAME_WIDTH);
  while (facts.length > 1 && widthOf(rightOf()) + minNameWidth + 2 > columns) facts.pop();
  const named = (name: string): StyledSpan[] => [[` ${name}`, STYLES.barBold]];
  const about: StyledSpan[] = link ? [[`  ${link}`, STYLES.barDim]] : [];
  // When space is short, the path's folders are dropped first, and then the link's label.
  const left =
    [named(source.name), named(fileName)]
      .map((name) => [...name, ...about])
      .find((line) => widthOf(line) + widthOf(rightOf()) < columns) ?? named(fileName);
  return alignLeftAndRight(left, rightOf(), columns, STYLES.bar);
}

function progressOf({ store }: ViewModel): StyledSpan[] {
  const fraction = store.fractionIndexed;
  if (fraction === undefined) return [];
  const done = Math.round(fraction * BAR_LENGTH);
  return [
    [' indexing ', STYLES.dim],
    ['━'.repeat(done), STYLES.accent],
    ['─'.repeat(BAR_LENGTH - done), STYLES.rule],
    [` ${formatPercent(fraction).padStart(3)} `],
  ];
}

function findingsBar({ size: { columns } }: UiState, view: ViewModel): StyledLine {
  const { groups } = view.itemIndex;
  const { error, warning, note } = groups.counts;
  const worst = groups.sorted()[0]?.examples[0];
  const progress = progressOf(view);
  const badges: StyledSpan[] = [];
  if (error) badges.push([` ${SEVERITY_ICONS.error} ${plural(error, 'error')} `, STYLES.errorBadge]);
  if (warning)
    badges.push([` ${SEVERITY_ICONS.warning} ${plural(warning, 'warning')} `, STYLES.warningBadge]);
  if (!worst && view.itemIndex.isEmpty) {
    const nothing = view.store.isComplete ? ' nothing to check' : ' nothing to check yet';
    return alignLeftAndRight([[nothing, STYLES.dim]], progress, columns);
  }
  if (!worst || worst.severity === 'note') {
    const soFar = view.store.isComplete ? '' : ' so far';
    const notes: StyledSpan[] = note
      ? [
          [`  ${plural(note, 'note')} `, STYLES.dim],
          [keyFor('findings'), STYLES.key],
        ]
      : [];
    return alignLeftAndRight(
      [[` ✓ no errors or warnings${soFar} `, STYLES.goodBadge], ...notes],
      progress,
      columns,
    );
  }
  const jump: StyledSpan[] = [
    [` ${keyFor('worst')}`, STYLES.key],
    [' go there ', STYLES.dim],
  ];
  return alignLeftAndRight(
    [...badges, [` ${worst.rule} `, STYLES[worst.severity]], [worst.message]],
    progress.length > 0 ? progress : jump,
    columns,
  );
}

function liveBar(
  { size: { columns }, isFollowing, cursor }: UiState,
  { source, store, itemIndex }: ViewModel,
): StyledLine {
  const { first, end } = itemIndex.entries;
  const newer = grouped(Math.max(0, end - 1 - cursor.entry));
  const mode: StyledSpan = store.isEnded
    ? [' ■ ended ', STYLES.bold]
    : isFollowing
      ? [' ● live ', STYLES.good]
      : [` ‖ paused, ${newer} newer `, STYLES.warning];
  const { droppedBytes } = store.capture;
  const items = first > 0 ? `${plural(first, 'item')}, ` : '';
  const dropped: StyledSpan[] =
    droppedBytes > 0
      ? [
          [
            ` dropped from view: the oldest ${columns >= 120 ? items : ''}${formatSize(droppedBytes)} `,
            STYLES.unusual,
          ],
        ]
      : [];
  return alignLeftAndRight([mode, [` ${source.state?.() ?? ''}`]], dropped, columns);
}

function toggleBar({ size: { columns } }: UiState, { source: { toggles = [] } }: ViewModel): StyledLine {
  const switches = toggles.flatMap((toggle): StyledLine => [
    [` ${toggle.key}`, STYLES.key],
    toggle.isOn() ? [`●${toggle.label} `, STYLES.errorBadge] : [` ${toggle.label} `],
  ]);
  const label: StyledSpan = [' Emulate:', STYLES.dim];
  return fitToWidth(widthOf([label, ...switches]) <= columns ? [label, ...switches] : switches, columns);
}

export const drawHeader = (state: UiState, view: ViewModel): StyledLine[] => [
  titleBar(state, view),
  ...(view.source.isLive ? [liveBar(state, view)] : []),
  ...(view.source.toggles?.length ? [toggleBar(state, view)] : []),
  findingsBar(state, view),
];
