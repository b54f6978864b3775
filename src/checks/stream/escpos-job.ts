// ESC/POS on a printer that has another language: how to tell it, and what the printer makes of it.
import { listed, quote } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { isValid } from '../../decoder/framing/trial-parse.js';
import { changesOf } from '../../decoder/settings.js';
import { isCommon, opensCommonCommand } from '../../dissectors/common-commands.js';
import { union } from '../../dissectors/profiles.js';
import { hasData } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { decodeText } from '../../dissectors/text/decode.js';
import type { RuleDiagnosis } from '../check.js';
import { type JobToken, jobTokens } from './trial-job.js';

const MOST_DESCRIBED = 3;
const MAX_QUOTED = 24;
/** How much it matters that a command has this action, or lacks it. Any other action has 2, and a setting 1. */
const WEIGHTS: Readonly<Record<string, number>> = { cut: 4, pulse: 3, feed: 1.5 };

const readAsEscPos = (bytes: Uint8Array, at: number) =>
  Framer.of(union).read(bytes, at, bytes.length, union.powerOn);

interface Sign {
  readonly at: number;
  readonly meant: ParsedCommand;
}

interface Survey {
  /** The first token that is ESC/POS, in a job that is. */
  readonly escPos: Sign | undefined;
  /** One status request of ESC/POS, which alone may be a question as to what printer is there. */
  readonly probe?: Sign;
  /** The first text that the printer does not print. */
  readonly droppedText: JobToken | undefined;
  /** How many bytes were looked at. */
  readonly length: number;
}

/** Whether the bytes can only be the command of ESC/POS, and are no slip in the printer's own language. */
function isSurelyMeant(
  meant: ParsedCommand,
  own: ParsedCommand,
  rest: Uint8Array,
  profile: Profile,
): boolean {
  if (own.support === 'undefined' || own.length < meant.command.opcode.length) return true;
  if (own.length > meant.length) {
    // The printer's command is longer, and has taken text or the next command for a parameter.
    const hasParameter = meant.length > meant.command.opcode.length;
    return !isValid(own) && (hasParameter || opensCommonCommand(rest[meant.length], rest[meant.length + 1]));
  }
  if (own.length === meant.length || !isValid(own)) return false;
  // The printer's command is shorter, and the parameter that is left over is neither text nor a command.
  const framer = Framer.of(profile);
  const isTextAt = (at: number) => framer.textEnd(rest, at, at + 1, profile.powerOn) > at;
  if (meant.actionType === 'pulse' && (meant.length === rest.length || !isTextAt(meant.length))) return true;
  return !isTextAt(own.length) && !isValid(framer.read(rest, own.length, rest.length, profile.powerOn));
}

/**
 * Reads a job as the printer does. One sure sign makes it ESC/POS. A command that the printer refuses may be a slip, so
 * it counts only beside another that the two languages read differently, in a job with none that ESC/POS lacks.
 */
function surveyJob(bytes: Uint8Array, profile: Profile, settings: Settings): Survey {
  let refused: Sign | undefined;
  let probe: Sign | undefined;
  let previous: ParsedCommand | undefined;
  let droppedText: JobToken | undefined;
  let [differing, hasOwn, length] = [0, false, 0];
  for (const token of jobTokens(bytes, profile, settings)) {
    const { at, parsed: own } = token;
    length = at + token.length;
    if (probe && at < probe.at + probe.meant.length) continue;
    const isParameter = previous?.command.unread !== undefined;
    previous = own;
    if (!own) {
      if (!token.settings.printsText && !isParameter) droppedText ??= token;
      continue;
    }
    // Most commands are sound and have a length that settles it.
    if (hasOwn && !own.refusal && own.command.fields.length > 0 && own.actionType !== 'cut') continue;
    const meant = readAsEscPos(bytes, at);
    // Any command of ESC/POS counts where the printer has no such prefix, and elsewhere only a common one.
    const isLikely = isCommon(meant.command) || (own.length === 1 && own.command.inert !== undefined);
    const isEscPos = isLikely && isValid(meant) && (meant.frame.complete || meant.frame.inData);
    if (!isEscPos) hasOwn ||= !own.command.inert && isValid(own) && own.command.opcode.length > 1;
    else if (isSurelyMeant(meant, own, bytes.subarray(at), profile)) {
      const isProbe = !probe && meant.isRequest && at + meant.length < bytes.length;
      if (!isProbe) return { escPos: probe ?? { at, meant }, droppedText, length };
      probe = { at, meant };
    } else if (own.command.name !== meant.command.name) {
      differing++;
      if (own.refusal) refused ??= { at, meant };
    }
    if (hasOwn && own.actionType === 'cut') break;
  }
  return { escPos: differing > 1 && !hasOwn ? refused : undefined, probe, droppedText, length };
}

