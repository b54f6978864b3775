// The profile that each maker's models build on.
import { BUILT_IN_PROFILES, union } from '../profiles.js';
import type { Command } from '../spec/command.js';
import { hasRole } from '../spec/fields.js';
import { commandsOf, type Dialect, type Profile } from '../spec/profile.js';
import { clones, deskClones } from '../vendors/clones/index.js';
import { customExtensions } from '../vendors/custom/index.js';
import { epsonRoll } from '../vendors/epson/index.js';
import { starExtensions } from '../vendors/star/escpos-mode.js';
import { xprinterDriver } from '../vendors/windows-drivers.js';
import { hasMnemonic } from './derive-profile.js';

export function builtIn(name: string): Profile {
  const profile = BUILT_IN_PROFILES.find((each) => each.name === name);
  if (!profile) throw new Error(`no profile is called ${name}`);
  return profile;
}

const epson = builtIn('epson');
/** Without the commands of the slip and label models. */
const forRolls: Profile = { ...epson, dialects: [epsonRoll] };

/** Commands with this key are one command in several vendors' forms. All the modes of a mnemonic count as one. */
const keyOf = ({ mnemonic, name, fields }: Command): string =>
  fields.some((field) => hasRole(field, 'mode')) ? mnemonic : `${mnemonic}\n${name}`;

type Addition = (command: Command, vendor: string) => boolean;

/**
 * For a printer with no manual here: the commands of `base`, and those of the union that it `adds`. Nothing says
 * that its ranges are those of the base, so each of these commands takes what it takes under the union.
 */
function akinTo(base: Profile, adds: Addition = () => false): () => Profile {
  const build = (): Profile => {
    const others = union.dialects.filter(({ vendor }) => vendor !== base.dialects[0]?.vendor);
    const added = others.flatMap(({ vendor, commands }) => commands.filter((each) => adds(each, vendor)));
    const known = new Set([...commandsOf(base), ...added].map(keyOf));
    const variants = others.map(({ vendor, commands }) => ({
      vendor,
      commands: commands.filter((command) => known.has(keyOf(command))),
    }));
    return {
      ...base,
      dialects: [...base.dialects, ...variants.filter(({ commands }) => commands.length > 0)],
      mayHave: () => true,
      model: { ...base.model, unitsY: union.model.unitsY, cutterGap: union.model.cutterGap },
      powerOn: { ...base.powerOn, unitsY: union.powerOn.unitsY },
      collisionRemedy: undefined,
      haltsOnlyToPrint: union.haltsOnlyToPrint,
      bandHeight: union.bandHeight,
    };
  };
  let built: Profile | undefined;
  return () => (built ??= build());
}

const of =
  (...dialects: Dialect[]): Addition =>
  (_, vendor) =>
    dialects.some((each) => each.vendor === vendor);

const STARS = ['star-graphic', 'star-prnt'].map(builtIn);
export const starInEscPosMode = akinTo(forRolls, of(starExtensions));

/** Matched against the maker and model. The library gives no maker for the printers that have no brand. */
const BASES: readonly (readonly [RegExp, (title: string) => Profile])[] = [
  [/^generic |customer display/i, () => union],
  [/^epson tm-[tm]/i, () => forRolls],
  [/^epson /i, () => epson],
  // It has the Engage One's columns, code pages and PDF417, and the library sends it these two commands as well.
  [/^hp a7/i, akinTo(builtIn('hp-engage-one'), hasMnemonic('FS .', 'ESC M'))],
  [/^bixolon /i, akinTo(forRolls, of(...builtIn('bixolon-stp-103iii').dialects))],
  [/^star /i, (title) => STARS.find(({ recognisedBy }) => recognisedBy?.test(title)) ?? builtIn('star-line')],
  [/^sunmi /i, () => builtIn('sunmi')],
  [/^custom /i, akinTo(forRolls, of(customExtensions))],
  [
    /^( pos-| mpt-|cashino|gprinter|meow|munbyn|netum|pbm|rongta|xprinter|yhdaa|youku|zi?jiang)/i,
    akinTo(forRolls, of(clones, deskClones, xprinterDriver)),
  ],
  [/^ /, () => union],
];
const otherMakers = akinTo(forRolls);

export function baseFor(maker: string, model: string): Profile {
  const title = `${maker} ${model}`;
  return BASES.find(([pattern]) => pattern.test(title))?.[1](title) ?? otherMakers();
}
