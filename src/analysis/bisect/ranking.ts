// Puts the suspects in the order in which trials take them in, each with how likely it is to be part of the fault.
import { changesOf } from '../../decoder/settings.js';
import { closureOf, type Part } from './parts.js';

export interface Suspect {
  readonly part: Part;
  readonly weight: number;
}

/** Each part weighs 1. Each command adds this much, shared among the forms in which the job has it. */
const COMMAND = 5;
/** The share that is left to a part when one of its kind comes earlier in the order. */
const REPEAT = 0.05;
/** How much likelier a part is next to a culprit, or as a setting that is in force at one. */
const [NEIGHBOUR, IN_FORCE] = [4, 2];

const commandOf = ({ item }: Part) => (item.kind === 'command' ? item.parsed.command : item.kind);

/** The parts before a culprit whose settings no later part has replaced. */
function inForceAt(culprit: Part, parts: readonly Part[]): Part[] {
  const setters = new Map<string, Part>();
  for (const part of parts) {
    const { item, index } = part;
    if (index >= culprit.index || item.kind !== 'command') continue;
    for (const name in changesOf(item.parsed, item.settings, item.profile)) setters.set(name, part);
  }
  return [...setters.values()];
}

/**
 * With no culprit yet, the job's own order keeps the settings as they were. After that it is backwards from the
 * nearest culprit, so that a setting which is in force there comes before those that it replaced.
 */
function byPlace(parts: readonly Part[], culprits: readonly Part[]): Part[] {
  const distanceOf = ({ index }: Part) =>
    Math.min(...culprits.map((culprit) => (index < culprit.index ? culprit.index - index : 1e9 + index)));
  return parts.toSorted((a, b) => (culprits.length ? distanceOf(a) - distanceOf(b) : 0) || a.index - b.index);
}

/** What takes little paper and is likely comes first, so most trials are short. `job` is every part, in order. */
export function ranked(job: readonly Part[], parts: readonly Part[], culprits: readonly Part[]): Suspect[] {
  const forms = new Map<unknown, Set<number>>();
  for (const part of job)
    forms.set(commandOf(part), (forms.get(commandOf(part)) ?? new Set()).add(part.kind));
  const inForce = new Set(culprits.flatMap((culprit) => inForceAt(culprit, job)));
  const kept = closureOf(culprits);
  const seen = new Set<string>();
  const suspects = new Map<Part, Suspect & { isRepeat: boolean }>();
  for (const part of byPlace(parts, culprits)) {
    if (kept.has(part)) continue;
    // The same command on the other side of a culprit is another suspect.
    const key = `${part.kind} ${culprits.filter(({ index }) => index < part.index).length}`;
    const isRepeat = seen.has(key);
    seen.add(key);
    let weight = 1 + (part.item.kind === 'text' ? 0 : COMMAND / (forms.get(commandOf(part))?.size ?? 1));
    if (isRepeat) weight *= REPEAT;
    if (inForce.has(part)) weight *= IN_FORCE;
    if (culprits.some(({ index }) => Math.abs(index - part.index) === 1)) weight *= NEIGHBOUR;
    suspects.set(part, { part, weight, isRepeat });
  }

  const order = new Set<Suspect>();
  const cost = ({ part, weight }: Suspect) => part.paper / weight;
  const sorted = [...suspects.values()].sort((a, b) => cost(a) - cost(b) || +a.isRepeat - +b.isRepeat);
  for (const suspect of sorted) {
    // What a part needs comes before it, so that each step along the order brings in one new suspect.
    for (const needed of [...closureOf([suspect.part])].reverse()) {
      const each = suspects.get(needed);
      if (each && (each === suspect || !each.isRepeat)) order.add(each);
    }
  }
  return [...order];
}
