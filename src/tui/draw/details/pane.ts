// The details pane: everything known about the selection, most important first.
import { vendorsOf } from '../../../analysis/explain/vendors.js';
import { listed, plural } from '../../../common/format.js';
import { fieldsOf } from '../../../decoder/describe/item.js';
import type { Finding } from '../../../decoder/findings.js';
import type { Item } from '../../../decoder/items.js';
import type { Command } from '../../../dissectors/spec/command.js';
import { ItemTree } from '../../state/item-tree.js';
import { keyFor } from '../../state/keys.js';
import type { Rect } from '../../state/layout.js';
import { HEADING, type UiState } from '../../state/state.js';
import type { ViewModel } from '../../state/view-model.js';
import { CONDITION_FLAGS, CONDITIONS } from '../../state/windows.js';
import type { IndexEntry } from '../../store/entry-template.js';
import type { ItemIndex } from '../../store/item-index.js';
import {
  adviceLines,
  bitLine,
  DOT,
  fieldLine,
  findingTitle,
  formatDuration,
  formatSize,
  meaningOf,
  mnemonicOf,
  type PaneContent,
} from '../format.js';
import { blank, joinLines, type StyledLine, type StyledSpan, wrap } from '../line.js';
import { KIND_STYLES, STYLES } from '../styles.js';
import { displayLines } from './display.js';
import { jobLines } from './job.js';
import { LABEL_WIDTH, labelled } from './labelled.js';
import { previewLines } from './preview.js';
import { describeSettings } from './settings.js';

const SHORT_PANE_HEIGHT = 7;
const MAX_FINDINGS = 8;
const MAX_FIELDS = 40;

function findingLines(finding: Finding, width: number): StyledLine[] {
  const { offset, cause } = finding;
  const origin = cause ? `, follows from ${cause.rule} at ${cause.offset}` : '';
  return [
    ...wrap([...findingTitle(finding), [` at ${offset}${origin}`, STYLES.dim]], width),
    ...adviceLines(finding, width),
    ...(finding.edits && finding.severity !== 'note'
      ? wrap(
          [
            [keyFor('fix'), STYLES.key],
            [' shows the job with this mended.', STYLES.dim],
          ],
          width,
        )
      : []),
  ];
}

function fieldLines(item: Item): StyledLine[] {
  const fields = fieldsOf(item);
  const lines = fields
    .slice(0, MAX_FIELDS)
    .flatMap((field): StyledLine[] => [
      [...fieldLine(field), [field.allowed ? `  (allowed: ${field.allowed})` : '', STYLES.dim]],
      ...(field.bits ?? []).map((bit) => bitLine(field, bit)),
    ]);
  return fields.length > MAX_FIELDS
    ? [...lines, [[`and ${fields.length - MAX_FIELDS} more`, STYLES.dim]]]
    : lines;
}

function vendorLines(command: Command): StyledLine[] {
  const { have, lack } = vendorsOf(command);
  const lines = have.map(({ vendors, limits }): StyledLine => [
    [vendors.join(', ')],
    [limits.length > 0 ? `  ${limits.join('; ')}` : '', STYLES.dim],
  ]);
  return lack.length > 0 ? [...lines, [[`not ${listed(lack, 'or')}`, STYLES.unusual]]] : lines;
}

function partnerLines(entry: IndexEntry, itemIndex: ItemIndex, index: number, width: number): StyledLine[] {
  const partner = itemIndex.partnerOf(index);
  const other = partner === undefined ? undefined : itemIndex.entries.at(partner);
  const delay =
    other && other.time !== null && entry.time !== null && formatDuration(Math.abs(other.time - entry.time));
  const jump: StyledSpan[] = other
    ? [
        [`  ${keyFor('partner')}`, STYLES.key],
        [' goes there', STYLES.dim],
      ]
    : [];
  if (entry.kind === 'reply') {
    const request = entry.request ? `${entry.request} at ${entry.answers ?? ''}` : 'no request';
    return labelled('Answers', [[[request + (delay ? `, after ${delay}` : '')], ...jump]], width);
  }
  return other
    ? labelled('Reply', [[...meaningOf(other), [delay ? `, after ${delay}` : ''], ...jump]], width)
    : [];
}

