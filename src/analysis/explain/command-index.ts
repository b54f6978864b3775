// Lists every command once, with each printer's variant of it.
import type { Command, Family } from '../../dissectors/spec/command.js';
import { isSelector } from '../../dissectors/spec/fields.js';
import { merge, type Ranges } from '../../dissectors/spec/ranges.js';
import { type PrinterCommands, PRINTERS } from './printers.js';

export const FAMILY_TITLES: Readonly<Record<Family, string>> = {
  feed: 'Printing and feeding',
  text: 'Text style',
  charset: 'Characters and code pages',
  layout: 'Layout',
  page: 'Page mode',
  image: 'Images',
  barcode: 'Barcodes',
  symbol: '2D symbols',
  status: 'Status and real time',
  mechanism: 'Cutter, drawer and other hardware',
  macro: 'Macros and counters',
  memory: 'Memory and firmware',
  setup: 'Setup',
  display: 'Customer displays',
};

export type CommandVariant = readonly [PrinterCommands, Command];

/** One command, or one function of a command. */
export interface CommandEntry extends Pick<Command, 'mnemonic' | 'opcode' | 'name' | 'family'> {
  readonly variants: readonly CommandVariant[];
}

/** The allowed values of each selector byte, which tell this function from others with the same opcode. */
export function selectorsOf({ variants }: CommandEntry): Ranges[] {
  const each = variants.map(([, { fields }]) => fields.filter(isSelector));
  const [first = []] = each;
  return first.map((_, index) => merge(each.flatMap((selectors) => selectors[index]?.allowed ?? [])));
}

function compareBytes(some: readonly number[], others: readonly number[]): number {
  const at = some.findIndex((byte, index) => byte !== others[index]);
  return at < 0 ? some.length - others.length : (some[at] ?? 0) - (others[at] ?? -1);
}

/** Returns the printers' commands, sorted by opcode and then by selector bytes. */
export function catalogueOf(printers: readonly PrinterCommands[] = PRINTERS): CommandEntry[] {
  const entries = new Map<string, CommandEntry & { variants: CommandVariant[] }>();
  for (const printer of printers) {
    for (const command of printer.commands) {
      const { mnemonic, opcode, name, family } = command;
      const key = `${mnemonic}\n${name}`;
      const entry = entries.get(key) ?? { mnemonic, opcode, name, family, variants: [] };
      entry.variants.push([printer, command]);
      entries.set(key, entry);
    }
  }
  return [...entries.values()]
    .map((entry) => ({ entry, lowest: selectorsOf(entry).map((values) => values[0]?.[0] ?? 0) }))
    .sort((a, b) => compareBytes(a.entry.opcode, b.entry.opcode) || compareBytes(a.lowest, b.lowest))
    .map(({ entry }) => entry);
}

/** The printers that carry the command out. */
export const printersWith = ({ variants }: CommandEntry): PrinterCommands[] => [
  ...new Set(variants.filter(([, { inert }]) => !inert).map(([printer]) => printer)),
];

/** The mnemonic and selector values that `explain` accepts for this entry, such as "GS ( k 49 67". */
export function topicOf(entry: CommandEntry, catalogue: readonly CommandEntry[]): string {
  const isAlone = !catalogue.some((other) => other !== entry && other.mnemonic === entry.mnemonic);
  const values = isAlone ? [] : selectorsOf(entry).map((allowed) => allowed[0]?.[0] ?? 0);
  return [entry.mnemonic, ...values].join(' ');
}
