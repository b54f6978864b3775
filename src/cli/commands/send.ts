import { type Job, loadJob } from '../../analysis/send/job.js';
import { paceNoticeOf, stepsOf } from '../../analysis/send/steps.js';
import { unfinishedCommand } from '../../analysis/send/unfinished.js';
import { UserError } from '../../common/errors.js';
import { capitalised, grouped, inSeconds, listed, plural } from '../../common/format.js';
import { analysisOptionsOf, inputOf } from '../arguments.js';
import { Bench, benchConfigOf } from '../bench/bench.js';
import { confirmLastingChanges } from '../bench/consent.js';
import type { Player } from '../bench/player.js';
import { Questions } from '../bench/questions.js';
import type { SendFlags } from '../bench/send-flags.js';
import { inputsOf } from '../output/overwrite.js';
import { progressMeter, tell } from '../output/stderr.js';

function leftWaiting(job: Job, sent: number): string[] {
  const command = unfinishedCommand(job.bytes(sent), job.profile);
  return command
    ? [
        `The printer is left inside ${command}, and will take the next job as the rest. Switch it off and on first.`,
      ]
    : [];
}

function failure(error: UserError, job: Job, { sent }: Player): UserError {
  const unsent = job.length - sent;
  let count = `${grouped(sent)} of ${plural(job.length, 'byte')} had been sent, and ${grouped(unsent)} had not.`;
  if (sent === 0) count = `None of the ${plural(job.length, 'byte')} had been sent.`;
  if (unsent === 0)
    count = `All ${plural(sent, 'byte')} had been sent, but the printer may not have taken them.`;
  return new UserError([capitalised(error.message), count, ...leftWaiting(job, sent)].join(' '));
}

function summary(
  { name, log }: Bench,
  job: Job,
  { sent, connections, unanswered }: Player,
  seconds: number,
): string {
  const over = connections > 1 ? `, over ${plural(connections, 'connection')}` : '';
  const replies = log.replies > 0 ? `, and got ${plural(log.replies, 'reply', 'replies')}` : '';
  return [
    `Sent ${plural(sent, 'byte')} to ${name} in ${inSeconds(seconds)}${over}${replies}.`,
    ...(unanswered > 0 ? [`${plural(unanswered, 'request')} got no reply.`] : []),
    ...(log.faults.length > 0 ? [`The printer reports: ${listed(log.faults)}.`] : []),
    ...leftWaiting(job, sent),
  ].join(' ');
}

async function play(job: Job, bench: Bench, flags: SendFlags): Promise<string> {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'])
    process.once(name, () => stop.abort(new UserError('Interrupted.')));
  const player = bench.player(stop.signal);
  const began = performance.now();
  try {
    await player.play(stepsOf(job, flags));
    return summary(bench, job, player, (performance.now() - began) / 1000);
  } catch (error) {
    throw error instanceof UserError ? failure(error, job, player) : error;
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
