// Reads one declared command from bytes: its extent, its values and what is out of range.
import { isDigit } from '../../common/bytes.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Command } from '../../dissectors/spec/command.js';
import type {
  DataBlock,
  DataFault,
  DataField,
  Field,
  NumberField,
  TerminatedField,
  Values,
} from '../../dissectors/spec/fields.js';
import { includes, type Ranges } from '../../dissectors/spec/ranges.js';
import type { Settings } from '../../dissectors/spec/settings.js';

/** Where one field lies. `at` counts from the command's first byte. */
export interface FieldSpan {
  readonly field: NumberField | DataField | TerminatedField;
  readonly at: number;
  readonly length: number;
  /** The number, or for data the count of its bytes without any terminator. */
  readonly value: number;
  /** The numbers in force here, which differ from round to round of a repeated group. */
  readonly values: Values;
  /** Such as "glyph 2", inside a repeated group. */
  readonly round: string | undefined;
}

export type Violation = { readonly span: FieldSpan } & (
  | { readonly type: 'value'; readonly allowed: Ranges }
  | { readonly type: 'relation'; readonly demand: string }
  /** The length field disagrees with the parameters, which take `fitting` bytes or, if not `exact`, more. */
  | { readonly type: 'length'; readonly fitting: number; readonly exact: boolean }
  | { readonly type: 'data'; readonly fault: DataFault }
);

/** Whether it is only a width that the printer cuts down to its limit. */
export const isExcess = ({ span: { field, value } }: Violation): boolean =>
  field.kind === 'number' && field.clipped === true && value > 0;

export interface Frame {
  readonly command: Command;
  readonly length: number;
  readonly complete: boolean;
  /** How many bytes it takes to learn more, or 0 when no later byte could change the frame. */
  readonly wants: number;
  /** The bytes ran out in data of a known size, so `wants` is no mere lower bound. */
  readonly inData: boolean;
  /** Every number was read, so the declaration's functions can be called. */
  readonly filled: boolean;
  /** It depends on nothing but its own few bytes. */
  readonly plain: boolean;
  readonly values: Values;
  /** The first data field. */
  readonly data: Uint8Array;
  readonly blocks: readonly DataBlock[];
  readonly spans: readonly FieldSpan[];
  readonly violations: readonly Violation[];
  readonly action: Action | undefined;
}

export const NO_BYTES: Uint8Array = new Uint8Array();

const SIGNS: Readonly<Record<number, number>> = { 0x2b: 1, 0x2d: -1 };

