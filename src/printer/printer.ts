// The one model of what a printer does with items. It draws nothing: it tells a listener what happened.
import type { Time } from '../common/traffic.js';
import { Framer } from '../decoder/framing/framer.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { bytesOf, type CommandItem, type Ignored, type Item, type SentItem } from '../decoder/items.js';
import { leftoverOf } from '../decoder/leftover.js';
import { isSwitchedOn, type PrinterState } from '../decoder/printer-state.js';
import { changed, settingsAfter } from '../decoder/settings.js';
import type { Action, ImageStore } from '../dissectors/spec/actions.js';
import { hasData } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { afterStopCharacter, ENDS_WIDE_LINE, PRINTING } from './actions.js';
import { contextOf } from './context.js';
import type { PrintElement } from './elements.js';
import { enlargedBy } from './enlarge.js';
import type { ModelLimit, PrinterListener, Unprinted } from './events.js';
import { cutsPaper, JobCounter } from './jobs.js';
import { Mechanism } from './mechanism.js';
import { EMPTY_MEMORY, type Memory } from './memory.js';
import { Replay } from './replay.js';
import { Storage } from './storage.js';
import { StyleRun, type UnusedStyles } from './style-run.js';
import { type UnprintedStore, UnprintedStores } from './unprinted-stores.js';
import type { PrinterView } from './view.js';
import { WorkLimit } from './work-limit.js';

/** In bytes of macro and elements of a page. At once, that is a full macro run 255 times. */
const WORK = { atOnce: 1 << 19, forEachByte: 128 };

export class Printer implements PrinterState, PrinterView {
  framer: Framer;
  settings: Settings;
  readonly storage: Storage;
  resetAt = -1;
  startedAt = 0;
  deselectedAt = 0;
  protected readonly mechanism: Mechanism;
  private readonly replay: Replay;
  private readonly jobs = new JobCounter();
  private readonly work = new WorkLimit(WORK.atOnce, WORK.forEachByte);
  private readonly styles = new StyleRun();
  private readonly stores = new UnprintedStores();
  private jobOnPaper = 0;

  /** To begin in the middle of a capture, give the `memory` that a printer had there. */
  constructor(
    public profile: Profile,
    readonly listener: PrinterListener = {},
    memory = EMPTY_MEMORY,
  ) {
    this.framer = Framer.of(profile);
    this.settings = profile.powerOn;
    this.storage = new Storage(memory);
    this.mechanism = new Mechanism(this);
    this.replay = new Replay(this, this.mechanism, (parsed, source) => this.carryOut(parsed, source));
  }

  get job(): number {
    return this.jobs.current;
  }

  get midLine(): boolean {
    return this.mechanism.buffer.isMidLine;
  }

  get x(): number {
    return this.mechanism.buffer.x;
  }

  get memory(): Memory {
    return this.storage.memory;
  }

  get lineOpener(): SentItem | undefined {
    return this.mechanism.line.elements[0]?.source;
  }

  bytesIn(store: ImageStore): number {
    return this.memory.images.reduce(
      (sum, image) => sum + (image.store === store ? image.bitmap.data.length : 0),
      0,
    );
  }

  unprinted(): Unprinted | undefined {
    return this.mechanism.unprinted();
  }

  get lastInk(): PrintElement | undefined {
    return this.mechanism.roll.lastInk;
  }

  get printedAt(): Time {
    return this.jobs.printedAt;
  }

  get unprintedStores(): readonly UnprintedStore[] {
    return this.stores.waiting;
  }

  unusedStyles(): UnusedStyles | undefined {
    return this.styles.unusedBy(undefined);
  }

