// The byte that wakes a sleeping printer is printable, so only its place tells it from text.
import { wakeUp } from '../dissectors/commands/host.js';
import { decodeText } from '../dissectors/text/decode.js';
import { readFrame } from './framing/frame.js';
import { ParsedCommand } from './framing/parsed-command.js';
import type { ItemBytes, ItemState } from './items.js';

/** What ff is in Windows-1251: a word of one letter, which may well stand alone. */
const WORD = 'я';

/** The command that a run of one printable byte is, if it is no text. */
export function wakeUpAt(
  { buffer, start }: ItemBytes,
  { profile, settings, midLine }: ItemState,
): ParsedCommand | undefined {
  const { wakeByte } = profile;
  if (wakeByte === undefined || buffer[start] !== wakeByte || midLine) return undefined;
  if (decodeText(Uint8Array.of(wakeByte), settings) === WORD) return undefined;
  return new ParsedCommand(
    readFrame(wakeUp(wakeByte), buffer, start, start + 1, settings),
    'supported',
    [],
    [],
    0,
  );
}
