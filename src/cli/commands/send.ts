import { loadJob } from '../../analysis/send/job.js';
import { paceNoticeOf, stepsOf } from '../../analysis/send/steps.js';
import { UserError } from '../../common/errors.js';
import { analysisOptionsOf, inputOf, stopSignal } from '../arguments.js';
import { benchConfigOf } from '../bench/bench.js';
import { confirmLastingChanges } from '../bench/consent.js';
import { play } from '../bench/playback.js';
import { Questions } from '../bench/questions.js';
import type { SendFlags } from '../bench/send-flags.js';
import { inputsOf } from '../output/overwrite.js';
import { failureOf, summaryOf } from '../output/send.js';
import { progressMeter, tell } from '../output/stderr.js';

export async function send(path: string | undefined, flags: SendFlags): Promise<void> {
  const input = inputOf(path, flags);
  const inputs = inputsOf(path, flags);
  const config = benchConfigOf(flags, inputs);
  if (!flags.bisect && (flags.judge ?? flags.output) !== undefined)
    throw new UserError(`${flags.judge === undefined ? '-o' : '--judge'} is for --bisect. Add that.`);
  const options = await analysisOptionsOf(flags);
  const job = await loadJob(
    input,
    { notice: tell, progress: progressMeter() },
    { ...options, job: flags.job },
  );
  const decoding = { ...options, profile: job.profile };
  const questions = new Questions('stdin' in input);
  try {
    if (flags.bisect) {
      const { bisectJob } = await import('../bench/bisect.js');
      await bisectJob(job, config, decoding, questions, inputs);
      return;
    }
    if (!flags.yes) await confirmLastingChanges(job.bytes(), job.profile, questions);
    questions.close();
    const pace = paceNoticeOf(job, flags);
    if (pace) tell(pace);
    const playback = await play(
      stepsOf(job, flags),
      config,
      decoding,
      stopSignal(new UserError('Interrupted.')),
    );
    if (playback.failure) throw failureOf(playback.failure, job, playback.player);
    tell(summaryOf(playback, job));
  } finally {
    questions.close();
    job.close();
  }
}
