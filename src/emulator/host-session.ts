// What the emulated printer says to one host, and when.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { repliesTo } from '../decoder/replies/requests.js';
import { changesOf } from '../decoder/settings.js';
import { ASB_BITS } from '../dissectors/commands/status.js';
import type { Action, ActionType } from '../dissectors/spec/actions.js';
import { isAnyPrinter, type Profile } from '../dissectors/spec/profile.js';
import type { OwnStatus, Reply, Status, StatusFlag } from '../dissectors/spec/reply.js';
import { type Condition, isFaulty, statusOf } from './conditions.js';
import { type Firmware, Receiver } from './receiver.js';

/** The actions that need paper, the head or the cutter. */
const PRINTING = new Set<ActionType | undefined>([
  ...(['feed', 'skip', 'return', 'cut', 'testPage', 'image', 'printImage', 'segments'] as const),
  ...(['barcode', 'symbol', 'printSymbol', 'printGraphicPage', 'formFeed', 'endPage'] as const),
]);

/** More requests than any printer's buffer has room for. */
const MAX_HELD = 1 << 16;

/** A command whose effect the host can see. */
interface Task {
  readonly reply: Reply | undefined;
  /** The flags whose changes are reported from here on, where the command sets that. */
  readonly watches: readonly StatusFlag[] | undefined;
  readonly parsed: ParsedCommand;
}

/** What all the sessions of one printer share. */
export interface SharedConditions {
  readonly conditions: ReadonlySet<Condition>;
  set(condition: Condition, isOn: boolean): void;
}

function flagsWatchedBy({ frame }: ParsedCommand): readonly StatusFlag[] {
  const [{ field, value } = { field: undefined, value: 0 }] = frame.spans;
  const bits = field?.kind === 'number' ? (field.bits ?? []) : [];
  if (bits.length === 0) return ASB_BITS.flatMap(({ watches = [] }) => watches);
  return bits.flatMap(({ mask, watches = [] }) => (value & mask ? watches : []));
}

export class HostSession implements Firmware {
  private readonly receiver: Receiver;
  private send: ((bytes: Uint8Array) => void) | undefined;
  /** What waits in the buffer while the printer is offline. */
  private held: Task[] = [];
  /** It was asked to print, and could not. */
  private isStuck = false;
  private automatic: { reply: Reply; watches: readonly StatusFlag[]; last: Status } | undefined;
  private automaticOutlastsReset = false;
  private readonly counters = { marks: 0, jobs: 0 };
  /** It has come to a mark, and has not told the host yet. */
  private markReached = false;

  constructor(
    profile: Profile,
    private readonly shared: SharedConditions,
  ) {
    this.receiver = new Receiver(profile, this);
  }

  attach(send: (bytes: Uint8Array) => void): void {
    this.send = send;
  }

  /** The settings stay for the next host, but not the replies that were due to this one. */
  detach(): void {
    this.send = undefined;
    this.held = [];
  }

  /** `time` is in seconds. */
  receive(bytes: Uint8Array, time: number): void {
    this.receiver.receive(bytes, time);
  }

  /** To be called when the conditions have changed. */
  update(): void {
    this.isStuck &&= isFaulty(this.shared.conditions);
    const { automatic, status } = this;
    if (automatic?.watches.some((flag) => status[flag] !== automatic.last[flag])) this.say(automatic.reply);
    if (automatic) automatic.last = status;
    if (!this.isHalted) for (const task of this.held.splice(0)) this.perform(task);
  }

  /** Sends the automatic status again, where the printer does so each second on a serial port. */
  repeatStatus(): void {
    if (this.automatic?.reply.repeatsOnSerial) this.say(this.automatic.reply);
  }

  realtime(parsed: ParsedCommand, bytes: Uint8Array): void {
    const { realtime } = parsed.command;
    const recovery = this.shared.conditions.has('cutterError') && realtime?.recovers?.(parsed.frame.values);
    if (realtime?.cancels || recovery === 'clear') [this.held, this.isStuck] = [[], false];
    if (recovery) this.shared.set('cutterError', false);
    this.say(this.replyTo(parsed, bytes));
  }

  buffered(parsed: ParsedCommand, bytes: Uint8Array): void {
    if (
      !this.isStuck &&
      !parsed.refusal &&
      PRINTING.has(parsed.actionType) &&
      isFaulty(this.shared.conditions)
    ) {
      this.isStuck = true;
      this.update();
    }
    const reply = parsed.isRequest ? this.replyTo(parsed, bytes) : undefined;
    const watches = parsed.refusal ? undefined : this.watchesAfter(parsed);
    if (!reply && !watches && parsed.actionType !== 'count') return;
    if (!this.isHalted || parsed.command.immediate) this.perform({ reply, watches, parsed });
    else if (this.held.length < MAX_HELD) this.held.push({ reply, watches, parsed });
  }

  private get status(): OwnStatus {
    const { conditions } = this.shared;
    const { profile } = this.receiver.printer;
    // Where vendors differ, the status is that of the first, whose replies these are.
    const saysOffline = isAnyPrinter(profile) ? isFaulty(conditions) : this.isHalted;
    return {
      ...statusOf(conditions, saysOffline),
      stoppedPrinting: this.isStuck,
      markReached: this.markReached,
    };
  }

  private get isHalted(): boolean {
    return this.receiver.printer.profile.haltsOnlyToPrint ? this.isStuck : isFaulty(this.shared.conditions);
  }

  private replyTo(parsed: ParsedCommand, bytes: Uint8Array): Reply | undefined {
    return repliesTo(parsed, bytes, this.receiver.printer)[0];
  }

  private watchesAfter(parsed: ParsedCommand): Task['watches'] {
    if (parsed.resets) return [];
    if (parsed.command.family !== 'status') return undefined;
    const { settings, profile } = this.receiver.printer;
    const { automaticStatus } = changesOf(parsed, settings, profile);
    if (automaticStatus === undefined) return undefined;
    return automaticStatus ? flagsWatchedBy(parsed) : [];
  }

  private perform({ reply, watches, parsed }: Task): void {
    const { action } = parsed.frame;
    if (watches && !(parsed.resets && this.automaticOutlastsReset)) {
      // Where switching it on gets no reply, the status is sent only when it changes.
      const status = reply ?? (watches.length > 0 ? this.receiver.printer.profile.unsolicited[0] : undefined);
      this.automatic = status && { reply: status, watches, last: this.status };
      this.automaticOutlastsReset = parsed.command.outlastsReset === true;
    }
    if (action?.type === 'count') this.count(action);
    // A mark is told of only as a change of the automatic status.
    if (action?.type !== 'count' || action.counter !== 'marks' || this.automatic) this.say(reply);
  }

  private count({ counter, step }: Action<'count'>): void {
    this.counters[counter] = step === 'add' ? this.counters[counter] + 1 : 0;
    if (counter === 'marks') this.markReached = step === 'add';
  }

  private say(reply: Reply | undefined): void {
    const bytes = reply?.make(this.status, this.receiver.printer.profile.identity, this.counters);
    if (!bytes?.length) return;
    this.markReached &&= reply?.read(bytes).status?.markReached !== true;
    this.send?.(bytes);
  }
}
