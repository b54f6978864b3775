import { pictureMismatch } from './picture-mismatch.js';
import type { LengthMismatch } from './slips.js';
import type { Suspect } from './suspect.js';
import { symbolMismatch } from './symbol-mismatch.js';

const known = new WeakMap<Suspect, LengthMismatch | undefined>();

/** The size in the header that disagrees with the data, if one does. */
export function lengthMismatchOf(suspect: Suspect): LengthMismatch | undefined {
  if (!known.has(suspect)) known.set(suspect, symbolMismatch(suspect) ?? pictureMismatch(suspect));
  return known.get(suspect);
}
