// Mends traffic on its way to the printer. docs/live-fix.md describes it.
import { hex } from '../../common/format.js';
import { LONGEST_SEQUENCE } from '../../decoder/realtime/scanner.js';
import type { HostFilterFactory } from '../../sources/live/host-filter.js';
import { Connection } from './connection.js';
import { Log } from './log.js';
import type { MendOptions } from './mend.js';
import { Outbox } from './outbox.js';
import {
  endsInRealtime,
  isAside,
  isBufferClear,
  isOnly,
  isPoll,
  isUsualPoll,
  openingOf,
} from './requests.js';
import { Splitter } from './splitter.js';
import type { Mend } from './types.js';

export interface LiveFixOptions extends MendOptions {
  readonly mend: Mend;
  readonly notice: (text: string) => void;
  /** The till is on a serial line, where a read says nothing of how the bytes were written. */
  readonly isSerialHost?: boolean;
  /** So is the printer. The line never catches up with what was held, and a request has to wait behind that. */
  readonly isSerialLine?: boolean;
}

/** A pause is longer than the 200 ms for which TCP may keep a small write back. */
const HOLD_MS = { pause: 250, most: 2000, mostOnSerial: 250 };
const MAX_HELD = 512 << 10;
/** A reset after this long a silence begins a job, whatever came before. */
const SILENCE_MS = 10_000;
const PUT_BACK = 'what was taken for a request is picture data, and is back in its place with a dot changed';

