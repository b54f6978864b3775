// The blocks that barcode and symbol commands print. What does not fit is left blank, by the same
// measures that the too-wide rule takes.
import { latin1, quote } from '../../common/format.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { measureBarcode, measureSymbol } from '../../dissectors/symbols/measure.js';
import { contentOf, type SymbolRequest } from '../../dissectors/symbols/matrix.js';
import { moved } from '../geometry.js';
import type { SymbolMark } from '../sheet.js';
import { type Drawing, drawBarcode } from '../symbols/linear.js';
import { drawSymbol } from '../symbols/matrix.js';
import { textMark } from './characters.js';
import { type Block, blockOf, imageMark, type Moment, noteMark } from './marks.js';
import { unknownBlock } from './pictures.js';

/** Between the bars and their text. */
const TEXT_GAP = 2;

export const blankBlock = (offset: number, symbology: string, why: string, height = 0): Block =>
  blockOf([noteMark(offset, 'blank', `no ${symbology}: ${why}`, { width: 0, height })]);

export const tooWide = (width: number, room: number) => `${width} dots wide, room for ${room}`;

const symbolMark = (offset: number, drawing: Drawing, label: string): SymbolMark => ({
  ...imageMark(offset, drawing.bitmap, drawing),
  kind: 'symbol',
  label,
});

function withText(
  bars: SymbolMark,
  text: string,
  { hri, hriFont }: Settings,
  { model, powerOn }: Profile,
): Block {
  const cells = Array.from(text.replace(/[^ -~]/g, ' '));
  const line = textMark(bars.offset, cells, model.fonts[hriFont] ?? model.fonts[0], {
    ...powerOn,
    align: 'centre',
  });
  const x = (bars.width - line.width) >> 1;
  const top = hri === 'above' || hri === 'both' ? line.height + TEXT_GAP : 0;
  const marks = [moved(bars, 0, top)];
  if (top) marks.unshift(moved(line, x, 0));
  if (hri === 'below' || hri === 'both') marks.push(moved(line, x, top + bars.height + TEXT_GAP));
  return { ...blockOf(marks), width: bars.width };
}

export function barcodeBlock(
  action: Action<'barcode'>,
  { offset, settings, profile }: Moment,
  room: number,
): Block {
  const blank = (why: string) => blankBlock(offset, action.symbology, why, settings.barcodeHeight);
  const size = measureBarcode(action, settings);
  if (!size.isEncodable) return blank('bad data');
  if (size.width > room) return blank(tooWide(size.width, room));
  const drawing = drawBarcode(action, settings, size);
  if (!drawing) return unknownBlock(offset, `${action.symbology}, not drawn`, room);
  const { text = latin1(action.data) } = size;
  const bars = symbolMark(offset, drawing, `${action.symbology} ${quote(text)}`);
  return size.text ? withText(bars, text, settings, profile) : blockOf([bars]);
}

export function symbolBlock(
  order: SymbolRequest,
  { offset, settings, profile }: Moment,
  room: number,
): Block {
  const { symbology } = order;
  const blank = (why: string) => blankBlock(offset, symbology, why);
  const data = contentOf(order, settings);
  if (!data) return blank('the data is not in the blocks that manual mode takes');
  const label = `${symbology} ${quote(latin1(data.subarray(0, 121)), 120)}`;
  if (symbology === 'Composite') return unknownBlock(offset, 'GS1 composite symbol, not drawn', room);
  const size = measureSymbol(order, settings, room, profile.model.dpi);
  if (!size.isEncodable) return blank(size.reason === 'capacity' ? 'too much data' : size.problem);
  if (size.width > room) return blank(tooWide(size.width, room));
  const drawing = drawSymbol(order, settings, size, profile.model.dpi);
  if (!drawing) return unknownBlock(offset, `${symbology}, not drawn`, room);
  return blockOf([symbolMark(offset, drawing, label)]);
}
