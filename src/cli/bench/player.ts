// Plays the steps of a job to the printer, and tells the wire what goes and comes.
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import type { Step } from '../../analysis/send/steps.js';
import type { PrinterConnector } from '../../sources/live/printer-link.js';
import type { LinkSide, TappedConnection, Wire } from '../../sources/live/wire.js';
import { BenchConnection, type Patience, PrinterReset, PrinterStalled } from './connection.js';

const POLL_MS = 10;
/** A step that is later than this moves those after it, which would otherwise go out in a burst. */
const MOST_LATE_MS = 250;
/** Of the bytes that were not delivered. */
const MOST_RECORDED = 4 << 20;

export interface PlayOptions extends Patience {
  /** Milliseconds of silence after each write. */
  readonly pause?: number | undefined;
  /** Whether a step that closes the connection is carried out. */
  readonly reconnects: boolean;
  /** Seconds to wait for each reply that is owed at the end. */
  readonly wait: number;
  readonly owed: () => number;
  /** A slow reader of the listing holds the job back, so that nothing piles up. */
  readonly isListingBehind: () => boolean;
}

export class Player {
  sent = 0;
  /** After a failure, how many of the last bytes sent had not reached the printer. */
  unconfirmed = 0;
  connections = 0;
  unanswered = 0;
  /** What is left of the write that is being made. */
  private inHand: Uint8Array = new Uint8Array();
  private open: { connection: BenchConnection; tapped: TappedConnection } | undefined;

  constructor(
    private readonly printer: PrinterConnector,
    private readonly wire: Wire,
    private readonly options: PlayOptions,
  ) {}

  /** Rejects, with a message for people, if the printer may not have got it all. */
  async play(steps: Iterable<Step>): Promise<void> {
    const left = steps[Symbol.iterator]();
    try {
      await this.connect();
      await this.follow(left);
      await this.awaitReplies();
      await this.close();
    } catch (error) {
      this.cutOff(error, left);
      throw error;
    }
  }

  private async follow(steps: Iterator<Step>): Promise<void> {
    const { pause, reconnects, isListingBehind } = this.options;
    let due: number | undefined;
    let quietUntil = 0;
    for (let step; !(step = steps.next()).done;) {
      const { gap, write } = step.value;
      if (write !== 'close') this.inHand = write;
      while (isListingBehind()) await this.waitUntil(performance.now() + POLL_MS);
      due = (due ?? performance.now()) + gap;
      await this.waitUntil(Math.max(due, quietUntil));
      if (performance.now() - due > MOST_LATE_MS) due = performance.now();
      if (write === 'close') {
        if (reconnects) await this.close();
        continue;
      }
      const connection = this.open?.connection ?? (await this.connect());
      await connection.send(write);
      if (!pause) continue;
      // A port's buffer would fill the pause.
      if (!reconnects) await connection.drain();
      quietUntil = performance.now() + pause;
    }
  }

  private async connect(): Promise<BenchConnection> {
    let tapped: TappedConnection | undefined = undefined;
    const listener = (from: LinkSide, bytes: Buffer) => {
      tapped?.data(from, bytes);
      if (from === 'printer') return;
      this.sent += bytes.length;
      this.inHand = this.inHand.subarray(bytes.length);
    };
    const connection = await BenchConnection.open(this.printer, listener, this.options);
    tapped = this.wire.open();
    this.open = { connection, tapped };
    this.connections++;
    return connection;
  }

  private async awaitReplies(): Promise<void> {
    const { owed, wait } = this.options;
    await this.open?.connection.drain();
    let [fewest, deadline] = [Infinity, 0];
    while ((this.unanswered = owed()) > 0 && this.open?.connection.ending !== 'closed') {
      if (this.unanswered < fewest) [fewest, deadline] = [this.unanswered, performance.now() + wait * 1000];
      if (performance.now() >= deadline) return;
      await this.waitUntil(performance.now() + POLL_MS);
    }
  }

  private async close(): Promise<void> {
    if (!this.open) return;
    const { connection, tapped } = this.open;
    await connection.close();
    if (connection.ending instanceof Error) throw connection.ending;
    tapped.close('host', 'close');
    if (connection.ending) tapped.close('printer', 'close');
    tapped.end();
    this.open = undefined;
  }

  /** Ends the connection, and records what it did not deliver. */
  private cutOff(error: unknown, steps: Iterator<Step>): void {
    if (!this.open) return;
    const { connection, tapped } = this.open;
    this.unconfirmed = connection.unconfirmed;
    connection.destroy();
    const rest = [Buffer.from(this.inHand)];
    for (let step, size = 0; size < MOST_RECORDED && !(step = steps.next()).done;) {
      const { write } = step.value;
      if (write === 'close') break;
      rest.push(Buffer.from(write));
      size += write.length;
    }
    const isOurs = error instanceof PrinterStalled || this.options.signal?.aborted;
    const cause = error instanceof PrinterReset ? 'reset' : isOurs ? 'abandoned' : 'broken';
    tapped.cutOff({ cause, undelivered: Buffer.concat(rest), unconfirmed: this.unconfirmed });
  }

  /** It always gives replies and signals a turn. */
  private async waitUntil(time: number): Promise<void> {
    do {
      const left = time - performance.now();
      await (left > 0 ? delay(Math.min(left, 5 * POLL_MS)) : nextTurn());
      this.options.signal?.throwIfAborted();
      const ending = this.open?.connection.ending;
      if (ending instanceof Error) throw ending;
    } while (performance.now() < time);
  }
}