function printerLines(entry: IndexEntry, { entries }: ItemIndex, index: number, width: number): StyledLine[] {
  const status = entries.flowAt(index).streamIndex.statusAt(index);
  const conditions = CONDITION_FLAGS.filter((flag) => status[flag]).map((flag): StyledLine => [
    [CONDITIONS[flag], STYLES.unusual],
  ]);
  const settings = describeSettings(entries.settingsAt(index), entries.profileAt(index).powerOn);
  if ('midLine' in entry && entry.midLine) settings.push('mid-line');
  return labelled('Printer', [joinLines([...conditions, [[settings.join(', ')]]], [', '])], width);
}

const textWidth = (paneWidth: number) => Math.max(LABEL_WIDTH + 4, paneWidth - 2);

function selectedFinding(state: UiState, view: ViewModel): Finding | undefined {
  const { entries, findings } = view.itemIndex;
  const { entry, part } = state.cursor;
  if (part < 1 || entry < entries.first || !findings.worstAt(entry)) return undefined;
  const row = new ItemTree(state, view).partAt(state.cursor);
  return row?.type === 'finding' ? row.finding : undefined;
}

export function adviceRows(state: UiState, view: ViewModel, width: number): number {
  const selected = selectedFinding(state, view);
  return selected ? adviceLines(selected, textWidth(width)).length : 0;
}

export function detailLines(state: UiState, view: ViewModel, rect: Rect): StyledLine[] {
  const { itemIndex } = view;
  const { entry: index, part } = state.cursor;
  const width = textWidth(rect.width);
  if (part === HEADING) return jobLines(itemIndex, index, width);
  const entry = itemIndex.entries.at(index);
  const selected = selectedFinding(state, view);
  const others = itemIndex
    .findingsAt(index)
    .filter(({ rule, offset }) => rule !== selected?.rule || offset !== selected.offset);
  // The tree already gives the chosen finding's title, so a short pane spends its rows on the advice.
  const advice = selected ? findingLines(selected, width) : [];
  const selectedBlock = selected
    ? [advice.slice(rect.height > Math.max(SHORT_PANE_HEIGHT, advice.length) ? 0 : 1)]
    : [];
  const rest = others.slice(0, MAX_FINDINGS).map((finding) => findingLines(finding, width));
  const headline = wrap([[`${mnemonicOf(entry)}  `, KIND_STYLES[entry.kind]], ...meaningOf(entry)], width, 2);
  const rowsLeft = rect.height - 1 - headline.length - (selectedBlock[0] ? selectedBlock[0].length + 1 : 0);
  const about = [
    ...headline,
    ...previewLines(entry, itemIndex, index, width, rowsLeft),
    ...displayLines(itemIndex, index),
    ...partnerLines(entry, itemIndex, index, width),
    ...labelled('Fields', entry.kind === 'event' ? [] : fieldLines(entry), width, 2),
    ...printerLines(entry, itemIndex, index, width),
    ...labelled('Vendors', entry.kind === 'command' ? vendorLines(entry.parsed.command) : [], width, 2),
  ];
  return [...selectedBlock, about, ...rest].flatMap((block, at) => (at > 0 ? [[], ...block] : block));
}

export function drawDetails(state: UiState, view: ViewModel, rect: Rect): PaneContent {
  const lines = detailLines(state, view, rect);
  const height = rect.height - 1;
  const top = Math.max(0, Math.min(state.detailsTop, lines.length - height));
  const below = lines.length - top - height;
  const { length } = view.itemIndex.entries.placeAt(state.cursor.entry);
  const facts: StyledLine[] =
    state.cursor.part === HEADING || length === 0
      ? []
      : [[[length < 1e5 ? plural(length, 'byte') : formatSize(length), STYLES.dim]]];
  if (below > 0) facts.push([[`↓ ${below} more`, STYLES.dim]]);
  return {
    subtitle: joinLines(facts, DOT),
    lines: lines.slice(top, top + height).map((line) => [blank(1), ...line]),
  };
}
