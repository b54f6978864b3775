// Turns framed bytes into items: applies them to the printer's state, and has them checked.
import { plural } from '../common/format.js';
import type { Time } from '../common/traffic.js';
import type { CheckRunner } from './check.js';
import { diagnose, diagnoseTruncation } from './diagnose.js';
import type { Diagnosis, Finding, Reporter } from './findings.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import {
  bytesOf,
  type CommandItem,
  endOf,
  type Item,
  type Place,
  type TextItem,
  type UnknownItem,
} from './items.js';
import type { PrinterState } from './printer-state.js';
import type { Collisions } from './realtime/collisions.js';
import type { Request, Requests } from './replies/requests.js';
import { unreadLength } from './leftover.js';

const direction = 'to-printer';
/** How far into the next job the garbage reaches, after a command has eaten its start. */
const AFTERMATH = 64;
/** Of a run of NULs the rules see the first, and then one in so many. */
const PADDING_SEEN = 1024;

interface Dependencies {
  readonly stream: number;
  readonly state: PrinterState;
  readonly reporter: Reporter;
  readonly checks: CheckRunner;
  readonly collisions: Collisions;
  readonly requests: Requests;
  /** The bytes after the item in hand. */
  readonly ahead: () => Uint8Array;
  /** Nothing where only findings are wanted. */
  readonly emit: ((item: Item) => void) | undefined;
}

export class Interpreter {
  /** The offset after the item in hand. */
  itemEnd = 0;
  /** Set from a gap until the job ends, while the printer's state is not known. */
  lostTo: Finding | undefined;
  /** What has already been reported as cutting into the pending command. */
  brokenBy: Finding | undefined;
  /** The next item is the first of a connection. */
  isFirst = true;
  /** The request whose reply the host may now acknowledge. */
  private handshake: Request | undefined;
  private paddedTo = -1;
  private readonly stream: number;
  private readonly state: PrinterState;
  private readonly checks: CheckRunner;
  private readonly collisions: Collisions;
  private readonly emit: Dependencies['emit'];

  constructor(private readonly dependencies: Dependencies) {
    ({
      stream: this.stream,
      state: this.state,
      checks: this.checks,
      collisions: this.collisions,
      emit: this.emit,
    } = dependencies);
  }

  blockAnswer(buffer: Uint8Array, start: number): ParsedCommand | undefined {
    return this.handshake && this.state.framer.readBlockAnswer(buffer, start, this.state.settings);
  }

  text(buffer: Uint8Array, start: number, length: number, offset: number, time: Time, ascii: boolean): void {
    const { state, stream } = this;
    const opensJob = state.opensJob(undefined, time);
    const { job, profile, settings, midLine } = state;
    const ignored = settings.selected ? undefined : 'deselected';
    const item: TextItem = {
      kind: 'text',
      stream,
      direction,
      offset,
      length,
      time,
      buffer,
      start,
      job,
      profile,
      settings,
      midLine,
      ignored,
      ascii,
    };
    this.open(item, opensJob);
    this.checks.onText(item);
    this.handshake = undefined;
    if (!ignored) state.printText(time);
  }

  /**
   * Carries out a command that neither the sink nor any rule needs to see, as is true of most that `check`
   * meets, and so makes no item. Returns false, having done nothing, for any other.
   */
  passes(parsed: ParsedCommand, end: number, time: Time): boolean {
    const { state } = this;
    if (!parsed.isRoutine || this.emit) return false;
    if (this.isFirst || this.handshake || this.brokenBy || this.lostTo || end > this.collisions.next)
      return false;
    if (state.jobEnded || state.whyIgnored(parsed) || this.checks.watches(parsed)) return false;
    state.carryOut(parsed, time);
    return true;
  }

  /** How many NULs from `start` on need no item, after one that had. */
  passesPadding(buffer: Uint8Array, start: number, end: number, base: number): number {
    let at = start;
    if (!this.emit) while (at < end && buffer[at] === 0 && (base + at) % PADDING_SEEN !== 0) at++;
    this.paddedTo = base + at;
    return at - start;
  }