  whyIgnored(parsed: ParsedCommand): Ignored | undefined {
    const { settings } = this;
    if (parsed.refusal) return parsed.refusal;
    if (settings.selected && !parsed.isConditional) return undefined;
    const { realtime, whileDeselected, whileDownloading, onlyIn, ignoredIn, lineStart } = parsed.command;
    if (realtime) return isSwitchedOn(realtime, settings) ? undefined : 'switched-off';
    if (settings.downloadMode) return whileDownloading ? undefined : 'download-mode';
    if (!settings.selected && !whileDeselected) return 'deselected';
    if (onlyIn && (onlyIn === 'page') !== settings.pageMode) return 'wrong-mode';
    if (ignoredIn?.holds(settings, parsed.frame.values)) return 'wrong-state';
    return lineStart && !settings.pageMode && this.midLine ? 'mid-line' : undefined;
  }

  opensJob(parsed: ParsedCommand | undefined, offset: number, time: Time): boolean {
    const opensJob = this.jobs.advance(parsed, time);
    if (opensJob) this.startedAt = offset;
    return opensJob;
  }

  endJob(): void {
    this.jobs.end();
    this.styles.clear();
    this.stores.waiting = [];
  }

  loseTrackOfLine(): void {
    this.mechanism.buffer.isMidLine = false;
    this.styles.clear();
    this.stores.waiting = [];
  }

  /** Does what a printer does with the next item of its stream. */
  take(item: Item): void {
    if (item.direction !== 'to-printer') return;
    const before = this.memory;
    if (item.kind === 'text' || item.kind === 'command') {
      this.catchUpWith(item);
      if (item.kind === 'command') this.takeCommand(item);
      else if (!item.ignored) {
        if (this.styles.hasBegun) this.useStyles(item);
        this.mechanism.text(item, contextOf(this, item), false);
        this.jobs.print(item.time);
      }
    }
    if (before.isDefiningMacro && this.memory.isDefiningMacro) this.storage.record(bytesOf(item));
  }

  takeWithoutItem(parsed: ParsedCommand, offset: number): boolean {
    if (this.jobs.hasEnded || this.job !== this.jobOnPaper) return false;
    if (this.whyIgnored(parsed) || this.memory.isDefiningMacro || this.settings.wideLine) return false;
    const { action } = parsed.frame;
    if (action?.type === 'feed') this.mechanism.position.feedLine(action);
    const before = this.settings;
    this.settings = settingsAfter(parsed, before, this.profile);
    this.followStyles(parsed, offset, before);
    return true;
  }

  private followStyles(parsed: ParsedCommand, offset: number, before: Settings): void {
    const { styles, settings } = this;
    if (settings !== before || styles.hasBegun)
      styles.add(parsed, offset, before, settings, this.profile.powerOn, this.lineOpener);
  }

  /** Something is printed in the present styles or, with no item, the job is over. */
  private useStyles(next: SentItem | undefined): void {
    const unused = this.styles.unusedBy(next);
    this.styles.clear();
    if (unused) this.listener.stylesUnused?.(unused);
  }

  /** An item carries the state that it found, so a printer that replays items may begin at any of them. */
  private catchUpWith({ job, profile, settings }: SentItem): void {
    this.settings = settings;
    if (profile !== this.profile) this.readAs(profile);
    if (job === this.jobOnPaper) return;
    this.jobOnPaper = job;
    this.styles.clear();
    this.mechanism.roll.beginJob();
  }

  private readAs(profile: Profile): void {
    this.profile = profile;
    this.framer = Framer.of(profile);
  }

  private takeCommand(item: CommandItem): void {
    const { parsed, settings } = item;
    if (item.ignored) this.ignore(item);
    else if (parsed.actionType === 'runMacro') this.runMacro(item);
    else {
      this.carryOut(parsed, item);
      this.followStyles(parsed, item.offset, settings);
    }
  }

  private runMacro(item: CommandItem): void {
    const { action } = item.parsed.frame;
    const { macro, isDefiningMacro } = this.memory;
    this.styles.clear();
    this.carryOut(item.parsed, item);
    const times = action?.type === 'runMacro' && !isDefiningMacro ? action.times : 0;
    for (let run = 0; run < times && this.mayWork(macro.length, 'macro-runs', item); run++)
      this.replay.runMacro(macro, item);
  }

