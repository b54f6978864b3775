// Collects what the report needs in one pass over a capture.
import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { DisplayLog, type ShownScreen } from '../../analysis/display-log.js';
import { isPoll } from '../../analysis/diff/steps.js';
import { FindingGroups } from '../../analysis/finding-groups.js';
import { StreamTotals } from '../../analysis/info/stream-totals.js';
import type { LinkEvent, StreamInfo, Time } from '../../common/traffic.js';
import type { Finding } from '../../decoder/findings.js';
import type { Item } from '../../decoder/items.js';
import type { Sheet } from '../../paper/index.js';
import { EMPTY_MEMORY } from '../../printer/memory.js';
import { Printer } from '../../printer/printer.js';
import { ExcerptSelector } from './excerpts.js';
import { type Annotation, JobPart } from './part.js';
import { Timeline } from './timeline.js';

/** Of any further streams, only the findings are kept. */
export const MAX_STREAMS = 12;
const MAX_SCREENS = 24;

export class StreamRecord {
  readonly totals = new StreamTotals();
  readonly timeline = new Timeline();
  /** The first screens of a customer display, and how many there were. */
  readonly screens: ShownScreen[] = [];
  screenCount = 0;
  private readonly display = new DisplayLog((shown) => {
    if (++this.screenCount <= MAX_SCREENS) this.screens.push(shown);
  });
  /** For what is stored when each part begins. */
  private printer: Printer | undefined;
  /** A part is offered to the selector only once the next has ended, since findings can come late. */
  private before: JobPart | undefined;
  private previous: JobPart | undefined;
  private current = new JobPart(1, 1, 0, EMPTY_MEMORY);
  private sent = 0;
  private resetAt = 0;

  constructor(
    readonly id: number,
    private readonly excerpts: ExcerptSelector,
  ) {}

  item(item: Item): void {
    const { timeline } = this;
    if (item.kind === 'command' && item.parsed.resets && !item.ignored) this.resetAt = item.offset;
    if (this.current.endsBefore(item)) this.openPart(item);
    this.current.add(item);
    this.totals.add(item);
    this.display.add(item);
    if ('profile' in item) this.printer ??= new Printer(item.profile);
    this.printer?.take(item);
    timeline.advance(item);
    if (item.direction === 'to-printer') this.sent = item.offset + item.length;
    if (item.kind === 'reply') {
      if (timeline.reply(item)) this.current.endPollRun();
    } else if (item.kind === 'text' || (item.kind === 'command' && !isPoll(item))) {
      timeline.jobSent(item.job);
      this.current.faultWhileSent ??= timeline.fault;
    }
  }

  annotate(annotation: Annotation): void {
    const { direction, offset } = annotation.finding;
    if (direction === 'from-printer' || offset >= this.current.offset) this.current.annotate(annotation);
    else if (this.previous && offset >= this.previous.offset) this.previous.annotate(annotation);
  }

  remark(text: string, time: Time): void {
    this.current.remark(text, time);
  }

  end(): void {
    this.timeline.extend();
    this.display.end();
    this.closePart();
    if (this.current.entries.length > 0) this.excerpts.offer(this.id, this.current, this.previous, undefined);
  }

  private closePart(): void {
    this.current.endPollRun();
    if (this.previous) this.excerpts.offer(this.id, this.previous, this.before, this.current);
  }

  private openPart(item: Item): void {
    const { current, sent } = this;
    const job = item.direction === 'to-printer' ? item.job : current.job;
    const next = new JobPart(
      job,
      job === current.job ? current.number + 1 : 1,
      sent,
      this.printer?.memory ?? EMPTY_MEMORY,
    );
    next.resetAt = this.resetAt;
    // A finding about a command that was still arriving comes before its item.
    const isEarly = ({ finding }: Annotation) => finding.direction === 'to-printer' && finding.offset >= sent;
    next.annotations = current.annotations.filter(isEarly);
    current.annotations = current.annotations.filter((annotation) => !isEarly(annotation));
    this.closePart();
    [this.before, this.previous, this.current] = [this.previous, current, next];
  }
}

export class Collector implements AnalysisSink {
  readonly groups = new FindingGroups();
  readonly streams = new Map<number, StreamRecord>();
  readonly excerpts: ExcerptSelector;

  constructor(pngOf: (sheet: Sheet) => Uint8Array) {
    this.excerpts = new ExcerptSelector(pngOf);
  }

  stream({ id }: StreamInfo): void {
    if (this.streams.size < MAX_STREAMS) this.streams.set(id, new StreamRecord(id, this.excerpts));
  }

  item(item: Item): void {
    this.streams.get(item.stream)?.item(item);
  }

  finding(finding: Finding): void {
    const group = this.groups.add(finding);
    this.streams.get(finding.stream)?.annotate({ finding, group });
  }

  event({ text }: LinkEvent, time: Time, stream: number): void {
    this.streams.get(stream)?.remark(text, time);
  }

  end(): void {
    for (const stream of this.streams.values()) stream.end();
  }
}
