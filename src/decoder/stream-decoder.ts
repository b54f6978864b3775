// One stream's decoder, working through its traffic in the order in which it happened.
import type { Direction, Gap, LinkEvent, StreamInfo, Time } from '../common/traffic.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { type Check, CheckRunner } from './check.js';
import { CommandStream } from './command-stream.js';
import { type Diagnosis, type Finding, Reporter } from './findings.js';
import { Interpreter } from './interpreter.js';
import { diagnoseGap, Interruptions } from './interruptions.js';
import type { Item, Place } from './items.js';
import { PrinterState } from './printer-state.js';
import { Collisions } from './realtime/collisions.js';
import { FlowControl } from './replies/flow-control.js';
import { ReplyStream } from './replies/reply-stream.js';
import { isStale, Requests } from './replies/requests.js';
import { ByteWindow } from './byte-window.js';

/** How far past an item a check may look. */
export const LOOK_AHEAD = 1 << 17;

export interface DecoderSink {
  item?(item: Item): void;
  /** A promise to read an item's bytes only while `item` runs, which lets the decoder use its memory again. */
  readonly keepsNoBytes?: boolean;
  /** Usually straight after its item. One that takes hindsight, such as an unanswered request, comes later. */
  finding?(finding: Finding): void;
  event?(event: LinkEvent, time: Time, stream: number): void;
}

export interface DecoderOptions {
  readonly profile: Profile;
  readonly checks?: readonly Check[];
  /** Rules whose findings are left out. */
  readonly ignore?: Iterable<string>;
}

export class StreamDecoder {
  private readonly window: ByteWindow;
  private readonly state: PrinterState;
  private readonly reporter: Reporter;
  private readonly requests: Requests;
  private readonly collisions: Collisions;
  private readonly flow: FlowControl;
  private readonly checks: CheckRunner;
  private readonly interpreter: Interpreter;
  private readonly commands: CommandStream;
  private readonly replies: ReplyStream;
  private readonly interruptions: Interruptions;
  private wroteAt: Time = null;
  private now: Time = null;
  /** The to-printer offset when the printer last said anything. */
  private heardAt = 0;
  private jobOfLastGap = 0;

  constructor(
    private readonly info: StreamInfo,
    private readonly sink: DecoderSink,
    { profile, checks = [], ignore }: DecoderOptions,
  ) {
    const keepers: (() => Iterable<Uint8Array | undefined>)[] = [];
    const isInUse = (memory: ArrayBufferLike) =>
      keepers.some((kept) => [...kept()].some((bytes) => bytes?.buffer === memory));
    const window = (this.window = new ByteWindow(sink.item && !sink.keepsNoBytes ? undefined : isInUse));
    const stream = info.id;
    const emit = sink.item?.bind(sink) ?? (() => undefined);
    const state = (this.state = new PrinterState(profile));
    const reporter = (this.reporter = new Reporter((finding) => sink.finding?.(finding), new Set(ignore)));
    const requests = (this.requests = new Requests(info, reporter, profile.powerOn));
    const collisions = (this.collisions = new Collisions(stream, window, reporter, requests));
    const flow = (this.flow = new FlowControl(reporter));
    const context = {
      profile,
      report: (place: Place, diagnosis: Diagnosis) =>
        reporter.report(place, diagnosis, this.interpreter.lostTo),
      blame: reporter.blame.bind(reporter),
      isInterrupted: () => this.interpreter.brokenBy !== undefined,
      keeps: (kept: (typeof keepers)[number]) => void keepers.push(kept),
      ahead: () => window.slice(this.interpreter.itemEnd, this.interpreter.itemEnd + LOOK_AHEAD),
    };
    this.checks = new CheckRunner(checks.map((check) => check.watch(context)));
    this.interpreter = new Interpreter({
      stream,
      state,
      reporter,
      checks: this.checks,
      collisions,
      requests,
      ahead: context.ahead,
      emit: sink.item && emit,
    });
    this.commands = new CommandStream(window, state, this.interpreter);
    const { commands, interpreter } = this;
    this.interruptions = new Interruptions({
      stream,
      window,
      state,
      commands,
      interpreter,
      collisions,
      reporter,
      emit,
      hold: (bytes) => this.hold(bytes),
    });
    this.replies = new ReplyStream({ stream, state, requests, flow, reporter, emit });
  }

  /** Takes in bytes for the printer without decoding them yet. Returns the offset after them. */
  hold(bytes: Uint8Array): number {
    this.window.append(bytes, Math.min(this.commands.keepFrom, this.collisions.scanned));
    return (this.commands.horizon = this.window.end);
  }

  /** Decodes the held bytes up to the offset `end`. With `goesOn`, that is only where a chunk happened to end. */
  write(end: number, time: Time, isWholeWrite: boolean, goesOn: boolean): void {
    const { commands, collisions, state } = this;
    const offset = commands.limit;
    this.replies.pause();
    this.replies.seesRequests = this.state.job > this.jobOfLastGap;
    if (time !== null && this.wroteAt !== null) this.interruptions.pause(time - this.wroteAt, end, time);
    this.now = this.wroteAt = time;
    const alone = collisions.scan(state.profile, offset, end, time, isWholeWrite);
    if (alone?.command.realtime?.cancels) this.interruptions.cancel(alone, time);
    // Or what follows the start of a sequence would be reported before its collision.
    const limit = goesOn ? Math.max(offset, collisions.scanned) : end;
    commands.advance(limit, time);
    if (collisions.next < limit && commands.offset < limit) {
      const { settings, profile } = state;
      collisions.settleEarly({
        offset: commands.offset,
        end: limit,
        parsed: commands.declared(),
        settings,
        profile,
      });
    }
    if (this.flow.isStopped && !alone)
      this.flow.write({
        stream: this.info.id,
        direction: 'to-printer',
        offset,
        length: limit - offset,
        time,
      });
  }

  reply(bytes: Uint8Array, time: Time, following: number): void {
    this.now = time;
    this.heardAt = this.commands.limit;
    this.replies.read(bytes, time, following);
  }

  /** The line has gone quiet. */
  pause(): void {
    this.replies.pause();
  }

  /** For a live view: shows text that no command has ended yet. */
  showText(): void {
    this.commands.finishText();
  }

  /** Every held byte must have been written. */
  gap(direction: Direction, gap: Gap, time: Time): void {
    const diagnosis = diagnoseGap(direction, gap);
    this.replies.seesRequests = false;
    this.jobOfLastGap = this.state.job;
    if (direction === 'to-printer') {
      this.interruptions.lose(gap.length, time, diagnosis);
      return;
    }
    this.reporter.report(this.replies.skip(gap.length ?? 0, time), diagnosis);
    this.requests.close(() => false);
  }

  /** Every held byte must have been written. */
  event(event: LinkEvent, time: Time): void {
    if (event.type === 'disconnected') this.disconnect(time);
    this.sink.event?.(event, time, this.info.id);
  }

  end(): void {
    this.commands.finish();
    this.replies.end();
    this.endChecks();
    this.closeRequests();
  }

  private disconnect(time: Time): void {
    this.now = time ?? this.now;
    this.interruptions.disconnect();
    this.replies.end();
    this.flow.set(false);
    this.endChecks();
    this.closeRequests();
    this.state.endJob();
    this.interpreter.isFirst = true;
  }

  private endChecks(): void {
    if (!this.interpreter.lostTo) this.checks.end();
  }

  /** A request at the very end may simply not have been answered yet. */
  private closeRequests(): void {
    const { now, heardAt } = this;
    this.requests.close((request) => (now === null ? heardAt > request.offset : isStale(request, now)));
  }
}