class FrameReader {
  position: number;
  wants = 0;
  ranOut = false;
  inData = false;
  filled = true;
  plain = true;
  values: Record<string, number> = {};
  data: Uint8Array | undefined;
  readonly blocks: DataBlock[] = [];
  readonly spans: FieldSpan[] = [];
  readonly violations: Violation[] = [];
  private lengthSpan: FieldSpan | undefined;
  private limit = Infinity;
  private latestData = NO_BYTES;
  private round: string | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly start: number,
    private readonly available: number,
    private readonly settings: Settings,
    private readonly command: Command,
  ) {
    this.position = command.opcode.length;
  }

  read(): void {
    const reachedEnd = this.fields(this.command.fields, true);
    if (!this.lengthSpan) return;
    if (reachedEnd && this.position < this.limit) this.wrongLength(this.position, true);
    this.position = this.limit;
    if (this.limit > this.available) this.runOut(this.limit, true);
  }

  private fields(fields: readonly Field[], isTail: boolean): boolean {
    for (const field of fields) {
      const isLast = isTail && field === fields[fields.length - 1];
      if (this.field(field, isLast)) continue;
      if (!isLast || field.kind === 'number') this.filled = false;
      return false;
    }
    return true;
  }

  private field(field: Field, isLast: boolean): boolean {
    if (field.kind === 'number') return this.number(field);
    this.plain = false;
    if (field.kind === 'data') return this.sized(field, isLast);
    if (field.kind === 'terminated') return this.terminated(field);
    const count = field.count(this.values);
    for (let index = 1; index <= count; index++) {
      this.round = `${field.name} ${index}`;
      this.values = { ...this.values };
      if (!this.fields(field.fields, isLast && index === count)) return false;
      this.blocks.push({ bytes: this.latestData, values: this.values });
    }
    this.round = undefined;
    return true;
  }

  private number(field: NumberField): boolean {
    const isDecimal = field.form === 'decimal';
    const end = isDecimal ? this.digitsEnd(field) : this.position + field.size;
    if (end > this.limit) return this.wrongLength(end, false);
    if (end > this.available) return this.runOut(end, false);
    const value = isDecimal ? this.decimal(field, end) : this.binary(field);
    this.values[field.name] = value;
    const span = this.take(field, end - this.position, value);
    if (field.role === 'length') {
      this.lengthSpan = span;
      this.limit = end + value;
    }
    if (field.allowed && !includes(field.allowed, value)) {
      this.violations.push({ type: 'value', span, allowed: field.allowed });
    } else if (field.relations?.some(({ onlyFor }) => !onlyFor || includes(onlyFor, value))) {
      this.plain = false;
      const broken = field.relations.find(({ holds }) => !holds(this.values, this.settings, end));
      if (broken) this.violations.push({ type: 'relation', span, demand: broken.demand });
    }
    return true;
  }

  private binary({ size, form, signed }: NumberField): number {
    let value = 0;
    for (let index = 0; index < size; index++)
      value = value * 256 + this.byte(this.position + (form === 'high-first' ? index : size - 1 - index));
    return signed && value >= 256 ** size / 2 ? value - 256 ** size : value;
  }

  private sign({ signed }: NumberField): number {
    return (signed && this.position < this.available && SIGNS[this.byte(this.position)]) || 0;
  }

  /** Past what is available, if another digit may still come. */
  private digitsEnd(field: NumberField): number {
    let end = this.position + Math.abs(this.sign(field));
    const last = end + field.size;
    while (end < last && end < this.available && isDigit(this.byte(end))) end++;
    return end === this.available && end < last ? end + 1 : end;
  }

  private decimal(field: NumberField, end: number): number {
    const sign = this.sign(field);
    let value = 0;
    for (let at = this.position + Math.abs(sign); at < end; at++) value = value * 10 + this.byte(at) - 0x30;
    this.values[`${field.name}Sign`] = sign;
    return sign < 0 ? 0 - value : value;
  }

  private sized(field: DataField, isLast: boolean): boolean {
    const size = field.length === 'rest' ? this.limit - this.position : field.length(this.values);
    const end = this.position + Math.max(0, size);
    const held = Math.min(end, this.limit, this.available) - this.position;
    const isWhole = end <= Math.min(this.limit, this.available);
    if (end > this.limit) this.wrongLength(end, isLast);
    this.takeData(field, held, held, isWhole);
    return isWhole || (end <= this.limit && this.runOut(end, true));
  }

  private terminated(field: TerminatedField): boolean {
    const room = Math.min(this.available, this.limit) - this.position;
    let count = 0;
    let endedEarly = false;
    while (count < room && !endedEarly && this.byte(this.position + count) !== field.terminator) {
      const at = this.position + count++;
      endedEarly =
        count >= field.max || (field.rising === true && count > 1 && this.byte(at) <= this.byte(at - 1));
    }
    const isClosed = count < room && this.byte(this.position + count) === field.terminator;
    this.takeData(field, count + (isClosed ? 1 : 0), count, isClosed || endedEarly);
    if (isClosed || count < room) return true;
    if (this.position >= this.limit) return this.wrongLength(this.position + 1, false);
    this.wants = this.position + 1;
    return endedEarly || this.runOut(this.wants, false);
  }

  private takeData(
    field: DataField | TerminatedField,
    length: number,
    count: number,
    isWhole: boolean,
  ): void {
    const from = this.start + this.position;
    this.latestData = this.bytes.subarray(from, from + count);
    this.data ??= this.latestData;
    const span = this.take(field, length, count);
    const fault = isWhole ? field.validate?.(this.latestData, this.values, this.settings) : undefined;
    if (fault) this.violations.push({ type: 'data', span, fault });
  }

  private take(field: FieldSpan['field'], length: number, value: number): FieldSpan {
    const span = { field, at: this.position, length, value, values: this.values, round: this.round };
    this.spans.push(span);
    this.position += length;
    return span;
  }

  private byte(at: number): number {
    return this.bytes[this.start + at] ?? 0;
  }

  private runOut(wants: number, inData: boolean): false {
    this.ranOut = true;
    this.inData = inData && (this.filled || this.wants === 0);
    this.wants = wants;
    return false;
  }

  private wrongLength(end: number, exact: boolean): false {
    const span = this.lengthSpan;
    if (span && !this.violations.some((violation) => violation.span === span)) {
      this.violations.push({ type: 'length', span, fitting: end - span.at - span.length, exact });
    }
    return false;
  }
}

/** The command's opcode is taken to stand at `start`. Nothing at or past `end` is looked at. */
export function readFrame(
  command: Command,
  bytes: Uint8Array,
  start: number,
  end: number,
  settings: Settings,
): Frame {
  const reader = new FrameReader(bytes, start, end - start, settings, command);
  reader.read();
  const { values, blocks, filled, data = NO_BYTES } = reader;
  return {
    command,
    length: reader.ranOut ? end - start : reader.position,
    complete: !reader.ranOut,
    wants: reader.wants,
    inData: reader.inData,
    filled,
    plain: reader.plain,
    values,
    data,
    blocks,
    spans: reader.spans,
    violations: reader.violations,
    action: filled ? command.does?.(values, data, blocks) : undefined,
  };
}
