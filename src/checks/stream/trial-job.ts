// How a job would read on a printer that has another language.
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { Token } from '../../decoder/framing/trial-parse.js';
import type { Place, SentItem, UnknownItem } from '../../decoder/items.js';
import { settingsAfter } from '../../decoder/settings.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { CheckContext } from '../check.js';
import { onwardFrom } from '../support/bytes.js';

export interface JobToken extends Token {
  /** As the token finds them. */
  readonly settings: Settings;
}

const RESET_LENGTH = 2;

const isCut = (parsed: ParsedCommand | undefined) =>
  parsed?.actionType === 'cut' || parsed?.actionType === 'endPage';
const isReset = (parsed: ParsedCommand | undefined) => parsed?.actionType === 'reset';

/** The commands and text before the next ESC @. It follows the settings, since they may change the framing. */
export function* jobTokens(
  bytes: Uint8Array,
  profile: Profile,
  settings: Settings,
): Generator<JobToken, void> {
  const framer = Framer.of(profile);
  for (let at = 0, end: number; at < bytes.length; at = end) {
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
    if (isFault(token)) faults++;
    else cuts ||= isCut(token.parsed);
    length = token.at + token.length;
  }
  return { faults, cuts, length };
}

/**
 * Finds where the job that `first` opens ends, as `reader` frames it, so that an ESC @ among pixels does not end it.
 * Asked again with a later item, it reads on from where the look-ahead had run out.
 */
export function jobEndAs(reader: Profile, first: Place, context: CheckContext) {
  const { profile } = context;
  let { offset } = first;
  let settings = reader.powerOn;
  let hasCut = false;

  /** Some software resets the printer between the parts of a job. */
  const goesOn = (rest: Uint8Array) =>
    !hasCut && reader !== profile && tryJob(rest, reader).faults <= tryJob(rest, profile).faults;

  return (item: SentItem | UnknownItem): number => {
    const bytes = onwardFrom(item, context);
    const horizon = item.offset + bytes.length;
    for (offset = Math.max(offset, item.offset); ; offset += RESET_LENGTH, settings = reader.powerOn) {
      for (const token of jobTokens(bytes.subarray(offset - item.offset), reader, settings)) {
        const { length, parsed } = token;
        if (parsed?.frame.complete === false) {
          if (parsed.frame.inData) offset += parsed.frame.wants;
          return horizon;
        }
        offset += length;
        settings = parsed ? settingsAfter(parsed, settings, reader) : settings;
        hasCut ||= isCut(parsed);
      }
      if (offset >= horizon || !goesOn(bytes.subarray(offset + RESET_LENGTH - item.offset)))
        return Math.min(offset, horizon);
    }
  };
}
