// Senders split a tall picture into bands or strips.
import { withData } from '../../decoder/data-edits.js';
import { type Edit, replacement } from '../../decoder/edits.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { bytesOf, type CommandItem, endOf, type SentItem } from '../../decoder/items.js';
import { type Action, type Bitmap, type Scale, strideOf } from '../../dissectors/spec/actions.js';
import { accepted } from '../support/commands.js';
import { endsJob } from '../support/job-end.js';

/** In bytes: room for a print command, a feed and a position. */
const BETWEEN_STRIPS = 48;

export interface Strip extends Scale {
  readonly bitmap: Bitmap;
}

/** The pixels that a command prints, or puts in the buffer to print next. */
export function stripOf(action: Action | undefined): Strip | undefined {
  if (action?.type === 'image') return action;
  if (action?.type !== 'storeImages' || action.store !== 'buffer') return undefined;
  const { images, scaleX = 1, scaleY = 1 } = action;
  return images[0] && { bitmap: images[0].bitmap, scaleX, scaleY };
}

/** The strip that follows with no text, cut or reset between, and the offset of its command. */
export function nextStrip(item: SentItem, ahead: Uint8Array): { strip: Strip; offset: number } | undefined {
  for (const { at, parsed } of trialParse(ahead, item.profile, item.settings)) {
    if (!parsed || at > BETWEEN_STRIPS || endsJob(parsed)) break;
    const strip = stripOf(parsed.frame.action);
    if (strip) return { strip, offset: endOf(item) + at };
  }
  return undefined;
}

/** A strip with the command that sends it. */
export interface SentStrip {
  readonly offset: number;
  readonly bytes: Uint8Array;
  readonly parsed: ParsedCommand;
  readonly bitmap: Bitmap;
}

/** The picture that `item` begins: its own `bitmap`, and the strips of that width which follow. */
export function pictureFrom(item: CommandItem, bitmap: Bitmap, ahead: Uint8Array): SentStrip[] {
  const strips = [{ offset: item.offset, bytes: bytesOf(item), parsed: item.parsed, bitmap }];
  let end = 0;
  for (const { at, length, parsed } of trialParse(ahead, item.profile, item.settings)) {
    if (!parsed || parsed.refusal || at - end > BETWEEN_STRIPS || endsJob(parsed)) break;
    const next = stripOf(parsed.frame.action)?.bitmap;
    if (!next) continue;
    if (next.width !== bitmap.width || next.layout !== bitmap.layout) break;
    end = at + length;
    strips.push({ offset: endOf(item) + at, bytes: ahead.subarray(at, end), parsed, bitmap: next });
  }
  return strips;
}

const isSamePicture = (one: Bitmap, other: Bitmap) =>
  strideOf(one) === strideOf(other) &&
  one.data.length === other.data.length &&
  one.data.every((byte, at) => byte === other.data[at]);

/** The edits that give each strip other dots, if its command can carry them on this printer. */
export function redrawn(
  strips: readonly SentStrip[],
  bitmaps: readonly Bitmap[],
  item: SentItem,
): Edit[] | undefined {
  const edits: Edit[] = [];
  for (const [index, { offset, bytes, parsed }] of strips.entries()) {
    const bitmap = bitmaps[index];
    const made = bitmap && withData(parsed, bytes, bitmap.data, [bitmap.width, bitmap.height]);
    const action = made && accepted(made, item)?.frame.action;
    // Not every command has its sizes, or the bits of a byte, in the usual order.
    if (!action || (action.type === 'image' && !isSamePicture(action.bitmap, bitmap))) return undefined;
    edits.push(replacement({ offset, length: bytes.length }, made));
  }
  return edits;
}
