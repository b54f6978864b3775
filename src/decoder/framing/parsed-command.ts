import type { Action, ActionType } from '../../dissectors/spec/actions.js';
import type { Command, Family } from '../../dissectors/spec/command.js';
import { dropsCommand, type Quirk, quirkOf } from '../../dissectors/spec/quirk.js';
import type { Reply } from '../../dissectors/spec/reply.js';
import type { Diagnosis } from '../findings.js';
import { Transitions } from '../settings-cache.js';
import { type Frame, isExcess, type Violation } from './frame.js';
import type { Candidate } from './patterns.js';

/**
 * `unsupported`: another vendor's command, or one that this printer skips. `unsupported-function`: the
 * printer has the command but not this function of it. `undefined`: no vendor has it.
 */
export type Support = 'supported' | 'unsupported' | 'unsupported-function' | 'undefined';

const STYLE_FAMILIES: readonly Family[] = ['text', 'layout', 'charset', 'barcode', 'symbol'];

const slots = new WeakMap<Command, number>();
let slotCount = 0;

function slotOf(command: Command): number {
  let slot = slots.get(command);
  if (slot === undefined) slots.set(command, (slot = slotCount++));
  return slot;
}

const isFatal = (violation: Violation) =>
  violation.type === 'data' ? !violation.fault.outcome : !isExcess(violation);

/**
 * How a profile reads the bytes of one command. A short command is interned: one object serves every occurrence
 * of its bytes, so what is asked of every item is worked out here once.
 */
export class ParsedCommand {
  readonly command: Command;
  readonly length: number;
  /** A small number to index tables by: its own if it is interned, or else its declaration's. */
  slot: number;
  readonly actionType: ActionType | undefined;
  /** Why the printer will not carry it out, whatever state it is in. */
  readonly refusal: 'unsupported' | 'truncated' | 'range' | 'quirk' | undefined;
  /** What the firmware is reported to do with it, legal though it is. */
  readonly quirk: Quirk | undefined;
  /** Whether it is carried out depends on the line or the settings. */
  readonly isConditional: boolean;
  readonly changesSettings: boolean;
  /** It is a reset, or the printer restarts after it. */
  readonly resets: boolean;
  /** The printer may reply to it. */
  readonly isRequest: boolean;
  /** It is whole and in range, and does no more than feed the paper or set a style. */
  readonly isSimple: boolean;
  /** The bytes of every occurrence, for an interned command. */
  bytes: Uint8Array | undefined = undefined;
  /** Kept only for an interned command. */
  transitions: Transitions | undefined = undefined;
  /** These two are filled in when they are first needed. */
  diagnoses: readonly Diagnosis[] | undefined = undefined;
  replies: readonly Reply[] | undefined = undefined;

  constructor(
    readonly frame: Frame,
    readonly support: Support,
    /** The frame's violations that hold for every vendor in the profile. */
    readonly violations: readonly Violation[],
    /** Each vendor's match for these bytes. */
    readonly matches: readonly Candidate[],
    /** How many bytes it takes to learn more, or 0 when no later byte could change the result. */
    readonly wants: number,
    slot = slotOf(frame.command),
  ) {
    const { command } = frame;
    this.command = command;
    // As a small integer, so that the engine does not box every offset that is worked out from it.
    this.length = frame.length | 0;
    this.slot = slot;
    this.actionType = frame.action?.type;
    if (support !== 'supported') this.refusal = 'unsupported';
    else if (!frame.complete) this.refusal = 'truncated';
    else this.refusal = violations.some(isFatal) ? 'range' : undefined;
    this.quirk = command.quirks && !this.refusal ? quirkOf(command, frame.values) : undefined;
    if (dropsCommand(this.quirk)) this.refusal = 'quirk';
    this.isConditional = Boolean(
      command.ignoredIn ?? command.onlyIn ?? command.realtime ?? command.lineStart,
    );
    this.changesSettings = command.sets !== undefined || this.quirk?.effect === 'resets-code-page';
    this.resets = this.actionType === 'reset' || command.restarts === true;
    this.isRequest = command.reply !== undefined;
    const isStyle = !this.actionType && STYLE_FAMILIES.includes(command.family);
    this.isSimple =
      (isStyle || this.actionType === 'feed') &&
      !this.refusal &&
      !this.isRequest &&
      !command.openEnded &&
      !command.erases &&
      wants === 0;
  }

  /** Every vendor that has these bytes means the same by them. */
  get isUndisputed(): boolean {
    const { command, matches } = this;
    return (
      !command.meaningVaries && matches.every((match) => match.miss ?? match.command.name === command.name)
    );
  }

  /** The same command with other data, of the same length. */
  withData(data: Uint8Array, action: Action | undefined): ParsedCommand {
    const { command, length, values, blocks, spans, violations } = this.frame;
    const frame = {
      command,
      length,
      complete: true,
      wants: 0,
      inData: false,
      filled: true,
      plain: false,
      values,
      data,
      blocks,
      spans,
      violations,
      action,
    };
    const parsed = new ParsedCommand(frame, this.support, violations, this.matches, 0, this.slot);
    parsed.diagnoses = this.diagnoses;
    return parsed;
  }

  /** From now on it stands for every command with these bytes. */
  intern(bytes: Uint8Array): void {
    this.bytes = bytes.slice(0, this.length);
    this.slot = slotCount++;
    if (this.changesSettings) this.transitions = new Transitions();
  }

  /** The same command marked as complete, for one that was too long to hold whole. */
  completed(): ParsedCommand {
    return new ParsedCommand(
      { ...this.frame, complete: true, wants: 0 },
      this.support,
      this.violations,
      this.matches,
      0,
    );
  }
}
