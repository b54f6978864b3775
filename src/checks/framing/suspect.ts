// A command whose end may not be where its header says. The rules about framing share what is worked out here.
import { latin1 } from '../../common/format.js';
import type { CheckContext } from '../../decoder/check.js';
import type { Diagnosis } from '../../decoder/findings.js';
import { isValid, trialParse } from '../../decoder/framing/trial-parse.js';
import { type CommandItem, endOf } from '../../decoder/items.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Field } from '../../dissectors/spec/fields.js';
import { includes } from '../../dissectors/spec/ranges.js';
import { CR, GS, isPrefix, LF, NUL, onwardFrom, SPACE } from '../support/bytes.js';
import { type Causes, causesIn } from '../support/causes.js';
import { perStream } from '../support/per-stream.js';
import { FIT, fitOf, readAt } from './evidence.js';

/** Room for what is left of a command whose start was eaten. */
const REMAINS = 32;
/** So few stray bytes are a command's parameters, and not a picture. */
const FEW_STRAYS = 8;
const TAIL = 32;
const FEW_VALUES = 8;

export class Suspect {
  /** The command and what follows it. */
  readonly bytes: Uint8Array;
  /** How well what follows does, as the printer reads it. */
  readonly fit: number;
  /** What follows is made of the picture's own few byte values. */
  readonly repeatsPixels: boolean;
  private readonly causes: Causes;

  constructor(
    readonly item: CommandItem,
    context: CheckContext,
  ) {
    this.causes = causesIn(context);
    this.bytes = onwardFrom(item, context);
    const following = this.bytes.subarray(item.length);
    const fit = item.parsed.frame.complete ? fitOf(following, item) : FIT.garbage;
    this.repeatsPixels = fit < FIT.command && repeatsPixels(following, item);
    if (this.repeatsPixels) this.fit = Math.min(fit, FIT.doubtful);
    else this.fit = fit === FIT.doubtful && isRule(following, item) ? FIT.text : fit;
  }

  get endsLikeJob(): boolean {
    const { data } = this.item.parsed.frame;
    return data.length <= TAIL || endsLikeJob(data, this.item);
  }

  get isFaulty(): boolean {
    const { complete, violations } = this.item.parsed.frame;
    return !complete || violations.length > 0;
  }

  /** Reports a re-encoding, which spoils the rest of the job as well. */
  convictJob(diagnosis: Diagnosis, end: number): void {
    const { item } = this;
    this.convict(diagnosis, Math.max(end, this.causes.nextReset(item, item.offset + end) - item.offset));
  }

  /** Reports why the command really ends `end` bytes in. Its own findings are folded from byte `foldFrom` on. */
  convict(diagnosis: Diagnosis, end: number, foldFrom = 0): void {
    const { item, bytes, causes } = this;
    const between = bytes.subarray(Math.min(end, item.length), Math.max(end, item.length));
    const last = Math.max(item.offset + end, endOf(item));
    // Control codes among the stray bytes can set the printer to anything.
    const isControl = (byte: number) => byte < SPACE && byte !== LF && byte !== CR;
    const isWild = end > item.length && between.some(between.length > FEW_STRAYS ? isControl : isPrefix);
    const reset = Math.max(last, causes.nextReset(item, last));
    let until = end < item.length ? Math.min(last + REMAINS, reset) : last;
    if (isWild || (end < item.length && between.length > 255)) until = reset;
    // A command that the printer lacks stays a fault when its length is mended.
    const from = Math.max(foldFrom, item.ignored === 'unsupported' ? 1 : 0);
    const cause = causes.lead(item, diagnosis, until, item.offset + from);
    if (end > item.length) causes.spoilLine(cause, last + lineLength(bytes.subarray(end), item));
  }
}

/** How many bytes come before the line is printed or dropped, or has text of its own. */
function lineLength(bytes: Uint8Array, { profile, settings }: CommandItem): number {
  for (const { at, parsed } of trialParse(bytes, profile, settings)) {
    if (!parsed || parsed.actionType === 'feed' || parsed.actionType === 'reset') return at;
  }
  return bytes.length;
}

