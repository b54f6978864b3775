// What a customer display showed.
import { plural } from '../../common/format.js';
import type { StreamRecord } from '../collect/collector.js';
import { type HtmlContent, markup, separated } from '../html.js';
import type { ReportContext } from './context.js';

function screensOf({ id, screens, screenCount }: StreamRecord, { namesStreams }: ReportContext) {
  const figures = screens.map(
    ({ screen, job, time }) =>
      markup`<figure><figcaption class="faint">Job ${job}${time !== null && `, at ${time.toFixed(1)} s`}</figcaption><pre class="screen">${separated(screen, markup`<br>`)}</pre></figure>`,
  );
  const more = screenCount - screens.length;
  return markup`${namesStreams && markup`<h3>Stream ${id}</h3>`}<div class="screens">${figures}</div>
    ${more > 0 && markup`<p class="faint">And ${plural(more, 'more screen')}, which "escpos-inspect dump" shows.</p>`}`;
}

export function displaySection(context: ReportContext): HtmlContent {
  const streams = context.streams.filter(({ screenCount }) => screenCount > 0);
  if (streams.length === 0) return [];
  return markup`<section id="display"><h2>Customer display</h2>
    <p class="lead">What a display of two rows of 20 characters would show, each time that it is cleared or left alone.</p>
    ${streams.map((stream) => screensOf(stream, context))}</section>`;
}
