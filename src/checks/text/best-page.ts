// Under which encoding some text reads as words.
import type { Profile } from '../../dissectors/spec/profile.js';
import { highHalfOf } from '../../dissectors/text/code-pages.js';
import { countHigh, type Readability, readabilityOf } from './readability.js';
import { isOdderThan } from './word-cache.js';

/** What software writes text in, the likeliest first. */
const USUAL_PAGES = [
  ...[
    'Windows-1252',
    'CP437',
    'CP858',
    'CP850',
    'Windows-1251',
    'CP866',
    'Windows-1250',
    'CP852',
    'ISO-8859-15',
  ],
  ...[
    'Windows-1253',
    'CP737',
    'Windows-1254',
    'CP857',
    'Windows-1255',
    'CP862',
    'Windows-1256',
    'CP864',
    'CP720',
  ],
  ...['Windows-1257', 'CP775', 'ISO-8859-2', 'ISO-8859-7', 'CP860', 'CP865', 'CP863', 'CP874', 'Katakana'],
  ...['Windows-1258', 'KOI8-R', 'ISO-8859-5', 'CP855', 'ISO-8859-6'],
];
/** Some page reads any few bytes as letters, but only real text keeps to the frequent ones. */
const MAX_BITS_A_CHARACTER = 7.5;

export interface PageMatch extends Readability {
  readonly page: string;
}

/** How the bytes read under the page, if they read as words. Long text may have an odd brand name or two in it. */
export function wordsUnder(page: string, bytes: Uint8Array): Readability | undefined {
  const high = countHigh(bytes);
  if (!highHalfOf(page) || isOdderThan(Math.floor(high / 12) / 2, bytes, page)) return undefined;
  const readability = readabilityOf(bytes, page);
  return readability && readability.rarity <= high * MAX_BITS_A_CHARACTER ? readability : undefined;
}

/** The page under which the bytes read best, if they read well under any. */
export function bestPageFor(bytes: Uint8Array): PageMatch | undefined {
  // With so many pages to choose from, a guess must do better than `wordsUnder` asks.
  const mostBits = countHigh(bytes) * 6 + 3;
  let best: (PageMatch & { cost: number }) | undefined;
  for (const [rank, page] of USUAL_PAGES.entries()) {
    const readability = wordsUnder(page, bytes);
    if (!readability || readability.rarity > mostBits) continue;
    const cost = readability.oddness * 8 + readability.rarity + rank / 8;
    if (!best || cost < best.cost) best = { ...readability, page, cost };
  }
  return best;
}

/** The `ESC t` number of the most usual of a profile's pages that passes the test. */
export function tableOf({ codePages }: Profile, matches: (page: string) => boolean): number | undefined {
  const rankOf = (page: string) => USUAL_PAGES.indexOf(page) + 1 || USUAL_PAGES.length + 1;
  const entry = Object.entries(codePages)
    .sort(([, a], [, b]) => rankOf(a) - rankOf(b))
    .find(([, page]) => matches(page));
  return entry && Number(entry[0]);
}
