// The part of ignored-here that tells a lost receipt from the traffic of a customer display.
import { ESC } from '../../common/bytes.js';
import { plural, quote } from '../../common/format.js';
import { insertion } from '../../decoder/edits.js';
import { bytesOf, type CommandItem, type Place, placeIn, type SentItem } from '../../decoder/items.js';
import { settingsAfter } from '../../decoder/settings.js';
import { DISPLAY_SIZE } from '../../dissectors/spec/display.js';
import { decodeText } from '../../dissectors/text/decode.js';
import type { CheckContext } from '../check.js';
import { printsBlock } from '../support/printer.js';

const SELECT_PRINTER = [ESC, 0x3d, 1];

/** What the printer has ignored since it was deselected. */
interface Passage {
  readonly place: Place;
  /** `ESC =` passed it on to a customer display. */
  readonly isForDisplay: boolean;
  /** Where what is meant for the printer begins. Nothing while it may all be for the display. */
  selectAt: number | undefined;
  bytes: number;
  text: string;
  /** It holds commands that no display has, and some that print or work the mechanism. */
  hasPrinterCommands: boolean;
  isForPaper: boolean;
  /** The line feeds since the last command that only a display has. Nothing before one, and after a reset. */
  feeds: number | undefined;
  /** A `new row` is CR LF, which a display needs where a printer does with LF. */
  end: 'other' | 'return' | 'new row' | 'line feed' | 'paper feed';
  /** The display has been set to scroll, and so takes any number of lines. */
  scrolls: boolean;
}

function follow(passage: Passage, { parsed, offset }: CommandItem): void {
  const { command, actionType, frame } = parsed;
  const action = frame.action?.type === 'display' ? frame.action : undefined;
  const isOwn = command.family === 'display' && !command.alsoInReceipts;
  const isFeed = !isOwn && action?.step === 'move' && action.rows === 1;
  const isReset = parsed.resets || action?.step === 'reset';
  // A display's own commands come first, and the receipt then opens with a reset.
  if (passage.isForDisplay && !passage.isForPaper && (isOwn || isReset)) {
    passage.selectAt = isOwn ? undefined : offset;
    passage.feeds = isOwn ? 0 : undefined;
  }
  passage.hasPrinterCommands ||= command.family !== 'display';
  passage.isForPaper ||= printsBlock(parsed) || command.family === 'mechanism';
  if (isFeed && passage.feeds !== undefined) passage.feeds++;
  if (isFeed) passage.end = passage.end === 'return' ? 'new row' : 'line feed';
  else if (actionType === 'feed') passage.end = 'paper feed';
  else passage.end = !isOwn && action?.step === 'place' ? 'return' : 'other';
}

/** A receipt ends in a feed, and a display's text seldom does. */
function endsLikeReceipt(passage: Passage, isSelectedAgain: boolean): boolean {
  const { end, feeds = Infinity, scrolls, hasPrinterCommands } = passage;
  const fitsDisplay = !hasPrinterCommands && (scrolls || feeds <= DISPLAY_SIZE.rows);
  if (end === 'new row') return !fitsDisplay;
  if (end === 'line feed') return !fitsDisplay || !isSelectedAgain;
  return end === 'paper feed';
}

export class DeselectedData {
  private passage: Passage | undefined;

  constructor(private readonly context: CheckContext) {}

  add(item: SentItem): void {
    // A display on its own port has no printer to miss anything.
    if (!item.profile.powerOn.selected) return;
    const { settings } = item;
    const passage = (this.passage ??= {
      place: placeIn(item),
      isForDisplay: settings.displaySelected,
      selectAt: item.offset,
      bytes: 0,
      text: '',
      hasPrinterCommands: false,
      isForPaper: false,
      feeds: undefined,
      end: 'other',
      scrolls: false,
    });
    passage.bytes += item.length;
    passage.scrolls = settings.display?.mode === 'scroll-up';
    if (item.kind === 'text') {
      passage.text ||= decodeText(bytesOf(item).subarray(0, 80), settings).trim();
      passage.end = 'other';
      return;
    }
    follow(passage, item);
    // Each receipt that is lost gets a finding.
    if (item.parsed.actionType === 'cut') this.report(false);
  }

  readonly select = (item: CommandItem): void => {
    if (!item.ignored && settingsAfter(item.parsed, item.settings, item.profile).selected) this.report(true);
  };

  report(isSelectedAgain: boolean): void {
    const { passage, context } = this;
    if (!passage) return;
    this.passage = undefined;
    const { place, selectAt, bytes, text, isForDisplay, isForPaper, feeds } = passage;
    const isHarmless = isForDisplay && !isForPaper && !endsLikeReceipt(passage, isSelectedAgain);
    if (isHarmless && feeds !== undefined && !passage.hasPrinterCommands) return;
    context.report(place, {
      subject: 'deselected',
      severity: isHarmless ? 'note' : 'warning',
      message: `ESC = at offset ${context.printer.deselectedAt} deselected the printer, so it ignores the next ${plural(bytes, 'byte')}${text && `, with ${quote(text, 24)}`}.${isHarmless ? ' They seem meant for a customer display.' : ''}`,
      hint: 'Send ESC = 1 (1b 3d 01) before anything that is meant for the printer. On most printers, ESC @ does not select it again.',
      edits: isHarmless || selectAt === undefined ? undefined : [insertion(selectAt, SELECT_PRINTER)],
    });
  }
}
