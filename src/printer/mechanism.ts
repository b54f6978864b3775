// Carries out text and actions on the two buffers and the paper.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { CommandItem } from '../decoder/items.js';
import type { Action } from '../dissectors/spec/actions.js';
import { dotsDown } from '../dissectors/spec/settings.js';
import { BarcodeRow } from './barcode-row.js';
import { type BlockContext, blockFor, imageElement, refuse } from './blocks.js';
import type { PrintBuffer } from './buffer.js';
import { descentOf } from './cells.js';
import type { ItemContext, PrintContext } from './context.js';
import { hasInk } from './elements.js';
import type { Discard, Unprinted } from './events.js';
import { GraphicPage } from './graphic-page.js';
import { LineBuffer } from './line-buffer.js';
import { PageBuffer } from './page-buffer.js';
import { PrintPosition } from './position.js';
import { Roll } from './roll.js';
import { putText, type TextRun } from './text.js';

export class Mechanism {
  readonly roll: Roll;
  readonly line: LineBuffer;
  readonly page: PageBuffer;
  readonly graphic = new GraphicPage();
  readonly position: PrintPosition;
  private row: BarcodeRow | undefined = undefined;

  constructor(private readonly printer: PrintContext) {
    this.roll = new Roll(printer.listener);
    this.line = new LineBuffer(printer, this.roll);
    this.page = new PageBuffer(printer, this.roll);
    this.position = new PrintPosition(printer, this);
  }

  /** The buffer of the mode that the printer is in. */
  get buffer(): PrintBuffer {
    return this.printer.settings.pageMode ? this.page : this.line;
  }

  /** What the buffers hold, if any of it would show on the paper. */
  unprinted(): Unprinted | undefined {
    const { page, line, row, graphic } = this;
    const { profile, settings, storage } = this.printer;
    const strips = graphic.isEmpty
      ? []
      : graphic.block({ profile, settings, storage, listener: {} }).elements;
    if (strips.some(hasInk)) return { elements: strips, buffer: 'graphic page', endsInReturn: false };
    const onPage = page.unprinted();
    const isOnPage = onPage.some(hasInk);
    const own = isOnPage ? onPage : line.elements;
    const elements = row ? [...own, ...row.elements] : own;
    if (!elements.some(hasInk)) return undefined;
    const buffer = row?.elements.length ? 'row' : isOnPage ? 'page' : 'line';
    return { elements, buffer, endsInReturn: line.endsInReturn };
  }

  text(text: TextRun, context: ItemContext, isGarbage: boolean): void {
    this.position.forget();
    if (context.settings.printsText) putText(text, this.buffer, context, isGarbage);
  }

  carryOut(action: Action, parsed: ParsedCommand, context: ItemContext): void {
    if (this.position.carryOut(action, parsed, context)) return;
    switch (action.type) {
      case 'clear':
        this.discard('clear', parsed, context);
        return;
      case 'cut':
        this.cut(action, parsed, context);
        return;
      case 'pulse':
      case 'beep':
        context.listener.signalled?.(context.source, action);
        return;
      case 'page':
        if (action.step === 'erase') this.page.erase(action.whole);
        else if (action.step.startsWith('print')) this.page.print();
        if (action.step.endsWith('leave')) this.discard('page-mode-left', parsed, context);
        return;
      case 'barcodeRow':
        if (action.step === 'begin') this.row ??= new BarcodeRow();
        else this.printRow(this.blockContext(parsed, context));
        return;
      case 'graphicRow':
        if (this.graphic.isFull) this.printGraphicPage();
        this.graphic.addRow(action, context);
        return;
      case 'graphicMove':
        this.graphic.move(action);
        return;
      case 'printGraphicPage':
        this.printGraphicPage();
        this.roll.pageEnd = this.roll.y;
        return;
      case 'count':
      case 'reset':
        if (action.feedsLine) this.position.endLine();
        return;
      case 'storeSymbol':
        return;
      default:
        this.printBlock(action, this.blockContext(parsed, context));
    }
  }

  /** Returns the cut that is to follow, if any. */
  endPage({ by, needsRows }: Action<'endPage'>): Action<'cut'> | undefined {
    if (needsRows && this.graphic.isEmpty) return undefined;
    const { settings, profile } = this.printer;
    const { feedsToCutter, cut } = settings[by];
    this.printGraphicPage(this.graphic.y);
    if (feedsToCutter) this.roll.feed(profile.model.cutterGap ?? 0);
    return cut === 'none' ? undefined : { type: 'cut', partial: cut === 'partial' };
  }

