// Encodes a command from its declaration. It shares no code with the framer, so that each can test the other.
import { bytesOfLatin1 } from '../common/format.js';
import type { Command } from '../dissectors/spec/command.js';
import {
  bytesOfNumber,
  type DataField,
  type Field,
  hasRole,
  type NumberField,
  type TerminatedField,
} from '../dissectors/spec/fields.js';
import { includes } from '../dissectors/spec/ranges.js';
import type { Settings } from '../dissectors/spec/settings.js';

/** Returns a random integer from 0 to `count` - 1. */
export type RandomInt = (count: number) => number;

export interface EncodedField {
  readonly field: NumberField | DataField | TerminatedField;
  readonly at: number;
  readonly length: number;
  /** Null for data. */
  value: number | null;
}

export interface EncodedCommand {
  readonly command: Command;
  readonly bytes: number[];
  readonly fields: EncodedField[];
}

const MAX_COMMAND_BYTES = 2048;
const MAX_ATTEMPTS = 40;
/** Binary data is drawn from these bytes, which include some that begin commands. */
const BINARY_ALPHABET = [0x00, 0xff, 0x55, 0x81, 0x1b, 0x40, 0x0a, 0x1c, 0x1f, 0x11];
const TEXT_ALPHABET = bytesOfLatin1('0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ');

/** Favours the ends of the range, and values near the low end so that sizes stay small. */
function randomValue({ allowed, size, signed }: NumberField, randomInt: RandomInt): number {
  const [low, high] = allowed?.[randomInt(allowed.length)] ?? [
    0,
    256 ** Math.min(size, 2) / (signed ? 2 : 1) - 1,
  ];
  const span = high - low + 1;
  return [low, low + randomInt(Math.min(span, 8)), high, low + randomInt(span)][randomInt(4)] ?? low;
}

class CommandEncoder {
  readonly bytes: number[];
  readonly fields: EncodedField[] = [];
  private readonly values: Record<string, number> = {};

  constructor(
    private readonly command: Command,
    private readonly states: readonly Settings[],
    private readonly randomInt: RandomInt,
  ) {
    this.bytes = [...command.opcode];
  }

  write(): boolean {
    if (!this.all(this.command.fields)) return false;
    const lengthField = this.fields.find(({ field }) => field.kind === 'number' && field.role === 'length');
    if (lengthField?.field.kind === 'number') {
      lengthField.value = this.bytes.length - lengthField.at - lengthField.length;
      this.bytes.splice(
        lengthField.at,
        lengthField.length,
        ...bytesOfNumber(lengthField.field, lengthField.value),
      );
    }
    return this.isLegal();
  }

  private all(fields: readonly Field[]): boolean {
    return fields.every((field, index) => {
      if (field.kind === 'number') return this.number(field, fields[index + 1]);
      if (field.kind !== 'repeat') return this.data(field);
      const count = field.count(this.values);
      return count <= 8 && Array.from({ length: count }).every(() => this.all(field.fields));
    });
  }

  private number(field: NumberField, next: Field | undefined): boolean {
    // If only the examples are known to be valid data, the length field must be the length of one of them.
    const examples = next?.kind === 'data' && hasRole(field, 'length', 'count') ? next.examples : undefined;
    const value = examples?.[this.randomInt(examples.length)]?.length ?? randomValue(field, this.randomInt);
    this.values[field.name] = value;
    return this.add(field, bytesOfNumber(field, value), value);
  }

  private data(field: DataField | TerminatedField): boolean {
    const { randomInt } = this;
    const size = field.kind === 'data' && field.length !== 'rest' ? field.length(this.values) : undefined;
    if (size !== undefined && size > MAX_COMMAND_BYTES) return false;
    const examples = field.examples?.filter(({ length }) => length === (size ?? length));
    const example = examples?.[randomInt(examples.length)];
    const alphabet =
      field.content === 'text' || field.kind === 'terminated' ? TEXT_ALPHABET : BINARY_ALPHABET;
    const randomData = () =>
      Uint8Array.from({ length: size ?? 1 + randomInt(12) }, () => alphabet[randomInt(alphabet.length)] ?? 0);
    const data = example === undefined ? randomData() : bytesOfLatin1(example);
    if (field.validate?.(data, this.values)) return false;
    return this.add(field, field.kind === 'terminated' ? [...data, field.terminator] : [...data], null);
  }

  private add(field: EncodedField['field'], bytes: number[], value: number | null): boolean {
    this.fields.push({ field, at: this.bytes.length, length: bytes.length, value });
    this.bytes.push(...bytes);
    return this.bytes.length <= MAX_COMMAND_BYTES;
  }

  private isLegal(): boolean {
    const values: Record<string, number> = {};
    return this.fields.every(({ field, at, length, value }) => {
      if (field.kind !== 'number' || value === null) return true;
      values[field.name] = value;
      const holds = field.relations?.every((relation) =>
        relation.onlyFor
          ? !includes(relation.onlyFor, value)
          : this.states.every((state) => relation.holds(values, state, at + length)),
      );
      return holds !== false && (!field.allowed || includes(field.allowed, value));
    });
  }
}

/** Encodes `command` with random values that are legal in all `states`. Undefined if every attempt fails. */
export function encode(
  command: Command,
  states: readonly Settings[],
  randomInt: RandomInt,
): EncodedCommand | undefined {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const encoder = new CommandEncoder(command, states, randomInt);
    if (encoder.write()) return { command, bytes: encoder.bytes, fields: encoder.fields };
  }
  return undefined;
}

/** A seeded random generator. Seed 0 always returns 0, so that failures shrink to the simplest command. */
export function seededRandom(seed: number): RandomInt {
  let state = seed;
  return (count) => {
    if (seed === 0) return 0;
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}
