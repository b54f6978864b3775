// The places where a command's data may really end: where the job seems to go on.
import { CR, LF, SPACE } from '../../common/bytes.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { opensCommonCommand } from '../../dissectors/common-commands.js';
import { headerLength, type JobCosts, SURE_OF_JOB } from '../cost/job.js';
import { pixelCost } from '../cost/pixels.js';
import { characterCost } from '../cost/text.js';

/** No symbol holds more. */
const LONGEST_TEXT = 8192;
const MOST_ENDS = 6;
/** Bits of `jobEvidence`. */
const WORTH_TRYING = 8;

const firstAndLast = (ends: number[]) =>
  ends.length > MOST_ENDS * 2 ? [...ends.slice(0, MOST_ENDS), ...ends.slice(-MOST_ENDS)] : ends;

/** For a symbol's text: the control codes up to the second command, which may be one by chance, and the stream's end. */
export function textEnds(costs: JobCosts, from: number): number[] {
  const { bytes } = costs;
  const ends: number[] = [];
  const to = Math.min(bytes.length, from + LONGEST_TEXT);
  let at = from + 1;
  for (let commands = 0; at < to && commands < 2; at++) {
    if ((bytes[at] ?? 0) >= SPACE) continue;
    ends.push(at);
    if (opensCommonCommand(bytes[at], bytes[at + 1])) commands += costs.hasLongOpcodeAt(at) ? 2 : 1;
  }
  costs.steps += (at - from) >> 6;
  if (at === bytes.length && costs.isWhole) ends.push(at);
  return firstAndLast(ends);
}

/** Where the lines of text begin that end at `end`. */
function startOfText(bytes: Uint8Array, from: number, end: number): number {
  let [start, saved, most] = [end, 0, 0];
  for (let at = end - 1; at > from && saved > most - 12; at--) {
    const byte = bytes[at] ?? 0;
    const isLineEnd = byte === LF || byte === CR;
    if (byte < SPACE && !isLineEnd) break;
    const own = pixelCost(bytes, at);
    const asFirst = saved + own - (isLineEnd ? 2.5 : characterCost(bytes, at, at));
    if (asFirst > most) [start, most] = [at, asFirst];
    saved += own - (isLineEnd ? 2.5 : characterCost(bytes, at, from));
  }
  return start;
}

/** Whether a line feed stands at `at`, and then a band like the first. Its prefix or its mode may be missing. */
function isNextBand(bytes: Uint8Array, at: number): boolean {
  const [prefix, code, mode, width] = bytes;
  const likely = [
    [LF, prefix, code, mode],
    [LF, code, mode, width],
    [LF, prefix, code, width],
  ];
  return likely.some((band) => band.every((byte, index) => byte === bytes[at + index]));
}

/** Whether the same command stands at `at` again, and has a name too long to come by chance. */
const isNextRow = (bytes: Uint8Array, at: number, { command: { opcode } }: ParsedCommand): boolean =>
  opcode.length > 2 && opcode.every((byte, index) => byte === bytes[at + index]);

export interface PixelEnds {
  readonly ends: readonly number[];
  /** The first place where the job surely goes on. No picture reaches past it. */
  readonly last: number;
}

/** For the pixels of the command that the bytes begin with. */
export function pixelEnds(costs: JobCosts, parsed: ParsedCommand): PixelEnds {
  const { bytes } = costs;
  const from = headerLength(parsed);
  const found: number[] = [];
  let at = from + 1;
  for (; at < bytes.length; at++) {
    if (bytes[at] !== LF && !opensCommonCommand(bytes[at], bytes[at + 1])) continue;
    const isSure = isNextBand(bytes, at) || isNextRow(bytes, at, parsed) || costs.hasLongOpcodeAt(at);
    const evidence = isSure ? SURE_OF_JOB : costs.jobEvidence(at);
    if (evidence >= WORTH_TRYING) found.push(at);
    if (evidence >= SURE_OF_JOB) break;
  }
  costs.steps += (at - from) >> 7;
  if (at >= bytes.length) found.push(bytes.length);
  const ends = [...firstAndLast(found), Math.min(parsed.length, at)];
  return { ends: [...new Set(ends.flatMap((end) => [startOfText(bytes, from, end), end]))], last: at };
}
