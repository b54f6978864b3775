// Documents the range of one numeric parameter and the meanings of its values, for each printer.
import type { Command } from '../../dissectors/spec/command.js';
import { rangesOf } from '../../dissectors/encode.js';
import type { BitField, NumberField } from '../../dissectors/spec/fields.js';
import { merge } from '../../dissectors/spec/ranges.js';
import { describePrinters, type HelpSection, type HelpRow, rowsOf } from './help.js';
import type { PrinterCommands } from './printers.js';
import { sampleValuesOf } from './syntax.js';
import { byteValuesIn, formatBits, formatRanges, formatValues, keysByValue } from './values.js';

/** One printer's declaration of the parameter. */
export interface FieldVariant {
  readonly printer: PrinterCommands;
  readonly command: Command;
  readonly field: NumberField;
}

/** A table with more meanings than this is not listed one row per value. */
const MAX_INLINE_ROWS = 12;
const MAX_INLINE_LENGTH = 56;
/** A parameter is a quantity if it has at least this many meanings and they differ only in their numbers. */
const MIN_QUANTITY_VALUES = 7;

const NO_TABLE = ' (characters unknown)';
const SAMPLES = 'Such as';

type ValueTable = NonNullable<HelpRow['table']>;

function showRange(variants: readonly FieldVariant[]): string {
  const range = merge(variants.flatMap(({ field }) => rangesOf(field)));
  const [[low, high] = [0, 0]] = range;
  return low < 0 ? `${low} to ${high}` : formatRanges(range);
}

function meaningsOf({ command, field }: FieldVariant): [number, string][] {
  const values = sampleValuesOf(command);
  const tried = byteValuesIn(field.allowed).slice(0, field.size > 1 ? 10 : undefined);
  return tried.flatMap((value): [number, string][] => {
    const meaning = field.meaning?.(value, { ...values, [field.name]: value });
    return meaning ? [[value, meaning.replace(/^table \d+ .*/, 'unnamed*').replace(NO_TABLE, '*')]] : [];
  });
}

const patternOf = (meaning: string) => meaning.replace(/-?\d[\d,.]*|".*"/g, '#').replace(/s\b/g, '');

/** Returns the unit, such as "dots", if every meaning is the value followed by that word. */
function unitOf(meanings: readonly [number, string][]): string | undefined {
  const units = meanings
    .filter(([value]) => value !== 1)
    .map(([value, text]) => text.split(new RegExp(`^${value} `))[1]);
  return units.every((unit) => unit === units[0] && /^[a-z ]+s$/.test(unit ?? '')) ? units[0] : undefined;
}

/** For a quantity, lists only the special values and two samples. Otherwise lists every value. */
function tableOf(meanings: readonly [number, string][]): ValueTable {
  const byPattern = keysByValue(meanings.map((pair) => [pair, patternOf(pair[1])]));
  const isQuantity =
    byPattern.size <= 3 && new Set(meanings.map(([, text]) => text)).size >= MIN_QUANTITY_VALUES;
  const shown = [...byPattern.values()].flatMap((pairs) => {
    const isSampled = isQuantity && pairs.length > 2 && pairs[0]?.[1] !== pairs.at(-1)?.[1];
    const plurals = pairs.filter(([value]) => value !== 1);
    return isSampled ? [...plurals.slice(0, 1), ...plurals.slice(-1)] : pairs;
  });
  const rows = [...keysByValue(shown.sort(([a], [b]) => a - b))].map(([text, values]): [string, string] => [
    formatValues(values),
    text,
  ]);
  return shown.length < meanings.length ? [[SAMPLES, rows.map((row) => row.join(': ')).join('; ')]] : rows;
}

const toOneLine = (table: ValueTable) =>
  table.map((row) => (row[0] === SAMPLES ? row[1] : row.join(': '))).join('; ');

function meaningRows(variants: readonly FieldVariant[], all: readonly PrinterCommands[]): HelpRow[] {
  const each = variants.map((variant) => ({ printer: variant.printer, meanings: meaningsOf(variant) }));
  const merged = new Map(each.flatMap(({ meanings }) => meanings));
  const agree = each.every(({ meanings }) => meanings.every(([value, text]) => merged.get(value) === text));
  const common = tableOf([...merged].sort(([a], [b]) => a - b));
  const footnote = each.flatMap(({ meanings }) => meanings).some(([, text]) => text.endsWith('*'))
    ? [{ label: '*', text: 'No table of its characters is known.' }]
    : [];
  if (agree && common.length <= MAX_INLINE_ROWS)
    return [...common.map(([label, text]) => ({ label, text })), ...footnote];

  const tables = each.map(({ printer, meanings }) => ({
    printer,
    table: agree ? common : tableOf(meanings),
  }));
  const groups = keysByValue(
    tables.flatMap((own) => (own.table.length > 0 ? [[own, toOneLine(own.table)] as const] : [])),
  );
  const rows = [...groups].map(([text, group]): HelpRow => {
    const who = describePrinters(
      group.map(({ printer }) => printer),
      all,
    );
    const table = group[0]?.table ?? [];
    if (table.length > 3 && text.length > MAX_INLINE_LENGTH) return { label: 'Values', text: '', who, table };
    return { label: table[0]?.[0] === SAMPLES ? SAMPLES : 'Values', text, who };
  });
  return [...rows, ...footnote];
}

