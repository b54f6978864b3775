// What is left of a command that the printer drops part of the way through.
import type { Settings } from '../dissectors/spec/settings.js';
import { readFrame } from './framing/frame.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import { FIRST_PRINTABLE } from './framing/command-set.js';
import { bytesOf, type CommandItem, type Ignored } from './items.js';

/** The index from which the printer takes a refused command's bytes as normal data. */
export function leftoverStart({ support, command, violations, length, quirk }: ParsedCommand): number {
  if (quirk?.effect === 'prints-command') return 1;
  if (support === 'unsupported-function' || command.inert) return length;
  if (support !== 'supported' || quirk?.effect === 'prints-parameters')
    return Math.min(command.opcode.length, 2);
  const [first] = violations;
  if (!first || command.outOfRange) return length;
  const { span } = first;
  if (first.type !== 'data') return span.at + span.length;
  const { at, outcome } = first.fault;
  return outcome || at === undefined ? length : span.at + at + 1;
}

/** Whether the printer gives the command up at its `leftoverStart`. */
export const isDropped = (ignored: Ignored | undefined): boolean =>
  ignored === 'unsupported' || ignored === 'range' || ignored === 'quirk';

/** The bytes of an ignored command that the printer takes as normal data, and so prints or obeys. */
export function leftoverOf(item: CommandItem): Uint8Array {
  const { ignored, parsed } = item;
  let start = item.length;
  if (isDropped(ignored)) start = leftoverStart(parsed);
  else if (ignored === 'mid-line' || ignored === 'wrong-mode') start = parsed.command.spillsFrom ?? start;
  return bytesOf(item).subarray(start);
}

/** How many of the bytes `ahead` the sender meant as parameters of a command that the printer read without them. */
export const unreadLength = ({ command }: ParsedCommand, ahead: Uint8Array, settings: Settings): number =>
  readFrame({ ...command, opcode: [], fields: command.unread ?? [] }, ahead, 0, ahead.length, settings)
    .length;

const isPrintable = (byte: number) => byte >= FIRST_PRINTABLE;

export const printableOf = (bytes: Uint8Array): Uint8Array =>
  bytes.every(isPrintable) ? bytes : bytes.filter(isPrintable);
