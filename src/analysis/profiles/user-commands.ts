// Reads the keys of a user's profile that name commands.
import { listed, quote } from '../../common/format.js';
import type { CommandPredicate, RangeLimit } from '../../dissectors/models/derive-profile.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { catalogueOf, type CommandEntry } from '../explain/command-index.js';
import { findCommands } from '../explain/find.js';
import { flattenFields } from '../explain/vendors.js';
import { ProfileFileError, readEntries, readList, readText, rejectValue } from './values.js';

const CATALOGUE = catalogueOf();

/** An exact command name selects only that command, even if other names contain the same words. */
function readCommand(key: string, value: unknown): readonly CommandEntry[] {
  const topic = readText(key, value);
  const { entries, isUnknownFunction } = findCommands(topic, CATALOGUE);
  const exact = entries.filter(({ name }) => name.toLowerCase() === topic.toLowerCase());
  if (entries.length > 0 && !isUnknownFunction) return exact.length > 0 ? exact : entries;
  return rejectValue(key, value, 'a command as "escpos-inspect explain commands" lists it');
}

export const isOneOf =
  (entries: readonly CommandEntry[]): CommandPredicate =>
  (command) =>
    entries.some(({ mnemonic, name }) => mnemonic === command.mnemonic && name === command.name);

export const readCommandList = (key: string, value: unknown = []): CommandEntry[] =>
  readList(key, value, '["GS ( L", "QR"]').flatMap((topic, index) => readCommand(`${key}[${index}]`, topic));

/** Takes each command from the first vendor that declares it, and skips those that `base` already has. */
export function commandsToAdd(entries: readonly CommandEntry[], base: Profile): Command[] {
  const own = base.dialects.flatMap(({ commands }) => commands).filter(({ inert }) => !inert);
  return [...new Set(entries)].flatMap((entry) => {
    const usable = entry.variants.filter(([, { inert }]) => !inert);
    const ofFirst = usable.filter(([printer]) => printer === usable[0]?.[0]);
    return own.some(isOneOf([entry])) ? [] : ofFirst.map(([, command]) => command);
  });
}

function readRange(key: string, value: unknown): string {
  const spec =
    typeof value === 'string' || typeof value === 'number' ? String(value).replaceAll(' ', '') : '';
  const isValid = spec.split(',').every((part) => {
    const [, low, high = low] = /^(\d{1,10})(?:-(\d{1,10}))?$/.exec(part) ?? [];
    return Number(low) <= Number(high);
  });
  return isValid ? spec : rejectValue(key, value, 'decimal values and rising ranges, such as "0-2,48-50"');
}

/** Function bytes are left out, because functions are removed and added with `lacks` and `adds`. */
function parametersOf(commands: readonly Command[]): string[] {
  const fields = commands.flatMap((command) => flattenFields(command.fields));
  return [
    ...new Set(
      fields.flatMap((field) => (field.kind === 'number' && field.role !== 'function' ? field.name : [])),
    ),
  ];
}

/** Reads the `ranges` key. `commands` are the commands that the printer has. */
export function readLimits(commands: readonly Command[], value: unknown = {}): RangeLimit[] {
  return readEntries('ranges', value, '{"GS v 0": {"y": "1-255"}}').map(([topic, fields]) => {
    const entries = readCommand('a key of ranges', topic);
    const own = commands.filter(isOneOf(entries));
    if (own.length === 0)
      throw new ProfileFileError(
        `${quote(topic)} is in ranges, but the printer does not have it. Name it in adds too.`,
      );
    const names = parametersOf(own);
    const key = `ranges.${quote(topic)}`;
    const allow = readEntries(key, fields, '{"n": "0-2"}').map(([name, range]): [string, string] => {
      if (names.includes(name)) return [name, readRange(`${key}.${name}`, range)];
      throw new ProfileFileError(
        `${quote(topic)} in ranges has no parameter ${quote(name)}. It has ${listed(names) || 'none'}.`,
      );
    });
    return { appliesTo: isOneOf(entries), allow: Object.fromEntries(allow) };
  });
}
