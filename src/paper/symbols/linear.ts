// Barcodes as dots.
import type { Action, LinearSymbology } from '../../dissectors/spec/actions.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { valuesOfBraces } from '../../dissectors/symbols/code128.js';
import { parseGs1128 } from '../../dissectors/symbols/gs1-128.js';
import { wideBarOf } from '../../dissectors/symbols/linear.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';
import { bitmapOf } from '../bitmap.js';
import { byNumber, encode, type Options, withFunctions } from './bwip.js';
import { drawStacked, EXPANDED_OPTIONS, expandedInput, itemInput } from './databar.js';
import { atSize, type Drawing } from './drawing.js';
import { eanBars, upcEBars } from './retail.js';

export type { Drawing };

const TWO_WIDTHS: readonly LinearSymbology[] = ['CODE39', 'ITF', 'CODABAR'];

const barsOf = (encoder: string, input: string, options?: Options) => encode(encoder, input, options)?.sbs;

/** Where the sender chose the code sets they are kept, because they decide the width. */
function code128Bars({ data, syntax }: Action<'barcode'>) {
  if (syntax === 'plain') return barsOf('code128', withFunctions(data), { parsefnc: true });
  const values = syntax === 'values' ? data : valuesOfBraces(data);
  return barsOf('code128', Array.from(values, byNumber).join(''), { raw: true });
}

/** The widths in modules of a bar, a space, a bar and so on. `text` is the human-readable line. */
function barsFor(action: Action<'barcode'>, text: string): readonly number[] | undefined {
  const { symbology, data } = action;
  switch (symbology) {
    case 'UPC-A':
    case 'EAN-13':
    case 'EAN-8':
      return eanBars(text);
    case 'UPC-E':
      return upcEBars(text);
    case 'CODE39':
      return barsOf('code39', text.slice(1, -1));
    case 'ITF':
      return barsOf('interleaved2of5', text);
    case 'CODABAR':
      return barsOf('rationalizedCodabar', text.toUpperCase());
    case 'CODE93':
      return barsOf('code93ext', text, { includecheck: true });
    case 'CODE128':
      return code128Bars(action);
    case 'GS1-128':
      return barsOf('code128', withFunctions(parseGs1128(data).characters), { parsefnc: true });
    case 'DataBar Limited':
      return barsOf('databarlimited', itemInput(data));
    case 'DataBar Expanded':
      return barsOf('databarexpanded', expandedInput(data), EXPANDED_OPTIONS);
    default:
      return barsOf('databaromni', itemInput(data));
  }
}

/** Draws a barcode at its measured size, or gives nothing if it cannot be drawn at that size. */
export function drawBarcode(
  action: Action<'barcode'>,
  _settings: Settings,
  size: SymbolSize,
): Drawing | undefined {
  const { symbology, data } = action;
  if (symbology === 'DataBar Stacked') return drawStacked(data, 'plain', size);
  if (symbology === 'DataBar Stacked Omnidirectional') return drawStacked(data, 'omnidirectional', size);
  const { module, text = '' } = size;
  const bars = barsFor(action, text);
  if (!bars) return undefined;
  const dotsOf = (width: number) =>
    width > 1 && TWO_WIDTHS.includes(symbology) ? (action.wideBar ?? wideBarOf(module)) : width * module;
  const row = bars.flatMap((width, at) => Array<boolean>(dotsOf(width)).fill(at % 2 === 0));
  const first = row.indexOf(true);
  const bitmap = bitmapOf(row.lastIndexOf(true) + 1 - first, 1, (x) => row[first + x] === true);
  return atSize(bitmap, size, 1, size.height);
}
