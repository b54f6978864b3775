// A command's parameters in words.
import { hex, latin1, plural, quote } from '../../common/format.js';
import { bitsOf, isSelector, type NumberField, type Values } from '../../dissectors/spec/fields.js';
import type { FieldSpan, Frame } from '../framing/frame.js';
import type { ParsedCommand } from '../framing/parsed-command.js';

export const bitMeanings = ({ bits = [] }: NumberField, value: number) =>
  bits.map(({ mask, label, meanings }) => {
    const part = bitsOf(value, mask);
    return { mask, label, value: part, meaning: meanings[part] ?? String(part) };
  });

export function meaningOf(field: NumberField, value: number, values: Values): string | undefined {
  const stated = field.meaning?.(value, values);
  if (stated !== undefined || !field.bits) return stated;
  const meanings = bitMeanings(field, value).flatMap(({ meaning }) => meaning || []);
  return meanings.join(', ') || 'none';
}

export function meaningOfData({ field, value }: FieldSpan, data: Uint8Array): string {
  if (field.kind === 'number' || field.content === 'pixels' || value === 0) return plural(value, 'byte');
  if (field.content === 'text') return quote(latin1(data.subarray(0, 81)), 80);
  return field.content === 'numbers' ? data.subarray(0, 64).join(', ') : hex(data, 16);
}

/** The parameters in a few words, safe to print. */
export function summaryOf(frame: Frame): string {
  const { command, values, data, spans, violations } = frame;
  if (command.summary && frame.filled && violations.every(({ type }) => type === 'data'))
    return command.summary(values, data, frame.blocks);
  const words = spans.flatMap((span) => {
    const { field, value } = span;
    if (span.round) return [];
    if (field.kind !== 'number') return value > 0 ? meaningOfData(span, data) : [];
    if (violations.some((violation) => violation.span === span)) return `${field.name} = ${value}`;
    if (field.role === 'length' || field.role === 'fixed') return [];
    const meaning = meaningOf(field, value, span.values);
    if (isSelector(field) && (meaning === undefined || command.name.includes(meaning))) return [];
    return meaning ?? `${field.label} ${value}`;
  });
  return words.filter(Boolean).join(', ');
}

export const titleOf = ({ command }: Pick<Frame, 'command'>): string =>
  `${command.mnemonic} (${command.name})`;

/** The vendors that mean the same by the command's bytes. */
export const vendorsWith = ({ command, matches }: ParsedCommand): string[] =>
  matches.filter((match) => match.command.name === command.name).map(({ dialect }) => dialect.vendor);

const names = new WeakMap<ParsedCommand, string>();

/** A request as the manuals write it, such as "DLE EOT 4". */
export function requestName(parsed: ParsedCommand): string {
  let name = names.get(parsed);
  if (name === undefined) {
    const numbers = parsed.frame.spans.filter(
      ({ field }) => field.kind === 'number' && field.role !== 'length',
    );
    name = [parsed.command.mnemonic, ...numbers.slice(0, 3).map(({ value }) => value)].join(' ');
    names.set(parsed, name);
  }
  return name;
}
