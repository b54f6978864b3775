// What to send a printer in place of a command that it lacks.
import { listed } from '../common/format.js';
import type { Action } from './spec/actions.js';
import type { Command } from './spec/command.js';
import type { Profile } from './spec/profile.js';

/** Commands that do one job, the most usual first. */
const PICTURES = ['GS v 0', 'GS ( L', 'ESC *'];
const KINDRED: Partial<Record<Action['type'], readonly string[]>> = {
  image: PICTURES,
  segments: PICTURES,
  cut: ['GS V', 'ESC i', 'ESC m'],
  pulse: ['ESC p', 'DLE DC4'],
  beep: ['ESC ( A', 'ESC BEL', 'ESC B'],
  feed: ['ESC d', 'ESC J'],
  skip: ['ESC d', 'ESC J'],
};
const STORED_PICTURES = ['FS q', 'GS *', 'GS ( L'];
const STATUS = ['DLE EOT', 'GS r', 'GS I'];

const OTHERWISE: Partial<Record<Action['type'], string>> = {
  cut: 'This printer has no cutter: feed the paper to the tear bar with ESC d instead.',
  pulse: 'This printer has no drawer port.',
};

/** A sentence that names what the profile has for the same job, if anything. */
export function alternativeTo(
  command: Command,
  action: Action | undefined,
  profile: Profile,
): string | undefined {
  const usable = profile.dialects.flatMap(({ commands }) => commands).filter(({ inert }) => !inert);
  const among = (mnemonics: readonly string[]) =>
    listed(
      mnemonics.filter(
        (mnemonic) => mnemonic !== command.mnemonic && usable.some((other) => other.mnemonic === mnemonic),
      ),
      'or',
    );

  if (command.family === 'symbol' || command.family === 'barcode') {
    const symbology =
      /QR|PDF417|DataMatrix|DataBar/.exec(command.name)?.[0] ??
      (command.family === 'symbol' && action?.type === 'symbol' ? 'QR' : undefined);
    const native =
      symbology &&
      usable.find(({ name, mnemonic }) => name.includes(symbology) && mnemonic !== command.mnemonic);
    if (native) return `This printer prints ${symbology} with ${native.mnemonic} (${native.name}).`;
    return action && among(PICTURES)
      ? `Draw the symbol on the host and send it as an image, with ${among(PICTURES)}.`
      : undefined;
  }
  if (command.mnemonic === 'GS !' && among(['ESC !'])) return 'Use ESC ! for double width and height.';
  const isStored = action && 'store' in action && action.store !== 'buffer';
  let kindred = action && KINDRED[action.type];
  if (command.family === 'image') kindred = isStored ? STORED_PICTURES : PICTURES;
  else if (command.reply) kindred = STATUS;
  const instead = among(kindred ?? []);
  return instead ? `For this job the printer has ${instead}.` : action && OTHERWISE[action.type];
}
