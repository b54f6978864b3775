// The paper before and after the fix, and the bytes that it changes.
import { placesOf, type RuleEdits, type SameEdits } from '../../analysis/fix/edit-groups.js';
import { plural } from '../../common/format.js';
import { isUnnamed } from '../../dissectors/spec/profile.js';
import type { MendedExcerpt } from '../collect/fixes.js';
import { type Html, type HtmlContent, markup, separated } from '../html.js';
import { excerptId, type ReportContext } from './context.js';
import { pictureOf } from './paper.js';
import { titleOf, titleOfRule } from './plain-words.js';

const NOTHING = markup`<span class="remark">nothing</span>`;

const paper = (title: string, pngs: readonly Uint8Array[]): Html =>
  markup`<figure><figcaption><b>${title}</b></figcaption>
    <div class="sheet">${pngs.length > 0 ? pngs.map((png) => pictureOf(png, `The receipt ${title.toLowerCase()}`)) : markup`<p>Nothing is printed.</p>`}</div>
  </figure>`;

function editRow(same: SameEdits): Html {
  const { removed, inserted } = same;
  return markup`<tr>
    <td>${placesOf(same)}</td>
    <td>${removed ? markup`<del>${removed}</del>` : NOTHING}</td>
    <td>${inserted ? markup`<ins>${inserted}</ins>` : NOTHING}</td>
  </tr>`;
}

const ruleRows = ({ rules, edits, unlisted }: RuleEdits): Html =>
  markup`<tr><th colspan="3">${separated(rules.map(titleOfRule), '; ')}</th></tr>
    ${[...edits.values()].map(editRow)}
    ${unlisted > 0 && markup`<tr><td colspan="3" class="remark">and ${plural(unlisted, 'other edit')}</td></tr>`}`;

function card({ excerpt, edits, remaining, before, after }: MendedExcerpt, context: ReportContext): Html {
  const left = [...new Set(remaining.map(({ examples }) => titleOf(examples[0])))];
  return markup`<article class="mended">
    <h3><a href="#${excerptId(excerpt)}">${context.titleOf(excerpt)}</a>: ${plural(edits.count, 'edit')}</h3>
    <p>${left.length > 0 ? markup`<b class="warning">Not mended:</b> ${separated(left, '; ')}.` : markup`<b class="good">No error or warning is left.</b>`}</p>
    <div class="sheets">${paper('As it was sent', before)}${paper('After the fix', after)}</div>
    <table class="edits">
      <thead><tr><th>At byte</th><th>Was sent</th><th>Should be</th></tr></thead>
      <tbody>${edits.all().map(ruleRows)}</tbody>
    </table>
  </article>`;
}

export function fixSection(context: ReportContext): HtmlContent {
  const { mended, profile } = context.input;
  if (mended.length === 0) return undefined;
  const command = `escpos-inspect fix CAPTURE${isUnnamed(profile) ? '' : ` --profile ${profile.name}`} -o mended.bin`;
  return markup`<section id="fix"><h2>The fix</h2>
    <p class="lead">What the software should have sent, for the first jobs with each kind of fault. <code>${command}</code> writes the mended jobs, to try on the printer.</p>
    ${mended.map((each) => card(each, context))}
  </section>`;
}
