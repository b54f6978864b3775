// The printers that `explain` compares, and short names for groups of them.
import { ANY_DISPLAY } from '../../dissectors/displays/sets.js';
import { ESC_POS_PROFILES, MANUAL_PROFILES } from '../../dissectors/profiles.js';
import type { Command } from '../../dissectors/spec/command.js';
import { clones, deskClones } from '../../dissectors/vendors/clones/index.js';
import { commandsOf, isAnyPrinter, type Profile } from '../../dissectors/spec/profile.js';

export interface PrinterCommands {
  /** What `--profile` takes, or "clones". */
  readonly name: string;
  readonly vendor: string;
  readonly commands: readonly Command[];
}

/** A command that is skipped in one command set and obeyed in another counts as obeyed. */
function commandsIn(profile: Profile): Command[] {
  const all = [...new Set(commandsOf(profile))];
  const obeyed = new Set(all.flatMap(({ inert, mnemonic, name }) => (inert ? [] : mnemonic + name)));
  return all.filter(({ inert, mnemonic, name }) => !inert || !obeyed.has(mnemonic + name));
}

export const printerOf = (profile: Profile): PrinterCommands => ({
  name: profile.name,
  vendor:
    (isAnyPrinter(profile) ? undefined : profile.dialects[0]?.vendor.replace(/^the /, '')) ?? profile.name,
  commands: commandsIn(profile),
});

/** No manual lists what clones have, so they are never said to lack a command. */
export const CLONES: PrinterCommands = {
  ...clones,
  name: 'clones',
  commands: [...clones.commands, ...deskClones.commands],
};

export const PRINTERS: readonly PrinterCommands[] = [...ESC_POS_PROFILES.map(printerOf), CLONES];

/** Those with other languages than ESC/POS, which are compared only with each other. */
export const OTHER_PRINTERS: readonly PrinterCommands[] = MANUAL_PROFILES.filter(({ languages }) => languages)
  .map(printerOf)
  .map((printer) => ({ ...printer, commands: printer.commands.filter(({ inert }) => !inert) }));

/** The commands of customer displays. For a printer's profile, those are left out that would crowd a printer's. */
export function displaysBeside(profile: Profile): PrinterCommands {
  const name = ANY_DISPLAY.vendor;
  if (!profile.powerOn.selected) return { ...printerOf(profile), name, vendor: name };
  const taken = new Set(PRINTERS.flatMap(({ commands }) => commands.map(({ mnemonic }) => mnemonic)));
  return {
    name,
    vendor: name,
    commands: ANY_DISPLAY.commands.filter(({ mnemonic }) => !taken.has(mnemonic)),
  };
}

/** Uses the vendor's name if `some` includes all its printers, or all but one. Otherwise uses profile names. */
export function printerNamesOf(some: readonly PrinterCommands[]): string[] {
  const nameOf = ({ name, vendor }: PrinterCommands) => {
    const sameVendor = PRINTERS.filter((printer) => printer.vendor === vendor);
    const [missing, ...more] = sameVendor.filter((printer) => !some.includes(printer));
    if (!missing) return vendor;
    const isException = more.length === 0 && sameVendor.length > 2 && missing !== sameVendor[0];
    return isException ? `${vendor} (not ${missing.name.replace(/.*-/, '')})` : name;
  };
  return [...new Set(some.map(nameOf))];
}
