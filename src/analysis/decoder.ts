// Joins the decoder of one stream to a printer, and the rules to both.
import type { Check } from '../checks/check.js';
import { CheckRunner } from '../checks/runner.js';
import type { StreamInfo } from '../common/traffic.js';
import { LookAheadDecoder } from '../decoder/look-ahead.js';
import type { DecoderSink } from '../decoder/stream-decoder.js';
import type { Profile } from '../dissectors/spec/profile.js';

export interface DecoderOptions {
  readonly profile: Profile;
  /** The field rules to run, beside those that need only framing. */
  readonly checks?: readonly Check[];
  /** Rules whose findings are left out. */
  readonly ignore?: Iterable<string>;
}

/** Decodes one stream. The result does not depend on how the bytes are chunked, or on how fast they come. */
export class Decoder extends LookAheadDecoder {
  constructor(info: StreamInfo, sink: DecoderSink, { profile, checks = [], ignore }: DecoderOptions) {
    super(info, sink, {
      ignore,
      connect(services) {
        const runner = new CheckRunner(checks, profile, services);
        return { printer: runner.printer, observer: runner };
      },
    });
  }
}