function describeBits({ label, meanings }: BitField): string {
  const [clear, set] = meanings;
  if (meanings.length === 2 && !clear) return set ?? label;
  const table = [...keysByValue(meanings.entries())].map(
    ([text, values]) => `${formatValues(values)}: ${text || 'off'}`,
  );
  const isSeries = table.length > 4 && new Set(meanings.map(patternOf)).size === 1;
  const text = isSeries ? `${table[0] ?? ''} … ${table.at(-1) ?? ''}` : table.join('; ');
  return meanings.some((meaning) => meaning.includes(label)) ? text : `${label}, ${text}`;
}

function bitRows(variants: readonly FieldVariant[], all: readonly PrinterCommands[]): HelpRow[] {
  const bits = variants.flatMap(({ printer, field }) => (field.bits ?? []).map((bit) => ({ printer, bit })));
  const masks = [...new Set(bits.map(({ bit }) => bit.mask))].sort((a, b) => a - b);
  return masks.flatMap((mask) => {
    const statements = bits
      .filter(({ bit }) => bit.mask === mask)
      .map(({ printer, bit }) => [printer, describeBits(bit)] as const);
    return rowsOf(formatBits(mask), statements, all);
  });
}

function formOf({ name, size, form }: NumberField): string {
  if (form === 'decimal') return ' (in ASCII digits)';
  if (size === 2) return ` (${name}L + ${name}H × 256)`;
  return size > 2 ? ' (low byte first)' : '';
}

function captionOf(field: NumberField, unit: string | undefined): string {
  const label = field.role === 'length' ? 'the count of the bytes after it' : field.label;
  const inUnit = unit && field.role !== 'length' && !label.includes(unit) ? ` in ${unit}` : '';
  return `${label}${inUnit}${field.signed ? ', signed' : ''}${formOf(field)}`;
}

/** Gives the value that a length field must have, if the fields after it determine that. */
function lengthRows({ command: { fields }, field }: FieldVariant): HelpRow[] {
  const rest = fields.slice(fields.indexOf(field) + 1);
  const count = rest.reduce((sum, each) => sum + (each.kind === 'number' ? each.size : 0), 0);
  const [data, ...more] = rest.filter(({ kind }) => kind !== 'number');
  if (field.role !== 'length' || more.length > 0 || (data && data.kind !== 'data')) return [];
  return [{ label: 'Value', text: data ? `${count ? `${count} + ` : ''}k` : String(count) }];
}

export function numberSection(
  variants: readonly [FieldVariant, ...FieldVariant[]],
  all: readonly PrinterCommands[],
): HelpSection {
  const [{ field }] = variants;
  // A profile with several dialects accepts the union of their ranges, and takes its meanings from the first.
  const byPrinter = [...keysByValue(variants.map((variant) => [variant, variant.printer]))];
  const firsts = byPrinter.flatMap(([, own]) => own.slice(0, 1));
  const unit = field.role === 'length' ? 'bytes' : unitOf(firsts.flatMap(meaningsOf));
  const bits = bitRows(firsts, all);
  const meanings = unit !== undefined || bits.length > 0 ? [] : meaningRows(firsts, all);
  const ranges = rowsOf(
    'Range',
    byPrinter.map(([printer, own]) => [printer, showRange(own)]),
    all,
  );
  const isListed =
    meanings.length > 0 && meanings.every(({ label }) => label !== SAMPLES && label !== 'Values');
  const isRangeRedundant =
    ranges.length === 1 && (isListed || (!field.allowed && (bits.length > 0 || field.role === 'length')));
  const demands = firsts.flatMap(({ printer, field: { relations = [] } }) =>
    relations.map(({ demand }) => [printer, demand] as const),
  );
  return {
    heading: [field.name, captionOf(field, unit)],
    rows: [
      ...lengthRows(variants[0]),
      ...(isRangeRedundant ? [] : ranges),
      ...rowsOf('Limit', demands, all),
      ...bits,
      ...meanings,
    ],
  };
}
