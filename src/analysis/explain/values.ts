// Formats and groups sets of values and bits.
import { merge, type Ranges } from '../../dissectors/spec/ranges.js';

/** Formats ranges as in `0-2, 48-50`. */
export const formatRanges = (set: Ranges): string =>
  set.map(([low, high]) => (low === high ? String(low) : `${low}-${high}`)).join(', ');

export function formatValues(values: readonly number[]): string {
  const [first = 0] = values;
  if (values.length === 128 && values.every((value) => value % 2 === first % 2))
    return first % 2 ? 'odd' : 'even';
  return formatRanges(merge(values.map((value) => [value, value])));
}

/** The values of a set that a single byte can hold. */
export const byteValuesIn = (set: Ranges = [[0, 255]]): number[] =>
  set.flatMap(([low, high]) =>
    Array.from({ length: Math.min(high, 255) - low + 1 }, (_, step) => low + step),
  );

/** Formats a mask as in `bit 3` or `bits 4-7`. */
export function formatBits(mask: number): string {
  const bits = Array.from({ length: 16 }, (_, bit) => bit).filter((bit) => mask & (1 << bit));
  return `bit${bits.length > 1 ? 's' : ''} ${formatValues(bits)}`;
}

/** Groups keys by their value, in order of first appearance. */
export function keysByValue<K, V>(pairs: Iterable<readonly [K, V]>): Map<V, K[]> {
  const groups = new Map<V, K[]>();
  for (const [key, value] of pairs) {
    const group = groups.get(value) ?? [];
    if (!group.includes(key)) groups.set(value, [...group, key]);
  }
  return groups;
}
