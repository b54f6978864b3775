// Finds the shortest encoding in a symbology that switches between code sets.

/** Offers to encode the next `count` bytes at a cost, staying in the same code set. */
export type Offer = (count: number, cost: number) => void;

export interface CodeSet<Name extends string> {
  /** The cost of each latch that leads straight to another set. */
  readonly latches: Partial<Record<Name, number>>;
  /** Offers every way in which this set can encode the data at `at`, shifts included. */
  readonly encode: (data: Uint8Array, at: number, offer: Offer) => void;
}

/** The cheapest way from each set to each other, through any number of latches, indexed by position. */
export function latchCosts(latchesOf: Record<string, Partial<Record<string, number>>>): number[][] {
  const names = Object.keys(latchesOf);
  const costs = names.map((from) =>
    names.map((to) => (from === to ? 0 : (latchesOf[from]?.[to] ?? Infinity))),
  );
  costs.forEach((onward, via) => {
    for (const row of costs) {
      row.forEach(
        (cost, to) => (row[to] = Math.min(cost, (row[via] ?? Infinity) + (onward[to] ?? Infinity))),
      );
    }
  });
  return costs;
}

/** Makes a function that gives the cost of the cheapest encoding of some data, starting in the first set. */
export function cheapestEncoding<Name extends string>(
  byName: Record<Name, CodeSet<NoInfer<Name>>>,
): (data: Uint8Array) => number {
  const named = Object.entries<CodeSet<Name>>(byName);
  const latches = latchCosts(Object.fromEntries(named.map(([name, set]) => [name, set.latches])));
  const sets = named.map(([, set]) => set);
  return (data) => {
    // There is a row for each number of bytes encoded, with the least cost of ending in each set.
    const costs = new Float64Array((data.length + 1) * sets.length).fill(Infinity);
    costs[0] = 0;
    let [cell, costSoFar] = [0, 0];
    const offer: Offer = (count, cost) => {
      const target = cell + count * sets.length;
      if (costSoFar + cost < (costs[target] ?? 0)) costs[target] = costSoFar + cost;
    };
    for (let at = 0; at < data.length; at++) {
      const row = at * sets.length;
      for (let to = 0; to < sets.length; to++) {
        cell = row + to;
        costSoFar = Infinity;
        for (let from = 0; from < sets.length; from++)
          costSoFar = Math.min(
            costSoFar,
            (costs[row + from] ?? Infinity) + (latches[from]?.[to] ?? Infinity),
          );
        sets[to]?.encode(data, at, offer);
      }
    }
    return Math.min(...costs.subarray(-sets.length));
  };
}
