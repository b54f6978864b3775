// Senders split a tall picture into bands or strips.
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Action, Bitmap, Scale } from '../../dissectors/spec/actions.js';

/** In bytes: room for a print command, a feed and a position. */
export const BETWEEN_STRIPS = 48;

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

/** The strip that follows with no text, cut or reset between. */
export function nextStrip({ profile, settings }: CommandItem, ahead: Uint8Array): Strip | undefined {
  for (const { at, parsed } of trialParse(ahead, profile, settings)) {
    if (!parsed || at > BETWEEN_STRIPS || parsed.actionType === 'cut' || parsed.resets) break;
    const strip = stripOf(parsed.frame.action);
    if (strip) return strip;
  }
  return undefined;
}