  /** What comes of a command that the printer does not carry out, apart from its leftover bytes. */
  printIgnored({ ignored, parsed, midLine, settings }: CommandItem, itemContext: ItemContext): void {
    const { action } = parsed.frame;
    const context = this.blockContext(parsed, itemContext);
    const [violation] = parsed.violations;
    if (ignored === 'truncated') {
      let rows: number | undefined;
      if (action?.type === 'image' && action.bitmap.layout === 'rows') {
        const { bitmap } = action;
        rows = Math.min(
          bitmap.height,
          Math.ceil(bitmap.data.length / Math.max(1, Math.ceil(bitmap.width / 8))),
        );
        if (rows > 0) this.printBlock({ ...action, bitmap: { ...bitmap, height: rows } }, context);
      }
      const { source, listener } = context;
      listener.refused?.({ source, parsed, settings, reason: { type: 'truncated', rows } });
    } else if (ignored === 'range' && action?.type === 'barcode' && violation?.type === 'data') {
      if (midLine && parsed.command.lineStart && !settings.pageMode) return;
      const fault = { isEncodable: false, reason: 'content', problem: violation.fault.problem } as const;
      this.buffer.putBlock(
        refuse(
          { type: 'bad-data', content: action, fault },
          action.height ?? settings.barcodeHeight,
          context,
        ),
        settings,
      );
    }
  }

  discard(why: Discard['why'], parsed: ParsedCommand, { source, settings, listener }: ItemContext): void {
    const unprinted = this.unprinted();
    if (unprinted) listener.discarded?.({ source, parsed, settings, why, ...unprinted });
    this.line.clear();
    this.page.clear();
    this.graphic.clear();
    this.row = undefined;
  }

  private blockContext(
    parsed: ParsedCommand,
    { source, settings, profile, storage, listener }: ItemContext,
  ): BlockContext {
    const { buffer, line } = this;
    // In standard mode, only an image band joins a line that has begun.
    const { action } = parsed.frame;
    const startsLine =
      buffer === line && line.elements.length > 0 && !(action?.type === 'image' && action.inline);
    const width = buffer === line && action && 'area' in action ? profile.model.width : buffer.width();
    const room = Math.max(0, width - (startsLine ? 0 : buffer.x));
    return { source, settings, profile, storage, listener, parsed, room };
  }

  private printRow(context: BlockContext): void {
    const { row } = this;
    this.row = undefined;
    if (row?.settings) this.buffer.putBlock(row.block(context), row.settings);
  }

  private printGraphicPage(leastHeight = 0): void {
    const { graphic, printer, roll, line } = this;
    if (line.elements.length > 0) line.newLine(printer.settings.lineSpacing);
    const { elements, width, height } = graphic.block(printer, roll.y);
    roll.print({ elements, width, kind: 'page' });
    roll.feed(Math.max(height, leastHeight));
    graphic.clear();
  }

  private cut(
    { partial, feedUnits, feedsLine }: Omit<Action<'cut'>, 'type'>,
    parsed: ParsedCommand,
    context: ItemContext,
  ): void {
    const { roll, line } = this;
    const { source, settings, profile, listener } = context;
    const { cutterGap } = profile.model;
    const isFedToCutter = feedUnits !== undefined;
    if (feedsLine && line.elements.length > 0) line.newLine(settings.lineSpacing);
    if (isFedToCutter) roll.feed((cutterGap ?? 0) + dotsDown(feedUnits, settings, profile.model));
    else roll.feed(Math.max(0, roll.pageEnd + (cutterGap ?? 0) - roll.y));
    // The blade is past the head, so the last lines may lie below the cut.
    const y = cutterGap === null ? null : roll.y - cutterGap;
    listener.cut?.({
      source,
      parsed,
      settings,
      partial,
      isFedToCutter,
      headY: roll.y,
      y,
      lastInk: roll.lastInk,
    });
    roll.lastInk = undefined;
    roll.pageEnd = -Infinity;
  }

  private printBlock(action: Action, context: BlockContext): void {
    const { buffer, row } = this;
    const { settings, profile, parsed } = context;
    if (action.type === 'barcode' && row) row.add(action, context);
    else if (action.type === 'image' && action.inline) {
      const descent = settings.pageMode ? 0 : descentOf(profile.model.fonts[0]);
      buffer.put(imageElement(action.bitmap, action, context), descent);
    } else {
      const block = blockFor(action, context);
      if (!block) return;
      // Raster rows are printed as they arrive, so they cannot be turned over.
      const upright =
        action.type === 'image' && settings.upsideDown ? { ...settings, upsideDown: false } : settings;
      const ignoresArea =
        action.type === 'segments' || (action.type === 'image' && action.area === 'ignored');
      buffer.putBlock(block, ignoresArea ? profile.powerOn : upright);
      if (action.type === 'image' && block.height === profile.bandHeight) this.roll.bandEnd = this.roll.y;
      if (action.type === 'printImage' && action.thenCut)
        this.cut({ partial: true, feedUnits: 0 }, parsed, context);
    }
  }
}