const isBulk = (field: Field): boolean =>
  field.kind === 'repeat'
    ? field.fields.some(isBulk)
    : field.kind !== 'number' && field.content !== 'numbers';

export const hasData = ({ fields }: Command): boolean => fields.some(isBulk);

/** Whether a parameter of the command could be meant to hold this byte. */
export const couldHold = ({ fields }: Command, byte: number): boolean =>
  fields.some((field) => {
    if (field.kind !== 'number' || field.label === 'switch') return false;
    if (field.bits) return (field.bits.reduce((all, { mask }) => all | mask, 0) & byte) === byte;
    return field.size > 1 || !field.allowed || includes(field.allowed, byte);
  });

/** A picture that is short of data may eat its way to the start of a command by chance. */
function endsLikeJob(data: Uint8Array, item: CommandItem): boolean {
  if (item.parsed.command.family !== 'image') return false;
  let plain = 0;
  for (let at = data.length - TAIL; at < data.length; at++) {
    const byte = data[at] ?? 0;
    if (byte >= SPACE && byte < 0x7b) plain++;
    else if (byte >= 0x80) plain--;
  }
  return plain >= TAIL / 3;
}

/** Left-over pixels may be printable, as 55 is, but text does not keep to the values of a plain picture. */
function repeatsPixels(following: Uint8Array, { parsed }: CommandItem): boolean {
  if (parsed.command.family !== 'image') return false;
  const pixels = parsed.frame.data.subarray(-TAIL * 8);
  const head = following.subarray(0, TAIL);
  const end = head.findIndex((byte) => byte === LF || byte === CR || isPrefix(byte));
  const run = head.subarray(0, end < 0 ? undefined : end);
  return (
    run.length >= 4 &&
    run.some((byte) => byte !== NUL && byte !== SPACE) &&
    run.every((byte) => pixels.includes(byte)) &&
    new Set(pixels).size <= FEW_VALUES
  );
}

/** A line of any one character, which the data does not end with. */
function isRule(following: Uint8Array, { parsed }: CommandItem): boolean {
  const [, char] = /^[\r\n]*([!-~])\1+[\r\n]/.exec(latin1(following.subarray(0, 80))) ?? [];
  return char !== undefined && !parsed.frame.data.subarray(-TAIL).includes(char.charCodeAt(0));
}

class Suspects {
  private offset = -1;
  private latest: Suspect | undefined;
  private readonly causes: Causes;

  constructor(private readonly context: CheckContext) {
    this.causes = causesIn(context);
  }

  /** Nothing where another rule has already explained it. */
  of(item: CommandItem): Suspect | undefined {
    // Of a command that was too long to hold, the end cannot be seen.
    if (this.causes.explain(item) || item.start + item.length > item.buffer.length) return undefined;
    if (this.context.isInterrupted()) return undefined;
    if (this.latest?.item !== item) this.latest = new Suspect(item, this.context);
    return this.latest;
  }

  /** The same for a command with data, but nothing where the next command starts right at its end. */
  unlessWellEnded(item: CommandItem): Suspect | undefined {
    if (item.offset === this.offset) return undefined;
    if (!this.endsWell(item)) return this.of(item);
    this.offset = item.offset;
    return undefined;
  }

  private endsWell(item: CommandItem): boolean {
    const { violations, data, action } = item.parsed.frame;
    if (violations.length > 0 || (action?.type === 'storeSymbol' && data.includes(GS))) return false;
    if (data.length > TAIL && endsLikeJob(data, item)) return false;
    const ahead = this.context.ahead();
    const at = ahead[0] === LF ? 1 : 0;
    return isPrefix(ahead[at]) && isValid(readAt(ahead, at, item));
  }
}

export const suspectsIn = perStream((context) => new Suspects(context));
