// Asks the person at the bench. Questions go to standard error, so that standard output stays a listing.
import { createReadStream, openSync } from 'node:fs';
import { createInterface, type Interface } from 'node:readline';
import type { Readable } from 'node:stream';
import { ReadStream, isatty } from 'node:tty';
import { safeText } from '../../common/format.js';
import { clearProgress } from '../output/stderr.js';

const TERMINAL = process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty';
/** How long a pipe has for its first answer. One that is open may have nobody at its other end. */
const FIRST_ANSWER_MS = 10_000;

function openTerminal(): Readable | undefined {
  try {
    const file = openSync(TERMINAL, 'r+');
    return isatty(file) ? new ReadStream(file) : createReadStream('', { fd: file });
  } catch {
    return undefined;
  }
}

export class Questions {
  hasAnswered = false;
  private reader: Interface | undefined;
  private terminal: Readable | undefined;
  private lines: AsyncIterator<string, undefined> | undefined;

  /** Answers are lines of standard input, or of the terminal if standard input carries the job. */
  constructor(readonly isStdinTaken = false) {}

  /** Whether a person would see a question, and could answer it. */
  get hasTerminal(): boolean {
    return process.stderr.isTTY && (this.isStdinTaken || process.stdin.isTTY);
  }

  /** Resolves with undefined if there is nobody to answer. */
  async ask(question: string): Promise<string | undefined> {
    if (!this.lines) {
      const input = this.isStdinTaken ? (this.terminal = openTerminal()) : process.stdin;
      if (!input) return undefined;
      this.reader = createInterface({ input, terminal: false });
      this.lines = this.reader[Symbol.asyncIterator]();
    }
    clearProgress();
    process.stderr.write(`${safeText(question)} `);
    const isPiped = !this.isStdinTaken && !process.stdin.isTTY;
    const timer = isPiped && !this.hasAnswered ? setTimeout(() => this.close(), FIRST_ANSWER_MS) : undefined;
    const { value } = await this.lines.next();
    clearTimeout(timer);
    this.hasAnswered ||= value !== undefined;
    // Only a terminal echoes the end of the line.
    if (value === undefined || isPiped) process.stderr.write('\n');
    return value?.trim();
  }

  /** Asks again until the answer is yes or no. */
  async confirm(question: string): Promise<boolean | undefined> {
    for (let answer; (answer = await this.ask(`${question} [y/n]`)) !== undefined;)
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
    return undefined;
  }

  close(): void {
    this.reader?.close();
    this.terminal?.destroy();
  }
}
