// Where a run of text that is too long for one item may be split.
import type { Settings } from '../../dissectors/spec/settings.js';
import { isMultiByte } from '../../dissectors/text/code-pages.js';
import { characterLength, encodingOf } from '../../dissectors/text/decode.js';

/** The length of a run without the part of a character that it may end in. */
export function wholeCharacters(run: Uint8Array, settings: Settings): number {
  const encoding = encodingOf(settings);
  let end = 0;
  for (let next; (next = end + characterLength(run, end, encoding)) < run.length;) end = next;
  return isMultiByte(encoding) ? end : run.length;
}
