// Tells the commands that a till waits on from print data.
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { type Token, trialParse } from '../../decoder/framing/trial-parse.js';
import { LONGEST_SEQUENCE } from '../../decoder/realtime/scanner.js';
import type { PrinterView } from '../../printer/view.js';

export type Reader = Pick<PrinterView, 'profile' | 'settings'>;

/** A till asks for no more in one write. */
const LONGEST_POLL = 64;

/** Bytes that the decoder fails on count as text, so that they are still passed on. A `Follower` reports the bug. */
export function* tokensOf(bytes: Uint8Array, { profile, settings }: Reader): Generator<Token, void> {
  try {
    yield* trialParse(bytes, profile, settings);
  } catch {
    yield { at: 0, length: bytes.length, parsed: undefined };
  }
}

/** It prints nothing and sets nothing, so it belongs to no job: a status request, the drawer, the buzzer. */
export const isAside = ({ command, actionType, changesSettings, refusal }: ParsedCommand): boolean =>
  !refusal &&
  (command.family === 'status' ||
    (command.family === 'mechanism' && !changesSettings && (!actionType || actionType === 'pulse')));

/** The till waits for its reply or its effect, or pauses after it for the printer's sake. */
export const isAwaited = ({ isRequest, command }: ParsedCommand): boolean =>
  isRequest || Boolean(command.realtime ?? command.immediate ?? command.busyFor ?? command.restarts);

/** A real-time command that does nothing but ask. */
export const isPoll = ({ isRequest, refusal, command: { realtime } }: ParsedCommand): boolean =>
  isRequest && !refusal && realtime !== undefined && !realtime.cancels && !realtime.enabledBy;

/** Healthy data may hold the bytes of a poll that few printers know. */
export const isUsualPoll = (parsed: ParsedCommand): boolean =>
  isPoll(parsed) && !parsed.command.realtime?.rare;

export const isBufferClear = ({ command, refusal }: ParsedCommand): boolean =>
  !refusal && command.realtime?.cancels === true;

/** Whether the bytes are a few commands of this kind, and nothing else. */
export const isOnly = (kind: (parsed: ParsedCommand) => boolean, bytes: Uint8Array, reader: Reader) =>
  bytes.length <= LONGEST_POLL && [...tokensOf(bytes, reader)].every(({ parsed }) => parsed && kind(parsed));

/** Whether they end in a real-time command, however they are framed. */
export function endsInRealtime(bytes: Uint8Array, reader: Reader): boolean {
  for (let at = Math.max(0, bytes.length - LONGEST_SEQUENCE); at < bytes.length; at++) {
    const [first, second] = tokensOf(bytes.subarray(at), reader);
    if (!second && first?.parsed?.command.realtime && !first.parsed.refusal) return true;
  }
  return false;
}

/** What the bytes do first, apart from asides. */
export function openingOf(bytes: Uint8Array, reader: Reader): 'reset' | 'other' | 'nothing' {
  for (const { parsed } of tokensOf(bytes, reader))
    if (!parsed || !isAside(parsed)) return parsed?.resets && !parsed.refusal ? 'reset' : 'other';
  return 'nothing';
}
