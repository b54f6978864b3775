// Plays one job to the printer on the bench, and lists what comes back.
import type { Writable } from 'node:stream';
import type { DecoderOptions } from '../../analysis/decoder.js';
import type { Step } from '../../analysis/send/steps.js';
import { UserError } from '../../common/errors.js';
import { onOutputError } from '../output/output-error.js';
import { tell } from '../output/stderr.js';
import { LineWriter } from '../output/stdout.js';
import { Bench, type BenchConfig } from './bench.js';
import { Player } from './player.js';
import type { SendFlags } from './send-flags.js';
import { TrafficLog } from './traffic-log.js';

/** A port holds 4 KiB, at up to 12 bits to the byte. */
const PORT_BUFFER_BITS = 4096 * 12;

export interface Playback {
  /** Of the printer. */
  readonly name: string;
  readonly player: Player;
  readonly log: TrafficLog;
  readonly seconds: number;
  /** Why the printer may not have got it all. */
  readonly failure: UserError | undefined;
}

export function play(
  steps: Iterable<Step>,
  config: BenchConfig<SendFlags>,
  decoding: DecoderOptions,
  signal: AbortSignal,
  listing: Writable = process.stdout,
): Promise<Playback> {
  const { pause, wait, timeout, json = false } = config.flags;
  return Bench.use(config, async (bench) => {
    const { line, device } = bench.printer;
    const out = new LineWriter(listing);
    const log = new TrafficLog(out, bench.live, { ...decoding, json });
    bench.listener = (event) => log.add(event);
    // A job must not be cut short because the reader of its listing has gone.
    let isOutputLost = false;
    onOutputError(() => (isOutputLost = true));
    const player = new Player(bench, bench.wire, {
      pause,
      wait,
      timeout,
      signal,
      bufferTime: line ? PORT_BUFFER_BITS / config.settings.baudRate : 0,
      reconnects: config.target.type === 'network',
      owed: () => (device?.isOneWay ? 0 : log.owed()),
      isListingBehind: () => !isOutputLost && process.stdout.writableNeedDrain,
      onStall: (seconds) =>
        tell(`The printer has taken no data for ${seconds} s. Still trying; Ctrl-C gives up.`),
    });
    const began = performance.now();
    let failure: UserError | undefined;
    try {
      await player.play(steps);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failure = error;
    } finally {
      log.end();
      out.flush();
    }
    return { name: bench.name, player, log, seconds: (performance.now() - began) / 1000, failure };
  });
}
