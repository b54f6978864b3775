// Where vendors give the same bytes different lengths, the bytes that follow show which one the sender meant.
import type { Command } from '../../dissectors/spec/command.js';
import { hasRole } from '../../dissectors/spec/fields.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { FIRST_PRINTABLE } from './command-set.js';
import { type Frame, readFrame } from './frame.js';
import type { ParsedCommand } from './parsed-command.js';
import type { Candidate } from './patterns.js';

/** How many bytes the choice may depend on. It is less than the decoder's look-ahead, so chunking plays no part. */
export const CHOICE_WINDOW = 1 << 16;
/** Two readings that have not met again are compared over this many bytes. */
const COMPARED = 128;
/** A line feed counts for a reading when so many printable bytes come before it. */
const SHORTEST_LINE = 3;

/** Commands with the same layout have the same length. After a length field, the rest makes no difference. */
function layoutOf({ opcode, fields }: Command): string {
  const sizes = fields.map((field) => (field.kind === 'number' ? field.size : field.kind));
  const counted = fields.findIndex((field) => hasRole(field, 'length'));
  return [opcode.length, ...(counted < 0 ? sizes : sizes.slice(0, counted + 1))].join();
}

/** The other vendors' matches that may end somewhere else. */
export function rivalsOf({ command }: Candidate, matches: readonly Candidate[]): Candidate[] {
  // A control code on its own is a rival only where text could follow it.
  const [, second = 0] = command.opcode;
  const mayBeText = second >= FIRST_PRINTABLE && second < 0x7f;
  return matches.filter(
    ({ command: other, miss }) =>
      other !== command &&
      !miss &&
      !other.needsProfile &&
      (other.opcode.length > 1 || mayBeText) &&
      layoutOf(other) !== layoutOf(command),
  );
}

export interface Dispute {
  /** The choice on a tie. */
  readonly chosen: Candidate;
  readonly rivals: readonly Candidate[];
}

interface Reading {
  readonly candidate: Candidate;
  readonly frame: Frame;
}

/** The bytes from the disputed command on. */
interface Following {
  readonly bytes: Uint8Array;
  readonly settings: Settings;
  /** A command, or the length of a run of text. */
  readonly read: (at: number) => ParsedCommand | number;
}

const isSound = ({ complete, violations }: Frame) => complete && violations.length === 0;

/** 1 for a sign of a job, -1 for nonsense, and 0 for what could be either. */
function senseOf(parsed: ParsedCommand, before: Uint8Array, { dialect }: Candidate): number {
  if (parsed.support === 'undefined' || !isSound(parsed.frame)) return -1;
  if (parsed.command.opcode.length > 1) return 1;
  if (parsed.actionType === 'feed' || parsed.actionType === 'return')
    return before.subarray(-SHORTEST_LINE).every((byte) => byte >= FIRST_PRINTABLE) ? 1 : 0;
  // Between them the vendors give nearly every control code a meaning, so only this vendor's count.
  return parsed.actionType === 'tab' || parsed.matches.some((match) => match.dialect === dialect) ? 0 : -1;
}

/** Reads on after both until they meet again, since from there on they are alike. */
function makesMoreSense(rival: Reading, chosen: Reading, { bytes, read }: Following): boolean {
  const walkOf = ({ candidate, frame }: Reading) => ({
    candidate,
    at: frame.length,
    // A command may be cut short, but no receipt's is as long as the window.
    sense: frame.violations.length > 0 || frame.wants > CHOICE_WINDOW ? -1 : 0,
  });
  const [first, second] = [walkOf(rival), walkOf(chosen)];
  while (first.at !== second.at && Math.min(first.at, second.at) < COMPARED) {
    const behind = first.at < second.at ? first : second;
    const token = read(behind.at);
    if (typeof token !== 'number')
      behind.sense += senseOf(token, bytes.subarray(0, behind.at), behind.candidate);
    behind.at += typeof token === 'number' ? token : token.length;
  }
  return first.sense > second.sense;
}

export function likeliest({ chosen, rivals }: Dispute, following: Following): Command {
  const { bytes, settings } = following;
  const readingOf = (candidate: Candidate): Reading => ({
    candidate,
    frame: readFrame(candidate.command, bytes, 0, bytes.length, settings),
  });
  let best = readingOf(chosen);
  for (const rival of rivals.map(readingOf))
    if (isSound(rival.frame) && makesMoreSense(rival, best, following)) best = rival;
  return best.candidate.command;
}