  private carryOut(parsed: ParsedCommand, source: SentItem): void {
    const { action } = parsed.frame;
    if (parsed.command.erases) this.erase(parsed, source);
    if (action?.type === 'feed') this.mechanism.position.feedLine(action);
    else {
      const step = action?.type === 'endPage' ? this.mechanism.endPage(action) : action;
      if (step) this.act(enlargedBy(this.settings.imageScale, step), parsed, source);
    }
    if (this.settings.wideLine && ENDS_WIDE_LINE.has(parsed.actionType) && !this.midLine)
      this.settings = changed(this.settings, { wideLine: false }, this.profile);
    if (parsed.changesSettings) this.set(parsed, source);
    if (parsed.resets) this.reset(parsed, source);
    if (action?.type === 'emulate') this.readAs(this.profile.emulation?.(action.profile) ?? this.profile);
  }

  private act(action: Action, parsed: ParsedCommand, source: SentItem): void {
    const { mechanism, jobs } = this;
    const context = contextOf(this, source);
    const passesOverPage = action.type === 'page' && (action.step === 'erase' || action.step === 'print');
    if (passesOverPage && !this.mayWork(mechanism.page.elements.length, 'page-passes', source)) return;
    const { memory } = this;
    const prints = PRINTING.has(action.type);
    if (this.styles.hasBegun && (prints || action.type === 'cut'))
      this.useStyles(prints ? source : undefined);
    if (prints) this.stores.askFor(action, memory, this.settings);
    mechanism.carryOut(action, parsed, context);
    this.storage.carryOut(action, parsed, context);
    this.followStores(memory, parsed, source);
    if (prints) jobs.print(source.time);
    if (cutsPaper(action)) jobs.end();
    if (action.type === 'barcode') this.replay.printGarbage(afterStopCharacter(action), source);
  }

  private erase(parsed: ParsedCommand, source: SentItem): void {
    const { memory } = this;
    for (const store of parsed.command.erases?.(parsed.frame.values, this) ?? [])
      this.storage.erase(store, parsed, contextOf(this, source));
    this.followStores(memory, parsed, source);
  }

  private followStores(before: Memory, parsed: ParsedCommand, by: SentItem): void {
    if (before === this.memory) return;
    for (const { stored, source } of this.stores.update(before, this.memory, by))
      this.listener.dropped?.({ stored, source, by, parsed });
  }

  private set(parsed: ParsedCommand, source: SentItem): void {
    const wasSelected = this.settings.selected;
    this.settings = settingsAfter(parsed, this.settings, this.profile);
    if (wasSelected && !this.settings.selected) this.deselectedAt = source.offset;
    if (!parsed.actionType && parsed.command.family === 'page') this.mechanism.page.home();
  }

  private reset(parsed: ParsedCommand, source: SentItem): void {
    const context = contextOf(this, source);
    this.mechanism.discard('reset', parsed, context);
    const { memory } = this;
    this.storage.reset(parsed, context);
    this.followStores(memory, parsed, source);
    this.settings = settingsAfter(parsed, this.settings, this.profile);
    this.resetAt = this.startedAt = source.offset;
  }

  private ignore(item: CommandItem): void {
    const { ignored, parsed } = item;
    if (parsed.command.family === 'display')
      this.settings = settingsAfter(parsed, this.settings, this.profile);
    this.stores.askFor(parsed.frame.action, this.memory, this.settings);
    // What it would have done with the styles is not known.
    this.styles.clear();
    if (!this.settings.selected || ignored === 'switched-off') return;
    const { family } = parsed.command;
    if ((family === 'image' || family === 'symbol') && hasData(parsed.command))
      this.storage.ignoredStoreAt = item.offset;
    this.mechanism.printIgnored(item, contextOf(this, item));
    this.replay.printGarbage(leftoverOf(item), item);
  }

  private mayWork(amount: number, limit: ModelLimit, source: SentItem): boolean {
    const isAllowed = this.work.allows(amount, source.offset);
    if (!isAllowed) this.listener.limitReached?.(source, limit);
    return isAllowed;
  }
}
