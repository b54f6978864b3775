// The one watcher behind the rules that find a cause by undoing it. Of all causes the likeliest wins, so they are
// tried together.
import { CR, isPrefix, LF, SPACE } from '../../common/bytes.js';
import { Framer } from '../../decoder/framing/framer.js';
import {
  type CommandItem,
  endOf,
  type SentItem,
  type TextItem,
  type UnknownItem,
} from '../../decoder/items.js';
import type { Command } from '../../dissectors/spec/command.js';
import { SIGNS, signsOf } from '../../repair/conversions/signs.js';
import { LONGEST_PRINTABLE, mayBeDoubtful } from '../../repair/doubts.js';
import type { CheckContext, CommandHandler, Hooks } from '../check.js';
import { ConversionFinder } from './conversions.js';
import { reportEmptyArea } from './empty-area.js';
import { diagnoseExtraParameter } from './extra-parameter.js';
import { watchLostPixels } from './lost-pixels.js';
import { SlipFinder } from './slips.js';

export function watchForCauses(context: CheckContext): Hooks {
  const slips = new SlipFinder(context);
  const conversions = new ConversionFinder(context);

  function convert(item: SentItem | UnknownItem, signs: number) {
    if (slips.covers(item)) return;
    const spoiltUntil = conversions.examine(item, signs, item.kind === 'unknown' ? context.printer : item);
    if (spoiltUntil) slips.cover(spoiltUntil);
  }

  function text(item: TextItem) {
    const { buffer, start, length } = item;
    const next = buffer[start + length] ?? 0;
    // The buffer holds zeros where the stream has ended.
    const signs = signsOf(
      buffer,
      start,
      start + length,
      next > 0 || context.ahead().length > 0 ? next : undefined,
    );
    if (signs) convert(item, signs);
    if (signs & (SIGNS.controlNext | SIGNS.bareCommand) || (length <= LONGEST_PRINTABLE && isPrefix(next)))
      slips.examine(item, item);
  }

  function unknown(item: UnknownItem) {
    const { buffer, start } = item;
    if (item.why === 'padding' && !buffer[start + 1]) return;
    convert(item, SIGNS.controlNext);
    if (item.why === 'padding') return;
    slips.examine(item, context.printer);
    const extra = slips.covers(item) ? undefined : diagnoseExtraParameter(item, context.printer);
    if (extra) context.blame(context.report(item, extra), item.offset, endOf(item));
  }

  /** A control code may be a string's length, or half of a character. */
  function control(item: CommandItem) {
    const { buffer, start } = item;
    const byte = buffer[start] ?? 0;
    const isCount = (buffer[start + byte] ?? 0) > 0 && (buffer[start + byte + 1] ?? 0) < SPACE;
    if (isCount || buffer[start + 1] === 0) convert(item, SIGNS.controlNext);
    if (item.parsed.actionType !== 'tab') slips.examine(item, item);
  }

  const examine = (item: CommandItem) => {
    if (mayBeDoubtful(item.parsed, item.buffer, item.start)) slips.examine(item, item);
  };

  const examineArea = (item: CommandItem) => {
    examine(item);
    if (!slips.covers(item)) reportEmptyArea(item, context);
  };

  function command(
    { opcode, family, sets }: Command,
    bytes: Uint8Array | undefined,
  ): CommandHandler | undefined {
    const [first = 0] = opcode;
    // The search knows what a printer's job looks like, and nothing of a display's.
    if (family === 'display') return undefined;
    if (opcode.length === 1 && !isPrefix(first)) return first === LF || first === CR ? undefined : control;
    if (family === 'page' && sets) return examineArea;
    if (!bytes) return examine;
    const { profile, settings } = context.printer;
    return mayBeDoubtful(Framer.of(profile).read(bytes, 0, bytes.length, settings), bytes)
      ? examine
      : undefined;
  }

  return { text, unknown, command, actions: watchLostPixels(context) };
}
