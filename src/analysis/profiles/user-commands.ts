// Reads the keys of a user's profile that name commands.
import { listed, quote } from '../../common/format.js';
import type { CommandPredicate, RangeLimit } from '../../dissectors/models/derive-profile.js';
import { union } from '../../dissectors/profiles.js';
import type { Command } from '../../dissectors/spec/command.js';
import { commandsOf, fullNameOf, keyOf, type Profile } from '../../dissectors/spec/profile.js';
import { catalogueOf, type CommandEntry } from '../explain/command-index.js';
import { findCommands } from '../explain/find.js';
import { OTHER_PRINTERS } from '../explain/printers.js';
import { flattenFields } from '../explain/vendors.js';
import { ProfileFileError, readEntries, readList, readText, rejectValue } from './values.js';

const ESC_POS = catalogueOf();
const OTHER_LANGUAGES = catalogueOf(OTHER_PRINTERS);

/** Names that stored files may use, for commands that now have others. */
const FORMER_NAMES = new Map([
  ['real-time peeler status', 'DLE EOT 8'],
  ['cutting: reserve a cut', 'GS ( V 51'],
]);

/** An exact command name selects only that command, even if other names contain the same words. */
export function readCommand(key: string, value: unknown, base: Profile): readonly CommandEntry[] {
  const typed = readText(key, value);
  const topic = FORMER_NAMES.get(typed.toLowerCase()) ?? typed;
  const { entries, isUnknownFunction } = findCommands(topic, base.languages ? OTHER_LANGUAGES : ESC_POS);
  const exact = entries.filter(({ name }) => name.toLowerCase() === topic.toLowerCase());
  if (entries.length > 0 && !isUnknownFunction) return exact.length > 0 ? exact : entries;
  return rejectValue(key, value, 'a command as "escpos-inspect explain commands" lists it');
}

export const isOneOf =
  (entries: readonly CommandEntry[]): CommandPredicate =>
  (command) =>
    entries.some(({ mnemonic, name }) => mnemonic === command.mnemonic && name === command.name);

export const readCommandList = (key: string, value: unknown, base: Profile): CommandEntry[] =>
  readList(key, value ?? [], '["GS ( L", "QR"]').flatMap((topic, index) =>
    readCommand(`${key}[${index}]`, topic, base),
  );

/**
 * Those of the commands that `base` lacks. Where vendors give the same bytes different meanings, that of `base` is
 * kept, or else the one that the union prefers.
 */
export function commandsToAdd(entries: readonly CommandEntry[], base: Profile): Command[] {
  const isWanted = (command: Command) => !command.inert && isOneOf(entries)(command);
  const printers = new Set(entries.flatMap(({ variants }) => variants.map(([printer]) => printer)));
  const own = commandsOf(base).filter(isWanted);
  const taken = [...own];
  for (const { commands } of [...(base.others?.() ?? union).dialects, ...printers]) {
    const isNew = (command: Command) =>
      !taken.some((other) => keyOf(other) === keyOf(command) || fullNameOf(other) === fullNameOf(command));
    taken.push(...commands.filter((command) => isWanted(command) && isNew(command)));
  }
  return taken.slice(own.length);
}

/** A key of `ranges` or a quirk that names only commands which `base` lacks says that the printer has them. */
export const impliedBy = (entries: readonly CommandEntry[], base: Profile): readonly CommandEntry[] =>
  commandsOf(base).some(isOneOf(entries)) ? [] : entries;

export function readRange(key: string, value: unknown): string {
  const spec =
    typeof value === 'string' || typeof value === 'number' ? String(value).replaceAll(' ', '') : '';
  const isValid = spec.split(',').every((part) => {
    const [, low, high = low] = /^(\d{1,10})(?:-(\d{1,10}))?$/.exec(part) ?? [];
    return Number(low) <= Number(high);
  });
  return isValid ? spec : rejectValue(key, value, 'decimal values and rising ranges, such as "0-2,48-50"');
}

/** Any vendor's name for a parameter will do. Functions are named as commands are, and so are no parameters. */
export function readParameter(key: string, name: string, entries: readonly CommandEntry[]): string {
  const fields = entries.flatMap(({ variants }) =>
    variants.flatMap(([, each]) => flattenFields(each.fields)),
  );
  const names = new Set(
    fields.flatMap((field) => (field.kind === 'number' && field.role !== 'function' ? field.name : [])),
  );
  if (names.has(name)) return name;
  throw new ProfileFileError(
    `${key} has no parameter ${quote(name)}. It has ${listed([...names]) || 'none'}.`,
  );
}

/** Reads the `ranges` key. */
export function readLimits(
  value: unknown,
  base: Profile,
): (RangeLimit & { entries: readonly CommandEntry[] })[] {
  return readEntries('ranges', value ?? {}, '{"GS v 0": {"y": "1-255"}}').map(([topic, fields]) => {
    const entries = readCommand('a key of ranges', topic, base);
    const key = `ranges.${quote(topic)}`;
    const allow = readEntries(key, fields, '{"n": "0-2"}').map(([name, range]): [string, string] => [
      readParameter(`${quote(topic)} in ranges`, name, entries),
      readRange(`${key}.${name}`, range),
    ]);
    return { entries, appliesTo: isOneOf(entries), allow: Object.fromEntries(allow) };
  });
}
