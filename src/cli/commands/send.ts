import { type Job, loadJob } from '../../analysis/send/job.js';
import { paceNoticeOf, stepsOf } from '../../analysis/send/steps.js';
import { UserError } from '../../common/errors.js';
import { analysisOptionsOf, inputOf } from '../arguments.js';
import { Bench, benchConfigOf } from '../bench/bench.js';
import { confirmLastingChanges } from '../bench/consent.js';
import { Questions } from '../bench/questions.js';
import type { SendFlags } from '../bench/send-flags.js';
import { inputsOf } from '../output/overwrite.js';
import { failureOf, summaryOf } from '../output/send.js';
import { progressMeter, tell } from '../output/stderr.js';

async function play(job: Job, bench: Bench, flags: SendFlags): Promise<string> {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'])
    process.once(name, () => stop.abort(new UserError('Interrupted.')));
  const player = bench.player(stop.signal);
  const began = performance.now();
  try {
    await player.play(stepsOf(job, flags));
    return summaryOf(bench, job, player, (performance.now() - began) / 1000);
  } catch (error) {
    throw error instanceof UserError ? failureOf(error, job, player) : error;
  } finally {
    await bench.close();
  }
}

export async function send(path: string | undefined, flags: SendFlags): Promise<void> {
  const input = inputOf(path, flags);
  const config = benchConfigOf(path, flags);
  if (!flags.bisect && (flags.judge ?? flags.output) !== undefined)
    throw new UserError(`${flags.judge === undefined ? '-o' : '--judge'} is for --bisect. Add that.`);
  const options = await analysisOptionsOf(flags);
  const job = await loadJob(
    input,
    { notice: tell, progress: progressMeter() },
    { ...options, job: flags.job },
  );
  const questions = new Questions('stdin' in input);
  try {
    if (flags.bisect) {
      const { bisectJob } = await import('../bench/bisect.js');
      await bisectJob(job, config, { ...options, profile: job.profile }, questions, inputsOf(path, flags));
      return;
    }
    if (!flags.yes) await confirmLastingChanges(job.bytes(), job.profile, questions);
    questions.close();
    const pace = paceNoticeOf(job, flags);
    if (pace) tell(pace);
    tell(await play(job, await Bench.open(config, { ...options, profile: job.profile }), flags));
  } finally {
    questions.close();
    job.close();
  }
}
