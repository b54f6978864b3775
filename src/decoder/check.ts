// How a rule that needs more than one command watches a stream.
import type { Action, ActionType } from '../dissectors/spec/actions.js';
import type { Command } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { Diagnosis, Finding, Rule } from './findings.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import type { CommandItem, Place, TextItem, UnknownItem } from './items.js';

export interface CheckContext {
  /** The profile that the stream began under. Items carry the one in force. */
  readonly profile: Profile;
  report(place: Place, diagnosis: Diagnosis): Finding;
  /** Folds under `cause` whatever is later found between two to-printer offsets. */
  blame(cause: Finding, from: number, until: number): void;
  /** Whether a gap, a closed connection or a buffer clear has cut into the command in hand. */
  isInterrupted(): boolean;
  /** Up to `LOOK_AHEAD` bytes after the item in hand. It stops early at a gap, a pause or the end. */
  ahead(): Uint8Array;
  /** A rule that keeps an item or its bytes for a later hook must say so, or they may be overwritten. */
  keeps(bytes: () => Iterable<Uint8Array | undefined>): void;
}

type Handler = (item: CommandItem) => void;

/** Hooks see to-printer items in order, each before the decoder reports on it. */
export interface Hooks {
  /** The first item of each job, and of each connection. */
  begin?: (item: CommandItem | TextItem | UnknownItem) => void;
  /** Text that is printed. */
  text?: (item: TextItem) => void;
  /** The same, but only with a byte over 7F in it. */
  highText?: (item: TextItem) => void;
  unknown?: (item: UnknownItem) => void;
  /** Commands that are carried out, by what they do. */
  actions?: { readonly [T in ActionType]?: (item: CommandItem, action: Action<T>) => void };
  /**
   * Asked once for each declaration, or for a short command once for each `bytes` of it, so that a rule can
   * pass over bytes that it will never object to. The handler sees every occurrence, carried out or not.
   */
  command?: (command: Command, bytes: Uint8Array | undefined) => Handler | undefined;
  /** Commands and text that are not carried out. */
  ignored?: (item: CommandItem | TextItem) => void;
  /** A connection closed, or the stream ended. Not called while the capture has lost bytes of the job. */
  end?: () => void;
}

export interface Check {
  readonly rule: Rule;
  /** Called once for each stream. */
  watch(context: CheckContext): Hooks;
}

/** A hook is filed under its action type, and so only ever gets an action of that type. */
type AnyHandler = (item: CommandItem, action: Action | undefined) => void;

interface Handlers {
  readonly type: ActionType | undefined;
  readonly always: Handler[];
  readonly carriedOut: AnyHandler[];
}

/** Calls only the hooks that an item concerns, since most items concern none. */
export class CheckRunner {
  private readonly text: ((item: TextItem) => void)[];
  private readonly highText: ((item: TextItem) => void)[];
  private readonly beginning: NonNullable<Hooks['begin']>[];
  private readonly unknown: NonNullable<Hooks['unknown']>[];
  private readonly bySlot: (Handlers | undefined)[] = [];

  constructor(private readonly all: readonly Hooks[]) {
    this.beginning = all.flatMap((hooks) => hooks.begin ?? []);
    this.unknown = all.flatMap((hooks) => hooks.unknown ?? []);
    this.text = all.flatMap((hooks) => hooks.text ?? []);
    this.highText = all.flatMap((hooks) => hooks.highText ?? []);
  }

  begin(item: CommandItem | TextItem | UnknownItem): void {
    for (const hook of this.beginning) hook(item);
  }

  onText(item: TextItem): void {
    if (item.ignored) {
      this.onIgnored(item);
      return;
    }
    for (const hook of this.text) hook(item);
    if (!item.ascii) for (const hook of this.highText) hook(item);
  }

  onUnknown(item: UnknownItem): void {
    for (const hook of this.unknown) hook(item);
  }

  /** Whether any rule wants to see this command when it is carried out. */
  watches(parsed: ParsedCommand): boolean {
    return this.handlersOf(parsed).carriedOut.length > 0;
  }

  onCommand(item: CommandItem): void {
    const handlers = this.handlersOf(item.parsed);
    if (item.ignored) {
      for (const handler of handlers.always) handler(item);
      this.onIgnored(item);
    } else for (const handler of handlers.carriedOut) handler(item, item.parsed.frame.action);
  }

  end(): void {
    for (const hooks of this.all) hooks.end?.();
  }

  private handlersOf(parsed: ParsedCommand): Handlers {
    const known = this.bySlot[parsed.slot];
    return known && known.type === parsed.actionType ? known : this.gather(parsed, known?.always);
  }

  private gather({ slot, actionType: type, command, bytes }: ParsedCommand, known?: Handler[]): Handlers {
    const always = known ?? this.all.flatMap((hooks) => hooks.command?.(command, bytes) ?? []);
    const onAction = this.all.flatMap(
      (hooks) => (type && (hooks.actions?.[type] as AnyHandler | undefined)) ?? [],
    );
    return (this.bySlot[slot] = { type, always, carriedOut: [...always, ...onAction] });
  }

  private onIgnored(item: CommandItem | TextItem): void {
    for (const hooks of this.all) hooks.ignored?.(item);
  }
}
