// Sends each trial to the printer on the bench, and gets the verdict on it.
import { setTimeout as delay } from 'node:timers/promises';
import type { Tester, Verdict } from '../../analysis/bisect/search.js';
import type { Trial } from '../../analysis/bisect/trial.js';
import type { DecoderOptions } from '../../analysis/decoder.js';
import { evenSteps } from '../../analysis/send/steps.js';
import { UserError } from '../../common/errors.js';
import { capitalised, listed, plural } from '../../common/format.js';
import { tell } from '../output/stderr.js';
import { Bench, type BenchConfig } from './bench.js';
import type { Delivery, Judge } from './bisect-judge.js';
import { PrinterStalled } from './connection.js';

const RETRY_MS = 500;
/** Seconds to wait for replies from a printer that has been asked before, and has never answered. */
const SHORT_WAIT = 1;

interface TesterOptions {
  readonly config: BenchConfig;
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
        const mayReturn = error instanceof UserError && trial.number > 1 && performance.now() < deadline;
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
  private async send({ number, parts, bytes, additions }: Trial): Promise<Delivery> {
    const { config, decoding, signal } = this.options;
    const wait = Math.min(
      config.flags.wait,
      this.unanswered > 0 && this.replies === 0 ? SHORT_WAIT : Infinity,
    );
    const bench = await Bench.open(
      { ...config, flags: { ...config.flags, json: false, wait } },
      { ...decoding, ignore: [...(decoding.ignore ?? []), 'unanswered-request'] },
      process.stderr,
    );
    const player = bench.player(signal);
    let trouble: UserError | undefined;
    try {
      await player.play(evenSteps([bytes], config.flags.chunk));
    } catch (error) {
      if (!(error instanceof UserError) || player.connections === 0 || signal.aborted) throw error;
      trouble = error;
    } finally {
      await bench.close();
    }
    const { faults, replies } = bench.log;
    this.replies += replies;
    this.unanswered += player.unanswered;
    const words = [
      `Trial ${number}: sent ${plural(parts.length, 'item')} of the job, in ${plural(player.sent, 'byte')}.`,
      additions !== 'label' &&
        !config.flags.judge &&
        'It has no label or feed, so you may have to press FEED.',
      player.unanswered > 0 && `${plural(player.unanswered, 'request')} got no reply.`,
      faults.length > 0 && `The printer reports: ${listed(faults)}.`,
      trouble && `${trouble.message} That may be the fault. If the printer hangs, switch it off and on.`,
    ];
    tell(words.filter(Boolean).join(' '));
    if (!trouble) return 'ok';
    return trouble instanceof PrinterStalled ? 'stalled' : 'broken';
  }
}
