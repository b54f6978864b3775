// For a command that works only at the start of a line, and comes after the line has begun.
import { LF, SPACE } from '../../common/bytes.js';
import { hex, plural, quote } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { insertion, removal, replacement } from '../../decoder/edits.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { bytesOf, type CommandItem, endOf } from '../../decoder/items.js';
import { leftoverOf, printableOf } from '../../decoder/leftover.js';
import { changesOf, settingsAfter } from '../../decoder/settings.js';
import { pitchOf, printWidthOf } from '../../dissectors/spec/settings.js';
import { decodeText } from '../../dissectors/text/decode.js';
import type { CheckContext, RuleDiagnosis } from '../check.js';
import { errorIfNamed, printsBlock } from '../support/printer.js';
import { areSame } from '../support/styles.js';

const NEARBY = 256;

type Remedy = Pick<RuleDiagnosis, 'hint' | 'edits'>;

/** Whether obeying a setting would have left the paper as it is: it was in force, or is set again before use. */
function changesNothing(item: CommandItem, ahead: Uint8Array): boolean {
  const { profile } = item;
  let ignored = item.settings;
  let obeyed = settingsAfter(item.parsed, ignored, profile);
  if (areSame(ignored, obeyed)) return true;
  let midLine = true;
  for (const { parsed } of trialParse(ahead.subarray(0, NEARBY), profile, ignored)) {
    if (!parsed || printsBlock(parsed) || parsed.actionType === 'cut') break;
    if (parsed.actionType === 'feed') midLine = false;
    obeyed = settingsAfter(parsed, obeyed, profile);
    if (!midLine || !parsed.command.lineStart) ignored = settingsAfter(parsed, ignored, profile);
  }
  return areSame(ignored, obeyed);
}

/** The width of the text from the item to the end of its line, and the offset after that end, if they are plain. */
function restOfLine(item: CommandItem, ahead: Uint8Array): { width: number; end: number } | undefined {
  const { profile } = item;
  let { settings } = item;
  let width = 0;
  for (const { at, length, parsed } of trialParse(ahead.subarray(0, NEARBY), profile, settings)) {
    if (!parsed && settings.utf8) break;
    if (!parsed) width += length * pitchOf(settings, profile.model);
    else if (parsed.actionType === 'feed') return { width, end: endOf(item) + at + length };
    else if (parsed.actionType && parsed.actionType !== 'return') break;
    else if (!parsed.command.lineStart) settings = settingsAfter(parsed, settings, profile);
  }
  return undefined;
}

function remedyForSetting(item: CommandItem, context: CheckContext): Remedy {
  const { parsed, settings, profile } = item;
  const { lineOpener, x } = context.printer;
  const bytes = bytesOf(item);
  const rest = restOfLine(item, context.ahead());
  const changes = changesOf(parsed, settings, profile);
  const before = `Send ${hex(bytes, 8)} before the line’s first character.`;
  if (changes.align && rest?.width !== 0) {
    const free = printWidthOf(settings, profile.model) - x - (rest?.width ?? Infinity);
    const spaces = Math.floor(free / pitchOf(settings, profile.model));
    const isRow = settings.align === 'left' && changes.align === 'right' && spaces > 0;
    return isRow
      ? {
          hint: `A line has one alignment. To put the rest at the right, send ${plural(spaces, 'space')} in place of this command, or move with ESC $ (1b 24 nL nH).`,
          edits: [replacement(item, new Uint8Array(spaces).fill(SPACE))],
        }
      : {
          hint: `${before} For two alignments on one line, pad with spaces or move with ESC $ (1b 24 nL nH).`,
        };
  }
  const isSwitchedOff = areSame(settingsAfter(parsed, profile.powerOn, profile), profile.powerOn);
  if (isSwitchedOff && rest?.width === 0)
    return {
      hint: `Send ${hex(bytes, 8)} after the feed that ends this line.`,
      edits: [removal(item), insertion(rest.end, bytes)],
    };
  return { hint: before, edits: lineOpener && [insertion(lineOpener.offset, bytes), removal(item)] };
}

/** What the printer does with a command that it will not carry out here. `it` stands for the command. */
export function outcomeOf(item: CommandItem, it = 'it'): string {
  const residue = decodeText(printableOf(leftoverOf(item)), item.settings);
  return residue ? `prints its data as text: ${quote(residue, 24)}` : `ignores ${it}`;
}

export function diagnoseMidLine(item: CommandItem, context: CheckContext): RuleDiagnosis {
  const { parsed, profile } = item;
  const isSetting = parsed.changesSettings && !parsed.actionType;
  const isHarmless = isSetting && changesNothing(item, context.ahead());
  let outcome = outcomeOf(item);
  if (isHarmless) outcome += ', which here changes nothing';
  let remedy: Remedy = { hint: 'End the line with LF (0a) first.', edits: [insertion(item.offset, [LF])] };
  if (isHarmless) remedy = { hint: `Send ${hex(bytesOf(item), 8)} at the start of a line, or leave it out.` };
  else if (isSetting) remedy = remedyForSetting(item, context);
  return {
    subject: `${parsed.command.mnemonic} in mid-line`,
    severity: isHarmless ? 'note' : printsBlock(parsed) ? errorIfNamed(profile) : 'warning',
    message: `${titleOf(parsed)} works only at the start of a line, and this line has begun. The printer ${outcome}.`,
    dependsOn: context.printer.lineOpener?.offset,
    ...remedy,
  };
}
