// What a trial has before and after the job's own parts, in the commands of the profile.
import { bytesOfLatin1 } from '../../common/format.js';
import { LF } from '../../common/bytes.js';
import type { Item } from '../../decoder/items.js';
import { closestValues, encodeCommand } from '../../dissectors/encode.js';
import { type Command, hasData } from '../../dissectors/spec/command.js';
import type { Values } from '../../dissectors/spec/fields.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { FollowedPrinter } from '../port/followed-printer.js';
import { CommandWriter, NOTHING } from '../port/write.js';
import { modesOf } from './needs.js';

/** `label`: a reset, the trial's number, an ending and a feed. `reset`: only the reset and the ending. */
export type Additions = 'label' | 'reset' | 'none';

/** From the print head to past the tear bar, in millimetres. */
const FEED_MM = 20;
/** That are open at once. */
const MOST_MODES = 5;

export const resetOf = (profile: Profile): Uint8Array =>
  new CommandWriter(new FollowedPrinter(profile, profile.powerOn)).action({ type: 'reset' }) ?? NOTHING;

/** Nothing for a printer that has no fonts. */
export const labelOf = ({ powerOn }: Profile, number: number): Uint8Array =>
  powerOn.printsText && powerOn.selected ? bytesOfLatin1(`Trial ${number}\n`) : NOTHING;

/** The command that ends the most of the modes that the printer is in, if any ends one. */
function modeEnding(printer: FollowedPrinter, home: Profile): Uint8Array | undefined {
  const { settings, profile, memory, framer } = printer;
  const usual = modesOf(home.powerOn, home, false);
  const countOpen = (modes: unknown[]) => modes.filter((mode, at) => mode !== usual[at]).length;
  const openAfter = (command: Command, values: Values) => {
    const action = command.does?.(values, NOTHING, []);
    const changes = command.sets?.(values, { settings, model: profile.model, data: NOTHING, blocks: [] });
    const isHome = action?.type === 'emulate' && action.profile === (home.base ?? home.name);
    const inMacro = memory.isDefiningMacro !== (action?.type === 'defineMacro');
    const losesPage = settings.pageMode && !(action?.type === 'page' && action.step === 'print-and-leave');
    return (
      countOpen(modesOf({ ...settings, ...changes }, isHome ? home : profile, inMacro)) +
      (losesPage ? 0.5 : 0)
    );
  };
  let least = countOpen(modesOf(settings, profile, memory.isDefiningMacro));
  if (least === 0) return undefined;
  let best: Uint8Array | undefined;
  for (const command of framer.setInForce(settings).dialects.flatMap(({ commands }) => commands)) {
    if (hasData(command) || command.realtime || command.restarts || !(command.sets ?? command.does)) continue;
    const { values, distance } = closestValues(command, NOTHING, (each) => openAfter(command, each));
    const bytes = distance < least ? encodeCommand(command, values, NOTHING) : undefined;
    const parsed = bytes && printer.read(bytes);
    if (parsed && !printer.whyIgnored(parsed)) [least, best] = [distance, bytes];
  }
  return best;
}

/** Ends the modes that the items leave open, prints the line that they leave waiting, and with `feeds` feeds it out. */
export function endingOf(profile: Profile, items: readonly Item[], feeds: boolean): Uint8Array {
  const last = items.at(-1);
  // The printer would take any more bytes as part of that command.
  if (last?.kind === 'command' && last.ignored === 'truncated') return NOTHING;
  const printer = new FollowedPrinter(profile, profile.powerOn);
  for (const item of items) printer.take(item);
  const ending: Uint8Array[] = [];
  const add = (bytes: Uint8Array = NOTHING) => {
    ending.push(bytes);
    printer.send(bytes);
  };
  for (let bytes; ending.length < MOST_MODES && (bytes = modeEnding(printer, profile));) add(bytes);
  if (printer.midLine) add(Uint8Array.of(LF));
  if (feeds && printer.lastInk) {
    const writer = new CommandWriter(printer);
    const byDots = writer.action({
      type: 'feed',
      lines: 0,
      dots: Math.round((FEED_MM * profile.model.dpi) / 25.4),
    });
    add(byDots ?? writer.action({ type: 'feed', lines: 5, dots: 0 }));
  }
  return Buffer.concat(ending);
}
