// The structure of a command's help, before it is formatted for output.
import { printerNamesOf, type PrinterCommands } from './printers.js';
import { keysByValue } from './values.js';

export interface HelpRow {
  readonly label: string;
  readonly text: string;
  /** The printers that the row applies to. Absent if it applies to all that have the command. */
  readonly who?: string;
  /** A long table of values and their meanings, to go under the text. */
  readonly table?: readonly (readonly [values: string, meaning: string])[];
}

export interface HelpSection {
  /** The name of a field or reply, and a short caption. */
  readonly heading?: readonly [name: string, caption: string];
  readonly rows: readonly HelpRow[];
}

export interface CommandHelp {
  readonly title: readonly [name: string, caption: string];
  readonly sections: readonly HelpSection[];
}

export function describePrinters(
  some: readonly PrinterCommands[],
  all: readonly PrinterCommands[],
): string | undefined {
  const [names, rest] = [
    printerNamesOf(some),
    printerNamesOf(all.filter((printer) => !some.includes(printer))),
  ];
  if (rest.length === 0) return undefined;
  return rest.length === 1 && names.length > 2 ? `all but ${rest.join()}` : names.join(', ');
}

/** Makes one row for each distinct statement, naming the printers that it applies to. */
export const rowsOf = (
  label: string,
  statements: readonly (readonly [PrinterCommands, string])[],
  all: readonly PrinterCommands[],
): HelpRow[] =>
  [...keysByValue(statements)].map(([text, some]) => ({ label, text, who: describePrinters(some, all) }));
