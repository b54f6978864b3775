// Sorts a profile's commands by the job that each does.
import { isCommon } from './common-commands.js';
import { firstValues } from './encode.js';
import type { Action } from './spec/actions.js';
import type { Command } from './spec/command.js';
import { isRare, type Profile } from './spec/profile.js';

export const NO_DATA = new Uint8Array();

/** The jobs for which one command can stand in for another. A symbology's name is a job too. */
export function jobOf(action: Action | undefined): string | undefined {
  switch (action?.type) {
    case 'image':
      return 'picture';
    case 'storeImages':
      return action.store === 'buffer' ? 'picture' : `store in ${action.store}`;
    case 'printImage':
      return `print from ${action.store}`;
    case 'feed':
    case 'skip': {
      const distance = action.lines ?? action.dots ?? ('units' in action ? action.units : undefined) ?? 0;
      // A backward feed of nothing is -0.
      return `feed ${action.lines === undefined ? 'dots' : 'lines'}${1 / distance < 0 ? ' back' : ''}`;
    }
    case 'symbol':
      return action.symbology ?? 'QR';
    case 'barcode':
    case 'storeSymbol':
    case 'printSymbol':
      return action.symbology;
    case 'cut':
    case 'pulse':
    case 'beep':
    case 'testPage':
      return action.type;
    default:
      return undefined;
  }
}

/** The commands that are safe to recommend, the most usual first, and those of them that do each job. */
interface Repertoire {
  readonly commands: readonly Command[];
  readonly byJob: ReadonlyMap<string | undefined, readonly Command[]>;
}

const repertoires = new WeakMap<Profile['dialects'], Repertoire>();

export function repertoireOf(profile: Profile): Repertoire {
  let repertoire = repertoires.get(profile.dialects);
  if (repertoire) return repertoire;
  const rank = (command: Command) => (isCommon(command) ? 0 : command.fields.length > 0 ? 1 : 2);
  const commands = profile.dialects
    .flatMap((dialect) => dialect.commands)
    .filter((command) => !command.inert && !isRare(command, profile))
    .sort((a, b) => rank(a) - rank(b));
  const byJob = new Map<string | undefined, Command[]>();
  for (const command of commands) {
    const action = command.does?.(firstValues(command, NO_DATA), NO_DATA, []);
    // A symbol is named by the command that takes its data.
    const job = action?.type !== 'printSymbol' && jobOf(action);
    if (job) byJob.set(job, [...(byJob.get(job) ?? []), command]);
  }
  repertoires.set(profile.dialects, (repertoire = { commands, byJob }));
  return repertoire;
}
