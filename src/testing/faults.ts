import fc from 'fast-check';
import { ESC, SPACE } from '../common/bytes.js';
import { UserError } from '../common/errors.js';
import { union } from '../dissectors/profiles.js';
import type { Command } from '../dissectors/spec/command.js';
import { hasRole } from '../dissectors/spec/fields.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { includes } from '../dissectors/spec/ranges.js';
import { type CommandGenerator, generatorFor } from './command-generator.js';
import type { EncodedCommand } from './encode.js';
import {
  hasStraySequence,
  instancesOf,
  type Job,
  jobOf,
  type GeneratedPart,
  partsOf,
  resolveProfile,
  seeds,
} from './jobs.js';

export const FAULT_RULES = [
  'range',
  'unknown-command',
  'unsupported-command',
  'truncated',
  'realtime-collision',
] as const;
export type FaultRule = (typeof FAULT_RULES)[number];

export interface FaultyJob extends Job {
  fault: { rule: FaultRule; offset: number };
}

/** A faulty part of a job, and the offset within it at which the finding is expected. */
interface InjectedFault {
  part: GeneratedPart;
  at: number;
}

const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const isInjected = (injected: InjectedFault | undefined) => injected !== undefined;
const pickBySeed = <T>(list: readonly T[], seed: number) => list[seed % list.length];
const commandsOf = ({ dialects }: Profile) => dialects.flatMap(({ commands }) => commands);

function outOfRange(generator: CommandGenerator): fc.Arbitrary<InjectedFault> {
  // Commands with data or relations are left out: one bad value could change their length or cause a second
  // fault.
  const isPlain = ({ fields }: Command) =>
    fields.every((field) => field.kind === 'number' && !field.relations);
  const inject = ([encoded, seed]: [EncodedCommand, number]): InjectedFault | undefined => {
    const target = pickBySeed(
      encoded.fields.filter(
        ({ field, length }) =>
          field.kind === 'number' &&
          !hasRole(field, 'length', 'mode', 'function') &&
          field.form !== 'decimal' &&
          field.allowed &&
          length === 1,
      ),
      seed,
    );
    // A digit that is planted in or after a decimal number would only change that number.
    const hasDecimal = encoded.fields.some(
      ({ field }) => field.kind === 'number' && field.form === 'decimal',
    );
    if (!target || hasDecimal) return undefined;
    const index = encoded.fields.indexOf(target);
    const isRefusedByAll = (value: number) => {
      const bytes = encoded.bytes.with(target.at, value);
      return [encoded.command, ...generator.competitorsOf({ command: encoded.command, bytes })].every(
        ({ name, fields }) => {
          const field = fields[index];
          return (
            name === encoded.command.name &&
            field?.kind === 'number' &&
            field.allowed &&
            !includes(field.allowed, value)
          );
        },
      );
    };
    const value = [seed & 0xff, (seed >> 8) & 0xff, (target.value ?? 0) + 1, 0xff].find(
      (each) => each < 256 && isRefusedByAll(each),
    );
    if (value === undefined) return undefined;
    const part = {
      ...encoded,
      bytes: encoded.bytes.with(target.at, value),
      fields: encoded.fields.with(index, { ...target, value }),
    };
    return { part, at: target.at };
  };
  return fc
    .tuple(instancesOf(generator, generator.commands.filter(isPlain)), seeds())
    .map(inject)
    .filter(isInjected);
}

function unknown({ profile }: CommandGenerator): fc.Arbitrary<InjectedFault> {
  // The union is always among them, since an unknown ESC ( is longer than two bytes.
  const known = [union, profile.others?.() ?? union, profile].flatMap(commandsOf);
  const free = BYTES.filter(
    (byte) => byte > 0x20 && !known.some(({ opcode }) => opcode[0] === ESC && opcode[1] === byte),
  );
  return fc.constantFrom(...free).map((byte) => ({ part: [ESC, byte], at: 0 }));
}

