// Decodes the traffic on the bench as it passes, and lists it.
import { Decoder, type DecoderOptions } from '../../analysis/decoder.js';
import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { IdleTimer } from '../../analysis/idle-timer.js';
import { STATUS_WORDS } from '../../analysis/status-words.js';
import { CHECKS } from '../../checks/index.js';
import type { StreamInfo } from '../../common/traffic.js';
import type { Item } from '../../decoder/items.js';
import type { Status } from '../../dissectors/spec/reply.js';
import { LiveCapture, type LiveOptions } from '../../sources/live/live-capture.js';
import type { WireEvent } from '../../sources/live/wire.js';
import { jsonListing } from '../output/json.js';
import { TextListing } from '../output/listing.js';
import { tell } from '../output/stderr.js';
import type { LineWriter } from '../output/stdout.js';

/** The rules that judge the printer's conduct and point at what was sent. */
const ABOUT_THE_PRINTER = ['unanswered-request', 'flow-control'];

/** Only what the printer did. "dump" and "check" tell of the job. */
function replyListing(out: Pick<LineWriter, 'line'>): AnalysisSink {
  const listing = new TextListing(out);
  return {
    reply: (item) => listing.item(item),
    finding(finding) {
      if (finding.direction === 'from-printer' || ABOUT_THE_PRINTER.includes(finding.rule))
        listing.finding(finding);
    },
  };
}

export class TrafficLog {
  replies = 0;
  private readonly status: Status = {};
  private readonly timer = new IdleTimer();
  private readonly capture: LiveCapture;
  private decoder: Decoder | undefined;

  constructor(
    out: Pick<LineWriter, 'line'>,
    live: LiveOptions,
    options: DecoderOptions & { readonly json: boolean },
  ) {
    const listing = options.json ? jsonListing(out) : replyListing(out);
    const reply = (item: Item) => {
      listing.reply?.(item);
      if (item.kind !== 'reply') return;
      if (item.answers !== null || item.reply.status) this.replies++;
      Object.assign(this.status, item.reply.status);
    };
    const open = (stream: StreamInfo) => {
      this.decoder = new Decoder(
        stream,
        { ...listing, reply },
        { ...options, checks: options.json ? CHECKS : [] },
      );
      return this.timer.watch(this.decoder, true);
    };
    this.capture = new LiveCapture({ open, notice: tell }, live);
    this.timer.start();
  }

  add(event: WireEvent): void {
    void this.capture.add([event]);
  }

  /** How many replies the printer has yet to send. */
  owed(): number {
    this.decoder?.flush();
    return this.decoder?.owedReplies ?? 0;
  }

  /** What keeps the printer from printing, by its latest replies. */
  get faults(): string[] {
    return STATUS_WORDS.filter(({ flag, isFault }) => isFault && this.status[flag]).map(({ words }) => words);
  }

  end(): void {
    this.timer.stop();
    this.capture.end();
  }
}
