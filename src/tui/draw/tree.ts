// The pane of jobs, items, findings and fields.
import { grouped, plural } from '../../common/format.js';
import { headlineOf } from '../../decoder/describe/item.js';
import { describeFilter } from '../state/filter.js';
import { type EntryPart, ItemTree } from '../state/item-tree.js';
import { keyFor } from '../state/keys.js';
import { hasColumnHeaders, offsetWidth, type Rect } from '../state/layout.js';
import { HEADING, type TreeCursor, type UiState } from '../state/state.js';
import type { ViewModel } from '../state/view-model.js';
import type { IndexEntry } from '../store/entry-template.js';
import {
  bitLine,
  fieldLine,
  formatDuration,
  formatPercent,
  formatSeconds,
  jobTitle,
  meaningOf,
  mnemonicOf,
  type PaneContent,
} from './format.js';
import { blank, fitToWidth, type StyledLine, type StyledSpan, widthOf, withStyle } from './line.js';
import { KIND_STYLES, SEVERITY_ICONS, STYLES } from './styles.js';

const MNEMONIC_WIDTH = 8;
const DELTA_WIDTH = 8;
const MIN_WIDTH_FOR_OFFSETS = 40;
const MIN_WIDTH_FOR_TIMES = 56;
const MIN_WIDTH_FOR_DELTAS = 70;
/** A pause of at least this length is highlighted. */
const LONG_DELTA_SECONDS = 1;

/** A short form of the row, for a pane too narrow for columns. */
function compactLine(entry: IndexEntry): StyledLine {
  if (entry.kind === 'text' || entry.kind === 'event') return meaningOf(entry);
  const { mnemonic, name, summary } = headlineOf(entry);
  return [[mnemonic, KIND_STYLES[entry.kind]], [` ${summary || name}`]];
}

class TreeRenderer {
  private readonly timeWidth: number;
  private readonly deltaWidth: number;
  private readonly offsetWidth: number;

  constructor(
    private readonly state: UiState,
    private readonly view: ViewModel,
    private readonly itemTree: ItemTree,
    private readonly width: number,
  ) {
    const { hasTimestamps } = view.store.capture;
    const { entries } = view.itemIndex;
    const latest = formatSeconds(entries.placeAt(entries.end - 1).time);
    this.timeWidth = hasTimestamps && width >= MIN_WIDTH_FOR_TIMES ? Math.max(5, latest.length) + 1 : 0;
    this.deltaWidth = hasTimestamps && width >= MIN_WIDTH_FOR_DELTAS ? DELTA_WIDTH : 0;
    this.offsetWidth = offsetWidth(view) + 1;
  }

  headers(): StyledLine {
    if (this.width < MIN_WIDTH_FOR_OFFSETS) return [['  item', STYLES.dim]];
    const times = this.columns('time', 'gap ').map(([text]) => text);
    const headers = `  ${times.join('')}${'offset'.padStart(this.offsetWidth)}     ${'item'.padEnd(MNEMONIC_WIDTH)} meaning`;
    return [[headers, STYLES.dim]];
  }

  /** Renders a row, without the first column, which holds the cursor mark. */
  line(cursor: TreeCursor): StyledLine {
    const part = this.itemTree.partAt(cursor);
    if (cursor.part === HEADING || !part) return this.heading(cursor.entry);
    return part.type === 'entry' ? this.item(cursor.entry) : this.child(part);
  }

  private columns(time: string, delta: string, isLong = false): StyledSpan[] {
    const { timeWidth, deltaWidth } = this;
    return [
      [timeWidth ? time.padStart(timeWidth) : '', STYLES.dim],
      [deltaWidth ? delta.padStart(deltaWidth) : '', isLong ? STYLES.unusual : STYLES.dim],
    ];
  }

  private heading(entry: number): StyledLine {
    const { itemIndex } = this.view;
    const section = itemIndex.sectionAt(entry);
    const { worst, job, first, end } = section;
    const { info } = itemIndex.entries.flowAt(entry).streamIndex.stream;
    const { time } = itemIndex.entries.placeAt(first);
    const facts = [
      itemIndex.streams.size > 1 && `stream ${info.id}`,
      jobTitle(itemIndex, section),
      plural(end - first, 'item'),
      time !== null && `at ${formatSeconds(time)} s`,
    ];
    return [
      worst && worst !== 'note' ? [SEVERITY_ICONS[worst], STYLES[worst]] : blank(1),
      [`${this.itemTree.isFolded(section) ? '▸' : '▾'} Job ${grouped(job)}  `, STYLES.bold],
      [facts.filter(Boolean).join(' · '), STYLES.dim],
    ];
  }

