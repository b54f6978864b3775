// Trial parsing: how some bytes would frame, without touching the printer's state.
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { Framer } from './framer.js';
import type { ParsedCommand } from './parsed-command.js';

/** A command, or with no `parsed` a run of text. */
export interface Token {
  readonly at: number;
  readonly length: number;
  readonly parsed: ParsedCommand | undefined;
}

export function* trialParse(bytes: Uint8Array, profile: Profile, settings: Settings): Generator<Token, void> {
  const framer = Framer.of(profile);
  for (let at = 0, end: number; at < bytes.length; at = end) {
    end = framer.textEnd(bytes, at, bytes.length, settings);
    const parsed = end === at ? framer.read(bytes, at, bytes.length, settings) : undefined;
    end += parsed?.length ?? 0;
    yield { at, length: end - at, parsed };
  }
}

/** Somebody's command, with every parameter so far in range. */
export const isValid = ({ support, frame }: ParsedCommand): boolean =>
  support !== 'undefined' && frame.violations.length === 0;
