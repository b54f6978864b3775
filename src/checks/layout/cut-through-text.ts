import { quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { bytesOf, type CommandItem } from '../../decoder/items.js';
import type { Action } from '../../dissectors/spec/actions.js';
import { fontOf } from '../../dissectors/spec/settings.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { inkExtent } from '../images/ink.js';
import { type Strip, stripOf } from '../images/strips.js';
import { ESC, spelled } from '../support/bytes.js';
import { isAnyPrinter } from '../support/printer.js';
import { lineOf, type Mark } from './line.js';

const rule = 'cut-through-text';

/** The height of something that stands in a line. */
function heightOf(mark: Mark): number {
  const picture = mark.kind === 'command' && stripOf(mark.parsed.frame.action);
  if (picture) return picture.bitmap.height * picture.scaleY;
  return fontOf(mark.settings, mark.profile.model).height * mark.settings.heightScale;
}

/** The white rows at the foot of a picture, which count as feed. All of a white one may hide more above it. */
function whiteBelow({ bitmap, scaleY }: Strip): number {
  const { height } = inkExtent(bitmap);
  return height > 0 ? (bitmap.height - height) * scaleY : Infinity;
}

function nameOf(mark: Mark): string {
  if (mark.kind === 'text') return quote(decodeText(bytesOf(mark), mark.settings).trim(), 32);
  return mark.parsed.command.family === 'image' ? 'the image' : 'the barcode';
}

function watch(context: CheckContext): Hooks {
  const line = lineOf(context);
  let buffered: Strip | undefined;
  context.keeps(() => [buffered?.bitmap.data]);

  function cut(item: CommandItem, { feedUnits, feedsLine }: Action<'cut'>) {
    const { settings, profile } = item;
    if (feedsLine && line.waiting) line.feed(settings.lineSpacing);
    const mark = line.printed;
    line.printed = undefined;
    const { cutterGap, dpi } = profile.model;
    if (!mark || feedUnits !== undefined || cutterGap === null) return;
    let clearance = line.fed + Math.max(0, line.printFeed - heightOf(mark));
    if (clearance >= cutterGap) return;
    const action = mark.kind === 'command' ? mark.parsed.frame.action : undefined;
    const picture = action?.type === 'printImage' && action.store === 'buffer' ? buffered : stripOf(action);
    if (picture) clearance += whiteBelow(picture);
    // A stored logo may end in any amount of white.
    if (clearance >= cutterGap || (action?.type === 'printImage' && !picture)) return;
    const lines = Math.ceil((cutterGap - clearance) / (settings.lineSpacing || 1));
    const gap = `${isAnyPrinter(profile) ? 'about ' : ''}${cutterGap} dots (${Math.round((cutterGap * 25.4) / dpi)} mm)`;
    context.report(item, {
      rule,
      severity: 'warning',
      subject: 'too little feed',
      message: `The paper is cut ${clearance} dots after ${nameOf(mark)}, but the cutter is ${gap} past the print head. The cut falls above or through it, and the rest heads the next receipt.`,
      hint: `Cut with GS V 66 0 (1d 56 42 00), which feeds to the cutter first${lines < 20 ? `, or send ${spelled('ESC d', [ESC, 0x64], lines)} before the cut` : ''}.`,
    });
  }

  return line.watchedWith({
    actions: { cut, storeImages: (_, action) => void (buffered = stripOf(action)) },
  });
}

export const cutThroughText: Check = {
  rule: {
    name: rule,
    severity: 'warning',
    finds: 'A cut with too little feed after the last line',
    details:
      'The footer of one receipt heads the next. The cutter sits some way past the print head, so the last line must be fed beyond it. Blank lines and the white foot of an image count as feed. The forms of GS V that feed to the cutter are never reported.',
    example: '> 54 68 61 6e 6b 73 0a 1d 56 01',
  },
  watch,
};
