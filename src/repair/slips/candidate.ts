// A guess at the command that the sender meant.
import { concatenated } from '../../common/bytes.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Field, NumberField } from '../../dissectors/spec/fields.js';
import type { BinaryConversion } from '../conversions/conversion.js';
import type { JobCosts, LineState } from '../cost/job.js';
import type { Slip } from './slips.js';

/** The bytes from the start of a doubtful command on. */
export interface Suspect {
  readonly costs: JobCosts;
  /** As the printer reads it. Nothing if it reads the bytes as text. */
  readonly parsed: ParsedCommand | undefined;
  readonly line: LineState;
  /** The bytes are the end of a longer run of text. */
  readonly followsText: boolean;
}

/** The meant command is `head`, then the bytes that were sent from `replaces` up to `end`, then `tail`. */
export interface Candidate {
  readonly slip: Slip;
  /** Set if the slip is something that was done to the whole job. */
  readonly conversion?: BinaryConversion;
  readonly head: Uint8Array;
  readonly replaces: number;
  /** If it is left out, the head decides. */
  readonly end?: number;
  readonly tail?: Uint8Array;
  /** Commands that were taken out of it, and follow it instead. */
  readonly moved?: Uint8Array;
  /** The fields that the slip concerns. */
  readonly fields?: readonly NumberField[];
  /** The stretch of `head` whose values the sender never gave. */
  readonly unsent?: readonly [number, number];
  /** Bits of evidence for it that the costs do not show. Negative for evidence against. */
  readonly evidence?: number;
  /** It tells where the data ends, but no header would fit that. */
  readonly isUnmendable?: boolean;
}

export interface FieldPlace {
  readonly field: NumberField;
  readonly at: number;
}

/** No command has more bytes before its data. */
export const LONGEST_HEADER = 32;

const headers = new WeakMap<Command, readonly FieldPlace[]>();

/** The numbers that come before a command's data, and where they belong. The slips know only those sent low byte first. */
export function headerOf(command: Command): readonly FieldPlace[] {
  let places = headers.get(command);
  if (!places) headers.set(command, (places = placesIn(command)));
  return places;
}

function placesIn({ opcode, fields }: Command): FieldPlace[] {
  const flat = (field: Field): readonly Field[] => (field.kind === 'repeat' ? field.fields : [field]);
  const places: FieldPlace[] = [];
  let at = opcode.length;
  for (const field of fields.flatMap(flat)) {
    if (field.kind !== 'number' || field.form !== 'low-first') break;
    places.push({ field, at });
    at += field.size;
  }
  return places;
}

/** The head of a candidate that has `insert` in place of `remove` bytes at `at`. */
export const spliced = (bytes: Uint8Array, at: number, remove: number, insert: ArrayLike<number>) => ({
  head: concatenated(bytes.subarray(0, at), insert),
  replaces: at + remove,
});

export function numberAt(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let index = at + size - 1; index >= at; index--) value = value * 256 + (bytes[index] ?? 0);
  return value;
}

/** The start of the meant command: its head, and up to `most` of the bytes after that. */
export const startOf = (
  bytes: Uint8Array,
  { head, replaces }: Pick<Candidate, 'head' | 'replaces'>,
  most: number,
) => concatenated(head, bytes.subarray(replaces, replaces + most));
