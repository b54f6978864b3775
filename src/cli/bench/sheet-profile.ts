// Asks what came out on the test sheet, and writes the profile.
import { constants } from 'node:os';
import { allProfiles } from '../../analysis/profiles.js';
import { type Answers, interview, noAnswers } from '../../analysis/test-sheet/interview.js';
import { numberingsOf } from '../../analysis/test-sheet/known-pages.js';
import { profileFileOf, profileKeysOf } from '../../analysis/test-sheet/profile-file.js';
import { UserError } from '../../common/errors.js';
import { inputsOf, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { WholeFile } from '../output/whole-file.js';
import type { ProbeFlags } from './probe-flags.js';
import { SheetQuestions } from './sheet-questions.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class SheetProfile {
  /** Without one, the profile goes to standard output. */
  private readonly output: { readonly path: string; readonly file: WholeFile } | undefined;

  /** Throws if the file cannot be written, so that no paper is spent first. */
  constructor(private readonly flags: ProbeFlags) {
    const { output: path = '-', overwrite } = flags;
    const inputs = ['-', ...inputsOf(undefined, flags)];
    if (path === flags.record) throw new UserError('-o and --record name the same file. Give two names.');
    refuseToOverwrite(path, { kind: 'profile', inputs, overwrite });
    if (path !== '-') this.output = { path, file: new WholeFile(path) };
  }

  /** Standard output is redirected and gets the profile, so nothing else may be written there. */
  get needsStdout(): boolean {
    return !this.output && !process.stdout.isTTY;
  }

  private get again(): string {
    const command = `escpos-inspect probe --sheet --no-print -o ${this.output?.path ?? 'printer.json'}`;
    return `To answer with no new sheet, run "${command}".`;
  }

  async ask(): Promise<void> {
    const [answers, questions] = [noAnswers(), new SheetQuestions()];
    const numberings = numberingsOf(await allProfiles());
    for (const signal of SIGNALS)
      process.prependOnceListener(signal, () => {
        process.stderr.write('\n');
        tell(this.savePart(answers));
        process.exit(128 + constants.signals[signal]);
      });
    await interview((question) => questions.put(question), answers, numberings);
    questions.close();
    if (answers.isWhole === false)
      throw new UserError(
        'no profile was written. If nothing came out, check the cable, and that no other host holds the printer. If the sheet is garbage, the baud rate may be wrong, or the printer may not take ESC/POS.',
      );
    if (!questions.hasAnswered) {
      const message = `there is nobody to answer the questions. ${this.again}`;
      // With no -o, the sheet may be all that was wanted.
      if (!this.flags.print || this.flags.output !== undefined) throw new UserError(message);
      tell(message);
      return;
    }
    if (questions.hasEnded) throw new UserError(this.savePart(answers));
    const keys = profileKeysOf(answers);
    if (Object.keys(keys).length === 0)
      throw new UserError(`no answer was sure, so no profile was written. ${this.again}`);
    if (answers.staysTwoByte)
      tell('the printer stays in two-byte mode after FS ., so its code pages are not known.');
    this.write(profileFileOf(keys));
    if (this.output) tell(`wrote ${this.output.path}. Give it to check, fix or render with --profile.`);
  }

  /** Keeps the answers so far, though not in the place of an older profile. Returns what became of them. */
  private savePart(answers: Answers): string {
    const keys = profileKeysOf(answers);
    const ended = 'the answers ended before the last question';
    if (Object.keys(keys).length === 0) return `${ended}, and no profile was written. ${this.again}`;
    const path = this.output?.file.replaces ? undefined : this.output?.path;
    if (path) this.write(profileFileOf(keys));
    else process.stdout.write(profileFileOf(keys));
    return `${ended}. Those that were given are ${path ? `in ${path}` : 'on standard output'}. ${this.again}`;
  }

  private write(text: string): void {
    if (!this.output) return void process.stdout.write(text);
    try {
      this.output.file.write(text);
      this.output.file.finish();
    } catch (error) {
      process.stdout.write(text);
      tell('the profile is on standard output instead.');
      throw error;
    }
  }
}
