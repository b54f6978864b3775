// How unlikely some bytes are as a job, in bits. A reading that costs fewer bits is the likelier one.
import { CR, isPrefix, LF, NUL } from '../../common/bytes.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { isValid } from '../../decoder/framing/trial-parse.js';
import { COMMON_OPCODES, isCommon, opensCommonCommand } from '../../dissectors/common-commands.js';
import { WIDEST_PAPER } from '../../dissectors/spec/settings.js';
import type { Action } from '../../dissectors/spec/actions.js';
import { hasData } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { commandCost } from './command.js';
import { PixelCosts } from './pixels.js';
import { textCost } from './text.js';

export interface ParseState {
  readonly profile: Profile;
  readonly settings: Settings;
}

/** What has gone before. Senders end the line after a barcode, and send a command after they store a symbol. */
export type LineState = 'start' | 'middle' | 'after-symbol' | 'after-store';

/** A command or a run of text. */
export interface Step {
  readonly end: number;
  readonly bits: number;
  readonly line: LineState;
  /** The command whose data it ends with. */
  readonly parsed?: ParsedCommand;
}

const BITS = {
  /** Any slip in a later command. */
  anotherSlip: 18,
  /** The strips of a picture have one header. */
  sameHeader: 2,
  acceptedData: 6,
  lineInBarcode: 8,
  /** A line of one sign. */
  rule: 12,
  truncated: 20,
  firstNul: 8,
  loneCharacters: 5,
  textAfterSymbol: 13,
  /** A command that the printer obeys only at the start of a line, or a reset, while text is waiting. */
  midLine: 10,
  widerThanPaper: 16,
};
/** Bits of `jobEvidence` that do not come by chance, even in a large picture. */
export const SURE_OF_JOB = 32;
const LONG_OPCODES = COMMON_OPCODES.filter(({ length }) => length > 2);
const LONGEST_HEADER = 16;
const LONGEST_TEXT = 256;

/** A raster that is wider may have its width in dots. A band's width is meant to be in dots. */
export const isWiderThanPaper = (action: Action | undefined): boolean =>
  action?.type === 'image' &&
  action.bitmap.layout === 'rows' &&
  action.bitmap.width * action.scaleX > WIDEST_PAPER;

/** A command that most receipts have, with every parameter in range. */
export const isCommonCommand = (parsed: ParsedCommand): boolean =>
  isValid(parsed) && isCommon(parsed.command);

export const isPicture = ({ command }: ParsedCommand): boolean =>
  command.family === 'image' && hasData(command);

export class JobCosts {
  /** In steps, each about as slow as the framing of one command. */
  steps = 0;
  readonly pixels: PixelCosts;
  private readonly framer: Framer;

  /** `isWhole`: nothing follows the bytes. */
  constructor(
    readonly bytes: Uint8Array,
    readonly state: ParseState,
    readonly isWhole: boolean,
  ) {
    this.pixels = new PixelCosts(bytes);
    this.framer = Framer.of(state.profile);
  }

  read(bytes: Uint8Array, at = 0): ParsedCommand {
    const { settings } = this.state;
    const cached = this.framer.readCached(bytes, at, bytes.length, settings);
    this.steps += cached ? 1 : 8;
    return cached ?? this.framer.read(bytes, at, bytes.length, settings);
  }

  /** The command at `at`, if it is one that most receipts have and its parameters are in range. */
  commonCommandAt(at: number): ParsedCommand | undefined {
    if (!opensCommonCommand(this.bytes[at], this.bytes[at + 1])) return undefined;
    const parsed = this.read(this.bytes, at);
    return isCommonCommand(parsed) ? parsed : undefined;
  }

  /** Whether the three-byte name of an everyday command stands at `at`, be the command right or wrong. */
  hasLongOpcodeAt(at: number): boolean {
    const { bytes } = this;
    return (
      isPrefix(bytes[at]) &&
      LONG_OPCODES.some((opcode) => opcode.every((byte, index) => byte === bytes[at + index]))
    );
  }

  /** For the command's data, which is taken to be these bytes. */
  dataCost({ command, frame }: ParsedCommand, from: number, to: number): number {
    const field =
      frame.spans.findLast(({ field }) => field.kind !== 'number')?.field ?? command.fields.at(-1);
    if (from >= to) return 0;
    // Bytes that a length takes in beyond the parameters could be anything.
    if (!field || field.kind === 'number') return (to - from) * 9;
    if (field.kind === 'repeat' || field.content === 'pixels') return this.pixels.between(from, to);
    if (field.content === 'binary') return (to - from) * 9;
    this.steps += (to - from) >> 6;
    const end = field.kind === 'terminated' && this.bytes[to - 1] === field.terminator ? to - 1 : to;
    if (field.content === 'numbers')
      return this.bytes.subarray(from, end).reduce((bits, stop) => bits + (stop <= 48 ? 3 : 10), 0);
    const bits = textCost(this.bytes, from, end);
    // Data that a symbology's rules accept need not be words, and is likelier for being accepted.
    const isAccepted = field.validate && frame.violations.length === 0;
    if (isAccepted) return Math.min(bits, (end - from) * 7.5) - BITS.acceptedData;
    return field.validate && this.bytes.subarray(from, end).includes(LF) ? bits + BITS.lineInBarcode : bits;
  }