  private item(index: number): StyledLine {
    const { itemIndex } = this.view;
    const { entries } = itemIndex;
    const entry = entries.at(index);
    const worst = itemIndex.findings.worstAt(index);
    const earlier = index > entries.first ? entries.placeAt(index - 1).time : null;
    // A long command is listed after the replies that arrived during it, so the previous row may not be the
    // latest.
    const beforeThat = index - 1 > entries.first ? entries.placeAt(index - 2).time : null;
    const delta =
      entry.time !== null && earlier !== null ? entry.time - Math.max(earlier, beforeThat ?? 0) : 0;
    const above = this.itemTree.nearestVisible(index - 1, -1);
    const isNewWrite = above === undefined || entry.time !== entries.placeAt(above).time;
    const isExpandable =
      this.itemTree.partsOf(index, true).length > this.itemTree.partsOf(index, false).length;
    const arrow = entry.kind === 'event' ? ' ' : entry.direction === 'to-printer' ? '→' : '←';
    const mnemonic = mnemonicOf(entry);
    const sign: StyledSpan = worst ? [SEVERITY_ICONS[worst], STYLES[worst]] : blank(1);
    if (this.width < MIN_WIDTH_FOR_OFFSETS) return [sign, ...compactLine(entry)];
    const isMatch = this.state.query?.match(itemIndex, index) !== undefined;
    return [
      sign,
      ...this.columns(
        isNewWrite ? formatSeconds(entry.time) : '',
        delta > 0 ? `+${formatDuration(delta)}` : '',
        delta >= LONG_DELTA_SECONDS,
      ),
      [String(entry.kind === 'event' ? '' : entry.offset).padStart(this.offsetWidth), STYLES.dim],
      [` ${arrow} `, entry.direction === 'to-printer' ? STYLES.dim : STYLES.reply],
      [isExpandable ? (this.itemTree.isExpanded(index) ? '▾ ' : '▸ ') : '  ', STYLES.dim],
      [mnemonic, isMatch ? STYLES.match : KIND_STYLES[entry.kind]],
      blank(1 + Math.max(0, MNEMONIC_WIDTH - mnemonic.length)),
      ...meaningOf(entry),
    ];
  }

  private child(part: Exclude<EntryPart, { type: 'entry' }>): StyledLine {
    const offset =
      part.type === 'finding' ? part.finding.offset : part.type === 'field' ? part.field.offset : '';
    const place: StyledSpan[] = [
      blank(1),
      ...this.columns('', ''),
      [String(offset).padStart(this.offsetWidth), STYLES.dim],
    ];
    if (this.width < MIN_WIDTH_FOR_OFFSETS) place.length = 1;
    const indent = blank(this.width - widthOf(place) < 36 ? 2 : 7);
    if (part.type === 'field') return [...place, indent, ...fieldLine(part.field)];
    if (part.type === 'bit') return [...place, indent, blank(2), ...bitLine(part.field, part.bit)];
    const { severity, rule, message } = part.finding;
    return [...place, indent, [`${SEVERITY_ICONS[severity]} ${rule}`, STYLES[severity]], [`  ${message}`]];
  }
}

export function drawTree(state: UiState, view: ViewModel, rect: Rect): PaneContent {
  const { itemIndex } = view;
  const { first, end } = itemIndex.entries;
  const matches = view.matchesOf(state.filter);
  const itemTree = new ItemTree(state, view);
  const renderer = new TreeRenderer(state, view, itemTree, rect.width);
  const headers = hasColumnHeaders(rect) ? [renderer.headers()] : [];
  const { rows, at } = itemTree.window(rect.height - 1 - headers.length);
  const lines = rows.map((cursor, row): StyledLine => {
    const line = fitToWidth([[row === at ? '›' : ' '], ...renderer.line(cursor)], rect.width);
    return row === at ? withStyle(line, state.focus === 'tree' ? STYLES.selected : STYLES.linked) : line;
  });
  const isStillFiltering = matches && !matches.isComplete && matches.progress < 0.99;
  const nothing = isStillFiltering ? 'Filtering…' : `No item passes the filter. ${keyFor('back')} clears it.`;
  const position = `job ${grouped(itemIndex.sectionAt(state.cursor.entry).job)} · ${grouped(state.cursor.entry + 1)}/${grouped(end)}`;
  const passing =
    matches &&
    (isStillFiltering
      ? formatPercent(matches.progress)
      : `${grouped(matches.count)} of ${grouped(end - first)}`);
  return {
    subtitle: [
      passing ? [`${describeFilter(state.filter)}: ${passing}`, STYLES.warning] : [position, STYLES.dim],
    ],
    lines: rows.length > 0 ? [...headers, ...lines] : [[[`  ${nothing}`, STYLES.dim]]],
  };
}
