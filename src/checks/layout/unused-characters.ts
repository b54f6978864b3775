// Commands about characters that do not reach the text they are meant for.
import { ESC, FS, isDigit, isLetter } from '../../common/bytes.js';
import { hex, quote } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { type Edit, insertion } from '../../decoder/edits.js';
import { bytesOf, type CommandItem, endOf, type TextItem } from '../../decoder/items.js';
import { settingsAfter } from '../../decoder/settings.js';
import type { Action } from '../../dissectors/spec/actions.js';
import { isAnyPrinter } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { decodeAs, encodingOf } from '../../dissectors/text/decode.js';
import { twoByteEncodingOf } from '../../language/two-byte.js';
import type { CheckContext, RuleDiagnosis } from '../check.js';
import { accepted } from '../support/commands.js';
import { restOfJob } from '../support/job-end.js';
import { nameOfStyles } from '../support/styles.js';

const USER_CHARACTERS_ON = [ESC, 0x25, 1];

const twoByteSize = ({ widthScale, heightScale }: Pick<Settings, 'widthScale' | 'heightScale'>) => [
  FS,
  0x21,
  (widthScale > 1 ? 4 : 0) | (heightScale > 1 ? 8 : 0),
];
const NORMAL_TWO_BYTE_SIZE = twoByteSize({ widthScale: 1, heightScale: 1 });

/** Whether only the one-byte characters have been enlarged. */
export const missesTwoByte = (settings: Settings): boolean =>
  settings.twoByte &&
  settings.widthScale * settings.heightScale > 1 &&
  !settings.twoByteEnlarged &&
  encodingOf(settings) !== 'UTF-8';

/** The same, on a printer that may be in two-byte mode without being told. */
export const mayMissTwoByte = ({ settings, profile }: TextItem): boolean =>
  settings.widthScale * settings.heightScale > 1 &&
  settings.codeTable === null &&
  !settings.twoByteEnlarged &&
  encodingOf(settings) !== 'UTF-8' &&
  isAnyPrinter(profile);

/** Nothing on a printer that has no size of its own for two-byte characters. */
export function diagnoseTwoByteSize(item: TextItem, context: CheckContext): RuleDiagnosis | undefined {
  const { profile } = item;
  let { settings } = item;
  const size = twoByteSize(settings);
  const bytes = bytesOf(item).subarray(0, 80);
  const encoding = settings.twoByte ? settings.twoByteEncoding : twoByteEncodingOf(bytes);
  if (!encoding || !accepted(size, item)) return undefined;
  const edits: Edit[] = [];
  const enlarge = (offset: number, length: number) =>
    edits.push(insertion(offset, twoByteSize(settings)), insertion(offset + length, NORMAL_TWO_BYTE_SIZE));
  enlarge(item.offset, item.length);
  const ahead = context.ahead();
  for (const { at, length, parsed } of restOfJob(item, context)) {
    if (parsed) settings = settingsAfter(parsed, settings, profile);
    else if (missesTwoByte(settings) && ahead.subarray(at, at + length).some((byte) => byte > 0x7f))
      enlarge(endOf(item) + at, length);
  }
  const keys = (['widthScale', 'heightScale'] as const).filter((key) => item.settings[key] > 1);
  return {
    severity: item.settings.twoByte ? 'warning' : 'note',
    subject: 'size of two-byte text',
    message: `ESC ! has set ${nameOfStyles(keys, item.settings)}, which does not apply to two-byte characters. In ${quote(decodeAs(bytes, encoding).trim(), 24)} they print at normal size on a printer that keeps to Epson’s manual.`,
    hint: `Send FS ! (${hex(size)}) before the text and ${hex(NORMAL_TWO_BYTE_SIZE)} after it. Or set the size with GS !, which applies to all text.`,
    edits: item.settings.twoByte ? edits : undefined,
  };
}

/** `until` is the offset up to which the job was searched. */
export function diagnoseUserCharacters(
  item: CommandItem,
  { glyphs }: Action<'defineCharacters'>,
  context: CheckContext,
): { until: number; diagnosis?: RuleDiagnosis } {
  const ahead = context.ahead();
  const codes = new Set(glyphs.map(({ code }) => code));
  let until = endOf(item);
  let used: number | undefined;
  for (const { at, length, parsed } of restOfJob(item, context)) {
    until = endOf(item) + at;
    const action = parsed?.frame.action;
    if (action?.type === 'defineCharacters') for (const { code } of action.glyphs) codes.add(code);
    if (!parsed) used ??= ahead.subarray(at, at + length).find((byte) => codes.has(byte));
    else if (settingsAfter(parsed, item.settings, item.profile).userCharacters) return { until };
  }
  if (used === undefined || !accepted(USER_CHARACTERS_ON, item)) return { until };
  // Where ordinary text has the same codes, only the sender knows which of them are to be replaced.
  const isUnambiguous = [...codes].every((code) => code > 0x20 && !isLetter(code) && !isDigit(code));
  const diagnosis = {
    severity: 'warning',
    subject: 'user-defined characters off',
    message: `${titleOf(item.parsed)} defines ${quote(String.fromCharCode(used))}, but the job never switches user-defined characters on. The printer prints its own character instead.`,
    hint: `Send ESC % 1 (${hex(USER_CHARACTERS_ON)}) before the text that uses them.`,
    edits: isUnambiguous ? [insertion(endOf(item), USER_CHARACTERS_ON)] : undefined,
  } as const;
  return { until, diagnosis };
}
