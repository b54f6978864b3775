// Who says whether a trial showed the fault: the person at the bench, or the command of `--judge`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Verdict } from '../../analysis/bisect/search.js';
import type { Trial } from '../../analysis/bisect/trial.js';
import { UserError } from '../../common/errors.js';
import { writing } from '../output/files.js';
import type { Questions } from './questions.js';

/** How the link fared while a trial was sent. */
export type Delivery = 'ok' | 'stalled' | 'broken';

export type Judge = (trial: Trial, delivery: Delivery) => Promise<Verdict>;

const VERDICTS: readonly Verdict[] = ['yes', 'no', 'again', 'unsure', 'quit'];
const [CANNOT_TELL, CANNOT_RUN] = [125, 126];

export const askingJudge =
  (questions: Questions): Judge =>
  async ({ number }) => {
    for (;;) {
      const answer = await questions.ask(
        `Did trial ${number} show the fault? [y]es, [n]o, [a]gain, [u]nsure, [q]uit:`,
      );
      if (answer === undefined)
        throw new UserError(
          `nobody answered for trial ${number}. Answer on standard input, or add --judge COMMAND.`,
        );
      const verdict = VERDICTS.find((each) => answer !== '' && each.startsWith(answer.toLowerCase()));
      if (verdict) return verdict;
    }
  };

/** It follows `git bisect run`. Its output goes to standard error, so that standard output holds only the result. */
export const commandJudge =
  (command: string, signal: AbortSignal): Judge =>
  async ({ number, bytes }, delivery) => {
    const folder = writing(tmpdir(), () => mkdtempSync(join(tmpdir(), 'escpos-bisect-')));
    try {
      const file = join(folder, `trial-${number}.bin`);
      writing(file, () => writeFileSync(file, bytes));
      const env = {
        ...process.env,
        ESCPOS_TRIAL: String(number),
        ESCPOS_TRIAL_FILE: file,
        ESCPOS_LINK: delivery,
      };
      const judge = spawn(command, {
        shell: true,
        env,
        signal,
        stdio: ['inherit', process.stderr, process.stderr],
      });
      await once(judge, 'exit');
      const status = judge.exitCode;
      if (status !== null && status < CANNOT_RUN)
        return status === CANNOT_TELL ? 'unsure' : status ? 'yes' : 'no';
      const cause = status === 126 || status === 127 ? 'could not be run' : 'gave no verdict';
      throw new UserError(
        `the judge ${cause} (${judge.signalCode ?? `exit status ${status}`}). It must exit with 0 for a good trial, and 1 when the fault showed.`,
      );
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
