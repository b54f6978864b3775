// How a tap stops: it takes no new connections, and finishes the jobs in hand while the printer takes them.
import { setMaxListeners } from 'node:events';

/** Less than the ten seconds after which container runtimes kill what they have asked to stop. */
const STALLED_MS = 8000;
const LONGEST_MS = 120_000;

export class Shutdown {
  private readonly beginning = new AbortController();
  private readonly givingUp = new AbortController();
  readonly begun: AbortSignal = this.beginning.signal;
  /** What is still held will not be delivered. */
  readonly givenUp: AbortSignal = this.givingUp.signal;
  private stalled: NodeJS.Timeout | undefined;

  constructor() {
    setMaxListeners(0, this.begun, this.givenUp);
  }

  begin(): void {
    this.stalled = setTimeout(() => this.giveUp(), STALLED_MS).unref();
    setTimeout(() => this.giveUp(), LONGEST_MS).unref();
    this.beginning.abort();
  }

  /** The printer has taken more. */
  noteProgress(): void {
    this.stalled?.refresh();
  }

  giveUp(): void {
    this.givingUp.abort();
  }
}
