// When each side of a connection last did something.
import { plural } from '../../common/format.js';
import { isPoll, mayEndJob } from '../links/net/sessions/job-bounds.js';
import { PollJoiner } from './polls.js';

const STALL_MS = 5000;
/** A host that has been quiet for this long has no job in hand. */
const QUIET_MS = { afterJob: 200, inJob: 1000 };

export class Activity {
  /** The host's last print data did not look like the end of a job. */
  isInJob = false;
  private readonly polls = new PollJoiner();
  /** A host that has only just connected may be about to send. */
  private busyUntil = performance.now() + QUIET_MS.afterJob;
  private movedAt = -Infinity;
  private repliedAt = -Infinity;
  private isStalled = false;

  constructor(private readonly notice: (text: string) => void) {}

  /** The host has sent no print data lately. */
  get isHostQuiet(): boolean {
    return performance.now() > this.busyUntil;
  }

  /** The milliseconds since the printer last took or sent anything. */
  get silence(): number {
    return performance.now() - Math.max(this.movedAt, this.repliedAt);
  }

  hostWrote(bytes: Uint8Array): void {
    const write = this.polls.join(bytes);
    if (!write || isPoll(write)) return;
    this.isInJob = !mayEndJob(write);
    this.busyUntil = performance.now() + (this.isInJob ? QUIET_MS.inJob : QUIET_MS.afterJob);
  }

  beganToWait(): void {
    this.movedAt = performance.now();
  }

  printerTook(): void {
    this.movedAt = performance.now();
    if (this.isStalled) this.notice('The printer is taking that data now.');
    this.isStalled = false;
  }

  printerReplied(): void {
    this.repliedAt = performance.now();
  }

  tellOfStall(waiting: number): void {
    if (waiting === 0 || this.isStalled || performance.now() - this.movedAt < STALL_MS) return;
    this.isStalled = true;
    this.notice(
      `A host's data has waited ${STALL_MS / 1000} s for the printer. The tap holds at least ${plural(waiting, 'byte')}.`,
    );
  }
}
