// Which vendors have a command, and within what limits.
import type { Command } from '../../dissectors/spec/command.js';
import { type Field, isSelector, type RepeatedGroup } from '../../dissectors/spec/fields.js';
import { type Ranges, showRanges } from '../../dissectors/spec/ranges.js';
import { CLONES, OTHER_PRINTERS, printerNamesOf, type PrinterCommands, PRINTERS } from './printers.js';
import { keysByValue } from './values.js';

export interface VendorSupport {
  /** The vendors that have the command, grouped by their limits. */
  readonly have: readonly {
    /** Vendor names such as "Epson", or profile names where a vendor's printers differ. */
    readonly vendors: readonly string[];
    /** Such as "n: 0-2 or 48-50" or "x times y is at most 1536". Empty if any value is allowed. */
    readonly limits: readonly string[];
  }[];
  /** The vendors that lack the command, or skip it. */
  readonly lack: readonly string[];
}

export type LeafField = Exclude<Field, RepeatedGroup>;

export const flattenFields = (fields: readonly Field[]): LeafField[] =>
  fields.flatMap((field) => (field.kind === 'repeat' ? flattenFields(field.fields) : field));

const overlap = (some: Ranges = [], others: Ranges = []) =>
  some.some(([low, high]) => others.some(([from, to]) => low <= to && from <= high));

/** Whether two declarations are variants of one command, or of one function of it. */
function isSameCommand(one: Command, other: Command): boolean {
  if (one.mnemonic !== other.mnemonic || one.name !== other.name) return false;
  const selectors = other.fields.filter(isSelector);
  return one.fields
    .filter(isSelector)
    .every(({ allowed }, index) => !selectors[index] || overlap(allowed, selectors[index].allowed));
}

function limitsOf({ fields }: Command): string[] {
  return flattenFields(fields).flatMap((field) => {
    if (field.kind !== 'number' || field.role === 'fixed' || field.role === 'function') return [];
    const { name, allowed, relations = [] } = field;
    return [
      ...(allowed ? [`${name}: ${showRanges(allowed)}`] : []),
      ...relations.map(({ demand }) => demand),
    ];
  });
}

export function vendorsOf(command: Command): VendorSupport {
  const isAmong = (some: readonly PrinterCommands[]) =>
    some.some(({ commands }) => commands.includes(command));
  const printers = isAmong(OTHER_PRINTERS) && !isAmong(PRINTERS) ? OTHER_PRINTERS : PRINTERS;
  const variants = printers.flatMap((printer): [PrinterCommands, string][] => {
    const variant = printer.commands.find((each) => !each.inert && isSameCommand(each, command));
    return variant ? [[printer, limitsOf(variant).join('\n')]] : [];
  });
  const lacks = (printer: PrinterCommands) =>
    printer !== CLONES && !variants.some(([each]) => each === printer);
  return {
    have: [...keysByValue(variants)].map(([limits, printers]) => ({
      vendors: printerNamesOf(printers),
      limits: limits ? limits.split('\n') : [],
    })),
    lack: variants.length > 0 ? printerNamesOf(printers.filter(lacks)) : [],
  };
}
