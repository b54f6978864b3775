// Finds where commands start again, after bytes whose framing cannot be known.
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { isValid, trialParse } from './trial-parse.js';

/** How far a trial reads. */
export const TRIAL_LENGTH = 256;
const CONVINCING_COMMANDS = 3;

/** Whether `bytes` read as commands and text, rather than as the middle of an image. */
export function readsAsJob(bytes: Uint8Array, profile: Profile, settings: Settings): boolean {
  let commands = 0;
  for (const { at, length, parsed } of trialParse(bytes, profile, settings)) {
    if (parsed) {
      const isBare = parsed.command.opcode.length === 1;
      const isLayout = isBare && length === 1 && /^(feed|return|tab)$/.test(parsed.actionType ?? '');
      if (!isValid(parsed) || (isBare && !isLayout && parsed.frame.complete)) return false;
      if (!isBare && ++commands >= CONVINCING_COMMANDS) return true;
    } else if (commands === 0) {
      const text = bytes.subarray(at, at + length);
      const high = text.reduce((count, byte) => count + (byte >> 7), 0);
      if (high * 2 > length && (length === bytes.length || text.includes(0xff))) return false;
    }
  }
  return true;
}
