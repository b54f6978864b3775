// Builds the help for one command.
import { hex } from '../../common/format.js';
import { summaryOf } from '../../decoder/describe/command.js';
import { Framer } from '../../decoder/framing/framer.js';
import { alternativeTo } from '../../dissectors/alternatives.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type CommandHelp, describePrinters, type HelpSection, type HelpRow, rowsOf } from './help.js';
import { type CommandEntry, type CommandVariant, printersWith } from './command-index.js';
import { fieldSections } from './fields.js';
import { isSelectedBy } from './find.js';
import { notesOf } from './notes.js';
import { CLONES, printerNamesOf, type PrinterCommands } from './printers.js';
import { replySections } from './replies.js';
import { hexSyntaxOf, mergeVariants, sampleValuesOf, syntaxKeyOf, syntaxOf } from './syntax.js';
import { keysByValue } from './values.js';

const rowIf = (label: string, text: string | undefined): HelpRow[] => (text ? [{ label, text }] : []);

/** Decodes the parameter values that the user typed after the mnemonic. */
function givenRows(
  { name, opcode }: CommandEntry,
  bytes: Uint8Array | undefined,
  profile: Profile,
): HelpRow[] {
  if (!bytes || bytes.length <= opcode.length) return [];
  const { command, frame, violations, support } = Framer.of(profile).read(
    bytes,
    0,
    bytes.length,
    profile.powerOn,
  );
  if (command.name !== name || support !== 'supported' || !frame.filled) return [];
  const bad = violations.map(({ span }) => span.field.name);
  const summary = bad.length > 0 ? `out of range in ${bad.join(', ')}` : summaryOf(frame);
  return rowIf(
    'Given',
    summary && frame.spans.length > 0 ? `${hex(bytes.subarray(0, frame.length), 16)}: ${summary}` : undefined,
  );
}

/** Documents one form of the command. All the `variants` have the same syntax. */
function formOf(
  variants: readonly CommandVariant[],
  all: readonly PrinterCommands[],
): { rows: HelpRow[]; sections: HelpSection[] } {
  const commands = variants.map(([, command]) => command);
  const [first] = commands;
  if (!first) return { rows: [], sections: [] };
  const merged = mergeVariants(first, commands);
  const who = describePrinters(
    variants.map(([printer]) => printer),
    all,
  );
  return {
    rows: [
      { label: 'Syntax', text: syntaxOf(merged), who },
      { label: 'Hex', text: hexSyntaxOf(merged) },
    ],
    sections: fieldSections(merged, variants),
  };
}

export interface HelpOptions {
  /** The printers that the entry was built from. */
  readonly printers: readonly PrinterCommands[];
  readonly profile: Profile;
  readonly bytes?: Uint8Array;
}

export function helpFor(entry: CommandEntry, { printers, profile, bytes }: HelpOptions): CommandHelp {
  const have = printersWith(entry);
  const lack = printers.filter((printer) => printer !== CLONES && !have.includes(printer));
  const usable = entry.variants.filter(([, { inert }]) => !inert);
  const layouts = [...keysByValue(usable.map((variant) => [variant, syntaxKeyOf(variant[1])])).values()];
  const numbers = [...(bytes?.subarray(entry.opcode.length) ?? [])];
  const meant = layouts.filter((variants) => variants.some(([, command]) => isSelectedBy(numbers, command)));
  const forms = (meant.length > 0 ? meant : layouts).map((variants) => formOf(variants, have));
  const notes = entry.variants.flatMap(([printer, command]) =>
    notesOf(command).map((text) => [printer, text] as const),
  );
  const facts = [
    ...rowIf('Has it', printerNamesOf(have).join(', ')),
    ...rowIf('Lacks it', printerNamesOf(lack).join(', ')),
    ...[...keysByValue(notes)].map(([text, some]): HelpRow => {
      const isSkipping = some.some((printer) => !have.includes(printer));
      return {
        label: 'Note',
        text,
        who: isSkipping ? printerNamesOf(some).join(', ') : describePrinters(some, have),
      };
    }),
    ...givenRows(entry, bytes, profile),
  ];
  const [sole] = forms.length === 1 ? forms : [];
  const details =
    sole?.sections ??
    forms.flatMap(({ rows, sections }, index): HelpSection[] => [
      { heading: [`Form ${index + 1}`, ''], rows },
      ...sections,
    ]);
  return {
    title: [entry.mnemonic, entry.name],
    sections: [{ rows: [...(sole?.rows ?? []), ...facts] }, ...details, ...replySections(usable, have)],
  };
}

/** Help for a command that the chosen profile does not support. `entry` holds the other printers' variants. */
export function helpForUnsupported(
  entry: CommandEntry,
  profile: Profile,
  own: CommandEntry | undefined,
): CommandHelp {
  const [, command] = entry.variants.find(([, { inert }]) => !inert) ?? [];
  const values = command ? sampleValuesOf(command) : {};
  const action = command?.does?.(values, new Uint8Array(), []);
  const skips = (own?.variants ?? []).map(
    ([printer, { inert = '' }]) => [printer, `The printer ${inert}.`] as const,
  );
  const rows = [
    ...rowIf('Lacks it', profile.name),
    ...rowsOf('Note', skips, []),
    ...rowIf('Has it', printerNamesOf(printersWith(entry)).join(', ')),
    ...rowIf('Instead', command && alternativeTo({ command, values, action }, profile)),
  ];
  return { title: [entry.mnemonic, entry.name], sections: [{ rows }] };
}