  /** What it costs to send the command at this point of the line, and the state that it leaves. */
  placeCost({ command, frame, actionType, resets }: ParsedCommand, line: LineState): [number, LineState] {
    const { action } = frame;
    const isStandard = !this.state.settings.pageMode;
    let bits = line === 'middle' && isStandard && (command.lineStart === true || resets) ? BITS.midLine : 0;
    if (isWiderThanPaper(action)) bits += BITS.widerThanPaper;
    if (actionType === 'barcode' || actionType === 'symbol') return [bits, 'after-symbol'];
    if (actionType === 'storeSymbol') return [bits, 'after-store'];
    if (line === 'after-store' && command.opcode.length === 1) return [BITS.textAfterSymbol, line];
    const endsLine = resets || actionType === 'feed' || actionType === 'return' || line !== 'middle';
    return [bits, endsLine ? 'start' : line];
  }

  /** The command at `at`, as the printer frames it. */
  commandStep(at: number, parsed: ParsedCommand, line: LineState): Step {
    const end = at + parsed.length;
    const [place, after] = this.placeCost(parsed, line);
    const truncated = !parsed.frame.complete && this.isWhole ? BITS.truncated : 0;
    const data = this.dataCost(parsed, at + headerLength(parsed), end);
    return { end, bits: commandCost(parsed) + place + truncated + data, line: after, parsed };
  }

  /** `firstLength` is the length that the first command is taken to have, and so any other with the same header. */
  step(at: number, line: LineState, firstLength = 0): Step {
    const { bytes } = this;
    let end = this.framer.textEnd(bytes, at, Math.min(bytes.length, at + LONGEST_TEXT), this.state.settings);
    if (end > at) {
      this.steps += 1 + ((end - at) >> 6);
      const isLone = end - at <= 2 && line !== 'middle';
      const extra =
        (isLone ? BITS.loneCharacters : 0) + (line.startsWith('after') ? BITS.textAfterSymbol : 0);
      const isRule =
        line === 'start' &&
        bytes[at - 1] !== bytes[at] &&
        bytes[end] === LF &&
        bytes.subarray(at, end).every((byte) => byte === bytes[at]);
      const bits = isRule
        ? Math.min(BITS.rule + end - at, textCost(bytes, at, end))
        : textCost(bytes, at, end);
      return { end, bits: bits + extra, line: 'middle' };
    }
    if (bytes[at] === NUL) {
      while (bytes[end] === NUL) end++;
      this.steps += 1 + ((end - at) >> 6);
      return { end, bits: (bytes[at - 1] === NUL ? BITS.firstNul / 2 : BITS.firstNul) + end - at - 1, line };
    }
    if (bytes[at] === CR && bytes[at + 1] === LF) return { end: at + 1, bits: 0, line };
    const parsed = this.read(bytes, at);
    const header = headerLength(parsed);
    const isLikeFirst =
      at > 0 &&
      header < parsed.length &&
      bytes.subarray(0, header).every((byte, index) => byte === bytes[at + index]);
    if (isLikeFirst && isPicture(parsed)) {
      end = Math.min(at + Math.max(header, firstLength), bytes.length);
      return { end, bits: BITS.sameHeader + this.pixels.between(at + header, end), line, parsed };
    }
    const step = this.commandStep(at, parsed, line);
    // A second slip must not count against the reading that has rightly mended the first.
    const isSpoilt = this.hasLongOpcodeAt(at) && !isValid(parsed);
    const isShort = step.bits > BITS.anotherSlip - 4 && isCommon(parsed.command) && header === parsed.length;
    const last = at + (isSpoilt ? LONGEST_HEADER : isShort ? header : 0);
    for (end = at + parsed.command.opcode.length; end < last; end++)
      if (isPrefix(bytes[end]) && isValid(this.read(bytes, end)))
        return { end, bits: BITS.anotherSlip, line };
    return isSpoilt ? { end: at + 3, bits: BITS.anotherSlip, line } : step;
  }

  /** The share of a step's bits that lies after `at`, for a step that begins at `from`. */
  bitsAfter(at: number, from: number, { end, bits, parsed }: Step): number {
    if (at >= end) return 0;
    const isInData = parsed && at >= from + headerLength(parsed);
    return isInData ? this.dataCost(parsed, at, end) : (bits * (end - at)) / (end - from);
  }

  /** By how many bits, at the most, the bytes from `at` on read better as a job than as pixels. */
  jobEvidence(at: number): number {
    const { bytes } = this;
    let [saved, most] = [0, -Infinity];
    for (let from = at, line: LineState = 'start'; from < at + 48 && saved > -16 && most < SURE_OF_JOB;) {
      if (from >= bytes.length) return Math.max(most, saved);
      const command = this.commonCommandAt(from);
      // A command's data says nothing either way, and may be long.
      if (command && hasData(command.command))
        return Math.max(
          most,
          saved + this.pixels.between(from, from + headerLength(command)) - commandCost(command),
        );
      const step = this.step(from, line);
      saved += this.pixels.between(from, step.end) - step.bits;
      most = Math.max(most, saved);
      [from, line] = [step.end, step.line];
    }
    return most;
  }
}

/** How many bytes of a command come before its data. */
export function headerLength({ command, frame, length }: ParsedCommand): number {
  const last = frame.spans.at(-1);
  const data = frame.spans.find(({ field }) => field.kind !== 'number');
  return data?.at ?? Math.min(length, last ? last.at + last.length : command.opcode.length);
}
