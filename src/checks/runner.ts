// Runs the field rules over one stream's items, and over what its printer does with them.
import { merged } from '../common/merged.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { BusyPeriod, ItemObserver } from '../decoder/interpreter.js';
import type { CommandItem, Place, SentItem, TextItem, UnknownItem } from '../decoder/items.js';
import { DECODER_RULES } from '../decoder/rules.js';
import type { StreamServices } from '../decoder/stream-decoder.js';
import type { Action, ActionType } from '../dissectors/spec/actions.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { CommandEvent, PrinterListener } from '../printer/events.js';
import type { KeptState } from '../printer/memory.js';
import { Printer } from '../printer/printer.js';
import { CAUSE_LEVELS, type Check, type CommandHandler, type Hooks } from './check.js';
import { diagnoseLimit } from './limits.js';

/** A hook is filed under its action type, and so only ever gets an action of that type. */
type ActionHook = (item: CommandItem, action: Action | undefined) => void;

interface Handlers {
  readonly actionType: ActionType | undefined;
  readonly always: CommandHandler[];
  readonly ifCarriedOut: ActionHook[];
}

const depthOf = ({ level }: Check): number => (level ? CAUSE_LEVELS.indexOf(level) : CAUSE_LEVELS.length);

/** Causes are reported before their symptoms, whatever order the rules were given in. */
const inOrder = (checks: readonly Check[]): Check[] =>
  checks.toSorted((a, b) => depthOf(a) - depthOf(b) || (a.rule.name < b.rule.name ? -1 : 1));

/** Calls only the hooks that an item concerns, since most items concern none. */
export class CheckRunner implements ItemObserver {
  readonly printer: Printer;
  readonly write: Hooks['write'];
  private readonly hooks: readonly Hooks[];
  private readonly onStart: NonNullable<Hooks['start']>[];
  private readonly onText: NonNullable<Hooks['text']>[];
  private readonly onHighText: NonNullable<Hooks['highText']>[];
  private readonly onUnknown: NonNullable<Hooks['unknown']>[];
  private readonly handlersBySlot: (Handlers | undefined)[] = [];
  private isAtStart = true;

  constructor(checks: readonly Check[], profile: Profile, services: StreamServices, kept?: KeptState) {
    const listener: PrinterListener = {};
    const printer = (this.printer = new Printer(profile, listener, kept?.memory));
    if (kept) printer.settings = kept.settings;
    const names = new Set([...DECODER_RULES, ...checks.map(({ rule }) => rule)].map(({ name }) => name));
    const watchers = inOrder(checks).filter(
      ({ watch }, index, all) => all.findIndex((each) => each.watch === watch) === index,
    );
    const hooks = (this.hooks = watchers.map((check) =>
      check.watch({
        ...services,
        profile,
        printer,
        isOn: (name) => names.has(name),
        report: (place, diagnosis) =>
          services.report(place, merged(diagnosis, { rule: diagnosis.rule ?? check.rule.name })),
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- Released rules may still call it.
        keeps: () => undefined,
      }),
    ));
    this.write = toAll(hooks.map(({ write }) => write));
    this.onStart = hooks.flatMap(({ start }) => start ?? []);
    this.onText = hooks.flatMap(({ text }) => text ?? []);
    this.onHighText = hooks.flatMap(({ highText }) => highText ?? []);
    this.onUnknown = hooks.flatMap(({ unknown }) => unknown ?? []);
    Object.assign(listener, listenerFor(hooks, services));
  }

  begin(item: SentItem | UnknownItem): void {
    for (const hooks of this.hooks) hooks.begin?.(item);
    this.isAtStart = true;
  }

  text(item: TextItem): void {
    if (this.isAtStart) this.start(item);
    if (item.ignored) {
      this.ignored(item);
      return;
    }
    for (const hook of this.onText) hook(item);
    if (!item.ascii) for (const hook of this.onHighText) hook(item);
  }

  unknown(item: UnknownItem): void {
    if (this.isAtStart) this.start(item);
    for (const hook of this.onUnknown) hook(item);
  }

  command(item: CommandItem): void {
    const { parsed } = item;
    const isOpeningPoll = this.isAtStart && parsed.isRequest;
    if (this.isAtStart) this.start(item);
    const handlers = this.handlersOf(parsed);
    if (item.ignored) {
      for (const handler of handlers.always) handler(item);
      this.ignored(item);
      return;
    }
    for (const handler of handlers.ifCarriedOut) handler(item, parsed.frame.action);
    this.isAtStart = parsed.resets || isOpeningPoll;
  }

  afterBusy(period: BusyPeriod, next: Place): void {
    for (const hooks of this.hooks) hooks.afterBusy?.(period, next);
  }

  watches(parsed: ParsedCommand): boolean {
    return this.isAtStart || this.handlersOf(parsed).ifCarriedOut.length > 0;
  }

  end(): void {
    for (const hooks of this.hooks) hooks.end?.();
  }

  private start(item: SentItem | UnknownItem): void {
    this.isAtStart = false;
    for (const hook of this.onStart) hook(item);
  }

  private ignored(item: SentItem): void {
    for (const hooks of this.hooks) hooks.ignored?.(item);
  }

  private handlersOf(parsed: ParsedCommand): Handlers {
    const known = this.handlersBySlot[parsed.slot];
    return known && known.actionType === parsed.actionType ? known : this.gatherHandlers(parsed, known);
  }

  private gatherHandlers(
    { slot, actionType, command, bytes }: ParsedCommand,
    known: Handlers | undefined,
  ): Handlers {
    const always = known?.always ?? this.hooks.flatMap((hooks) => hooks.command?.(command, bytes) ?? []);
    const onAction = this.hooks.flatMap(
      ({ actions }) => (actionType && (actions?.[actionType] as ActionHook | undefined)) ?? [],
    );
    return (this.handlersBySlot[slot] = { actionType, always, ifCarriedOut: [...always, ...onAction] });
  }
}

function toAll<Args extends unknown[]>(hooks: readonly (((...args: Args) => void) | undefined)[]) {
  const given = hooks.filter((hook) => hook !== undefined);
  if (given.length <= 1) return given[0];
  return (...args: Args) => {
    for (const hook of given) hook(...args);
  };
}

/** A command that the printer ignored has a finding of its own, so the rules do not hear what its garbage does. */
const unlessIgnored =
  <Event extends CommandEvent>(hook: ((event: Event) => void) | undefined) =>
  (event: Event) => {
    if (!event.source.ignored) hook?.(event);
  };

function listenerFor(hooks: readonly Hooks[], { report }: StreamServices): PrinterListener {
  const listeners = hooks.flatMap(({ printer }) => printer ?? []);
  return {
    picture: toAll(listeners.map(({ picture }) => picture)),
    printed: toAll(listeners.map(({ printed }) => printed)),
    wrapped: toAll(listeners.map(({ wrapped }) => wrapped)),
    fed: toAll(listeners.map(({ fed }) => fed)),
    cut: unlessIgnored(toAll(listeners.map(({ cut }) => cut))),
    refused: unlessIgnored(toAll(listeners.map(({ refused }) => refused))),
    overran: toAll(listeners.map(({ overran }) => overran)),
    discarded: unlessIgnored(toAll(listeners.map(({ discarded }) => discarded))),
    dropped: toAll(listeners.map(({ dropped }) => dropped)),
    moveIgnored: unlessIgnored(toAll(listeners.map(({ moveIgnored }) => moveIgnored))),
    stylesUnused: toAll(listeners.map(({ stylesUnused }) => stylesUnused)),
    limitReached: (source, limit) => void report(source, diagnoseLimit(limit)),
  };
}