/** One for each printer, since that keeps its state from one connection to the next. */
export class LiveFix {
  private readonly log: Log;
  private readonly splitter: Splitter;
  private readonly outbox: Outbox;
  private readonly ending = new Set<Connection>();
  /** The last to send more than asides. */
  private current: Connection | undefined;
  /** When the last print data came, from any connection. */
  private wroteAt = -Infinity;
  private heldSince = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: LiveFixOptions) {
    this.log = new Log(options.notice);
    this.outbox = new Outbox(options.profile, options.mend, this.log, () => this.settle());
    this.splitter = new Splitter(options.profile, (piece) => {
      this.heldSince = performance.now();
      if (piece.hasPollAsData)
        this.log.edit('realtime-collision', this.outbox.offset + this.outbox.size, PUT_BACK);
      if (this.current) this.outbox.add(piece, this.current.forward);
    });
  }

  readonly filter: HostFilterFactory = (forward) => {
    const connection = new Connection(forward);
    const holds = () => this.holds(connection);
    return {
      write: (bytes) => this.write(connection, bytes),
      end: () => this.end(connection),
      abort: () => this.abort(connection),
      get isHolding() {
        return holds();
      },
    };
  };

  private holds(connection: Connection): boolean {
    return (connection === this.current && this.splitter.size > 0) || this.outbox.holds(connection.forward);
  }

  private write(connection: Connection, written: Buffer): void {
    if (!connection.isOpen) return;
    const bytes = connection.afterKept(written);
    // A poll that is written a byte at a time must not pass for a second till's job.
    const isBesideAnother = connection !== this.current && this.current?.isOpen;
    if (!isBesideAnother || !connection.keepStartOfPoll(bytes)) this.take(connection, bytes);
  }

  private take(connection: Connection, bytes: Buffer): void {
    if (bytes.length === 0) return;
    if (!this.options.isSerialHost) connection.recogniseProtocol(bytes);
    if (this.mayOvertake(connection, bytes)) {
      this.outbox.sendAside(bytes, connection.forward);
      return;
    }
    this.turnTo(connection, bytes);
    if (!connection.unread) {
      this.hold(bytes);
      return;
    }
    const isWrapped = connection.unread === 'protocol';
    const why = isWrapped ? 'a protocol such as LPD or HTTP is around the job' : 'two tills printed at once';
    this.loseTrack(why);
    this.log.unread(this.outbox.offset, why);
    this.outbox.sendAside(bytes, connection.forward);
  }

  /** Whether the bytes are requests that can go ahead of what is held. */
  private mayOvertake(connection: Connection, bytes: Buffer): boolean {
    const { splitter, outbox, current } = this;
    const { printer, isInCommand } = splitter.till;
    if (connection !== current && !this.holds(connection))
      return isOnly(current?.isOpen ? isAside : isPoll, bytes, printer);
    if (connection.unread || !printer.settings.realtime || !isOnly(isPoll, bytes, printer)) return false;
    // Replies keep their order, so a poll never passes an earlier request.
    const isWayClear = !outbox.isAwaited && !outbox.sent.isInCommand;
    return isInCommand && connection === current ? this.takeOutOfCommand(bytes, isWayClear) : isWayClear;
  }

  /** For a poll that the till wrote into one of its own commands. Returns whether it goes ahead of that. */
  private takeOutOfCommand(bytes: Buffer, isWayClear: boolean): boolean {
    const { splitter, outbox, options } = this;
    const { printer, pending } = splitter.till;
    const rule = 'realtime-injected';
    const isWanted = options.only?.includes(rule) !== false && !options.ignore?.includes(rule);
    if (!isWanted || options.isSerialHost || pending?.command.blocksRealtime) return false;
    if (!isOnly(isUsualPoll, bytes, printer)) return false;
    if (!splitter.holdsPending || !isWayClear) {
      this.log.left(rule, outbox.offset + outbox.size + splitter.size, 'the bytes before it could not wait');
      return false;
    }
    splitter.notePoll(bytes);
    this.log.edit(rule, outbox.offset, `move ${hex(bytes)} in front of the command that it was written into`);
    return true;
  }

  private turnTo(connection: Connection, bytes: Buffer): void {
    const { splitter, current } = this;
    const now = performance.now();
    const isFresh = now - this.wroteAt >= SILENCE_MS && openingOf(bytes, splitter.till.printer) === 'reset';
    if (current?.isOpen && current !== connection && !current.unread && splitter.isInJob) {
      // Which of the two jobs the printer takes first cannot be seen from here.
      current.unread = 'overlap';
      connection.unread ??= 'overlap';
    }
    if (isFresh && connection.unread === 'overlap') connection.unread = undefined;
    if (isFresh && splitter.till.isInCommand) this.loseTrack('a job broke off');
    if (current !== connection) splitter.release();
    this.current = connection;
    if (!isOnly(isAside, bytes, splitter.till.printer)) this.wroteAt = now;
  }

  private hold(bytes: Buffer): void {
    const { splitter, outbox } = this;
    const { till } = splitter;
    if (splitter.size === 0) this.heldSince = performance.now();
    splitter.write(bytes);
    if (isOnly(isBufferClear, bytes, till.printer)) this.loseTrack('the till cleared the printer’s buffer');
    else if (isOnly(isPoll, bytes, till.printer) || endsInRealtime(till.last(LONGEST_SEQUENCE), till.printer))
      this.flush('a real-time request could not wait for the fixer');
    else if (splitter.size + outbox.size > MAX_HELD) this.flush('there was too much to hold');
    outbox.advance();
    clearTimeout(this.timer);
    if (splitter.size === 0) return;
    const most = this.options.isSerialLine ? HOLD_MS.mostOnSerial : HOLD_MS.most;
    const left = this.heldSince + most - performance.now();
    this.timer = setTimeout(() => this.release(false), Math.min(HOLD_MS.pause, left));
  }

  private release(isClosed: boolean): void {
    const { splitter, outbox } = this;
    clearTimeout(this.timer);
    splitter.release(isClosed);
    if (splitter.till.isInCommand)
      this.log.unread(outbox.offset + outbox.size, 'the rest of their command did not come in time');
    outbox.advance();
  }

  private flush(why: string): void {
    clearTimeout(this.timer);
    this.splitter.release();
    this.outbox.flush(why);
  }

  private loseTrack(why: string): void {
    this.flush(why);
    this.splitter.loseTrack();
    this.outbox.sent.loseTrack();
  }

  private end(connection: Connection): Promise<void> {
    this.take(connection, connection.afterKept());
    if (connection === this.current && connection.isOpen) this.release(!this.options.isSerialHost);
    connection.isOpen = false;
    return new Promise((resolve) => {
      connection.onDone = resolve;
      this.ending.add(connection);
      this.settle();
    });
  }

  private abort(connection: Connection): void {
    const why = 'their connection broke';
    if (this.holds(connection)) this.flush(why);
    const kept = connection.afterKept();
    if (kept.length > 0) this.outbox.sendAside(kept, connection.forward);
    // The rest of a broken command will not come. A serial till's undelivered bytes come again, from any point.
    const isBroken = connection.isOpen && this.splitter.till.isInCommand;
    if (connection === this.current && (isBroken || this.options.isSerialHost)) this.loseTrack(why);
    connection.isOpen = false;
  }

  private settle(): void {
    for (const connection of this.ending) {
      if (this.holds(connection)) continue;
      this.ending.delete(connection);
      connection.onDone?.();
    }
  }
}
