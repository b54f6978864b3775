// The bytes that lead to each command of a dialect, and fallbacks for the values that lead to none.
import type { Command } from '../../dissectors/spec/command.js';
import { type Field, isSelector, type NumberField } from '../../dissectors/spec/fields.js';
import type { Dialect } from '../../dissectors/spec/profile.js';
import { merge, type Ranges } from '../../dissectors/spec/ranges.js';

export interface Candidate {
  readonly command: Command;
  readonly dialect: Dialect;
  /** One byte, a set of bytes, or null for any byte. */
  readonly pattern: readonly (number | Ranges | null)[];
  /** Set on a fallback, which stands for the values of a selector that the dialect does not have. */
  readonly miss?: 'mode' | 'function';
}

function patternOf(opcode: readonly number[], fields: readonly Field[]): Candidate['pattern'] {
  const leading = fields.slice(0, fields.findLastIndex(isSelector) + 1);
  const places = leading.flatMap((field): (Ranges | null)[] => {
    if (isSelector(field)) return [field.allowed ?? null];
    return field.kind === 'number' ? Array.from({ length: field.size }, () => null) : [];
  });
  return [...opcode, ...places];
}

function nameOfFallback(commands: readonly [Command, ...Command[]], selector: NumberField): string {
  const [first = '', ...rest] = commands.map(({ name }) => name.replace(/:.*/, ''));
  if (selector.role === 'mode' || rest.every((name) => name === first)) return first;
  return `Function of ${commands[0].mnemonic}`;
}

interface Fork {
  readonly before: readonly Field[];
  readonly selector: NumberField;
  readonly commands: [Command, ...Command[]];
  readonly allowed: Ranges[];
}

function fallbackOf({ before, selector, commands, allowed }: Fork, dialect: Dialect): Candidate {
  const [{ mnemonic, opcode, family, outOfRange }] = commands;
  const isCounted = before.some((field) => field.kind === 'number' && field.role === 'length');
  // A sibling's limits on the length say nothing of a function that is not known.
  const leading = before.map((field) =>
    field.kind === 'number' && field.role === 'length'
      ? { ...field, allowed: undefined, relations: undefined }
      : field,
  );
  const fields: Field[] = [...leading, { ...selector, allowed: merge(allowed.flat()), meaning: undefined }];
  const pattern = [...patternOf(opcode, fields).slice(0, -1), null];
  if (isCounted)
    fields.push({ kind: 'data', name: 'd', label: 'parameters', content: 'binary', length: 'rest' });
  const command = { mnemonic, opcode, family, outOfRange, fields, name: nameOfFallback(commands, selector) };
  return { command, dialect, pattern, miss: selector.role === 'mode' ? 'mode' : 'function' };
}

export function candidatesOf(dialect: Dialect, commands: readonly Command[]): Candidate[] {
  const forks = new Map<string, Fork>();
  const ends = new Set<string>();
  const candidates = commands.map((command): Candidate => {
    let key = command.mnemonic;
    command.fields.forEach((selector, index) => {
      if (!isSelector(selector)) return;
      const { allowed = [] } = selector;
      const fork = forks.get(key);
      fork?.commands.push(command);
      fork?.allowed.push(allowed);
      const before = command.fields.slice(0, index);
      if (!fork) forks.set(key, { before, selector, commands: [command], allowed: [allowed] });
      key += `/${allowed.join()}`;
    });
    const pattern = patternOf(command.opcode, command.fields);
    if (!command.followedBy) ends.add(key);
    return { command, dialect, pattern: command.followedBy ? [...pattern, command.followedBy] : pattern };
  });
  // A declaration that stops short of a fork is itself the fallback.
  for (const [key, fork] of forks) if (!ends.has(key)) candidates.push(fallbackOf(fork, dialect));
  return candidates;
}
