// An explanation, before it is laid out for a terminal or a page.
import { namesOf, type PrinterCommands } from './printers.js';
import { keysByValue } from './values.js';

export interface Row {
  readonly label: string;
  readonly text: string;
  /** Whom it is true of, where that is not everyone who has the command. */
  readonly who?: string;
  /** A long table of values and their meanings, to go under the text. */
  readonly table?: readonly (readonly [values: string, meaning: string])[];
}

export interface HelpSection {
  /** A field's or a reply's name, and a few words after it. */
  readonly heading?: readonly [name: string, caption: string];
  readonly rows: readonly Row[];
}

export interface Article {
  readonly title: readonly [name: string, caption: string];
  readonly sections: readonly HelpSection[];
}

export function describePrinters(
  some: readonly PrinterCommands[],
  all: readonly PrinterCommands[],
): string | undefined {
  const [names, rest] = [namesOf(some), namesOf(all.filter((printer) => !some.includes(printer)))];
  if (rest.length === 0) return undefined;
  return rest.length === 1 && names.length > 2 ? `all but ${rest.join()}` : names.join(', ');
}

/** One row for each different thing that is said of the printers. */
export const rowsOf = (
  label: string,
  statements: readonly (readonly [PrinterCommands, string])[],
  all: readonly PrinterCommands[],
): Row[] =>
  [...keysByValue(statements)].map(([text, some]) => ({ label, text, who: describePrinters(some, all) }));
