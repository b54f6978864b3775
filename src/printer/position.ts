// Moves the print position: feeds, returns, tabs and moves.
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { Action } from '../dissectors/spec/actions.js';
import { dotsAcross, dotsDown, pitchOf } from '../dissectors/spec/settings.js';
import type { PrintBuffer } from './buffer.js';
import type { ItemContext, PrintContext } from './context.js';
import type { GraphicPage } from './graphic-page.js';
import type { LineBuffer } from './line-buffer.js';
import type { PageBuffer } from './page-buffer.js';
import type { Roll } from './roll.js';

/** One command feeds at most 40 inches. */
const LONGEST_FEED_INCHES = 40;

interface Parts {
  readonly roll: Roll;
  readonly line: LineBuffer;
  readonly page: PageBuffer;
  readonly graphic: GraphicPage;
  /** The buffer of the mode that the printer is in. */
  readonly buffer: PrintBuffer;
}

export class PrintPosition {
  /** A carriage return has just fed a line, so a line feed now does not. */
  private hasReturned = false;
  /** Where a move has said that an image band is to go, if that comes next. */
  private xOfImage: number | undefined = undefined;

  constructor(
    private readonly printer: PrintContext,
    private readonly parts: Parts,
  ) {}

  /** Something has come between the last return or move and whatever follows. */
  forget(): void {
    this.hasReturned = false;
    this.xOfImage = undefined;
  }

  feedLine(action: Action<'feed'>): void {
    if (!this.hasReturned || action.lines !== 1) this.feed(action);
    this.forget();
  }

  /** Prints the line, if one has begun. */
  endLine(): void {
    this.carriageReturn({ type: 'return', feeds: 'if-pending' });
  }

  /** Takes every action, and returns whether it was a movement. */
  carryOut(action: Action, parsed: ParsedCommand, context: ItemContext): boolean {
    const { buffer, line } = this.parts;
    this.hasReturned &&= action.type === 'feed';
    if (action.type === 'image' && action.inline) buffer.x = this.xOfImage ?? buffer.x;
    this.xOfImage = action.type === 'move' ? action.xOfImage : undefined;
    switch (action.type) {
      case 'feed':
        this.feedLine(action);
        return true;
      case 'skip':
        if (line.elements.length === 0) this.feed(action);
        return true;
      case 'formFeed':
        this.formFeed();
        return true;
      case 'return':
        this.carriageReturn(action);
        return true;
      case 'tab':
        if (!this.tab(action)) this.ignoreMove(undefined, parsed, context);
        return true;
      case 'move':
        this.move(action, parsed, context);
        return true;
      case 'column':
        buffer.x = Math.min(
          (action.column - 1) * pitchOf(context.settings, context.profile.model),
          buffer.width(),
        );
        return true;
      default:
        return false;
    }
  }

  /** How much of a feed by `dots` the band before it has already made. */
  private fedWithBand(dots: number): number {
    const { roll, line } = this.parts;
    const { bandHeight = 0 } = this.printer.profile;
    const isAfterBand = roll.y === roll.bandEnd && line.elements.length === 0;
    roll.bandEnd = -1;
    return isAfterBand && dots > 0 && dots % bandHeight === 0 ? bandHeight : 0;
  }

  /** In page mode, a line that runs along the paper takes the vertical unit, and a feed the horizontal one. */
  private dotsOf(units: number, axis: 'x' | 'y'): number {
    const { settings, profile } = this.printer;
    const isSideways = settings.pageMode && settings.pageDirection % 2 === 1;
    return ((axis === 'x') === isSideways ? dotsDown : dotsAcross)(units, settings, profile.model);
  }

  private feed({ lines = 0, units = 0, dots = 0 }: Omit<Action<'feed'>, 'type'>): void {
    const { buffer } = this.parts;
    const { settings, profile } = this.printer;
    const inUnits = units && this.dotsOf(units, 'y');
    const whole = lines * settings.lineSpacing + (inUnits && inUnits - this.fedWithBand(inUnits)) + dots;
    const first = lines > 1 ? settings.lineSpacing : whole;
    buffer.newLine(first);
    buffer.advance(Math.min(whole, LONGEST_FEED_INCHES * profile.model.dpi) - first);
  }

  private formFeed(): void {
    const { roll } = this.parts;
    const { pageLength } = this.printer.settings;
    this.endLine();
    const rest = pageLength && (pageLength - (roll.y % pageLength)) % pageLength;
    this.feed({ dots: rest });
  }

  private carriageReturn({ feeds }: Action<'return'>): void {
    const { buffer, line, graphic } = this.parts;
    graphic.x = 0;
    if (feeds === 'never') line.endsInReturn = buffer === line;
    else if (feeds === 'always' || buffer.isMidLine || buffer.x > 0)
      buffer.newLine(this.printer.settings.lineSpacing);
    this.hasReturned = feeds === 'always';
  }

  /** Returns false if there is no stop to go to. */
  private tab({ wraps }: Action<'tab'>): boolean {
    const { buffer } = this.parts;
    const { tabs, lineSpacing } = this.printer.settings;
    const width = buffer.width();
    if (buffer.x >= width && tabs.length > 0) buffer.newLine(lineSpacing, true);
    const next = tabs.find((stop) => stop > buffer.x);
    if (next !== undefined && (next <= width || !wraps)) buffer.x = Math.min(width, next);
    else if (wraps === 'always' || (wraps && tabs.length > 0)) buffer.newLine(lineSpacing, true);
    else buffer.x = Math.min(width, buffer.x);
    return next !== undefined || (wraps !== undefined && tabs.length > 0);
  }

  private move(
    { axis, relative, units, wraps }: Action<'move'>,
    parsed: ParsedCommand,
    context: ItemContext,
  ): void {
    const { buffer } = this.parts;
    const dots = this.dotsOf(units, axis);
    const x = relative ? buffer.x + dots : dots;
    if (axis === 'y') this.parts.page.moveDown(dots, relative);
    else if (x >= 0 && x <= buffer.width()) buffer.x = x;
    else if (wraps) buffer.newLine(this.printer.settings.lineSpacing, true);
    else this.ignoreMove(x, parsed, context);
  }

  private ignoreMove(
    to: number | undefined,
    parsed: ParsedCommand,
    { source, settings, listener }: ItemContext,
  ): void {
    const { buffer } = this.parts;
    listener.moveIgnored?.({ source, parsed, settings, x: buffer.x, to, room: buffer.width() });
  }
}
