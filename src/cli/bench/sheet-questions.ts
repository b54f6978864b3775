// Puts the questions about the test sheet to the person at the bench, or to a script.
import { isUnsure, type Question } from '../../analysis/test-sheet/question.js';
import { quote, safeText } from '../../common/format.js';
import { Questions } from './questions.js';

/** How long a pipe has for its first answer. One that is open may have nobody at its other end. */
const FIRST_ANSWER_MS = 10_000;
/** A pipe that never gives a good answer must not be asked for ever. */
const MOST_TRIES = 10;

const say = (lines: readonly string[]) =>
  process.stderr.write(lines.map((line) => `${safeText(line)}\n`).join(''));

export class SheetQuestions {
  hasAnswered = false;
  /** No more answers will come, so the questions that are left are passed over. */
  hasEnded = false;
  private readonly questions = new Questions();

  async ask<T>(question: Question<T>): Promise<T | undefined> {
    if (this.hasEnded) return undefined;
    say(['', ...question.text, question.prompt]);
    for (let tries = 0; process.stdin.isTTY || tries < MOST_TRIES; tries++) {
      say([`Type ${question.expects}, or ? if not sure.`]);
      const answer = await this.next();
      if (answer === undefined) break;
      this.hasAnswered = true;
      if (isUnsure(answer)) return undefined;
      const value = question.read(answer);
      if (value !== undefined) return value;
      if (answer) say([`${quote(answer)} is not one of the answers.`]);
    }
    this.hasEnded = true;
    return undefined;
  }

  close(): void {
    this.questions.close();
  }

  private async next(): Promise<string | undefined> {
    const isAwaited = this.hasAnswered || process.stdin.isTTY;
    const timer = isAwaited ? undefined : setTimeout(() => this.close(), FIRST_ANSWER_MS);
    const answer = await this.questions.ask('>');
    clearTimeout(timer);
    return answer;
  }
}
