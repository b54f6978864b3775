// Joins the decoder of one stream to a printer, and the rules to both.
import type { Check } from '../checks/check.js';
import { CheckRunner } from '../checks/runner.js';
import type { Direction, Gap, LinkEvent, StreamInfo, StreamSink, Time } from '../common/traffic.js';
import { LookAheadDecoder } from '../decoder/look-ahead.js';
import type { DecoderSink } from '../decoder/stream-decoder.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { KeptState } from '../printer/memory.js';

export interface DecoderOptions {
  readonly profile: Profile;
  /** The field rules to run, beside those that need only framing. */
  readonly checks?: readonly Check[];
  /** Rules whose findings are left out. */
  readonly ignore?: Iterable<string>;
}

/** Decodes one stream. The result does not depend on how the bytes are chunked, or on how fast they come. */
export class Decoder implements StreamSink {
  private readonly decoder: LookAheadDecoder;

  /** `kept` is the printer as the stream finds it, if it has not just been switched on. */
  constructor(
    info: StreamInfo,
    sink: DecoderSink,
    { profile, checks = [], ignore }: DecoderOptions,
    kept?: KeptState,
  ) {
    this.decoder = new LookAheadDecoder(info, sink, {
      ignore,
      hints: profile.hints,
      connect(services) {
        const runner = new CheckRunner(checks, profile, services, kept);
        return { printer: runner.printer, observer: runner };
      },
    });
  }

  data(direction: Direction, bytes: Uint8Array, time: Time = null, wholeWrite = false): void {
    this.decoder.data(direction, bytes, time, wholeWrite);
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    this.decoder.gap(direction, gap, time);
  }

  event(event: LinkEvent, time: Time): void {
    this.decoder.event(event, time);
  }

  /** For a live view: decodes what is held back. A fault whose cause is yet to come then shows only its symptoms. */
  flush(): void {
    this.decoder.flush(false);
  }

  /** As `flush`, and also gives text that no command has ended yet. */
  flushText(): void {
    this.decoder.flush(true);
  }

  /** How many replies are yet to come, or to be finished, by the traffic that has been decoded. */
  get owedReplies(): number {
    return this.decoder.owedReplies;
  }

  end(): void {
    this.decoder.end();
  }
}
