import { latin1, quote } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import type { Diagnosis } from '../../decoder/findings.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { TextItem } from '../../decoder/items.js';
import { MANUAL_PROFILES } from '../../dissectors/profiles.js';
import { highHalfOf } from '../../dissectors/text/code-pages.js';
import { decodeAs } from '../../dissectors/text/decode.js';
import { ESC, SPACE, spelled } from '../support/bytes.js';
import { isAnyPrinter } from '../support/printer.js';
import { bestPageFor, readsWell, tableOf } from './best-page.js';
import { excerptOf } from './excerpt.js';
import { countHigh, isCharacterTable, readabilityOf } from './readability.js';
import { screenOf } from './screen.js';
import { twoByteEncodingOf } from './two-byte.js';

const rule = 'code-page';
const NEARBY = 1024;
const ENOUGH = 160;
const CASED_SCRIPTS = /^[^\p{Lo}\p{Lm}]*$/u;
const BITS_A_BYTE = 5.5;
/** Seldom used, and with their letters where two-byte text has its bytes. */
const MIMICS = ['ISO-8859-5', 'CP855', 'CP864', 'Katakana'];

/** Two-byte text may pass for words of rare letters, most easily in a script that has no capitals. */
function beatsTwoByte(bytes: Uint8Array, page: string): boolean {
  const isCased = CASED_SCRIPTS.test(decodeAs(bytes, page));
  if (isCased && /[a-z]{2}/i.test(latin1(bytes))) return true;
  const saved = countHigh(bytes) * BITS_A_BYTE - (readabilityOf(bytes, page)?.rarity ?? Infinity);
  return saved >= (MIMICS.includes(page) ? 7 : isCased ? 1 : 5);
}

/** Some page reads any byte as a letter of another script, so that takes a word. */
function isTooLittle(bytes: Uint8Array, page: string): boolean {
  if (!/(?!\p{sc=Latin})\p{L}/u.test(decodeAs(bytes, page))) return false;
  return !(MIMICS.includes(page) ? /[\x80-\xff]{3}/ : /[\x80-\xff]{2}/).test(latin1(bytes));
}

/** With the high text that follows under the same page, since one accent fits many pages. */
function withFollowingText(
  bytes: Uint8Array,
  { profile, settings }: TextItem,
  ahead: Uint8Array,
): Uint8Array {
  const all = [...bytes];
  for (const { at, length, parsed } of trialParse(ahead.subarray(0, NEARBY), profile, settings)) {
    if (all.length > ENOUGH || parsed?.command.family === 'charset' || parsed?.actionType === 'reset') break;
    const text = ahead.subarray(at, at + length);
    if (!parsed && countHigh(text) > 0) all.push(SPACE, SPACE, ...text);
  }
  return Uint8Array.from(all);
}

/** Under a page whose characters are not known, only words in what the number means elsewhere are evidence. */
function isForAnotherVendor(
  bytes: Uint8Array,
  { profile, settings }: TextItem,
  table: number | undefined,
): boolean {
  if (
    table === undefined ||
    isAnyPrinter(profile) ||
    settings.codePage.startsWith('user page') ||
    countHigh(bytes) < 6
  )
    return false;
  const page = bestPageFor(bytes)?.page;
  return page !== undefined && MANUAL_PROFILES.some(({ codePages }) => codePages[table] === page);
}

function diagnoseTwoByte(bytes: Uint8Array, encoding: string, { profile, settings }: TextItem): Diagnosis {
  const shown = excerptOf(bytes);
  return {
    rule,
    subject: `${encoding} as ${settings.codePage}`,
    // Printers for those markets start in two-byte mode.
    severity: isAnyPrinter(profile) ? 'note' : 'warning',
    message: `The text looks like two-byte characters (${quote(decodeAs(shown, encoding))} in ${encoding}). Outside two-byte mode it prints as ${quote(decodeAs(shown, settings.codePage))}.`,
    hint: 'Send FS & (1c 26) first, if the printer has that font. If it has not, print the text as an image.',
  };
}

