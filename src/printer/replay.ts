// Reads bytes that are no items of their own: those of a macro, and the rest of a dropped command.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { SentItem } from '../decoder/items.js';
import { isDropped, leftoverStart } from '../decoder/leftover.js';
import type { PrinterState } from '../decoder/printer-state.js';
import { settingsAfter } from '../decoder/settings.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { NEVER_REPLAYED, showsOnPaper } from './actions.js';
import { contextOf, type PrintContext } from './context.js';
import type { Mechanism } from './mechanism.js';

interface ReplayingPrinter extends PrintContext, Pick<PrinterState, 'framer' | 'whyIgnored'> {
  settings: Settings;
}

export class Replay {
  constructor(
    private readonly printer: ReplayingPrinter,
    private readonly mechanism: Mechanism,
    private readonly carryOut: (parsed: ParsedCommand, source: SentItem) => void,
  ) {}

  runMacro(macro: Uint8Array, source: SentItem): void {
    this.read(macro, source, false);
  }

  /**
   * Takes the rest of a dropped command as normal data. Control codes in it are obeyed, but they change the paper
   * only: real printers accept much that their manuals forbid, so the later items are read as their sender meant.
   */
  printGarbage(bytes: Uint8Array | undefined, source: SentItem): void {
    if (!bytes?.length) return;
    const { printer } = this;
    const { settings } = printer;
    this.read(bytes, source, true);
    printer.settings = settings;
  }

  private read(bytes: Uint8Array, source: SentItem, isGarbage: boolean): void {
    const { printer } = this;
    for (let start = 0, end: number; start < bytes.length; start = end) {
      end = printer.framer.textEnd(bytes, start, bytes.length, printer.settings);
      if (end > start) {
        const text = { buffer: bytes, start, length: end - start, ascii: false };
        if (printer.settings.selected) this.mechanism.text(text, contextOf(printer, source), isGarbage);
        continue;
      }
      const parsed = printer.framer.read(bytes, start, bytes.length, printer.settings);
      const ignored = printer.whyIgnored(parsed);
      end += parsed.support !== 'undefined' && isDropped(ignored) ? leftoverStart(parsed) : parsed.length;
      if (!isGarbage && (ignored === 'mid-line' || ignored === 'wrong-mode')) {
        const reason = { type: 'ignored-in-macro', why: ignored } as const;
        if (showsOnPaper(parsed))
          printer.listener.refused?.({ source, parsed, settings: printer.settings, reason });
        this.printGarbage(bytes.subarray(start, end).subarray(parsed.command.spillsFrom ?? end), source);
      }
      if (ignored || NEVER_REPLAYED.includes(parsed.actionType)) continue;
      if (isGarbage) this.obeyInGarbage(parsed, source);
      else this.carryOut(parsed, source);
    }
  }

  private obeyInGarbage(parsed: ParsedCommand, source: SentItem): void {
    if (parsed.actionType === 'page' || parsed.command.whileDeselected) return;
    const { printer } = this;
    const { action } = parsed.frame;
    if (action) this.mechanism.carryOut(action, parsed, contextOf(printer, source));
    if (parsed.resets) this.mechanism.discard('reset', parsed, contextOf(printer, source));
    printer.settings = settingsAfter(parsed, printer.settings, printer.profile);
  }
}