/** What the printer does with one command of ESC/POS, to follow "It", and how much that matters. */
function outcomeOf(meant: ParsedCommand, bytes: Uint8Array, profile: Profile): [string, number] | undefined {
  const tokens = [...jobTokens(bytes.subarray(0, 2 * MAX_QUOTED), profile, profile.powerOn)];
  const own = tokens[0]?.parsed;
  const weight = WEIGHTS[meant.actionType ?? ''] ?? (meant.actionType ? 2 : 1);
  const title = titleOf(meant);
  if (own && !own.refusal) {
    const setsAlike =
      JSON.stringify(changesOf(own, profile.powerOn, profile)) ===
      JSON.stringify(changesOf(meant, union.powerOn, union));
    if (own.actionType === meant.actionType && setsAlike) return undefined;
    return [`takes ${title} for "${own.command.name}"`, Math.max(weight, WEIGHTS[own.actionType ?? ''] ?? 0)];
  }
  const printed = tokens
    .filter(({ parsed, settings }) => !parsed && settings.printsText)
    .map(({ at, length, settings }) => decodeText(bytes.subarray(at, at + length), settings))
    .join('');
  if (!printed.trim()) return [`drops ${title}`, weight - 0.5];
  const isLong = hasData(meant.command) && bytes.length > 2 * MAX_QUOTED;
  return [`prints ${isLong ? 'garbage' : quote(printed, MAX_QUOTED)} in place of ${title}`, weight];
}

/** The worst of what becomes of a job in ESC/POS, as a sentence. */
function describeOutcome(bytes: Uint8Array, profile: Profile): string {
  const outcomes = new Map<string, [string, number]>();
  for (const { at, length, parsed } of jobTokens(bytes, union, union.powerOn)) {
    if (!parsed || !isValid(parsed) || parsed.length === 1) continue;
    const { mnemonic } = parsed.command;
    if ((outcomes.get(mnemonic)?.[1] ?? 0) >= 1) continue;
    const outcome = outcomeOf(parsed, bytes.subarray(at, at + length), profile);
    if (outcome) outcomes.set(mnemonic, outcome);
  }
  const worst = [...outcomes.values()].sort((a, b) => b[1] - a[1]).slice(0, MOST_DESCRIBED);
  return `The printer ${listed(worst.map(([words]) => words)) || 'misreads it'}.`;
}

function diagnoseText(
  { at, length, settings }: JobToken,
  bytes: Uint8Array,
  profile: Profile,
): RuleDiagnosis {
  const text = quote(decodeText(bytes.subarray(at, at + length), settings), MAX_QUOTED);
  const hasFonts = profile.powerOn.printsText;
  return {
    severity: 'error',
    subject: 'text',
    at,
    length,
    message: `This is text, and the printer ${hasFonts ? 'is in a mode that takes only pictures' : 'has no fonts'}. It prints nothing of ${text}, and reports no error.`,
    hint: settings.commandSet
      ? 'If it is meant as a part of a picture, check the length of the row before it. Otherwise leave raster mode first, on a printer that has fonts.'
      : 'Send the receipt as a picture: print through the maker’s driver, or set the software to this printer model.',
  };
}

/** With a `reader`, the diagnosis holds for the whole job as that profile frames it. `length` bytes were looked at. */
export function diagnoseJob(
  bytes: Uint8Array,
  profile: Profile,
  settings: Settings,
): { diagnosis?: RuleDiagnosis; reader?: Profile; length: number } {
  const { escPos, probe, droppedText, length } = surveyJob(bytes, profile, settings);
  if (droppedText && !escPos)
    return { diagnosis: diagnoseText(droppedText, bytes, profile), reader: profile, length };
  const sign = escPos ?? probe;
  if (!sign) return { length };
  const [own = profile.name] = profile.languages ?? [];
  const place = { subject: 'ESC/POS', at: sign.at, length: sign.meant.length };
  if (!escPos) {
    const message = `${titleOf(sign.meant)} is a status request of ESC/POS, as some clients send to learn what printer is there. This printer does not answer it as ESC/POS would.`;
    const hint = 'Nothing needs to change, unless the software goes by the answer.';
    return { diagnosis: { ...place, severity: 'note', message, hint }, length };
  }
  const hasFonts = profile.powerOn.printsText;
  const outcome = hasFonts
    ? describeOutcome(bytes, profile)
    : 'The printer has no fonts and takes only its own pictures, so it prints nothing, and reports no error.';
  const hint = hasFonts
    ? `Set the software to ${own}, or switch the printer to ESC/POS if it has that mode.`
    : `Print through the maker’s driver, or set the software to ${own}.`;
  const message = `This is ESC/POS, not ${own}. ${outcome}`;
  return { diagnosis: { ...place, severity: 'error', message, hint }, reader: union, length };
}
