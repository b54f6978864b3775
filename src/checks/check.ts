// What a field rule is. A rule keeps no printer state, and knows nothing of the other rules.
import type { Diagnosis, Finding, Rule } from '../decoder/findings.js';
import type { BusyPeriod } from '../decoder/interpreter.js';
import type { CommandItem, Place, SentItem, TextItem, UnknownItem } from '../decoder/items.js';
import type { StreamServices } from '../decoder/stream-decoder.js';
import type { Action, ActionType } from '../dissectors/spec/actions.js';
import type { Command } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { PrinterListener } from '../printer/events.js';
import type { PrinterView } from '../printer/view.js';

/** A diagnosis whose `rule` may be left out, for the rule that reports it. */
export type RuleDiagnosis = Omit<Diagnosis, 'rule'> & { readonly rule?: string };

export interface CheckContext extends Omit<StreamServices, 'report'> {
  /** The profile that the stream began under. Items carry the one in force. */
  readonly profile: Profile;
  /** The printer as the item in hand finds it. */
  readonly printer: PrinterView;
  /** For a watcher that serves several rules: whether this one is among those that were asked for. */
  isOn(rule: string): boolean;
  report(place: Place, diagnosis: RuleDiagnosis): Finding;
  /** @deprecated It does nothing: an item's bytes are always safe to keep. */
  keeps(bytes: () => Iterable<Uint8Array | undefined>): void;
}

export type CommandHandler = (item: CommandItem) => void;

/** The hooks see to-printer items in order, each before the printer carries it out. */
export interface Hooks {
  /** Bytes have come, and their items follow. Unless `isWholeWrite`, where they begin and end means nothing. */
  write?: (place: Place, isWholeWrite: boolean) => void;
  /** The first item of each job, and of each connection. */
  begin?: (item: SentItem | UnknownItem) => void;
  /** The same items, and also the first item after each reset. If that is a status request, the next one too. */
  start?: (item: SentItem | UnknownItem) => void;
  /** Text that is printed. */
  text?: (item: TextItem) => void;
  /** The same, but only with a byte over 7F in it. */
  highText?: (item: TextItem) => void;
  unknown?: (item: UnknownItem) => void;
  /** Commands that are carried out, by what they do. */
  actions?: { readonly [T in ActionType]?: (item: CommandItem, action: Action<T>) => void };
  /**
   * Asked once for each declaration, or for a short command once for each value of its `bytes`, so that a rule can
   * pass over commands that it will never object to. The handler sees every occurrence, carried out or not.
   */
  command?: (command: Command, bytes: Uint8Array | undefined) => CommandHandler | undefined;
  /** Commands and text that are not carried out. */
  ignored?: (item: SentItem) => void;
  /** The first item after a command that keeps the printer busy. */
  afterBusy?: (period: BusyPeriod, next: Place) => void;
  /** What the printer then does. */
  printer?: Omit<PrinterListener, 'signalled' | 'limitReached'>;
  /** A connection closed, or the stream ended. Not called while the capture has lost bytes of the job. */
  end?: () => void;
}

/**
 * Where a root cause lies, from the deepest up: the data is not ESC/POS at all, the line garbled it, it was converted
 * as a whole, bytes are missing from a command, or a command's header is wrong.
 */
export const CAUSE_LEVELS = ['language', 'line', 'encoding', 'missing-bytes', 'header'] as const;

export interface Check {
  readonly rule: Rule;
  /** For a rule that finds root causes. Where two explain the same bytes, the other is folded under the deeper one. */
  readonly level?: (typeof CAUSE_LEVELS)[number];
  /** Called once for each stream. Rules may share one function, which is then called once for them all. */
  readonly watch: (context: CheckContext) => Hooks;
}
