// What each kind of rewrite is given, and what it gives back.
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { FollowedPrinter } from './followed-printer.js';
import type { CommandWriter } from './write.js';

/** The two printers, as the next bytes of the job find them. */
export interface Printers {
  /** It does what the job means. */
  readonly source: FollowedPrinter;
  /** It has had the job so far, as rewritten. */
  readonly target: FollowedPrinter;
  readonly write: CommandWriter;
}

/** One command of the job. */
export interface Step extends Printers {
  readonly bytes: Uint8Array;
  readonly meant: ParsedCommand;
  /** How the target reads the same bytes, if it takes them. */
  readonly taken: ParsedCommand | undefined;
  /** The bytes that follow. */
  readonly ahead: Uint8Array;
}

export interface Rewrite {
  /** What to send in place of the command. They may be its own bytes. */
  readonly bytes: Uint8Array;
  /** How it is now done, to follow "It is sent". */
  readonly how?: string;
  /** How many of the bytes ahead it stands for as well. */
  readonly alsoReplaces?: number;
  /** The settings that all those bytes change on the source. Its line is empty before and after them. */
  readonly leaves?: Partial<Settings>;
}

export const rewrite = (bytes: Uint8Array | undefined, how?: string): Rewrite | undefined =>
  bytes && { bytes, how };

/** Whether the command is of another language, so that as it stands it would print garbage or do something else. */
export const isForeign = ({ source, target, meant, taken }: Step): boolean =>
  source.profile.languages?.[0] !== target.profile.languages?.[0] &&
  taken?.command.name !== meant.command.name;

/** The share of the source's line that the target has room for. */
export const narrowing = ({ source, target }: Printers): number =>
  Math.min(1, target.profile.model.width / source.profile.model.width);
