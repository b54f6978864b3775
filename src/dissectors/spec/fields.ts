import { bytesOfLatin1, littleEndian } from '../../common/format.js';
import type { Ranges } from './ranges.js';
import type { StatusFlag } from './reply.js';
import type { Settings } from './settings.js';

/** The numbers read so far, by field name. Inside a repeated group, the latest. */
export type Values<Name extends string = string> = Readonly<Record<Name, number>>;

/** Some bits of a number. `meanings` is indexed by their value, shifted down. */
export interface BitField {
  readonly mask: number;
  readonly label: string;
  readonly meanings: readonly string[];
  /** For a bit that turns automatic status on: the flags whose changes the printer then reports. */
  readonly watches?: readonly StatusFlag[];
}

/** A limit that a plain range cannot state. `position` counts the command's bytes through this field. */
export interface Relation {
  readonly holds: (values: Values, settings: Settings, position: number) => boolean;
  /** The limit in words, such as "x times y is at most 1536". */
  readonly demand: string;
  /** The only values that can break it. A command with any other can be cached, whatever the settings. */
  readonly onlyFor?: Ranges;
}

/** What a number is for. The framer and the rules go by this, and never by its name or label. */
export type FieldRole =
  /** It counts every byte of the command that follows it. */
  | 'length'
  /** It counts the data bytes only. */
  | 'count'
  /** It chooses the layout of what follows. A mode that a printer lacks is out of range. */
  | 'mode'
  /** It chooses one function of a command. A function that a printer lacks is unsupported. */
  | 'function'
  /** A picture's width or height in dots, which decides how much pixel data follows. */
  | 'sizeInDots'
  /** The same, in units of eight dots. */
  | 'sizeInBytes'
  /** The colour of a picture, from 49 for the first. */
  | 'colour'
  /** It names the place in the printer's memory that the command uses. */
  | 'key'
  /** On or off. */
  | 'switch'
  /** The length of a drawer pulse, or of the pause after it. */
  | 'timing'
  /** It has one legal value, and no meaning of its own. */
  | 'fixed';

export interface NumberField {
  readonly kind: 'number';
  readonly name: string;
  readonly label: string;
  /** In bytes. For a decimal number, the most digits that are read. */
  readonly size: number;
  /** A decimal number is in ASCII digits, and ends before the first other byte. Its sign is kept as `<name>Sign`. */
  readonly form: 'low-first' | 'high-first' | 'decimal';
  readonly signed?: boolean;
  /** Absent where every value is legal, or the range is not known. */
  readonly allowed?: Ranges;
  readonly relations?: readonly Relation[];
  /** It is a width, and over its limit the printer still prints as much as fits. */
  readonly clipped?: boolean;
  readonly meaning?: (value: number, values: Values) => string | undefined;
  readonly bits?: readonly BitField[];
  readonly role?: FieldRole;
}

/** What is wrong with a run of data bytes. */
export interface DataFault {
  readonly rule: 'range' | 'barcode-data';
  /** The index of the first bad byte, where one byte is to blame. */
  readonly at?: number;
  readonly problem: string;
  readonly hint: string;
  /** The data as the hint would have it, where that is beyond doubt. */
  readonly mended?: Uint8Array;
  /** What the printer does, where that is not to drop the command. */
  readonly outcome?: string;
}

export interface DataFieldBase {
  readonly name: string;
  readonly label: string;
  readonly content: 'pixels' | 'text' | 'numbers' | 'binary';
  readonly validate?: (data: Uint8Array, values: Values, settings?: Settings) => DataFault | undefined;
  /** Valid data, for generators, where arbitrary bytes would fail `validate`. */
  readonly examples?: readonly string[];
}

export interface DataField extends DataFieldBase {
  readonly kind: 'data';
  /** `rest` runs to the end that the length field declares. */
  readonly length: 'rest' | ((values: Values) => number);
}

/** Data that runs through a terminator. Where it ends early, a terminator right after still belongs to it. */
export interface TerminatedField extends DataFieldBase {
  readonly kind: 'terminated';
  readonly terminator: number;
  /** The printer stops reading after this many bytes. */
  readonly max: number;
  /** A byte no greater than the one before it is the last. */
  readonly rising?: boolean;
}

export interface RepeatedGroup {
  readonly kind: 'repeat';
  readonly name: string;
  readonly count: (values: Values) => number;
  readonly fields: readonly Field[];
}

export type Field = NumberField | DataField | TerminatedField | RepeatedGroup;

/** One round of a repeated group: its numbers, and its data if it has any. */
export interface DataBlock {
  readonly bytes: Uint8Array;
  readonly values: Values;
}

/** How the field carries a value. */
export function bytesOfNumber({ size, form }: Pick<NumberField, 'size' | 'form'>, value: number): number[] {
  if (form === 'decimal') return [...bytesOfLatin1(String(value))];
  return form === 'high-first' ? littleEndian(value, size).reverse() : littleEndian(value, size);
}

export const bitsOf = (value: number, mask: number): number => (value & mask) / (mask & -mask);

/** A single bit. An empty meaning is left out of summaries. */
export const flag = (bit: number, label: string, set = label, clear = ''): BitField => ({
  mask: 1 << bit,
  label,
  meanings: [clear, set],
});

export const isSelector = (field: Field): field is NumberField & { role: 'mode' | 'function' } =>
  field.kind === 'number' && (field.role === 'mode' || field.role === 'function');

export const hasRole = (field: Field, ...roles: FieldRole[]): boolean =>
  field.kind === 'number' && field.role !== undefined && roles.includes(field.role);

/** Whether the field holds pixels, text or other data, rather than parameters. */
export const isData = (field: Field): boolean =>
  field.kind === 'repeat'
    ? field.fields.some(isData)
    : field.kind !== 'number' && field.content !== 'numbers';
