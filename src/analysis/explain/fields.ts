// Builds a help section for each parameter of a command.
import { quote } from '../../common/format.js';
import { byteName } from '../../dissectors/spec/ascii.js';
import type { Command } from '../../dissectors/spec/command.js';
import type {
  DataField,
  Field,
  RepeatedGroup,
  TerminatedField,
  Values,
} from '../../dissectors/spec/fields.js';
import { type HelpSection, rowsOf } from './help.js';
import type { CommandVariant } from './command-index.js';
import { type FieldVariant, numberSection } from './numbers.js';
import { constantOf, formulaOf, numbersOf, sampleValuesOf } from './syntax.js';
import { byteValuesIn, formatValues, keysByValue } from './values.js';

const withGroups = (fields: readonly Field[]): Field[] =>
  fields.flatMap((field) => (field.kind === 'repeat' ? [field, ...withGroups(field.fields)] : field));

/** A size as a formula: "x × y", or, if it depends on a mode byte, "n for m = 0-1; n × 3 for m = 32-33". */
function sizeOf(size: (values: Values) => number, command: Command): string | undefined {
  const numbers = numbersOf(command);
  const names = numbers.filter(({ role }) => role !== 'mode' && role !== 'function').map(({ name }) => name);
  const mode = numbers.find(({ role }) => role === 'mode');
  const given = sampleValuesOf(command);
  if (!mode) return formulaOf(size, names, given);
  const byFormula = keysByValue(
    byteValuesIn(mode.allowed).map((value) => [
      value,
      formulaOf(size, names, { ...given, [mode.name]: value }),
    ]),
  );
  if (byFormula.size === 1 || byFormula.has(undefined))
    return byFormula.size === 1 ? [...byFormula.keys()][0] : undefined;
  return [...byFormula]
    .map(([formula = '', values]) => `${formula} for ${mode.name} = ${formatValues(values)}`)
    .join('; ');
}

function describeLength(
  field: DataField | TerminatedField | RepeatedGroup,
  command: Command,
): string | undefined {
  if (field.kind === 'repeat') return sizeOf(field.count, command);
  if (field.kind === 'terminated') {
    const order = field.rising ? ', each greater than the one before' : '';
    return `up to ${byteName(field.terminator)}, and at most ${field.max} bytes${order}`;
  }
  if (field.length === 'rest') return 'the rest of what p counts';
  const formula = sizeOf(field.length, command);
  return formula && `k = ${formula}`;
}

/** Every variant must have the same fields as `merged`, in the same order. */
export function fieldSections(merged: Command, variants: readonly CommandVariant[]): HelpSection[] {
  const all = [...new Set(variants.map(([printer]) => printer))];
  const layouts = variants.map(([printer, command]) => ({
    printer,
    command,
    fields: withGroups(command.fields),
  }));
  return withGroups(merged.fields).flatMap((field, index): HelpSection | [] => {
    const peers = layouts.map(({ printer, command, fields }) => ({
      printer,
      command,
      field: fields[index] ?? field,
    }));
    if (field.kind === 'number') {
      const [first, ...rest] = peers.filter((peer): peer is FieldVariant => peer.field.kind === 'number');
      return first && constantOf(field) === undefined ? numberSection([first, ...rest], all) : [];
    }
    const lengths = peers.flatMap(({ printer, command, field: own }) => {
      const length = own.kind === 'number' ? undefined : describeLength(own, command);
      return length ? [[printer, length] as const] : [];
    });
    if (field.kind === 'repeat')
      return { heading: ['[…]', `once for each ${field.name}`], rows: rowsOf('Count', lengths, all) };
    const examples = ((field.content === 'text' ? field.examples : undefined) ?? [])
      .filter(Boolean)
      .slice(0, 3)
      .map((example) => quote(example));
    return {
      heading: [field.name, field.label],
      rows: [
        ...rowsOf('Length', lengths, all),
        ...(examples.length > 0 ? [{ label: 'Such as', text: examples.join(', ') }] : []),
      ],
    };
  });
}