function unsupported({ profile }: CommandGenerator): fc.Arbitrary<InjectedFault> | undefined {
  const own = commandsOf(profile);
  const sharesStart = (a: Command, b: Command) =>
    a.opcode.every((byte, at) => (b.opcode[at] ?? byte) === byte);
  const unionGenerator = generatorFor(profile.others?.() ?? union);
  // Only under the union do the bytes that follow decide between the two.
  const isHiddenByBare = ({ mnemonic, fields }: Command) =>
    fields.length > 0 &&
    commandsOf(union).some((other) => other.mnemonic === mnemonic && !other.fields.length);
  const foreign = unionGenerator.commands.filter(
    (command) =>
      !own.some((other) => sharesStart(command, other)) &&
      !isHiddenByBare(command) &&
      (command.opcode[0] ?? 0) < SPACE,
  );
  return foreign.length > 0
    ? instancesOf(unionGenerator, foreign).map((part) => ({ part, at: 0 }))
    : undefined;
}

function truncated(generator: CommandGenerator): fc.Arbitrary<InjectedFault> | undefined {
  const hasSizedData = ({ fields }: Command) => fields.at(-1)?.kind === 'data';
  if (!generator.commands.some(hasSizedData)) return undefined;
  const inject = ([encoded, seed]: [EncodedCommand, number]): InjectedFault | undefined => {
    const length = encoded.fields.at(-1)?.length ?? 0;
    return length > 0
      ? { part: { ...encoded, bytes: encoded.bytes.slice(0, -1 - (seed % length)) }, at: 0 }
      : undefined;
  };
  return fc
    .tuple(instancesOf(generator, generator.commands.filter(hasSizedData)), seeds())
    .map(inject)
    .filter(isInjected);
}

function collision(generator: CommandGenerator): fc.Arbitrary<InjectedFault> | undefined {
  const { commands, profile } = generator;
  const isImage = ({ fields, blocksRealtime }: Command) =>
    !blocksRealtime && fields.some((field) => field.kind === 'data' && field.content === 'pixels');
  const isActedOn = ({ realtime }: Command) =>
    realtime && (!realtime.enabledBy || profile.powerOn[realtime.enabledBy]);
  if (!commands.some(isActedOn)) return undefined;
  const inject = ([image, { bytes: sequence }, seed]: [EncodedCommand, EncodedCommand, number]):
    InjectedFault | undefined => {
    const pixels = image.fields.at(-1);
    if (
      !pixels ||
      pixels.length < sequence.length ||
      generator.competitorsOf(image).some((competitor) => competitor.blocksRealtime)
    )
      return undefined;
    const at = pixels.at + (seed % (pixels.length - sequence.length + 1));
    return { part: { ...image, bytes: image.bytes.toSpliced(at, sequence.length, ...sequence) }, at };
  };
  return fc
    .tuple(
      instancesOf(generator, commands.filter(isImage)),
      instancesOf(generator, commands.filter(isActedOn)),
      seeds(),
    )
    .map(inject)
    .filter(isInjected);
}

const INJECTORS: Record<FaultRule, (generator: CommandGenerator) => fc.Arbitrary<InjectedFault> | undefined> =
  {
    range: outOfRange,
    'unknown-command': unknown,
    'unsupported-command': unsupported,
    truncated,
    'realtime-collision': collision,
  };

/** A valid job with one injected fault. The union has every command, so it gets no `unsupported-command`. */
export function faultyJob(
  profile: Profile | string = 'union',
  { rules = FAULT_RULES, maxItems = 10 }: { rules?: readonly FaultRule[]; maxItems?: number } = {},
): fc.Arbitrary<FaultyJob> {
  const generator = generatorFor(resolveProfile(profile));
  const parts = partsOf(
    instancesOf(generator).filter((encoded) => !generator.changesRealtimeSettings(encoded)),
    maxItems >> 1,
  );
  const faults = rules.flatMap(
    (rule) => INJECTORS[rule](generator)?.map((injected) => ({ rule, ...injected })) ?? [],
  );
  if (faults.length === 0)
    throw new UserError(`none of those faults can be planted under ${generator.profile.name}.`);
  return fc
    .tuple(parts, fc.oneof(...faults), parts)
    .map(([before, { rule, part, at }, after]) => ({
      ...jobOf([...before, part, ...(rule === 'truncated' ? [] : after)]),
      fault: { rule, offset: jobOf(before).bytes.length + at },
    }))
    .filter(
      (job) =>
        !hasStraySequence(
          generator,
          job,
          job.fault.rule === 'realtime-collision' ? job.fault.offset : undefined,
        ),
    );
}
