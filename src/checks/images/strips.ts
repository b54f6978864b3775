// Senders split a tall picture into bands or strips.
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { endOf, type SentItem } from '../../decoder/items.js';
import type { Action, Bitmap, Scale } from '../../dissectors/spec/actions.js';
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
