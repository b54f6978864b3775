// Reads the keys of a user's profile that say what its firmware mishandles, and how fast it is.
import { listed, quote, safeText } from '../../common/format.js';
import { isObject, isWithin, type JsonObject } from '../../dissectors/models/json.js';
import type { Profile, Throughput } from '../../dissectors/spec/profile.js';
import { type Condition, type Quirk, QUIRK_EFFECTS } from '../../dissectors/spec/quirk.js';
import type { CommandEntry } from '../explain/command-index.js';
import { readCommand, readParameter, readRange } from './user-commands.js';
import {
  ProfileFileError,
  readEntries,
  readList,
  readNumber,
  readText,
  rejectValue,
  unknownKeyOf,
} from './values.js';

const QUIRK_KEYS = ['command', 'when', 'effect', 'symptom', 'workaround', 'source'];
const EXAMPLE = '{"command": "ESC M", "effect": "resets-code-page"}';
const BUFFER_RANGE = [16, 1 << 20] as const;
const SPEED_RANGE = [0.1, 2000] as const;

function readCondition(key: string, value: unknown): Condition {
  if (!isObject(value)) return readRange(key, value);
  const { multipleOf, ...rest } = value;
  return isWithin(multipleOf, 2, 65535) && Object.keys(rest).length === 0
    ? { multipleOf }
    : rejectValue(key, value, 'a range, or a multiple as in {"multipleOf": 48}');
}

function readQuirk(
  key: string,
  value: unknown,
  base: Profile,
  fileName: string,
): [Quirk, readonly CommandEntry[]] {
  const quirk = Object.fromEntries(readEntries(key, value, EXAMPLE));
  const unknownKey = unknownKeyOf(quirk, QUIRK_KEYS);
  if (unknownKey !== undefined)
    throw new ProfileFileError(`${key} has no key ${quote(unknownKey)}. Its keys are ${listed(QUIRK_KEYS)}.`);
  const textOf = (name: string) =>
    quirk[name] === undefined ? undefined : safeText(readText(`${key}.${name}`, quirk[name]));
  const command = textOf('command');
  if (command === undefined || (quirk.effect ?? quirk.symptom) === undefined)
    throw new ProfileFileError(`${key} needs a command, and an effect or a symptom, as in ${EXAMPLE}.`);
  const entries = readCommand(`${key}.command`, command, base);
  const when = readEntries(`${key}.when`, quirk.when ?? {}, '{"n": "48-49"}').map(
    ([name, condition]): [string, Condition] => [
      readParameter(`${key}.when`, name, entries),
      readCondition(`${key}.when.${name}`, condition),
    ],
  );
  const effect = QUIRK_EFFECTS.find((each) => each === quirk.effect);
  if (quirk.effect !== undefined && !effect)
    rejectValue(`${key}.effect`, quirk.effect, `${listed(QUIRK_EFFECTS, 'or')}, or words as its symptom`);
  const read = {
    command,
    when: when.length > 0 ? Object.fromEntries(when) : undefined,
    effect,
    symptom: textOf('symptom')?.replace(/\.$/, ''),
    workaround: textOf('workaround')?.replace(/(?<![.!?])$/, '.'),
    source: textOf('source') ?? fileName,
  };
  return [read, entries];
}

/** Each quirk, with the commands that it names. */
export const readQuirks = ({ quirks = [] }: JsonObject, base: Profile, fileName: string) =>
  new Map(
    readList('quirks', quirks, `[${EXAMPLE}]`).map((quirk, index) =>
      readQuirk(`quirks[${index}]`, quirk, base, fileName),
    ),
  );

function readSpeed(key: string, value: unknown): number {
  const [low, high] = SPEED_RANGE;
  return typeof value === 'number' && value >= low && value <= high
    ? value
    : rejectValue(key, value, `millimetres a second, from ${low} to ${high}`);
}

/** A file may change one figure of its base, and keep the others. */
export function readThroughput(
  file: JsonObject,
  base: Throughput | undefined,
  fileName: string,
): Throughput | undefined {
  if ([file.speed, file.imageSpeed, file.buffer].every((value) => value === undefined)) return undefined;
  const { speed, imageSpeed, buffer }: JsonObject = { ...base, ...file };
  if (speed === undefined || buffer === undefined)
    throw new ProfileFileError('speed and buffer go together. Give both, as in "speed": 60, "buffer": 4096.');
  return {
    speed: readSpeed('speed', speed),
    imageSpeed: imageSpeed === undefined ? undefined : readSpeed('imageSpeed', imageSpeed),
    buffer: readNumber('buffer', buffer, BUFFER_RANGE, 'bytes'),
    source: base ? `${fileName}, over ${base.source}` : fileName,
  };
}
