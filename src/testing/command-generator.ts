// Generates instances of a profile's commands that can be parsed in only one way.
import { NO_BYTES } from '../decoder/framing/frame.js';
import { type Candidate, candidatesOf } from '../decoder/framing/patterns.js';
import { rivalsOf } from '../decoder/framing/rivals.js';
import type { Command } from '../dissectors/spec/command.js';
import type { Profile } from '../dissectors/spec/profile.js';
import { includes } from '../dissectors/spec/ranges.js';
import type { Settings } from '../dissectors/spec/settings.js';
import { encode, type EncodedCommand, seededRandom } from './encode.js';

const signatureOf = ({ name, fields }: Command) =>
  [
    name,
    ...fields.map((field) => (field.kind === 'number' ? field.name + String(field.size) : field.kind)),
  ].join();

/** Whether the bytes match the pattern, or could once more bytes follow. */
const mayFit = ({ pattern }: Candidate, bytes: readonly number[]) =>
  bytes.slice(0, pattern.length).every((byte, at) => {
    const place = pattern[at];
    return typeof place === 'number' ? place === byte : !place || includes(place, byte);
  });

/** False when the first parameter already rules the command out. */
function mayAccept({ opcode, fields: [first] }: Command, bytes: readonly number[]): boolean {
  const value = bytes[opcode.length];
  return (
    first?.kind !== 'number' ||
    first.size > 1 ||
    !first.allowed ||
    value === undefined ||
    includes(first.allowed, value)
  );
}

export class CommandGenerator {
  /** The declarations that can be generated. */
  readonly commands: readonly Command[];
  /** Those after which another command set is in force, each with its name. They are not among `commands`. */
  readonly switches: ReadonlyMap<Command, string | null>;
  private readonly entries: readonly Candidate[];
  private readonly states: readonly Settings[];
  private readonly realtimeOpcodes: readonly (readonly number[])[];

  constructor(readonly profile: Profile) {
    const { dialects, powerOn, model } = profile;
    this.entries = dialects
      .flatMap((dialect) => candidatesOf(dialect, dialect.commands))
      .filter(({ miss }) => !miss);
    // A command must be in range whatever font and motion units the commands before it have chosen.
    this.states = model.fonts.flatMap((_, font) => [
      { ...powerOn, font },
      { ...powerOn, font, unitsX: 1, unitsY: 1 },
    ]);
    const declared = [...new Set(this.entries.map(({ command }) => command))];
    this.realtimeOpcodes = declared.flatMap(({ realtime, opcode }) => (realtime ? [opcode] : []));
    // Left out are commands that change how later bytes are parsed, or whose own parsing depends on them.
    const isSelfContained = ({ inert, openEnded, handshake, followedBy, needsProfile }: Command) =>
      !(inert ?? openEnded ?? handshake ?? followedBy ?? (dialects.length > 1 && needsProfile));
    const instances = declared
      .filter(isSelfContained)
      .flatMap(
        (command) =>
          [1, 2, 3, 4].reduce<EncodedCommand | undefined>(
            (found, seed) => found ?? this.write(command, seed),
            undefined,
          ) ?? [],
      );
    this.switches = new Map(
      instances.flatMap((encoded) => {
        const { commandSet = powerOn.commandSet } = this.changesBy(encoded);
        return commandSet === powerOn.commandSet ? [] : [[encoded.command, commandSet]];
      }),
    );
    this.commands = instances.map(({ command }) => command).filter((command) => !this.switches.has(command));
  }

  /**
   * Generates an instance of `command`. Undefined if another declaration could match it, if it switches the
   * emulation or selects a display, or if it contains a real-time sequence.
   */
  write(command: Command, seed: number): EncodedCommand | undefined {
    const encoded = encode(command, this.states, seededRandom(seed));
    if (!encoded) return undefined;
    // On a tie the first dialect wins, and then the longer opcode. A bare opcode may win by what follows it.
    const isFirst = (each: Command) => this.profile.dialects[0]?.commands.includes(each) ?? false;
    const mayWin = (competitor: Command) =>
      mayAccept(competitor, encoded.bytes) &&
      (isFirst(competitor) ||
        (!isFirst(command) &&
          (competitor.opcode.length >= command.opcode.length || competitor.fields.length === 0)));
    if (
      this.competitorsOf(encoded).some(
        (competitor) => mayWin(competitor) && signatureOf(competitor) !== signatureOf(command),
      )
    )
      return undefined;
    const values = Object.fromEntries(encoded.fields.map(({ field, value }) => [field.name, value ?? 0]));
    if (command.does?.(values, NO_BYTES, [])?.type === 'emulate') return undefined;
    const context = { settings: this.profile.powerOn, model: this.profile.model, data: NO_BYTES, blocks: [] };
    if (command.whileDeselected && command.sets?.(values, context).commandSet) return undefined;
    return this.realtimeOffsetsIn(encoded.bytes).some((at) => at > 0) ? undefined : encoded;
  }

  /** Whether the command sets one of the settings that enable real-time commands. */
  changesRealtimeSettings(encoded: EncodedCommand): boolean {
    return Object.keys(this.changesBy(encoded)).some((name) => name.startsWith('realtime'));
  }

  /** The generator for one of the profile's command sets. */
  within(commandSet: string): CommandGenerator {
    const { profile } = this;
    const dialects = profile.commandSets?.[commandSet] ?? profile.dialects;
    return new CommandGenerator({ ...profile, dialects, powerOn: { ...profile.powerOn, commandSet } });
  }

  private changesBy({ command, fields }: EncodedCommand): Partial<Settings> {
    const { powerOn: settings, model } = this.profile;
    const values = Object.fromEntries(fields.map(({ field, value }) => [field.name, value ?? 0]));
    if (command.restarts ?? command.does?.(values, NO_BYTES, [])?.type === 'reset')
      return { commandSet: null };
    return command.sets?.(values, { settings, model, data: NO_BYTES, blocks: [] }) ?? {};
  }

  /** The other declarations that the bytes could be read as. */
  competitorsOf({ command, bytes }: Pick<EncodedCommand, 'command' | 'bytes'>): Command[] {
    const own = this.entries.find((entry) => entry.command === command);
    const isLessSpecific = (other: Candidate) =>
      own !== undefined &&
      other.pattern.length < own.pattern.length &&
      (other.dialect === own.dialect ||
        (other.command.fields.length === 0 && rivalsOf(own, [other]).length === 0));
    return this.entries
      .filter((entry) => entry.command !== command && mayFit(entry, bytes) && !isLessSpecific(entry))
      .map((entry) => entry.command);
  }

  /** The offsets at which the opcode of a real-time command occurs. */
  realtimeOffsetsIn(bytes: ArrayLike<number>): number[] {
    const opens = (at: number) =>
      this.realtimeOpcodes.some((opcode) => opcode.every((byte, index) => bytes[at + index] === byte));
    return Array.from({ length: bytes.length }, (_, at) => at).filter(opens);
  }
}

const generators = new WeakMap<Profile, CommandGenerator>();

export function generatorFor(profile: Profile): CommandGenerator {
  let generator = generators.get(profile);
  if (!generator) generators.set(profile, (generator = new CommandGenerator(profile)));
  return generator;
}
