// Tests a suspected re-encoding by undoing it and parsing again.
import { hex } from '../../common/format.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { indexOfJobEnd } from '../support/job-end.js';
import { FIT, fitOf, readAt } from './evidence.js';
import type { Suspect } from './suspect.js';

/** For the bytes at `at`: how many of them stand for one original byte, or 0 where the re-encoding cannot have made them. */
export interface Reencoding {
  lengthAt(bytes: Uint8Array, at: number): number;
  /** The original byte, where several stand for it. */
  originalAt(bytes: Uint8Array, at: number): number;
}

const FOLLOWING_BYTES = 128;

function undo(bytes: Uint8Array, reencoding: Reencoding, most: number) {
  const original = new Uint8Array(Math.min(most, bytes.length));
  let [length, used] = [0, 0];
  let contradictedAt = Infinity;
  while (length < most && used < bytes.length) {
    const taken = reencoding.lengthAt(bytes, used);
    if (taken === 0) contradictedAt = Math.min(contradictedAt, length);
    original[length++] = taken > 1 ? reencoding.originalAt(bytes, used) : (bytes[used] ?? 0);
    used += taken || 1;
  }
  return { original: original.subarray(0, length), used, contradictedAt };
}

export interface Trial {
  /** The command as it was meant, and its bytes. */
  readonly parsed: ParsedCommand;
  readonly original: Uint8Array;
  /** How many of the bytes that were sent it takes, and how many of those were added. */
  readonly end: number;
  readonly added: number;
  /** Above 0 where the stream parses better undone, and below where it parses worse. */
  readonly gain: number;
  /** The `FIT` of the bytes after the command, once the re-encoding is undone. */
  readonly fit: number;
}

/** Nothing where the re-encoding did not touch the command, or cannot have made these bytes. */
export function tryUndoing(suspect: Suspect, reencoding: Reencoding): Trial | undefined {
  const { bytes, item } = suspect;
  let most = Math.min(item.length, FOLLOWING_BYTES) + FOLLOWING_BYTES;
  for (;;) {
    const { original, used, contradictedAt } = undo(bytes, reencoding, most);
    const parsed = readAt(original, 0, item);
    const wanted = (parsed.wants || parsed.length) + FOLLOWING_BYTES;
    // The next job may come from another sender.
    const jobEnd = indexOfJobEnd(original, parsed.length, item.profile);
    if (contradictedAt < Math.min(wanted, jobEnd)) return undefined;
    if (wanted > most && used < bytes.length) {
      most = Math.max(wanted, most * 2);
      continue;
    }
    const end = undo(bytes, reencoding, parsed.length).used;
    if (end === parsed.length) return undefined;
    const { complete, violations } = parsed.frame;
    // A value beyond the printer's range may have been there before.
    const isFramed =
      complete &&
      violations.length <= item.parsed.frame.violations.length &&
      !violations.some(({ type }) => type === 'length');
    const fit = isFramed ? fitOf(original.subarray(parsed.length), item) : -1;
    const isMended =
      fit >= FIT.doubtful &&
      (violations.length < item.parsed.frame.violations.length || !item.parsed.frame.complete);
    return {
      parsed,
      original,
      end,
      added: end - parsed.length,
      fit,
      gain: isMended ? 1 : fit - suspect.fit,
    };
  }
}

/** How many bytes of a command come before its data. */
export const headerLength = ({ frame, length }: ParsedCommand): number =>
  frame.spans.find(({ field }) => field.kind !== 'number')?.at ?? length;

/** A sentence on what the added bytes do. */
export function outcomeOf({ bytes }: Suspect, { parsed, original, added }: Trial): string {
  const header = original.subarray(0, headerLength(parsed));
  if (header.some((byte, at) => byte !== bytes[at]) || header.length === parsed.length) {
    const sent = bytes.subarray(0, header.length + Math.min(added, 2));
    return `The printer takes wrong parameters: ${hex(header)} arrives as ${hex(sent)}.`;
  }
  return `The data is shifted from the first of them on, and its last ${added === 1 ? 'byte prints' : `${added} bytes print`} as garbage.`;
}
