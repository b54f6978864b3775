// The printer's status over time: a chart, and the changes in words.
import { STATUS_WORDS } from '../../analysis/status-words.js';
import { listed, plural } from '../../common/format.js';
import type { StatusFlag } from '../../dissectors/spec/reply.js';
import type { StreamRecord } from '../collect/collector.js';
import type { TimeSpans, StatusChange, Timeline } from '../collect/timeline.js';
import { type HtmlContent, type Html, markup } from '../html.js';
import { capitalised, type ReportContext, secondsOf } from './context.js';

const CHART_WIDTH = 1000;
const THINNEST_BAR = 3;

const wordsFor = (flags: readonly StatusFlag[]) =>
  listed(STATUS_WORDS.filter(({ flag }) => flags.includes(flag)).map(({ words }) => words));

function lane(label: string, style: string, { spans }: TimeSpans, end: number): Html {
  const scaled = (moment: number) => Math.round((moment / (end || 1)) * (CHART_WIDTH - THINNEST_BAR));
  const bars = spans.map(
    ({ from, to }) => `M${scaled(from)} 0H${scaled(to) + THINNEST_BAR}V1H${scaled(from)}Z`,
  );
  return markup`<span>${capitalised(label)}</span><svg class="${style}" viewBox="0 0 ${CHART_WIDTH} 1" preserveAspectRatio="none" aria-hidden="true"><path d="${bars.join('')}"/></svg>`;
}

function chart({ jobs, answers, conditions, now, hasClock }: Timeline): Html {
  const lanes = STATUS_WORDS.map(({ flag, words, isFault }) => {
    const spans = conditions.get(flag);
    return spans && lane(words, isFault ? 'error' : 'warning', spans, now);
  });
  const ticks = [0, 0.5, 1].map((share) =>
    hasClock
      ? `${(now * share).toFixed(now < 10 ? 2 : 0)} s`
      : `${plural(Math.round(now * share), 'byte')} sent`,
  );
  return markup`<div class="chart">
    ${lane('jobs sent', 'note', jobs, now)}${lane('printer answered', 'good', answers, now)}${lanes}
    <span></span><div class="axis">${ticks.map((tick) => markup`<span>${tick}</span>`)}</div>
  </div>`;
}

function changeRow({ place, job, began, ended }: StatusChange, context: ReportContext): Html {
  const isFault = STATUS_WORDS.some(({ flag, isFault }) => isFault && began.includes(flag));
  const when = place.time === null ? `Reply byte ${place.offset}` : secondsOf(place.time);
  return markup`<tr><td>${context.toRow(place, when)}</td><td>${job}</td><td>
    ${began.length > 0 && markup`<b class="${isFault ? 'error' : 'warning'}">${capitalised(wordsFor(began))}.</b>`}
    ${ended.length > 0 && `No longer: ${wordsFor(ended)}.`}
    ${began.length + ended.length === 0 && 'No fault.'}</td></tr>`;
}

function statusOf({ id, timeline }: StreamRecord, context: ReportContext): Html {
  const { changes, changeCount, status } = timeline;
  const heading = context.namesStreams && markup`<h3>Stream ${id}</h3>`;
  if (changeCount === 0) {
    return markup`${heading}<p class="lead">The recording holds no status from the printer, so the state of its paper, cover and cutter is not known.</p>`;
  }
  const current = wordsFor(
    STATUS_WORDS.map(({ flag }) => flag).filter((flag) => status[flag] && flag !== 'drawerPin3High'),
  );
  return markup`${heading}
    <p class="lead">The last that the printer said: <b>${current || 'no fault'}</b>. ${timeline.conditions.size > 0 && 'A state is drawn from the answer that reports it to the answer that denies it.'}</p>
    ${chart(timeline)}
    <table class="changes"><thead><tr><th>When</th><th>Latest job</th><th>The printer said</th></tr></thead>
    <tbody>${changes.map((change) => changeRow(change, context))}</tbody></table>
    ${changeCount > changes.length && markup`<p class="faint">${plural(changeCount - changes.length, 'later change')} can be seen in the chart only.</p>`}`;
}

export const statusSection = (context: ReportContext): HtmlContent =>
  markup`<section id="status"><h2>Printer status</h2>${context.streams.map((stream) => statusOf(stream, context))}</section>`;
