import { quote } from '../../common/format.js';
import { decodeText } from '../../dissectors/text/decode.js';
import type { PrintElement } from '../../printer/elements.js';
import { inkExtent } from '../images/ink.js';

const SHOWN = 40;

/** Its text in quotes, or what kind of thing it is. Of long text, the end is shown. */
export function nameOfElement(element: PrintElement): string {
  if (element.kind === 'image' || element.kind === 'placeholder') return 'the image';
  const { source } = element;
  const isUnderBars = source.kind === 'command' && source.parsed.actionType === 'barcode' && !source.ignored;
  if (element.kind !== 'text' || isUnderBars) return 'the barcode';
  const { buffer, start, length, settings } = element;
  const text = decodeText(buffer.subarray(start, start + length), settings).trim();
  return quote(text.length > SHOWN ? `…${text.slice(-SHOWN)}` : text, SHOWN + 1);
}

/** The white rows at the foot of a picture. Infinite where that is not known. */
export function whiteBelow(element: PrintElement): number {
  if (element.kind === 'placeholder') return Infinity;
  if (element.kind !== 'image' || element.turns !== 0) return 0;
  const { bitmap, scaleY } = element;
  return (bitmap.height - inkExtent(bitmap).height) * scaleY;
}
