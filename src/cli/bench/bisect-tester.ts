// Sends each trial to the printer on the bench, and gets the verdict on it.
import { setTimeout as delay } from 'node:timers/promises';
import type { Tester, Verdict } from '../../analysis/bisect/search.js';
import type { Trial } from '../../analysis/bisect/trial.js';
import type { DecoderOptions } from '../../analysis/decoder.js';
import { evenSteps } from '../../analysis/send/steps.js';
import { UserError } from '../../common/errors.js';
import { capitalised } from '../../common/format.js';
import { summaryOfTrial } from '../output/send.js';
import { tell } from '../output/stderr.js';
import { type BenchConfig, PrinterUnreachable } from './bench.js';
import type { Delivery, Judge } from './bisect-judge.js';
import { PrinterStalled } from './connection.js';
import { play } from './playback.js';
import type { SendFlags } from './send-flags.js';

const RETRY_MS = 500;
/** Seconds to wait for replies from a printer that has been asked before, and has never answered. */
const SHORT_WAIT = 1;

interface TesterOptions {
  readonly config: BenchConfig<SendFlags>;
  readonly decoding: DecoderOptions;
  readonly judge: Judge;
  /** Seconds to wait for a printer that has gone away, as it does while it is switched off and on. */
  readonly patience: number;
  readonly signal: AbortSignal;
}

export class BenchTester implements Tester {
  readonly notes: string[] = [];
  /** What ended the search, if nobody asked for that. */
  failure: UserError | undefined;
  private replies = 0;
  private unanswered = 0;

  constructor(private readonly options: TesterOptions) {}

  notice(text: string): void {
    this.notes.push(text);
    tell(text);
  }

  async run(trial: Trial): Promise<Verdict> {
    const { judge, signal } = this.options;
    try {
      return await judge(trial, await this.deliver(trial));
    } catch (error) {
      if (signal.aborted) return 'quit';
      if (!(error instanceof UserError)) throw error;
      this.failure = error;
      return 'quit';
    }
  }

  private async deliver(trial: Trial): Promise<Delivery> {
    const { patience, signal } = this.options;
    const deadline = performance.now() + patience * 1000;
    for (let isFirstTry = true; ; isFirstTry = false) {
      try {
        return await this.send(trial);
      } catch (error) {
        const mayReturn =
          error instanceof PrinterUnreachable && trial.number > 1 && performance.now() < deadline;
        if (!mayReturn || signal.aborted) throw error;
        if (isFirstTry)
          tell(
            `${capitalised(error.message)} Switch the printer off and on. Trial ${trial.number} waits for it.`,
          );
        await delay(RETRY_MS, undefined, { signal });
      }
    }
  }

  /** Rejects if the printer cannot be reached. The port is let go afterwards, so that the judge may use it. */
  private async send(trial: Trial): Promise<Delivery> {
    const { config, decoding, signal } = this.options;
    const wait = Math.min(
      config.flags.wait,
      this.unanswered > 0 && this.replies === 0 ? SHORT_WAIT : Infinity,
    );
    const playback = await play(
      evenSteps([trial.bytes], config.flags.chunk),
      { ...config, flags: { ...config.flags, json: false, wait } },
      { ...decoding, ignore: [...(decoding.ignore ?? []), 'unanswered-request'] },
      signal,
      process.stderr,
    );
    const { player, log, failure } = playback;
    if (failure && (player.connections === 0 || signal.aborted)) throw failure;
    this.replies += log.replies;
    this.unanswered += player.unanswered;
    tell(summaryOfTrial(playback, trial, config.flags.judge === undefined));
    if (!failure) return 'ok';
    return failure instanceof PrinterStalled ? 'stalled' : 'broken';
  }
}
