import { listed, quote } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { decodeText } from '../../dissectors/text/decode.js';
import type { Suspect } from './suspect.js';

const MAX_NAMED = 3;

/** Names the commands and text that a command took for its own bytes, from `from` on. */
export function nameSwallowed({ bytes, item }: Suspect, from: number): string {
  const names: string[] = [];
  const rest = bytes.subarray(from);
  for (const { at, length, parsed } of trialParse(rest, item.profile, item.settings)) {
    if (from + at >= item.length) break;
    if (names.length === MAX_NAMED) return listed([...names, 'more']);
    const name = parsed
      ? titleOf(parsed)
      : quote(decodeText(rest.subarray(at, at + Math.min(length, 25)), item.settings), 24);
    names.push(from + at + length > item.length ? `the start of ${name}` : name);
  }
  return listed(names);
}
