// Each job's items in order, beside their bytes.
import { plural } from '../../common/format.js';
import { type Exhibit, firstFaultIn } from '../collect/exhibits.js';
import type { ItemRow, Row } from '../collect/rows.js';
import { type Content, type Html, markup } from '../html.js';
import { type Context, exhibitId, rowId } from './context.js';
import { BYTES_IN_ROW, hexDump, shortHex } from './hex.js';

/** The severity of the row's worst finding, if that is a fault. */
const faultOf = (row: Row) =>
  (['error', 'warning'] as const).find(
    (severity) => row.kind !== 'remark' && row.flags.some(({ finding }) => finding.severity === severity),
  );

function fieldTable(row: ItemRow): Content {
  const lines = row.fields.map(
    ({ label, offset, length, meaning, allowed }) =>
      markup`<tr><td>${label}<td class="hex">${shortHex(row, offset, length)}<td>${meaning}${allowed && ` (allowed: ${allowed})`}`,
  );
  return lines.length > 0 && markup`<table class="fields">${lines}</table>`;
}

function meaningOf(row: ItemRow, context: Context): Content {
  const { kind, name, summary, ignored, answers, stream } = row;
  const request = answers !== null && ({ stream, direction: 'to-printer', offset: answers } as const);
  const words = [
    kind === 'text'
      ? markup`<samp>${summary}</samp>`
      : [name, name && summary && (name.includes(':') ? ', ' : ': '), summary],
    ignored && markup` <b class="warning">(ignored: ${ignored})</b>`,
    request && [' (', context.toRow(request, `answers byte ${request.offset}`), ')'],
  ];
  const inside = [fieldTable(row), row.length > BYTES_IN_ROW && kind !== 'gap' && hexDump(row)];
  if (!inside.some(Boolean)) return words;
  return markup`<details${faultOf(row) && markup` open`}><summary>${words}</summary>${inside}</details>`;
}

function table(exhibit: Exhibit, context: Context): Html {
  const hasClock = exhibit.rows.some(({ time }) => time !== null);
  let latest: number | null = null;
  const timeCell = ({ time }: Row) => {
    const shown = time !== latest && time?.toFixed(3);
    latest = time;
    return hasClock && markup`<td class="n">${shown}`;
  };
  const lines = exhibit.rows.map((row) => {
    if (row.kind === 'remark')
      return markup`<tr class="remark">${timeCell(row)}<td><td colspan="3">${row.text}\n`;
    const flags = row.flags.map(
      ({ finding, group }) =>
        markup`<p class="flag ${finding.severity}">${context.badge(group)} ${finding.cause ? `Follows from ${finding.cause.rule} at byte ${finding.cause.offset}.` : finding.message}</p>`,
    );
    const classes = [row.kind, row.isNear && 'near', faultOf(row) && 'faulty', faultOf(row)]
      .filter(Boolean)
      .join(' ');
    return markup`<tr id="${rowId(row)}" class="${classes}">${timeCell(row)}<td class="n">${row.direction === 'from-printer' && '← '}${row.offset}<td class="hex">${shortHex(row)}<td class="name">${row.mnemonic}<td>${meaningOf(row, context)}${flags}\n`;
  });
  return markup`<table class="listing">
    <thead><tr>${hasClock && markup`<th class="n">Seconds`}<th class="n">Byte<th>Hex<th>Code<th>Meaning</thead>
    <tbody>${lines}</tbody></table>`;
}

function job(exhibit: Exhibit, context: Context): Html {
  const { rows, flags, paper, unflagged } = exhibit;
  const groups = new Set(flags.flatMap(({ finding, group }) => (finding.severity === 'note' ? [] : group)));
  const isFirst = firstFaultIn(exhibit) !== undefined;
  const isOpen = isFirst || context.exhibits.length === 1;
  return markup`<details class="job${!isFirst && ' on-screen'}" id="${exhibitId(exhibit)}"${isOpen && markup` open`}>
    <summary><b>${context.titleOf(exhibit)}</b> <span class="faint">from byte ${exhibit.offset}, ${plural(rows.length, 'line')}</span>
    ${[...groups].map((group) => context.badge(group))}
    ${typeof paper === 'object' && markup`<a class="on-screen" href="#paper-${exhibitId(exhibit)}">see the paper</a>`}</summary>
    ${table(exhibit, context)}
    ${unflagged > 0 && markup`<p class="faint">${plural(unflagged, 'more finding')} of the same kinds not marked here.</p>`}
  </details>`;
}

export const listingSection = (context: Context): Html =>
  markup`<section id="listing"${!context.exhibits.some(({ rows }) => rows.some(faultOf)) && markup` class="on-screen"`}><h2>Listing</h2>
    <p class="lead">For a developer: each instruction in order, beside its bytes. An arrow marks what the printer sent back.
    <span class="on-screen">Open a line for its parameters and more of its bytes.</span>
    <span class="in-print">Only the lines around the first finding of each kind are printed.</span></p>
    ${context.exhibits.map((exhibit) => job(exhibit, context))}
  </section>`;