  command(
    parsed: ParsedCommand,
    buffer: Uint8Array,
    start: number,
    length: number,
    offset: number,
    time: Time,
  ): void {
    const { state, stream } = this;
    const opensJob = state.opensJob(parsed, time);
    const { job, profile, settings, midLine } = state;
    let item: CommandItem | UnknownItem;
    if (parsed.support === 'undefined') {
      const why = buffer[start] === 0 ? 'padding' : 'undefined';
      item = { kind: 'unknown', stream, direction, offset, length, time, buffer, start, job, why };
      this.open(item, opensJob);
      if (why === 'undefined' || this.paddedTo !== offset || offset % PADDING_SEEN === 0)
        this.checks.onUnknown(item);
      if (why === 'padding') this.paddedTo = offset + 1;
    } else {
      const ignored = state.whyIgnored(parsed);
      item = {
        kind: 'command',
        stream,
        direction,
        offset,
        length,
        time,
        buffer,
        start,
        job,
        profile,
        settings,
        midLine,
        ignored,
        parsed,
      };
      this.open(item, opensJob);
      this.checks.onCommand(item);
      if (this.handshake ?? parsed.special) this.expectReply(item);
      if (!ignored) state.carryOut(parsed, time);
      if (this.lostTo && parsed.actionType === 'reset') this.lostTo = undefined;
    }
    const diagnoses =
      parsed.diagnoses ?? parsed.diagnosed(diagnose(parsed, bytesOf(item), profile, settings));
    for (const diagnosis of diagnoses) this.report(item, parsed, diagnosis);
    if (this.brokenBy ?? parsed.wants > 0) this.reportBreak(item, parsed);
    const end = offset + length;
    if (end > this.collisions.next) this.collisions.settle({ offset, end, parsed, settings, profile });
  }

  unframed(
    buffer: Uint8Array,
    start: number,
    length: number,
    offset: number,
    time: Time,
    isFirst: boolean,
  ): void {
    const { stream, state } = this;
    const { job, settings, profile } = state;
    const item: UnknownItem = {
      kind: 'unknown',
      stream,
      direction,
      offset,
      length,
      time,
      buffer,
      start,
      job,
      why: 'unframed',
    };
    this.emit?.(item);
    this.collisions.settle({ offset, end: offset + length, parsed: undefined, settings, profile });
    if (!isFirst || this.lostTo) return;
    this.dependencies.reporter.report(item, {
      rule: 'not-decoded',
      severity: 'note',
      message: `No manual gives the length of the data that follows this command, so at least ${plural(length, 'byte')} went undecoded.`,
      hint: 'Decoding goes on where the bytes read as commands again, which is a guess.',
      subject: 'length not known',
    });
  }

  private open(item: CommandItem | TextItem | UnknownItem, opensJob: boolean): void {
    this.itemEnd = item.offset + item.length;
    this.emit?.(item);
    if (!opensJob && !this.isFirst) return;
    if (opensJob) this.lostTo = undefined;
    this.isFirst = false;
    this.checks.begin(item);
  }

  private expectReply(item: CommandItem): void {
    const { parsed, offset, time, ignored } = item;
    const { requests } = this.dependencies;
    const { command } = parsed;
    if (this.handshake && parsed.matches[0]?.dialect.vendor === 'host') {
      requests.addAgain(this.handshake, offset, time);
      return;
    }
    if (!command.realtime) this.handshake = undefined;
    if (ignored && ignored !== 'switched-off') return;
    const request = requests.add(
      parsed,
      parsed.bytes ?? bytesOf(item),
      offset,
      time,
      ignored ? 'doubtful' : 'asked',
    );
    if (command.handshake) this.handshake = request;
  }

  private report(place: Place, parsed: ParsedCommand, diagnosis: Diagnosis): void {
    const { reporter, ahead } = this.dependencies;
    const finding = reporter.report(place, diagnosis);
    if (!parsed.command.unread) return;
    reporter.blame(finding, this.itemEnd, this.itemEnd + unreadLength(parsed, ahead(), this.state.settings));
  }

  private reportBreak(place: Place, parsed: ParsedCommand): void {
    const { reporter } = this.dependencies;
    const { brokenBy } = this;
    this.brokenBy = undefined;
    if (brokenBy?.rule === 'truncated') reporter.blame(brokenBy, endOf(brokenBy), this.itemEnd + AFTERMATH);
    if (!brokenBy && !parsed.frame.complete)
      reporter.report(place, diagnoseTruncation(parsed, place.length, 'stream'));
  }
}