function diagnose(
  bytes: Uint8Array,
  page: string,
  { profile, settings }: TextItem,
  table: number | undefined,
): Diagnosis {
  const shown = excerptOf(bytes);
  const meant = decodeAs(bytes, page);
  const readsAlike = (other: string | undefined) => other !== undefined && decodeAs(bytes, other) === meant;
  const mend = tableOf(profile, (other) => other === page) ?? tableOf(profile, readsAlike);
  const vendor =
    table === undefined
      ? undefined
      : MANUAL_PROFILES.find(
          (other) =>
            tableOf(other, (name) => name === other.codePages[table]) === table &&
            readsAlike(other.codePages[table]),
        );
  const chosen =
    table === undefined
      ? `No ESC t has chosen a code page, so the printer uses ${settings.codePage}`
      : `ESC t ${table} selects ${settings.codePage}`;
  const elsewhere = vendor
    ? ` here, though it is ${vendor.codePages[table ?? 0] ?? page} on ${vendor.name}`
    : '';
  const printed = highHalfOf(settings.codePage)
    ? quote(decodeAs(shown, settings.codePage))
    : 'that page’s characters';
  return {
    rule,
    subject: `${page} as ${settings.codePage}`,
    severity: vendor && isAnyPrinter(profile) ? 'note' : 'warning',
    message: `${chosen}${elsewhere}. The text prints as ${printed}, but reads as ${quote(decodeAs(shown, page))} in ${page}.`,
    hint:
      mend === undefined
        ? `This printer has no ${page}: encode the text in one of its pages and select that with ESC t, or print it as an image.`
        : `Send ${spelled('ESC t', [ESC, 0x74], mend)} before the text and after every ESC @.${isAnyPrinter(profile) ? ' That is Epson’s number: name the printer with --profile for its own.' : ''}`,
  };
}

function watch(context: CheckContext): Hooks {
  const screen = screenOf(context);
  let table: number | undefined;
  /** The latest finding, which spares the search while the same fault goes on. */
  let known: { job: number; under: string; page: string } | undefined;

  function pageMeant(bytes: Uint8Array, item: TextItem): string | undefined {
    const again = known?.under === item.settings.codePage ? readabilityOf(bytes, known.page) : undefined;
    if (again && readsWell(again, bytes)) return known?.page;
    const alone = bestPageFor(bytes);
    if (alone && isTooLittle(bytes, alone.page)) return undefined;
    return alone && (bestPageFor(withFollowingText(bytes, item, context.ahead())) ?? alone).page;
  }

  function highText(item: TextItem) {
    const { codePage, twoByte, utf8, userCharacters } = item.settings;
    if (twoByte || utf8 || userCharacters || (known?.job === item.job && known.under === codePage)) return;
    const bytes = screen.admit(item);
    if (!bytes || isCharacterTable(bytes)) return;
    const printed = readabilityOf(bytes, codePage);
    if (printed ? printed.oddness < 1 || readsWell(printed, bytes) : !isForAnotherVendor(bytes, item, table))
      return;
    const page = pageMeant(bytes, item);
    const encoding = twoByteEncodingOf(bytes);
    if (encoding && !(page && beatsTwoByte(bytes, page)))
      context.report(item, diagnoseTwoByte(bytes, encoding, item));
    else if (page && page !== codePage) context.report(item, diagnose(bytes, page, item, table));
    else return;
    screen.convict();
    known = { job: item.job, under: codePage, page: page ?? codePage };
  }

  return {
    highText,
    command: ({ mnemonic }) =>
      mnemonic === 'ESC t'
        ? ({ parsed, ignored }) => {
            if (!ignored) table = parsed.frame.values.n;
          }
        : undefined,
    actions: { reset: () => void (table = undefined) },
  };
}

export const codePage: Check = {
  rule: {
    name: rule,
    severity: 'warning',
    finds: 'Text that reads as words only under another code page',
    details:
      'Accents, the euro sign or a whole script print as other characters. No ESC t was sent, or its number means another page on this model. Text is judged by alphabets and typography, with no dictionary: it is reported, once in each job, where it has something that nobody would write and another page has nothing of the kind. One accent swapped for another goes unseen. Under the union profile it is a note where some vendor gives the number that meaning.',
    example: '> 43 61 66 e9 20 63 72 e8 6d 65 0a',
  },
  watch,
};
