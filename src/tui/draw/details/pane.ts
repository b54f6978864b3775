// All that is known of the selection, with what matters most first.
import { vendorsOf } from '../../../analysis/explain/vendors.js';
import { listed, plural } from '../../../common/format.js';
import { fieldsOf } from '../../../decoder/describe/item.js';
import type { Finding } from '../../../decoder/findings.js';
import type { Item } from '../../../decoder/items.js';
import type { Command } from '../../../dissectors/spec/command.js';
import type { Catalogue } from '../../store/catalogue.js';
import type { Entry } from '../../store/shapes.js';
import { keyFor } from '../../state/keys.js';
import type { Rect } from '../../state/layout.js';
import { Outline } from '../../state/outline.js';
import { HEADING, type State } from '../../state/state.js';
import { CONDITION_FLAGS, CONDITIONS } from '../../state/windows.js';
import type { World } from '../../state/world.js';
import { blank, joined, type Line, type Span, wrap } from '../line.js';
import { KIND_STYLES, STYLES } from '../styles.js';
import {
  adviceOf,
  bitLine,
  type Content,
  DOT,
  duration,
  fieldLine,
  meaningOf,
  mnemonicOf,
  size,
  titleOf,
} from '../words.js';
import { jobLines } from './job.js';
import { LABEL_WIDTH, labelled } from './labelled.js';
import { previewLines } from './preview.js';
import { describeSettings } from './settings.js';

const SHORT_PANE = 7;
const MOST_FINDINGS = 8;
const MOST_FIELDS = 40;

function findingLines(finding: Finding, width: number): Line[] {
  const { offset, cause } = finding;
  const origin = cause ? `, follows from ${cause.rule} at ${cause.offset}` : '';
  return [
    ...wrap([...titleOf(finding), [` at ${offset}${origin}`, STYLES.faint]], width),
    ...adviceOf(finding, width),
  ];
}

function fieldLines(item: Item): Line[] {
  const fields = fieldsOf(item);
  const lines = fields
    .slice(0, MOST_FIELDS)
    .flatMap((field): Line[] => [
      [...fieldLine(field), [field.allowed ? `  (allowed: ${field.allowed})` : '', STYLES.faint]],
      ...(field.bits ?? []).map((bit) => bitLine(field, bit)),
    ]);
  return fields.length > MOST_FIELDS
    ? [...lines, [[`and ${fields.length - MOST_FIELDS} more`, STYLES.faint]]]
    : lines;
}

function vendorLines(command: Command): Line[] {
  const { have, lack } = vendorsOf(command);
  const lines = have.map(({ vendors, limits }): Line => [
    [vendors.join(', ')],
    [limits.length > 0 ? `  ${limits.join('; ')}` : '', STYLES.faint],
  ]);
  return lack.length > 0 ? [...lines, [[`not ${listed(lack, 'or')}`, STYLES.odd]]] : lines;
}

function partnerLines(entry: Entry, catalogue: Catalogue, index: number, width: number): Line[] {
  const partner = catalogue.partnerOf(index);
  const other = partner === undefined ? undefined : catalogue.entries.at(partner);
  const delay =
    other && other.time !== null && entry.time !== null && duration(Math.abs(other.time - entry.time));
  const jump: Span[] = other
    ? [
        [`  ${keyFor('partner')}`, STYLES.key],
        [' goes there', STYLES.faint],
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

function printerLines(entry: Entry, { entries }: Catalogue, index: number, width: number): Line[] {
  const status = entries.laneAt(index).track.statusAt(index);
  const conditions = CONDITION_FLAGS.filter((flag) => status[flag]).map((flag): Line => [
    [CONDITIONS[flag], STYLES.odd],
  ]);
  const settings = describeSettings(entries.settingsAt(index), entries.profileAt(index).powerOn);
  if ('midLine' in entry && entry.midLine) settings.push('mid-line');
  return labelled('Printer', [joined([...conditions, [[settings.join(', ')]]], [', '])], width);
}

const textWidth = (paneWidth: number) => Math.max(LABEL_WIDTH + 4, paneWidth - 2);

function chosenFinding(state: State, world: World): Finding | undefined {
  const { entries, findings } = world.catalogue;
  const { entry, part } = state.cursor;
  if (part < 1 || entry < entries.first || !findings.worstAt(entry)) return undefined;
  const row = new Outline(state, world).partAt(state.cursor);
  return row?.type === 'finding' ? row.finding : undefined;
}

export function adviceRows(state: State, world: World, width: number): number {
  const chosen = chosenFinding(state, world);
  return chosen ? adviceOf(chosen, textWidth(width)).length : 0;
}

export function detailLines(state: State, world: World, rect: Rect): Line[] {
  const { catalogue } = world;
  const { entry: index, part } = state.cursor;
  const width = textWidth(rect.width);
  if (part === HEADING) return jobLines(catalogue, index, width);
  const entry = catalogue.entries.at(index);
  const chosen = chosenFinding(state, world);
  const others = catalogue
    .findingsAt(index)
    .filter(({ rule, offset }) => rule !== chosen?.rule || offset !== chosen.offset);
  // The tree already gives the chosen finding's title, so a short pane spends its rows on the advice.
  const advice = chosen ? findingLines(chosen, width) : [];
  const lead = chosen ? [advice.slice(rect.height > Math.max(SHORT_PANE, advice.length) ? 0 : 1)] : [];
  const rest = others.slice(0, MOST_FINDINGS).map((finding) => findingLines(finding, width));
  const headline = wrap([[`${mnemonicOf(entry)}  `, KIND_STYLES[entry.kind]], ...meaningOf(entry)], width, 2);
  const rowsLeft = rect.height - 1 - headline.length - (lead[0] ? lead[0].length + 1 : 0);
  const about = [
    ...headline,
    ...previewLines(entry, catalogue, index, width, rowsLeft),
    ...partnerLines(entry, catalogue, index, width),
    ...labelled('Fields', entry.kind === 'event' ? [] : fieldLines(entry), width, 2),
    ...printerLines(entry, catalogue, index, width),
    ...labelled('Vendors', entry.kind === 'command' ? vendorLines(entry.parsed.command) : [], width, 2),
  ];
  return [...lead, about, ...rest].flatMap((block, at) => (at > 0 ? [[], ...block] : block));
}

export function drawDetails(state: State, world: World, rect: Rect): Content {
  const lines = detailLines(state, world, rect);
  const height = rect.height - 1;
  const top = Math.max(0, Math.min(state.detailsTop, lines.length - height));
  const below = lines.length - top - height;
  const { length } = world.catalogue.entries.placeAt(state.cursor.entry);
  const facts: Line[] =
    state.cursor.part === HEADING || length === 0
      ? []
      : [[[length < 1e5 ? plural(length, 'byte') : size(length), STYLES.faint]]];
  if (below > 0) facts.push([[`↓ ${below} more`, STYLES.faint]]);
  return {
    aside: joined(facts, DOT),
    lines: lines.slice(top, top + height).map((line) => [blank(1), ...line]),
  };
}
