// The commands that make a printer read text in another encoding, found by what the declarations set.
import { isCommon } from '../common-commands.js';
import { encodeCommand, firstValues } from '../encode.js';
import { NO_DATA } from '../repertoire.js';
import type { Command } from '../spec/command.js';
import { hasRole, type Values } from '../spec/fields.js';
import type { Profile } from '../spec/profile.js';
import type { Settings } from '../spec/settings.js';
import { isMultiByte } from './code-pages.js';
import { encodingOf } from './decode.js';

/** One command with its parameters. */
interface Step {
  /** Such as `ESC t 7`. */
  readonly words: string;
  readonly bytes: Uint8Array;
  readonly changes: Partial<Settings>;
}

export interface Switch {
  readonly steps: readonly Step[];
  readonly bytes: readonly number[];
  /** What the commands leave. */
  readonly settings: Settings;
}

/** The lowest `ESC t` number for the page. */
export function tableOf(codePages: Profile['codePages'], page: string): number | undefined {
  for (let table = 0; table <= 0xff; table++) if (codePages[table] === page) return table;
  return undefined;
}

/** The command with each value of its last parameter, lowest first. */
function stepsOf(command: Command, { powerOn: settings, model }: Profile): Step[] {
  const { mnemonic, fields, sets } = command;
  const parameters = fields.filter((field) => !hasRole(field, 'length'));
  const last = parameters.at(-1);
  const first = firstValues(command, NO_DATA);
  const choices: Values[] = last
    ? Array.from({ length: 256 }, (_, n) => ({ ...first, [last.name]: n }))
    : [first];
  return choices.flatMap((values) => {
    const bytes = encodeCommand(command, values, NO_DATA);
    const changes = bytes && sets?.(values, { settings, model, data: NO_DATA, blocks: [] });
    const words = [mnemonic, ...parameters.map(({ name }) => values[name])].join(' ');
    return changes ? [{ words, bytes, changes }] : [];
  });
}

const isUsable = ({ family, sets, fewModels, fields }: Command) =>
  family === 'charset' && sets !== undefined && !fewModels && fields.every(({ kind }) => kind === 'number');

const stepsByProfile = new WeakMap<Profile, readonly Step[]>();

/**
 * The commands that most receipts have come first, and then a maker's own before those that it took over. Of several
 * dialects only the first is used, since nothing says that the printer has the others.
 */
function stepsFor(profile: Profile): readonly Step[] {
  let steps = stepsByProfile.get(profile);
  if (!steps) {
    const commands = profile.dialects[0]?.commands.filter(isUsable).reverse() ?? [];
    commands.sort((a, b) => Number(isCommon(b)) - Number(isCommon(a)));
    stepsByProfile.set(profile, (steps = commands.flatMap((command) => stepsOf(command, profile))));
  }
  return steps;
}

/** The settings under which a printer may read the encoding, in the order in which they are to be made. */
function routesTo(encoding: string): Partial<Settings>[] {
  const asPage = { utf8: false, twoByte: false, codePage: encoding };
  if (!isMultiByte(encoding)) return [asPage];
  const asTwoByte = { utf8: false, twoByteEncoding: encoding, twoByte: true };
  return [
    asTwoByte,
    // GB18030 has every character of GBK, at the same bytes.
    ...(encoding === 'GBK' ? [{ ...asTwoByte, twoByteEncoding: 'GB18030' }] : []),
    ...(encoding === 'UTF-8' ? [{ utf8: true }] : []),
    asPage,
  ];
}

function follow(route: Partial<Settings>, profile: Profile, before: Settings): Switch | undefined {
  const names = Object.keys(route) as (keyof Settings)[];
  const steps = names
    .filter((name) => before[name] !== route[name])
    .flatMap((name) => stepsFor(profile).find(({ changes }) => changes[name] === route[name]) ?? []);
  const settings = steps.reduce((state, { changes }) => ({ ...state, ...changes }), before);
  if (names.some((name) => settings[name] !== route[name])) return undefined;
  const distinct = [...new Set(steps)];
  return { steps: distinct, bytes: distinct.flatMap(({ bytes }) => [...bytes]), settings };
}

function workOutSwitch(encoding: string, profile: Profile, before: Settings): Switch | undefined {
  for (const route of routesTo(encoding)) {
    const found = follow(route, profile, before);
    if (found) return found;
  }
  return undefined;
}

/** A finding asks for the same switch several times, and so does the next job with the same fault. */
let last: { encoding: string; profile: Profile; before: Settings; found: Switch | undefined } | undefined;

/** Nothing, if the printer's own declarations do not bring it to that encoding. */
export function switchTo(encoding: string, profile: Profile, before: Settings): Switch | undefined {
  if (encoding === encodingOf(before)) return { steps: [], bytes: [], settings: before };
  if (last?.encoding !== encoding || last.profile !== profile || last.before !== before)
    last = { encoding, profile, before, found: workOutSwitch(encoding, profile, before) };
  return last.found;
}
