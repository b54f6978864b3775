import { listed } from '../common/format.js';

/** Returns " Did you mean a or b?" with the names closest to a mistyped one, or "" if none is close. */
export async function didYouMean(typed: string, names: readonly string[]): Promise<string> {
  const { distance } = await import('fastest-levenshtein');
  const wanted = typed.toLowerCase();
  const near = names
    .map((name) => {
      const candidate = name.toLowerCase();
      return {
        name,
        cost: wanted.length > 1 && candidate.includes(wanted) ? 1 : distance(wanted, candidate),
      };
    })
    .filter(({ cost }) => cost <= Math.max(2, wanted.length / 3))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 3);
  return near.length > 0
    ? ` Did you mean ${listed(
        near.map(({ name }) => name),
        'or',
      )}?`
    : '';
}
