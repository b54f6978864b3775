// Which commands and text are worth a search. Nearly all of a healthy job must be passed over at a glance.
import { CR, DLE, ESC, FS, GS, isPrefix, LF, NUL, SPACE } from '../common/bytes.js';
import { latin1 } from '../common/format.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { isValid } from '../decoder/framing/trial-parse.js';
import { COMMON_OPCODES, opensCommonCommand } from '../dissectors/common-commands.js';
import { BINARY_CONVERSIONS } from './conversions/table.js';
import { isOdd } from './cost/command.js';
import { headerLength, isPicture, type JobCosts, SURE_OF_JOB, isWiderThanPaper } from './cost/job.js';
import { isMistakenPrefix } from './slips/opcodes.js';

/** How many of a picture's last bytes are looked at for the start of the job. */
const TAIL = 32;
/** A command's name and parameters, where they are all printable, are at most so long. */
export const LONGEST_PRINTABLE = 4;

const takesData = ({ command }: ParsedCommand) => command.fields.some(({ kind }) => kind !== 'number');

/** Whether the command is doubtful wherever it stands. */
const isAlwaysDoubtful = (parsed: ParsedCommand): boolean =>
  parsed.support === 'undefined' ||
  !parsed.frame.complete ||
  isOdd(parsed) ||
  (parsed.frame.action?.type === 'pulse' && parsed.frame.action.onMs === 0) ||
  // A space after ESC may be a separator.
  (parsed.command.opcode[1] === SPACE && Object.values(parsed.frame.values).some((value) => value > SPACE));

/** Whether a parameter could be the start of the next command, or a conversion may have made it. */
function isTelltale(bytes: Uint8Array, at: number): boolean {
  const byte = bytes[at] ?? 0;
  if (!isPrefix(byte) && byte !== DLE && byte !== CR && byte < 0xc2) return false;
  return (
    at + 1 === bytes.length ||
    (isPrefix(byte) ? (bytes[at + 1] ?? 0) >= SPACE : opensCommonCommand(byte, bytes[at + 1])) ||
    BINARY_CONVERSIONS.some((conversion) => conversion.mayShowAt(bytes, at))
  );
}

/** False where `isDoubtful` is sure to be. The command stands at `start`, and the bytes may end with it. */
export function mayBeDoubtful(parsed: ParsedCommand, bytes: Uint8Array, start = 0): boolean {
  if (takesData(parsed)) return true;
  for (let at = start + parsed.command.opcode.length; at < start + parsed.length; at++)
    if (isTelltale(bytes, at)) return true;
  return isAlwaysDoubtful(parsed);
}

/** For the command that `costs.bytes` begin with. */
export function isDoubtful(costs: JobCosts, parsed: ParsedCommand): boolean {
  if (!isPrefix(costs.bytes[0])) return isMistakenPrefix(costs.bytes[0]);
  return takesData(parsed) && parsed.support !== 'undefined'
    ? hasDoubtfulEnd(costs, parsed)
    : mayBeDoubtful(parsed, costs.bytes);
}

/** A picture that is short of data takes the job's next bytes, and may end at the start of a command by chance. */
function endsLikeJob(costs: JobCosts, { length, frame }: ParsedCommand): boolean {
  const { bytes } = costs;
  let plain = 0;
  for (let at = length - Math.min(TAIL, frame.data.length); at < length; at++) {
    const byte = bytes[at] ?? 0;
    if (isPrefix(byte) && costs.commonCommandAt(at) && costs.jobEvidence(at) >= SURE_OF_JOB / 2) return true;
    if (byte >= SPACE && byte < 0x7b && byte !== bytes[at - 1]) plain++;
    else if (byte >= 0x80 || byte === NUL) plain = Math.max(0, plain - 2);
  }
  return plain >= TAIL / 3;
}

/** Stray pixels may stand before good text, so its first few bytes count for most. */
const isWordsAt = (costs: JobCosts, at: number) =>
  /^[ \w*=-][ a-zA-Z*=-]{3}/.test(latin1(costs.bytes.subarray(at, at + 4))) &&
  costs.jobEvidence(at) >= SURE_OF_JOB;

function hasDoubtfulEnd(costs: JobCosts, parsed: ParsedCommand): boolean {
  const { bytes } = costs;
  const { action, data, violations, complete } = parsed.frame;
  if (!complete || violations.length > 0) return true;
  // The printer stops short of the end that the sender meant, which is no slip.
  if (parsed.command.excess?.(parsed.frame.values)) return false;
  if (isWiderThanPaper(action)) return true;
  let end = parsed.length;
  const isLineEnd = bytes[end] === LF || bytes[end] === CR;
  while (bytes[end] === LF || bytes[end] === CR) end++;
  const isCommandNext =
    opensCommonCommand(bytes[end], bytes[end + 1]) ||
    (isPrefix(bytes[end]) && isValid(costs.read(bytes, end)));
  if (isPicture(parsed))
    return endsLikeJob(costs, parsed) || !(isCommandNext || end === bytes.length || isWordsAt(costs, end));
  // A 2D symbol may hold anything, but hardly the command that prints it.
  if (action?.type === 'storeSymbol' && isCommandNext) return data.includes(GS);
  const hasControls = bytes
    .subarray(headerLength(parsed), parsed.length)
    .some((byte) => byte < SPACE && byte !== NUL);
  return (
    hasControls || !(isCommandNext || end === bytes.length || (isLineEnd && action?.type !== 'storeSymbol'))
  );
}

/** The places in a run of text, from `start` to `end`, where a command may stand whose prefix is missing or wrong. */
export function* placesWithoutPrefix(bytes: Uint8Array, start: number, end: number): Generator<number> {
  if (
    COMMON_OPCODES.some(([, second, third]) => third && bytes[start] === second && bytes[start + 1] === third)
  )
    yield start;
  const next = bytes[end];
  if (next === undefined || next === LF || next === CR || (isPrefix(next) && end - start > LONGEST_PRINTABLE))
    return;
  for (let at = Math.max(start, end - LONGEST_PRINTABLE); at < end; at++) {
    const byte = bytes[at] ?? 0;
    // Healthy text is often followed by a command or a NUL, so there the end of a word is not enough.
    const mayBeHealthy =
      isPrefix(next) || (next === NUL && ![ESC, FS, GS].some((each) => opensCommonCommand(each, byte)));
    if (byte < 0x7f && (at === start || !mayBeHealthy)) yield at;
  }
}
