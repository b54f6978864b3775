// Writes a command's syntax in the notation of the manuals.
import { hexByte } from '../../common/format.js';
import { byteName } from '../../dissectors/spec/ascii.js';
import type { Command } from '../../dissectors/spec/command.js';
import { type Field, isSelector, type NumberField, type Values } from '../../dissectors/spec/fields.js';
import { merge } from '../../dissectors/spec/ranges.js';
import { flattenFields } from './vendors.js';

/** Returns the field's value if it is a fixed, function or mode byte with only one allowed value. */
export function constantOf({ allowed = [], role }: NumberField): number | undefined {
  const [[low, high] = [0, 1], ...more] = allowed;
  const isPlain = role === 'fixed' || role === 'function' || role === 'mode';
  return isPlain && low === high && more.length === 0 ? low : undefined;
}

export function byteNamesOf({ name, size, form }: NumberField): string[] {
  if (size === 1 || form === 'decimal') return [name];
  if (size === 2) return form === 'high-first' ? [`${name}H`, `${name}L`] : [`${name}L`, `${name}H`];
  return Array.from({ length: size }, (_, index) => `${name}${index + 1}`);
}

function syntaxWords(fields: readonly Field[], inHex: boolean): string[] {
  return fields.flatMap((field) => {
    if (field.kind === 'repeat') return `[${syntaxWords(field.fields, inHex).join(' ')}]…`;
    if (field.kind === 'data') return 'd1…dk';
    if (field.kind === 'terminated') return ['d1…dk', (inHex ? hexByte : byteName)(field.terminator)];
    const constant = constantOf(field);
    return constant === undefined ? byteNamesOf(field) : (inHex ? hexByte : String)(constant);
  });
}

/** `GS v 0 m xL xH yL yH d1…dk`, with constant bytes in decimal. */
export const syntaxOf = ({ mnemonic, fields }: Command): string =>
  [mnemonic, ...syntaxWords(fields, false)].join(' ');

export const hexSyntaxOf = ({ opcode, fields }: Command): string =>
  [...opcode.map(hexByte), ...syntaxWords(fields, true)].join(' ');

/** Declarations that differ only in their allowed ranges have the same key. */
export const syntaxKeyOf = (command: Command): string =>
  syntaxOf({
    ...command,
    fields: command.fields.map((field) => (isSelector(field) ? { ...field, allowed: undefined } : field)),
  });

/** Merges declarations with the same syntax. Each selector then allows the values of all of them. */
export function mergeVariants(first: Command, others: readonly Command[]): Command {
  const fields = first.fields.map((field, index) => {
    const peers = others.flatMap((other) => other.fields[index] ?? []).filter(isSelector);
    return isSelector(field)
      ? { ...field, allowed: merge(peers.flatMap(({ allowed = [] }) => allowed)) }
      : field;
  });
  return { ...first, fields };
}

export const numbersOf = ({ fields }: Command): NumberField[] =>
  flattenFields(fields).filter((field) => field.kind === 'number');

/** The lowest allowed value of each numeric field, as arguments for a declaration's callbacks. */
export const sampleValuesOf = (command: Command): Values =>
  Object.fromEntries(numbersOf(command).map(({ name, allowed }) => [name, allowed?.[0]?.[0] ?? 0]));

/** Recovers a formula from a size callback by probing it. This works because nearly all sizes are products. */
export function formulaOf(size: (values: Values) => number, names: readonly string[], given: Values) {
  const sizeWith = (valueOf: (name: string, index: number) => number) =>
    size({ ...given, ...Object.fromEntries(names.map((name, index) => [name, valueOf(name, index)])) });
  const base = sizeWith(() => 8);
  // A size that depends on a mode or a length may be 0 here, which any product would fit.
  if (base === 0) return undefined;
  const factors = names.filter((name) => sizeWith((each) => (each === name ? 16 : 8)) === base * 2);
  const scale = base / 8 ** factors.length;
  const probeValue = (name: string) => 11 + 10 * names.indexOf(name);
  const holds = (term: (name: string) => number, times: number) =>
    sizeWith(probeValue) === factors.reduce((product, name) => product * term(name), times);
  if (Number.isInteger(scale) && holds(probeValue, scale)) {
    return [...factors, ...(scale !== 1 || factors.length === 0 ? [scale] : [])].join(' × ');
  }
  const inBits = factors.find((bits) =>
    holds((name) => (name === bits ? Math.ceil(probeValue(name) / 8) : probeValue(name)), 1),
  );
  return inBits && factors.map((name) => (name === inBits ? `(${name} / 8, rounded up)` : name)).join(' × ');
}
