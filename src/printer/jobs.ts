// Where one job ends and the next begins.
import { ESC, GS } from '../common/bytes.js';
import { Framer } from '../decoder/framing/framer.js';
import { isValid } from '../decoder/framing/trial-parse.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { Time } from '../common/traffic.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { Action } from '../dissectors/spec/actions.js';

/** A reset this many seconds after the last print begins a new job, on printers with no cutter too. */
export const PAUSE_BETWEEN_JOBS = 2;

/** The drawer, the buzzer and status polls come after the cut, and belong with it. */
const belongsWithCut = ({ command: { family }, actionType, changesSettings }: ParsedCommand): boolean =>
  actionType === 'endPage' ||
  ((family === 'status' || family === 'mechanism' || actionType === 'page') && !changesSettings);

export const cutsPaper = (action: Action | undefined): boolean =>
  action?.type === 'cut' || (action?.type === 'printImage' && action.thenCut === true);

export class JobCounter {
  /** Counted from 1. */
  current = 1;
  /** The next item may open a job. */
  hasEnded = false;
  private hasPrinted = false;
  /** When the printer was last asked to print, in this job or before. */
  printedAt: Time = null;

  /** Moves on to the next job if this command opens one. With no command, it is asked about text. */
  advance(parsed: ParsedCommand | undefined, time: Time): boolean {
    const opensJob = this.hasEnded
      ? !parsed || !belongsWithCut(parsed)
      : parsed?.actionType === 'reset' && this.isAfterPause(time);
    if (opensJob) {
      this.hasEnded = this.hasPrinted = false;
      this.current++;
    }
    return opensJob;
  }

  /** The job has asked for something to be printed. */
  print(time: Time): void {
    this.hasPrinted = true;
    this.printedAt = time;
  }

  /** A job that has printed nothing goes on. */
  end(): void {
    this.hasEnded ||= this.hasPrinted;
  }

  private isAfterPause(time: Time): boolean {
    const { hasPrinted, printedAt } = this;
    return hasPrinted && time !== null && printedAt !== null && time - printedAt >= PAUSE_BETWEEN_JOBS;
  }
}

const [AT_SIGN, V] = [0x40, 0x56];

/**
 * For bytes whose framing is in doubt: the index of the first ESC @ from `from` on, or the one after the first GS V,
 * or else their length.
 */
export function indexOfJobEnd(bytes: Uint8Array, from: number, profile: Profile): number {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === ESC && bytes[at + 1] === AT_SIGN) return at;
    if (bytes[at] !== GS || bytes[at + 1] !== V) continue;
    const cut = Framer.of(profile).read(bytes, at, bytes.length, profile.powerOn);
    if (isValid(cut)) return at + cut.length;
  }
  return bytes.length;
}
