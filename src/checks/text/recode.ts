// Works out the edits after which each run of a job prints as it was meant.
import { hex, listed, quote } from '../../common/format.js';
import { type Edit, insertion, replacement } from '../../decoder/edits.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { decodeAs, encodingOf } from '../../dissectors/text/decode.js';
import { type Switch, switchTo } from '../../dissectors/text/switches.js';
import { encodeText } from '../../language/encode-text.js';
import type { Run, Runs } from './job-text.js';

/** How many of the runs that follow help to choose a page. */
const RUNS_AHEAD = 8;

/** The encoding that a run's bytes are in, or the text that they stand for. Nothing, for a run that prints well. */
export type Meaning = { readonly encoding: string } | { readonly text: string } | undefined;

export interface Recoding {
  readonly edits: readonly Edit[];
  /** The characters that the printer has in no encoding. */
  readonly missing: readonly string[];
  /** The encodings that text is rewritten in. */
  readonly encodings: readonly string[];
}

/** The edit without the bytes at either end that stay as they are. */
function trimmed({ offset, bytes }: Run, after: Uint8Array): Edit[] {
  const shorter = Math.min(bytes.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && bytes[head] === after[head]) head++;
  while (head + tail < shorter && bytes[bytes.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  const place = { offset: offset + head, length: bytes.length - head - tail };
  const insert = after.slice(head, after.length - tail);
  return place.length + insert.length > 0 ? [replacement(place, insert)] : [];
}

function switchEdits({ offset, selector }: Run, { bytes, settings }: Switch, before: Settings): Edit[] {
  if (bytes.length === 0) return [];
  return [
    selector && settings.codePage !== before.codePage
      ? replacement(selector, bytes)
      : insertion(offset, bytes),
  ];
}

export function recode({ runs, goesOn }: Runs, profile: Profile, meaningOf: (run: Run) => Meaning): Recoding {
  const meanings = runs.map(meaningOf);
  const textAt = (index: number) => {
    const meaning = meanings[index];
    return meaning && 'text' in meaning ? meaning.text : '';
  };
  const edits: Edit[] = [];
  const [missing, encodings] = [new Set<string>(), new Set<string>()];
  /** The printer as the edits leave it. */
  let settings: Settings | undefined;

  for (const [index, run] of runs.entries()) {
    settings ??= run.settings;
    if (Object.keys(run.changes).length > 0) settings = { ...settings, ...run.changes };
    const meaning = meanings[index] ?? { encoding: encodingOf(run.settings) };
    const change: Switch | undefined =
      'encoding' in meaning ? switchTo(meaning.encoding, profile, settings) : undefined;
    if (change) {
      edits.push(...switchEdits(run, change, settings));
      settings = change.settings;
      continue;
    }
    const text = 'text' in meaning ? meaning.text : decodeAs(run.bytes, meaning.encoding);
    let following = '';
    for (let step = 1; step <= RUNS_AHEAD; step++) following += textAt(index + step);
    const encoded = encodeText(text, profile, settings, following);
    for (const char of encoded.missing) missing.add(char);
    // Only characters that were sent as UTF-8 are left as they were by `encodeText`.
    if (encoded.missing.length > 0 && 'encoding' in meaning) continue;
    edits.push(...trimmed(run, encoded.bytes));
    settings = encoded.settings;
    encodings.add(encodingOf(settings));
  }

  // The next job may count on the page that this one's sender had left.
  const last = runs.at(-1);
  if (goesOn && last && settings && encodings.size > 0) {
    const back = switchTo(encodingOf(last.settings), profile, settings)?.bytes ?? [];
    if (back.length > 0) edits.push(insertion(last.offset + last.bytes.length, back));
  }
  return { edits, missing: [...missing], encodings: [...encodings] };
}

/** `FS . (1c 2e) and ESC t 7 (1b 74 07)`. */
export const wordsOfSwitch = ({ steps }: Switch): string =>
  listed(steps.map(({ words, bytes }) => `${words} (${hex(bytes)})`));

export const wordsOfMissing = (missing: readonly string[]): string =>
  `No code page of this printer has ${quote(missing.join(''), 12)}: print that as an image.`;
