// A size in a command's header that disagrees with its data.
import { grouped, plural } from '../../common/format.js';
import { titleOf } from '../../decoder/describe/command.js';
import { nameSwallowed } from './swallowed-bytes.js';
import { pictureMismatch } from './picture-mismatch.js';
import type { LengthMismatch } from './slips.js';
import type { Suspect } from './suspect.js';
import { symbolMismatch } from './symbol-mismatch.js';

/** Three rules ask for it, and the search is the costliest part of their work. */
const known = new WeakMap<Suspect, LengthMismatch | undefined>();

export function lengthMismatchOf(suspect: Suspect): LengthMismatch | undefined {
  if (!known.has(suspect)) known.set(suspect, symbolMismatch(suspect) ?? pictureMismatch(suspect));
  return known.get(suspect);
}

/** What the header says and what came, and what the printer makes of that. */
export function describeMismatch(suspect: Suspect, { dataAt, declaredEnd, end }: LengthMismatch): string {
  const { item } = suspect;
  const isPicture = item.parsed.command.family === 'image';
  const stated = `${titleOf(item.parsed)} declares ${plural(Math.max(0, declaredEnd - dataAt), 'byte')} of data, but ${grouped(end - dataAt)} ${end - dataAt === 1 ? 'is' : 'are'} sent.`;
  if (end === item.length) return `${stated} The printer drops the picture, or prints it skewed.`;
  if (end > item.length)
    return `${stated} ${isPicture ? 'The picture is skewed or cut short, and the rest prints as garbage' : 'The rest prints as text, and the symbol is incomplete or missing'}.`;
  return `${stated} The printer ${end < suspect.bytes.length ? `takes ${nameSwallowed(suspect, end)} as data` : 'waits for the rest'}.`;
}
