// Text in one encoding, sent to a printer that has been put in UTF-8 or in another two-byte encoding.
import { quote } from '../../common/format.js';
import { bytesOf, type TextItem } from '../../decoder/items.js';
import { isAnyPrinter } from '../../dissectors/spec/profile.js';
import { isMultiByte } from '../../dissectors/text/code-pages.js';
import { decodeAs, encodingOf } from '../../dissectors/text/decode.js';
import { switchTo } from '../../dissectors/text/switches.js';
import { TWO_BYTE } from '../../language/best-page.js';
import { type Candidate, hasBetterReading } from '../../language/compare.js';
import { isOrdinaryInTwoBytes } from '../../language/ordinary.js';
import { USUAL_PAGES } from '../../language/usual-pages.js';
import { sequenceLength, utf8Sequences } from '../../language/utf8.js';
import type { CheckContext } from '../check.js';
import { Repeats } from '../support/repeats.js';
import { excerptOf } from './excerpt.js';
import type { JobText } from './job-text.js';
import { recode } from './recode.js';
import { linesOfItem, Verdict } from './verdict.js';
import { DOUBT, hintFor, withDoubt } from './wrong-page.js';

const NONE: readonly Candidate[] = [];
const BESIDE_UTF8 = [...USUAL_PAGES, ...TWO_BYTE];
const BESIDE_TWO_BYTE = withDoubt(TWO_BYTE, DOUBT.chosen);
/** Single-byte text in two-byte mode has a rule of its own, and must not be taken for another two-byte encoding. */
const PAGES = withDoubt(USUAL_PAGES, DOUBT.chosen);

/** Most printers have the one two-byte encoding of their market, whatever it is. A few can go from one to another. */
function canChoose(encoding: string, { profile, settings }: TextItem): boolean {
  const there = switchTo(encoding, profile, settings);
  return Boolean(there?.steps.length && switchTo(encodingOf(settings), profile, there.settings));
}

/** A last character that is cut short says nothing of the encoding. */
function isIllFormed(bytes: Uint8Array): boolean {
  let length = 1;
  for (let at = 0; at < bytes.length && length > 0; at += length) length = sequenceLength(bytes, at);
  return length === 0;
}

function remedyOf(verdict: Verdict, item: TextItem, jobText: JobText, distance: number) {
  const { profile, settings } = item;
  const { encoding } = verdict.reading;
  if (encodingOf(settings) === 'UTF-8') {
    const { edits } = recode(jobText.around(item, distance), profile, (run) =>
      verdict.isUnder(run) && utf8Sequences(run.bytes) === 0
        ? { text: decodeAs(run.bytes, encoding) }
        : undefined,
    );
    return { hint: 'Encode the text as UTF-8, or leave the printer out of that mode.', edits };
  }
  const recoding = verdict.recode(item, encoding, distance);
  return { hint: hintFor(encoding, () => recoding, item), edits: recoding.edits };
}

/** Returns the judge of text that the printer reads in a multi-byte encoding. */
export function watchMultiByte(context: CheckContext, jobText: JobText): (item: TextItem) => void {
  const repeats = new Repeats(context);
  /** The two-byte encodings that the printer can go to, by the one that it is in. */
  const choices = new Map<string, readonly Candidate[]>();
  let verdict: Verdict | undefined;

  function rivalsFor(item: TextItem, under: string): readonly Candidate[] {
    if (under === 'UTF-8') return isIllFormed(bytesOf(item)) ? BESIDE_UTF8 : NONE;
    const { buffer, start, length, profile } = item;
    if (isAnyPrinter(profile)) return NONE;
    const others = choices.get(under) ?? BESIDE_TWO_BYTE.filter(({ encoding }) => canChoose(encoding, item));
    choices.set(under, others);
    return others.length === 0 || isOrdinaryInTwoBytes(under, buffer, start, start + length) ? NONE : others;
  }

  return (item) => {
    if (repeats.isFull) return;
    const under = encodingOf(item.settings);
    if (!verdict?.covers(item)) {
      const rivals = rivalsFor(item, under);
      if (rivals.length === 0 || !linesOfItem(item).some((line) => hasBetterReading(line, rivals))) return;
      verdict = new Verdict(item, jobText, under === 'UTF-8' ? rivals : [...rivals, ...PAGES]);
    }
    const { encoding } = verdict.reading;
    const bytes = under === 'UTF-8' || isMultiByte(encoding) ? verdict.misprintIn(item) : undefined;
    if (!bytes) return;
    const shown = excerptOf(bytes);
    repeats.report(item, {
      severity: 'warning',
      subject: `${encoding} as ${under}`,
      message: `The printer is reading text as ${under}. The text prints as ${quote(decodeAs(shown, under))}, but reads as ${quote(decodeAs(shown, encoding))} in ${encoding}.`,
      ...remedyOf(verdict, item, jobText, repeats.isFolding ? 0 : Infinity),
    });
  };
}
