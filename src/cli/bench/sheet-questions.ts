// Puts the questions about the test sheet to the person at the bench, or to a script.
import { isUnsure, type Question } from '../../analysis/test-sheet/question.js';
import { quote, safeText } from '../../common/format.js';
import { Questions } from './questions.js';

/** A pipe that never gives a good answer must not be asked for ever. */
const MOST_TRIES = 10;

const say = (lines: readonly string[]) =>
  process.stderr.write(lines.map((line) => `${safeText(line)}\n`).join(''));

export class SheetQuestions extends Questions {
  /** No more answers will come, so the questions that are left are passed over. */
  hasEnded = false;

  async put<T>(question: Question<T>): Promise<T | undefined> {
    if (this.hasEnded) return undefined;
    say(['', ...question.text, question.prompt]);
    for (let tries = 0; process.stdin.isTTY || tries < MOST_TRIES; tries++) {
      say([`Type ${question.expects}, or ? if not sure.`]);
      const answer = await this.ask('>');
      if (answer === undefined) break;
      if (isUnsure(answer)) return undefined;
      const value = question.read(answer);
      if (value !== undefined) return value;
      if (answer) say([`${quote(answer)} is not one of the answers.`]);
    }
    this.hasEnded = true;
    return undefined;
  }
}
