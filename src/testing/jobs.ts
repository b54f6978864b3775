import fc from 'fast-check';
import { UserError } from '../common/errors.js';
import { bytesOfLatin1, listed, quote } from '../common/format.js';
import { BUILT_IN_PROFILES } from '../dissectors/profiles.js';
import type { Command } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { type CommandGenerator, generatorFor } from './command-generator.js';
import type { EncodedCommand } from './encode.js';

/** A subset of the record that `dump --json` prints for the item. `fields` has its numbers only. */
export type ExpectedItem = { offset: number; length: number } & (
  | {
      kind: 'command';
      mnemonic: string;
      name: string;
      fields: { name: string; offset: number; length: number; value: number }[];
    }
  | { kind: 'text'; text: string }
  | { kind: 'unknown' }
);

export interface Job {
  bytes: Uint8Array;
  items: ExpectedItem[];
}

/** A command, some text, or bytes that are neither. */
export type GeneratedPart = EncodedCommand | string | number[];

export function resolveProfile(profile: Profile | string): Profile {
  const found =
    typeof profile === 'string' ? BUILT_IN_PROFILES.find(({ name }) => name === profile) : profile;
  if (found) return found;
  const names = listed(
    BUILT_IN_PROFILES.map(({ name }) => name),
    'or',
  );
  throw new UserError(
    `there is no built-in profile ${quote(typeof profile === 'string' ? profile : profile.name)}. Use ${names}, or pass what loadProfile returns.`,
  );
}

function itemOf(part: GeneratedPart, offset: number): ExpectedItem {
  if (typeof part === 'string') return { kind: 'text', offset, length: part.length, text: part };
  if (Array.isArray(part)) return { kind: 'unknown', offset, length: part.length };
  const { mnemonic, name } = part.command;
  const fields = part.fields.flatMap(({ field, at, length, value }) =>
    value === null ? [] : { name: field.name, offset: offset + at, length, value },
  );
  return { kind: 'command', offset, length: part.bytes.length, mnemonic, name, fields };
}

export function jobOf(parts: readonly GeneratedPart[]): Job {
  const bytes: number[] = [];
  const items: ExpectedItem[] = [];
  for (const part of parts) {
    const last = items.at(-1);
    if (typeof part === 'string' && last?.kind === 'text') {
      last.text += part;
      last.length += part.length;
    } else items.push(itemOf(part, bytes.length));
    bytes.push(...(typeof part === 'string' ? bytesOfLatin1(part) : Array.isArray(part) ? part : part.bytes));
  }
  return { bytes: Uint8Array.from(bytes), items };
}

export const seeds = (): fc.Arbitrary<number> => fc.integer({ min: 0, max: 0x7fffffff });

export const instancesOf = (
  generator: CommandGenerator,
  commands: readonly Command[] = generator.commands,
): fc.Arbitrary<EncodedCommand> =>
  fc
    .tuple(fc.constantFrom(...commands), seeds())
    .map(([command, seed]) => generator.write(command, seed))
    .filter((encoded) => encoded !== undefined);

/** Text that decodes the same under every code page and national character set. */
const texts = () => fc.stringMatching(/^[A-Za-z0-9 .,:-]{1,48}$/);

export const partsOf = (
  commands: fc.Arbitrary<EncodedCommand>,
  maxLength: number,
): fc.Arbitrary<GeneratedPart[]> =>
  fc.array(fc.oneof({ arbitrary: commands, weight: 3 }, { arbitrary: texts(), weight: 1 }), {
    maxLength,
    size: 'max',
  });

/** Whether a real-time sequence occurs anywhere other than at the start of an item or at offset `injected`. */
export const hasStraySequence = (
  generator: CommandGenerator,
  { bytes, items }: Job,
  injected?: number,
): boolean =>
  generator
    .realtimeOffsetsIn(bytes)
    .some((at) => at !== injected && !items.some(({ offset }) => offset === at));

/** Some parts, then the command that enters a command set, and commands of that set. */
function inCommandSet(generator: CommandGenerator, enter: Command, name: string, maxItems: number) {
  const half = (maxItems - 1) >> 1;
  // In page mode the printer may ignore the switch.
  const before = generator.commands.filter(({ family }) => family !== 'page');
  return fc
    .tuple(
      partsOf(instancesOf(generator, before), half),
      instancesOf(generator, [enter]),
      fc.array(instancesOf(generator.within(name)), { maxLength: half }),
    )
    .map((parts): GeneratedPart[] => [...parts[0], parts[1], ...parts[2]]);
}

/** One command of the profile, with every parameter in range. */
export const validCommand = (profile: Profile | string = 'union'): fc.Arbitrary<Job> =>
  instancesOf(generatorFor(resolveProfile(profile))).map((encoded) => jobOf([encoded]));

/** Commands and text that frame cleanly, are in range and hide no real-time sequence. They need not make sense. */
export function validJob(profile: Profile | string = 'union', { maxItems = 30 } = {}): fc.Arbitrary<Job> {
  const generator = generatorFor(resolveProfile(profile));
  const plain = partsOf(instancesOf(generator), maxItems);
  const switching = [...generator.switches].flatMap(([command, name]) =>
    name === null || maxItems < 1 ? [] : [inCommandSet(generator, command, name, maxItems)],
  );
  return fc
    .oneof(plain, ...switching)
    .map(jobOf)
    .filter((job) => !hasStraySequence(generator, job));
}
