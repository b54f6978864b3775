// `send --bisect`: finds the smallest job that shows a fault on the printer.
import { once } from 'node:events';
import { bisect, type Result } from '../../analysis/bisect/search.js';
import { SplitJob } from '../../analysis/bisect/trial.js';
import type { DecoderOptions } from '../../analysis/decoder.js';
import type { Job } from '../../analysis/send/job.js';
import { unfinishedCommand } from '../../analysis/send/unfinished.js';
import { UserError } from '../../common/errors.js';
import { grouped, plural } from '../../common/format.js';
import { stopSignal } from '../arguments.js';
import { type Inputs, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { WholeFile } from '../output/whole-file.js';
import type { BenchConfig } from './bench.js';
import { askingJudge, commandJudge, type Judge } from './bisect-judge.js';
import { resultAsJson, resultAsText } from './bisect-result.js';
import { BenchTester } from './bisect-tester.js';
import { confirmLastingChanges } from './consent.js';
import type { Questions } from './questions.js';
import type { SendFlags } from './send-flags.js';

/** The first trial prints the whole input, and the search holds it in memory. */
const [MOST_METRES, MOST_BYTES] = [10, 1 << 21];

const FAILURES: Partial<Record<Result['outcome'], string>> = {
  'not-shown':
    'the whole job did not show the fault, so there is nothing to narrow down. See whether send --timing shows it, and that any judge exits with 1 when it does.',
  unsure: 'there was no verdict on the whole job, so there is nothing to narrow down.',
  'always-shown':
    'every trial showed the fault, so the result means little. Switch the printer off and on after each fault, and check that a judge exits with 0 for a good trial.',
  erratic: 'the same jobs keep getting different answers, so the fault does not depend on the bytes alone.',
};

function checkFlags(
  { output, overwrite, record, timing, pause, chunk, judge }: SendFlags,
  inputs: Inputs,
): void {
  if (record !== undefined || timing)
    throw new UserError(
      `--bisect makes jobs of its own, and does not take ${timing ? '--timing' : '--record'}. Leave it out.`,
    );
  if (pause !== undefined && chunk === undefined)
    throw new UserError('with --bisect, --pause needs --chunk N.');
  if (judge?.trim() === '') throw new UserError('--judge needs a command.');
  if (output === undefined) return;
  if (output === '-' || output === '')
    throw new UserError('-o needs a file, since standard output has the listing.');
  refuseToOverwrite(output, { kind: 'job', inputs, overwrite });
  // A place that cannot be written must not cost a search.
  new WholeFile(output).discard();
}

function split(job: Job): SplitJob {
  if (job.length > MOST_BYTES)
    throw new UserError(`${grouped(job.length)} bytes are too many to bisect. Take one job with --job N.`);
  const parts = Array.from(job.bytes(), (bytes) => Buffer.from(bytes));
  const whole = new SplitJob(Buffer.concat(parts), job.profile);
  const jobs = whole.parts.at(-1)?.item.job ?? 1;
  const dots = whole.parts.reduce((sum, { paper }) => sum + paper, 0);
  const metres = (dots / job.profile.model.dpi) * 0.0254;
  if (jobs > 1 && metres > MOST_METRES)
    throw new UserError(
      `the first trial would print all ${plural(jobs, 'job')} of the input, on about ${Math.round(metres)} m of paper. Take one with --job N.`,
    );
  if (jobs > 1)
    tell(`The input has ${plural(jobs, 'job')}, and the first trial prints them all. --job N takes one.`);
  const unfinished = unfinishedCommand(parts, job.profile);
  if (unfinished)
    tell(
      `The job ends inside ${unfinished}, which may be the fault. Switch the printer off and on after each trial that has it.`,
    );
  return whole;
}

/** Ctrl-C ends the search as "quit" does. */
function judgeFor({ judge }: SendFlags, questions: Questions, signal: AbortSignal): Judge {
  if (judge !== undefined) return commandJudge(judge, signal);
  const ask = askingJudge(questions);
  const interrupted = once(signal, 'abort').then(() => {
    process.stderr.write('\n');
    return 'quit' as const;
  });
  return (trial, delivery) => Promise.race([ask(trial, delivery), interrupted]);
}

export async function bisectJob(
  job: Job,
  config: BenchConfig<SendFlags>,
  decoding: DecoderOptions,
  questions: Questions,
  inputs: Inputs,
): Promise<void> {
  const { flags } = config;
  checkFlags(flags, inputs);
  if (flags.judge === undefined && questions.isStdinTaken && !questions.hasTerminal)
    throw new UserError(
      'standard input carries the job, so nobody could answer. Give the job as a file, or add --judge COMMAND.',
    );
  const whole = split(job);
  const warning =
    '--bisect would send them many times, once in each trial that has them, and flash wears out.';
  if (!flags.yes) await confirmLastingChanges(job.bytes(), job.profile, questions, warning);
  // A judge may read the terminal itself.
  if (flags.judge !== undefined) questions.close();
  const signal = stopSignal(new UserError('Interrupted.'));
  const isAttended = flags.judge === undefined && questions.hasTerminal;
  const tester = new BenchTester({
    config,
    decoding,
    judge: judgeFor(flags, questions, signal),
    patience: isAttended || flags.timeout === 0 ? Infinity : flags.timeout,
    signal,
  });
  const result = await bisect(whole, tester);
  const { outcome, smallest } = result;
  const lines = flags.json ? [resultAsJson(result, job, tester.notes)] : resultAsText(result, job);
  for (const line of lines) process.stdout.write(`${line}\n`);
  if (smallest && flags.output !== undefined) {
    WholeFile.of(flags.output, smallest.bytes).finish();
    tell(`Wrote ${plural(smallest.bytes.length, 'byte')} to ${flags.output}.`);
  }
  if (tester.failure) throw tester.failure;
  const failure =
    FAILURES[outcome] ?? (smallest ? undefined : 'the search ended before any trial had shown the fault.');
  if (failure) throw new UserError(failure);
}
