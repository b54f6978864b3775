// What to say about a real-time sequence that is not a command of its own.
import { grouped, hex } from '../../common/format.js';
import type { Time } from '../../common/traffic.js';
import type { Realtime } from '../../dissectors/spec/command.js';
import { isAnyPrinter, type Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { requestName, titleOf } from '../describe/command.js';
import { applyEdits, type Edit } from '../edits.js';
import type { Diagnosis } from '../findings.js';
import type { ParsedCommand } from '../framing/parsed-command.js';

/** The command, whole or still arriving, in which a sequence begins. Without a `parsed`, unframed bytes. */
export interface EnclosingItem {
  readonly offset: number;
  readonly end: number;
  readonly parsed: ParsedCommand | undefined;
  readonly settings: Settings;
  readonly profile: Profile;
}

export interface SequenceMatch {
  readonly offset: number;
  readonly parsed: ParsedCommand;
  readonly realtime: Realtime;
  readonly time: Time;
  readonly bytes: Uint8Array;
  /** It came in a write that held nothing but real-time commands. */
  alone: boolean;
  /** A harmless change that breaks it up. */
  edit: Edit | undefined;
}

/** Whether few of the printers that the profile stands for would act on the sequence. */
export const isRareIn = (profile: Profile, { realtime }: SequenceMatch): boolean =>
  realtime.rare === true && isAnyPrinter(profile);

function whereIn({ offset, end, parsed }: EnclosingItem, hit: SequenceMatch): string {
  const { mnemonic = '', name = '' } = parsed?.command ?? {};
  const at = hit.offset - offset;
  const field = parsed?.frame.spans.findLast((span) => span.at <= at)?.field;
  if (parsed?.frame.complete && hit.offset + hit.parsed.length > end) {
    return `across the end of ${mnemonic} (${name}) and what follows it`;
  }
  if (!field) return `in the opening bytes of ${mnemonic} (${name})`;
  return `in the ${field.kind === 'number' ? 'parameters' : field.label} of ${mnemonic} (${name})`;
}

function howToAvoid({ parsed }: EnclosingItem, hit: SequenceMatch, [edit]: readonly Edit[]): string {
  if (edit?.remove === 0)
    return `Send ${hex(edit.insert)} between the two commands, so that the sequence is broken.`;
  if (edit) {
    const bytes = applyEdits(hit.bytes, [edit], hit.offset);
    return `Change one dot there, so that the sequence is broken: send ${hex(bytes)}.`;
  }
  return parsed?.frame.spans.some(
    ({ field }) => field.kind === 'data' && (field.content === 'pixels' || parsed.command.family === 'image'),
  )
    ? 'Change one dot there, so that the sequence is broken.'
    : 'Use another value, or send another command in between.';
}

export function diagnoseCollision(
  enclosing: EnclosingItem,
  hit: SequenceMatch,
  edits: readonly Edit[],
): Diagnosis {
  const request = requestName(hit.parsed);
  const command = enclosing.parsed?.command.mnemonic ?? '';
  const subject = `${hit.parsed.command.mnemonic} in ${command}`;
  if (hit.alone) {
    return {
      rule: 'realtime-injected',
      severity: 'error',
      message: `${request} was written on its own into the middle of ${command}. The printer acts on it, but also counts its ${hit.parsed.length} bytes as part of ${command}: what follows is shifted, and the last bytes are left over.`,
      hint: 'Write each command whole, and make the status poll take the same lock as the print job.',
      edits,
      subject,
    };
  }
  const { profile } = enclosing;
  const isDoubtful = isRareIn(profile, hit);
  const vendors = hit.parsed.matches
    .filter((match) => match.command.realtime)
    .map(({ dialect }) => dialect.vendor);
  const printer = isDoubtful ? `A printer by ${vendors.join(' or ')}` : 'The printer';
  return {
    rule: 'realtime-collision',
    severity: isDoubtful ? 'note' : hit.realtime.severity,
    message: `The bytes ${hex(hit.bytes)} ${whereIn(enclosing, hit)} spell ${request}. ${printer} acts on them as they arrive, and ${hit.realtime.effect}.`,
    hint: `${howToAvoid(enclosing, hit, edits)} ${profile.collisionRemedy ?? ''}`.trim(),
    edits,
    subject,
  };
}

export const diagnoseCancellation = (clear: ParsedCommand, { command }: ParsedCommand): Diagnosis => ({
  rule: 'realtime-injected',
  severity: 'error',
  message: `${titleOf(clear)} was written into the middle of ${command.mnemonic}. The printer throws away that command, and all it has received but not printed.`,
  hint: 'If the job was aborted on purpose, nothing is wrong. Otherwise finish the command first.',
  subject: `${clear.command.name} in ${command.mnemonic}`,
});

const inMilliseconds = (seconds: number) => `${grouped(Math.round(seconds * 1000))} ms`;

/** The rest of the command `meant` came too late, so the printer took its first byte as the command `alone`. */
export function diagnoseTimeout(
  meant: ParsedCommand,
  alone: ParsedCommand,
  pause: number,
  limit: number,
): Diagnosis {
  const { mnemonic } = meant.command;
  const outcome = alone.refusal ? 'drops that byte' : `takes that byte as ${titleOf(alone)}`;
  return {
    rule: 'unknown-command',
    severity: 'warning',
    message: `${titleOf(meant)} was split by a pause of ${inMilliseconds(pause)} after its first byte. The printer waits only ${inMilliseconds(limit)}, and then ${outcome}. The rest is no command, so the request is lost.`,
    hint: 'Send the whole command in one write.',
    subject: `${mnemonic} split by a pause`,
  };
}
