// How a job would read on a printer that has another language.
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { Token } from '../../decoder/framing/trial-parse.js';
import { endOf, type Place, type SentItem, type UnknownItem } from '../../decoder/items.js';
import { settingsAfter } from '../../decoder/settings.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { CheckContext } from '../check.js';
import { onwardFrom } from '../support/bytes.js';

export interface JobToken extends Token {
  /** As the token finds them. */
  readonly settings: Settings;
}

const isReset = (parsed: ParsedCommand | undefined) => parsed?.actionType === 'reset';

/** The commands and text before the next ESC @. It follows the settings, since they may change the framing. */
export function* jobTokens(
  bytes: Uint8Array,
  profile: Profile,
  settings: Settings,
): Generator<JobToken, void> {
  const framer = Framer.of(profile);
  for (let at = 0, end = 0; at < bytes.length; at = end) {
    end = framer.textEnd(bytes, at, bytes.length, settings);
    const parsed = end === at ? framer.read(bytes, at, bytes.length, settings) : undefined;
    if (isReset(parsed)) return;
    end += parsed?.length ?? 0;
    yield { at, length: end - at, parsed, settings };
    if (parsed) settings = settingsAfter(parsed, settings, profile);
  }
}

export interface Trial {
  /** How many commands and runs of text the printer would drop. */
  readonly faults: number;
  readonly cuts: boolean;
  readonly length: number;
}

function isFault({ parsed, settings }: JobToken): boolean {
  if (!parsed) return !settings.printsText;
  const { refusal, command, actionType } = parsed;
  // Padding is no fault, and nor is a command that the look-ahead ends in, or leaving page mode as a precaution.
  if (command.opcode[0] === 0 || refusal === 'truncated') return false;
  return (
    refusal !== undefined || (command.onlyIn === 'page' && !settings.pageMode && actionType !== undefined)
  );
}

export function tryJob(bytes: Uint8Array, profile: Profile, settings = profile.powerOn): Trial {
  let [faults, cuts, length] = [0, false, 0];
  for (const token of jobTokens(bytes, profile, settings)) {
    const type = token.parsed?.actionType;
    if (isFault(token)) faults++;
    else cuts ||= type === 'cut' || type === 'endPage';
    length = token.at + token.length;
  }
  return { faults, cuts, length };
}

/**
 * Finds where the job that `first` opens ends, as `profile` frames it, so that an ESC @ among pixels does not end it.
 * Asked again with a later item, it reads on from where the look-ahead had run out.
 */
export function jobEndAs(profile: Profile, first: Place, context: CheckContext) {
  let { offset } = first;
  let settings = profile.powerOn;
  return (item: SentItem | UnknownItem): number => {
    const horizon = endOf(item) + context.ahead().length;
    const from = (offset = Math.max(offset, item.offset));
    for (const token of jobTokens(
      onwardFrom(item, context).subarray(from - item.offset),
      profile,
      settings,
    )) {
      const { frame } = token.parsed ?? {};
      const isCutShort = frame?.complete === false;
      ({ settings } = token);
      offset = from + token.at + (isCutShort ? (frame.inData ? frame.wants : 0) : token.length);
      if (isCutShort) return horizon;
      if (token.parsed) settings = settingsAfter(token.parsed, settings, profile);
    }
    return Math.min(offset, horizon);
  };
}
