// What the printer remembers from one command to the next.
import type { Time } from '../common/traffic.js';
import type { Realtime } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { Framer } from './framing/framer.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import type { Ignored } from './items.js';
import { changed } from './transitions.js';

/** A reset this many seconds after the last print begins a new job, on printers with no cutter too. */
const PAUSE_BETWEEN_JOBS = 2;

export const isSwitchedOn = ({ enabledBy }: Realtime, settings: Settings): boolean =>
  settings.realtime && (!enabledBy || settings[enabledBy]);

export class PrinterState {
  framer: Framer;
  settings: Settings;
  /** Something is waiting in the line buffer. */
  midLine = false;
  job = 1;
  /** The next item may open a job. */
  jobEnded = false;
  private jobPrinted = false;
  private printedAt: Time = null;

  constructor(public profile: Profile) {
    this.framer = Framer.of(profile);
    this.settings = profile.powerOn;
  }

  /** Why the printer would not carry out this command now. */
  whyIgnored(parsed: ParsedCommand): Ignored | undefined {
    const { settings } = this;
    if (parsed.refusal) return parsed.refusal;
    if (settings.selected && !parsed.conditional) return undefined;
    const { realtime, whileDeselected, onlyIn, lineStart } = parsed.command;
    if (realtime) return isSwitchedOn(realtime, settings) ? undefined : 'switched-off';
    if (!settings.selected && !whileDeselected) return 'deselected';
    if (onlyIn && (onlyIn === 'page') !== settings.pageMode) return 'wrong-mode';
    return lineStart && this.midLine && !settings.pageMode ? 'mid-line' : undefined;
  }

  /** Moves on to the next job if this command, or with no `parsed` text, opens one. */
  opensJob(parsed: ParsedCommand | undefined, time: Time): boolean {
    if (!this.jobEnded) {
      if (parsed?.actionType !== 'reset' || !this.jobPrinted) return false;
      if (time === null || this.printedAt === null || time - this.printedAt < PAUSE_BETWEEN_JOBS)
        return false;
    } else if (parsed) {
      // The drawer, the buzzer and status polls come after the cut, and belong with it.
      const { family } = parsed.command;
      if (family === 'status' || family === 'mechanism' || parsed.actionType === 'page') {
        if (!parsed.changesSettings) return false;
      }
    }
    this.jobEnded = this.jobPrinted = false;
    this.job++;
    return true;
  }

  endJob(): void {
    this.jobEnded ||= this.jobPrinted;
  }

  printText(time: Time): void {
    this.midLine = true;
    this.print(time);
  }

  carryOut(parsed: ParsedCommand, time: Time): void {
    if (parsed.changesSettings) this.settings = parsed.transitions?.get(this.settings) ?? this.set(parsed);
    if (parsed.special && parsed.command.restarts) this.reset();
    if (parsed.actionType === 'feed') this.endLine();
    else if (parsed.actionType) this.act(parsed, time);
  }

  private act(parsed: ParsedCommand, time: Time): void {
    switch (parsed.actionType) {
      case 'clear':
      case 'page': {
        this.endLine();
        return;
      }
      case 'reset': {
        this.reset();
        return;
      }
      case 'barcode':
      case 'symbol':
      case 'printSymbol':
      case 'printImage':
      case 'segments':
      case 'testPage':
        this.print(time);
        break;
      default:
    }
    const { action } = parsed.frame;
    if (action?.type === 'image') {
      this.print(time);
      this.midLine = action.inline;
    } else if (action?.type === 'return' && action.feeds !== 'never') this.endLine();
    else if (action?.type === 'printImage') {
      if (action.thenCut) this.endJob();
    } else if (action?.type === 'cut') {
      if (action.feedsLine) this.endLine();
      this.endJob();
    } else if (action?.type === 'emulate') {
      this.profile = this.profile.emulation?.(action.profile) ?? this.profile;
      this.framer = Framer.of(this.profile);
    }
  }

  private print(time: Time): void {
    this.jobPrinted = true;
    this.printedAt = time;
  }

  private endLine(): void {
    this.midLine = false;
    if (this.settings.wideLine) this.settings = changed(this.settings, { wideLine: false });
  }

  private reset(): void {
    this.midLine = false;
    this.settings = this.profile.powerOn;
  }

  private set({ command, frame, transitions }: ParsedCommand): Settings {
    const { settings } = this;
    const context = { settings, model: this.profile.model, data: frame.data, blocks: frame.blocks };
    const next = changed(settings, command.sets?.(frame.values, context) ?? {});
    transitions?.set(settings, next);
    return next;
  }
}
