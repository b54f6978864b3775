import { plural, quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { titleOf } from '../../decoder/describe/command.js';
import type { Diagnosis } from '../../decoder/findings.js';
import type { CommandItem, TextItem } from '../../decoder/items.js';
import { decodeText } from '../../dissectors/text/decode.js';
import { mayHave } from '../support/bytes.js';
import { excerptOf } from '../text/excerpt.js';
import { countHigh, readabilityOf } from '../text/readability.js';
import { screenOf } from '../text/screen.js';
import { decodeUtf8, sequenceLength, utf8Sequences } from '../text/utf8.js';
import { FIT } from './evidence.js';
import { couldHold, hasData, type Suspect, suspectsIn } from './suspect.js';
import { headerLength, outcomeOf, type Reencoding, type Trial, tryUndoing } from './undo.js';

const rule = 'utf8-expanded';
const hint =
  'Keep the job as bytes from end to end (a Buffer, byte[] or bytes), and never in a string. Where a string cannot be avoided, write it out as Latin-1.';
/** So many high bytes are not all well-formed by chance. */
const CONVINCING = 16;

const isReplacement = (bytes: Uint8Array, at: number) =>
  bytes[at] === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
const isPair = (bytes: Uint8Array, at: number) =>
  ((bytes[at] ?? 0) & 0xfe) === 0xc2 && ((bytes[at + 1] ?? 0) & 0xc0) === 0x80;

/** The bytes were read as Latin-1 or Windows-1252, or as UTF-8 with a replacement for each that was none. */
function reencoding(isLossy: boolean): Reencoding {
  return {
    lengthAt(bytes, at) {
      if (!isLossy) return Math.max(0, sequenceLength(bytes, at));
      if (isReplacement(bytes, at)) return 3;
      // What was well-formed by chance went through as it was.
      const byte = bytes[at] ?? 0;
      return byte < 0x80 || (byte < 0xc0 ? (bytes[at - 1] ?? 0) >= 0x80 : sequenceLength(bytes, at) !== 0)
        ? 1
        : 0;
    },
    originalAt: (bytes, at) =>
      isPair(bytes, at) ? ((bytes[at] ?? 0) << 6) | ((bytes[at + 1] ?? 0) & 0x3f) : 0x80,
  };
}

const countOf = (bytes: Uint8Array, matches: typeof isPair) =>
  bytes.reduce((sum, _, at) => sum + Number(matches(bytes, at)), 0);

/** `isLikely`: something else in the job has been through the encoder. */
function isProven(suspect: Suspect, trial: Trial, isLikely: boolean): boolean {
  const { item, bytes } = suspect;
  const { parsed } = trial;
  const isText = parsed.frame.spans.some(({ field }) => field.kind !== 'number' && field.content === 'text');
  const isInHeader = bytes
    .subarray(0, headerLength(parsed))
    .some((byte, at) => byte >= 0x80 && (isPair(bytes, at) || isReplacement(bytes, at)));
  // UTF-8 is welcome in a symbol's data, and only its length is wrong.
  if (isText && !isInHeader)
    return trial.gain > 0 && (isLikely || /[\x80-\x9f\ufffd]/.test(decodeUtf8(bytes.subarray(0, trial.end))));
  if (trial.gain > 0) return true;
  if (!hasData(item.parsed.command)) return trial.gain === 0 && suspect.fit < FIT.command;
  return trial.added >= CONVINCING && (suspect.fit < FIT.command || suspect.isFaulty);
}

function watch(context: CheckContext): Hooks {
  const suspects = suspectsIn(context);
  const screen = screenOf(context);
  let spoiltJob = 0;

  function convict(suspect: Suspect, { parsed, end }: Trial, how: string, outcome: string) {
    const message = `${titleOf(parsed)} went through a UTF-8 encoder: ${how}. ${outcome}`;
    suspect.convictJob({ rule, severity: 'error', subject: 'binary data', message, hint }, end);
    spoiltJob = suspect.item.job;
  }

  function examine(suspect: Suspect | undefined) {
    if (!suspect) return;
    const { item, bytes } = suspect;
    const first = bytes.subarray(0, item.length).findIndex((byte) => byte >= 0x80);
    if (first < 0 || sequenceLength(bytes, first) <= 0) return;
    const head = bytes.subarray(first, Math.min(first + 1024, item.length + 2));
    const replaced = countOf(head, isReplacement);
    const trial = tryUndoing(suspect, reencoding(replaced > 0));
    if (!trial) return;
    if (
      replaced > 0 &&
      (replaced > 1 || trial.gain >= 0) &&
      (suspect.fit < FIT.command || suspect.isFaulty)
    ) {
      const outcome = 'Their values are lost, and the bytes that no longer fit print as garbage.';
      convict(suspect, trial, 'bytes over 7f became ef bf bd', outcome);
    } else if (isProven(suspect, trial, item.job === spoiltJob)) {
      const how = `each byte over 7f became a pair that opens with c2 or c3, which adds ${plural(trial.added, 'byte')}`;
      convict(suspect, trial, how, outcomeOf(suspect, trial));
    }
  }

  function examineParameters(item: CommandItem) {
    const { buffer, start, length } = item;
    for (let at = start + 2; at < start + length; at++) {
      if (isPair(buffer, at) || isReplacement(buffer, at)) {
        examine(suspects.of(item));
        return;
      }
    }
  }

  let reportedJob = 0;

  function highText(item: TextItem) {
    const bytes = screen.admit(item);
    if (!bytes) return;
    // The rest of the job's text went the same way, whatever it looks like.
    if (item.job === reportedJob && utf8Sequences(bytes, true) > 0) {
      screen.convict();
      return;
    }
    const diagnosis = diagnoseText(bytes, item);
    if (!diagnosis) return;
    screen.convict();
    context.report(item, diagnosis);
    spoiltJob = reportedJob = item.job;
  }

  return {
    highText,
    command(command, bytes) {
      if (hasData(command)) return (item) => examine(suspects.unlessWellEnded(item));
      if (!mayHave(bytes, (byte) => byte >= 0xc2)) return undefined;
      return couldHold(command, 0x80) || couldHold(command, 0xff) ? examineParameters : undefined;
    },
  };
}

/** Whether text of Latin-1 characters is nonsense as it stands, and words or a rule as bytes of the page. */
function wasInPage(text: string, page: string): boolean {
  if (/[^\0-\xff]/.test(text)) return false;
  // No real text has these control characters.
  if (/[\x80-\x9f]/.test(text)) return true;
  const original = Uint8Array.from(text, (char) => char.charCodeAt(0));
  const inPage = readabilityOf(original, page);
  const asSent = readabilityOf(original, 'Windows-1252');
  return countHigh(original) >= 4 && inPage?.oddness === 0 && (asSent?.oddness ?? 0) >= 1;
}

function diagnoseText(bytes: Uint8Array, { settings, length }: TextItem): Diagnosis | undefined {
  if (utf8Sequences(bytes, bytes.length < length) === 0) return undefined;
  const text = decodeUtf8(bytes);
  const isLost = text.includes('\ufffd');
  if (!isLost && !wasInPage(text, settings.codePage)) return undefined;
  const shown = excerptOf(bytes);
  const printed = quote(decodeText(shown, settings));
  const original = Uint8Array.from(decodeUtf8(shown), (char) => char.charCodeAt(0));
  const outcome = isLost
    ? `its high bytes became ef bf bd, and it prints as ${printed}`
    : `${quote(decodeText(original, settings))} prints as ${printed}`;
  return {
    rule,
    severity: 'error',
    subject: 'text',
    hint,
    message: `Text in a code page went through a UTF-8 encoder: ${outcome}.`,
  };
}

export const utf8Expanded: Check = {
  rule: {
    name: rule,
    severity: 'error',
    finds: 'Binary data that went through a UTF-8 encoder',
    details:
      'Plain text is fine, but pictures, long QR codes and any parameter over 127 go wrong. The job was held in a string, so each byte over 7F became a pair that opens with C2 or C3, or the three bytes EF BF BD. It is reported where every high byte is well-formed UTF-8 and the command parses better with that undone.',
    example: '> 1d 76 30 00 01 00 02 00 c3 bf c2 81 0a',
  },
  watch,
};
