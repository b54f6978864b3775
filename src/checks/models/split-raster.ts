// Sends a raster as several, each of a height that no quirk concerns.
import { type Edit, insertion, replacement } from '../../decoder/edits.js';
import type { CommandItem } from '../../decoder/items.js';
import { encodeCommand } from '../../dissectors/encode.js';
import { strideOf } from '../../dissectors/spec/actions.js';
import { hasRole } from '../../dissectors/spec/fields.js';
import { quirkOf } from '../../dissectors/spec/quirk.js';

/** Drivers cut pictures at multiples of this many rows, so printers are known to take those. */
const STEP = 8;

/** Nothing for any other command, or where no height will do. The parts print as the whole would. */
export function splitRaster({ parsed, offset, length, settings }: CommandItem): Edit[] | undefined {
  const { command, frame } = parsed;
  const { action, values, data } = frame;
  if (action?.type !== 'image' || action.inline || action.bitmap.layout !== 'rows') return undefined;
  const height = command.fields.findLast((field) => hasRole(field, 'sizeInDots'))?.name ?? '';
  const stride = strideOf(action.bitmap);
  const total = action.bitmap.height;
  if (settings.pageMode || values[height] !== total || data.length !== total * stride) return undefined;
  const header = { offset, length: length - data.length };
  const edits: Edit[] = [];
  for (let done = 0, rows = total; done < total; done += rows) {
    rows = Math.min(rows, total - done);
    while (rows > 0 && quirkOf(command, { ...values, [height]: rows })) rows -= rows % STEP || STEP;
    const part =
      rows > 0 && encodeCommand(command, { ...values, [height]: rows }, data.subarray(0, rows * stride));
    if (!part) return undefined;
    const bytes = part.subarray(0, header.length);
    edits.push(done ? insertion(offset + header.length + done * stride, bytes) : replacement(header, bytes));
  }
  return edits;
}
