// The listing for people: a line for each item, with its findings under it.
import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { hex, plural, safeText } from '../../common/format.js';
import type { LinkEvent, StreamInfo, Time } from '../../common/traffic.js';
import { headlineOf, whyIgnored } from '../../decoder/describe/item.js';
import type { Finding } from '../../decoder/findings.js';
import { bytesOf, type Item, type SentItem } from '../../decoder/items.js';
import { DisplayScreen, isSameScreen, reachesDisplay } from '../../printer/display-screen.js';
import { paint, SEVERITY_COLOURS } from './colours.js';
import { type LineWriter, proseWidth, wrapped } from './stdout.js';

const OFFSET_WIDTH = 7;
const TIME_WIDTH = 9;
const MNEMONIC_WIDTH = 8;
const KIND_COLOURS = {
  command: paint.cyan,
  text: paint.green,
  reply: paint.magenta,
  unknown: paint.yellow,
  gap: paint.yellow,
};

const indentAt = (time: Time) => ' '.repeat(OFFSET_WIDTH + 3 + (time === null ? 0 : TIME_WIDTH));

function meaningOf(item: Item, name: string, summary: string): string {
  const meaning = name && summary ? `${name}${name.includes(':') ? ',' : ':'} ${summary}` : name || summary;
  if (item.kind === 'reply' && item.request)
    return `${meaning} ${paint.dim(`(answers ${item.request} at ${item.answers ?? ''})`)}`;
  const ignored = whyIgnored(item);
  return ignored ? `${meaning} ${paint.yellow(`(ignored: ${ignored})`)}` : meaning;
}

export class TextListing implements AnalysisSink {
  private readonly streams = new Map<number, StreamInfo>();
  private readonly displays = new Map<number, DisplayScreen>();
  private readonly width = proseWidth();
  private readonly bytesShown = this.width < 100 ? 5 : 8;
  private shown: { stream: number; job: number; time: Time } | undefined;
  private latest: Item | undefined;
  private padding = 0;

  constructor(private readonly out: Pick<LineWriter, 'line'>) {}

  stream(stream: StreamInfo): void {
    this.streams.set(stream.id, stream);
  }

  item(item: Item): void {
    const { latest } = this;
    this.latest = item;
    const isPadding = (each?: Item) => each?.kind === 'unknown' && each.why === 'padding';
    if (isPadding(item) && isPadding(latest) && latest?.stream === item.stream) {
      this.padding++;
      return;
    }
    const shown = this.showStream(item.stream);
    if (item.job > shown.job) this.out.line(paint.bold(`\nJob ${item.job}`));
    shown.job = item.job;
    // A time is shown once for each write.
    const time =
      item.time === null ? '' : (item.time === shown.time ? '' : item.time.toFixed(3)).padStart(TIME_WIDTH);
    shown.time = item.time;
    const { mnemonic, name, summary } = headlineOf(item);
    const bytes = hex(bytesOf(item), this.bytesShown).padEnd(this.bytesShown * 3 + 1);
    const arrow = item.direction === 'to-printer' ? '>' : paint.magenta('<');
    const place = paint.dim(time + String(item.offset).padStart(OFFSET_WIDTH));
    const title = KIND_COLOURS[item.kind](mnemonic.padEnd(MNEMONIC_WIDTH));
    this.out.line(`${place} ${arrow} ${paint.dim(bytes)} ${title} ${meaningOf(item, name, summary)}`);
    if (reachesDisplay(item)) this.showDisplay(item);
  }

  finding(finding: Finding): void {
    const { rule, severity, offset, message, hint, cause, time } = finding;
    this.showStream(finding.stream);
    const indent = indentAt(time);
    const heading = `${SEVERITY_COLOURS[severity](`${severity} ${rule}`)} at ${offset}`;
    if (cause) {
      this.out.line(indent + paint.dim(`${rule} at ${offset} follows from ${cause.rule} at ${cause.offset}`));
      return;
    }
    const width = this.width - indent.length - 2;
    this.out.line(indent + heading);
    for (const line of wrapped(message, width)) this.out.line(`${indent}  ${line}`);
    if (severity === 'note') return;
    for (const line of wrapped(`Fix: ${hint}`, width)) this.out.line(`${indent}  ${paint.dim(line)}`);
  }

  event({ text }: LinkEvent, time: Time, stream: number): void {
    this.showStream(stream);
    this.out.line(
      paint.dim(
        `${time?.toFixed(3).padStart(TIME_WIDTH) ?? ''}${'--'.padStart(OFFSET_WIDTH + 2)} ${safeText(text)}`,
      ),
    );
  }

  end(): void {
    if (this.padding > 0)
      this.out.line(paint.dim(`${''.padStart(OFFSET_WIDTH + 3)}and ${plural(this.padding, 'more NUL')}`));
    this.padding = 0;
  }

  /** Adds a line when the item has changed what the customer display shows. */
  private showDisplay(item: SentItem): void {
    const display = this.displays.get(item.stream) ?? new DisplayScreen();
    this.displays.set(item.stream, display);
    const before = display.screen;
    display.take(item);
    const { screen, isInUse } = display;
    if (isInUse && !isSameScreen(screen, before))
      this.out.line(indentAt(item.time) + paint.dim(`display |${screen.join('|')}|`));
  }

  private showStream(stream: number) {
    this.end();
    if (this.shown?.stream === stream) return this.shown;
    const info = this.streams.get(stream);
    if (info && (info.transport !== 'file' || this.streams.size > 1)) {
      this.out.line(paint.bold(`${this.shown ? '\n' : ''}Stream ${stream}: ${safeText(info.label)}`));
    }
    return (this.shown = { stream, job: 1, time: null });
  }
}
