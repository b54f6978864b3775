// Finds the few parts that a fault needs, by asking which sets of parts show it.
import { closureOf, type Part } from './parts.js';
import { ranked, type Suspect } from './ranking.js';

export interface Oracle {
  shows(parts: Iterable<Part>): Promise<boolean>;
  /** Called when the answers have become unlikely, and may rest on a wrong yes. */
  doubt(): Promise<void>;
  /** Called when the fault turns out to need many parts, which takes many trials. */
  needsMany(): void;
}

/** The chance that the culprits so far are enough, by their number. With none, it is the additions that show the fault. */
const ENOUGH = [0.1, 0.55, 0.6, 0.6, 0.6];

/** The fewest suspects from the start of the order that show the fault, given that all of them do. */
async function fewest(
  suspects: readonly Suspect[],
  chanceOfNone: number,
  shows: (count: number) => Promise<boolean>,
): Promise<number> {
  const total = suspects.reduce((sum, { weight }) => sum + weight, 0);
  /** The chance that the answer is at most the index. */
  const chances = [chanceOfNone];
  for (const { weight } of suspects)
    chances.push((chances.at(-1) ?? 0) + ((1 - chanceOfNone) * weight) / total);
  let [low, high] = [0, suspects.length];
  while (low < high) {
    const half = ((chances[low - 1] ?? 0) + (chances[high] ?? 1)) / 2;
    const miss = (count: number) => Math.abs((chances[count] ?? 1) - half);
    let middle = low;
    while (middle + 1 < high && miss(middle + 1) < miss(middle)) middle++;
    if (await shows(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Tries without each run of `size` parts, and keeps what still shows the fault. */
async function pruned(parts: readonly Part[], size: number, oracle: Oracle): Promise<Part[]> {
  let kept = [...parts];
  const essential: Part[] = [];
  for (let at = 0; at < parts.length; at += size) {
    const run = parts.slice(at, at + size);
    const gone = closureOf(run, 'neededBy');
    const rest = kept.filter((part) => !gone.has(part));
    if (rest.length === kept.length || essential.some((part) => gone.has(part))) continue;
    if (await oracle.shows(rest)) kept = rest;
    else if (size === 1) essential.push(...run);
  }
  return kept;
}

/** The whole job must show the fault. The result is empty if a trial shows it with none of the job. */
export async function narrow(job: readonly Part[], oracle: Oracle): Promise<Part[]> {
  const culprits: Part[] = [];
  let rest = job;
  // Each round halves its way to the last suspect that the fault needs, and clears all that come after it.
  for (const chance of ENOUGH) {
    const suspects = ranked(job, rest, culprits);
    const parts = suspects.map(({ part }) => part);
    const count = await fewest(suspects, chance, (some) =>
      oracle.shows([...culprits, ...parts.slice(0, some)]),
    );
    if (culprits.length > 0 && count > 2 && count === parts.length) await oracle.doubt();
    rest = parts.slice(0, count);
    culprits.push(...rest.slice(-1));
    if (count === 0) break;
  }
  if (culprits.length < 2) return culprits;
  let parts = [...closureOf([...culprits, ...rest])];
  if (rest.length > 1) oracle.needsMany();
  for (let size = rest.length >> 1; size > 1; size >>= 1) parts = await pruned(parts, size, oracle);
  // One command can hide what another does, so a part that seemed to be needed may not be.
  return pruned(parts, 1, oracle);
}
