// `npm run measure:bisect -- [JOBS]`. Counts the trials and the paper that `send --bisect` takes to find planted quirks.
import { itemsOf } from '../../src/analysis/bisect/parts.js';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { Printer } from '../../src/printer/printer.js';
import { bisectWith, failsOn, failsUnder, isText, type Mock, receipt } from './bisect-mocks.js';
import { type Random, randomFrom } from './slips-random.js';

const JOBS = Number(process.argv[2] ?? 10);
const QUIRKS_PER_JOB = 30;
const [profile] = BUILT_IN_PROFILES;

type Planter = (items: Buffer[], random: Random) => Mock[];

/** One mock for each different item. */
const each = (items: Buffer[]): Mock[] =>
  [...new Set(items.map((item) => item.toString('hex')))].map((item) => failsOn(Buffer.from(item, 'hex')));

const some = (make: () => Mock | undefined): Mock[] => {
  const mocks: Mock[] = [];
  while (mocks.length < QUIRKS_PER_JOB) mocks.push(...[make() ?? []].flat());
  return mocks;
};

/** Items from random places, in their order. Line feeds are left out, since every trial has one. */
function drawn(items: Buffer[], random: Random, count: number): Buffer[] {
  const all = items.slice(1).filter((item) => item.length > 1);
  const places = new Set<number>();
  while (places.size < count) places.add(random.below(all.length));
  return [...places].sort((a, b) => a - b).map((at) => all[at]);
}

const underSetting =
  (isWanted: (item: Buffer) => boolean): Planter =>
  (items, random) =>
    some(() => {
      const [setting, command] = drawn(items, random, 2);
      const mock = failsUnder(setting, command);
      return setting.length === 3 && isWanted(command) && mock(Buffer.concat(items)) ? mock : undefined;
    });

const QUIRKS: Record<string, Planter> = {
  'one command': (items) => each(items.filter((item) => !isText(item))),
  'one run of text': (items) => each(items.filter(isText)),
  'a picture or symbol under a setting': underSetting((item) => item.length > 4 && !isText(item)),
  'a setting under another': underSetting((item) => item.length === 3),
  'any two items': (items, random) => some(() => failsOn(...drawn(items, random, 2))),
  'any three items': (items, random) => some(() => failsOn(...drawn(items, random, 3))),
};

function paperOf(bytes: Buffer): number {
  let dots = 0;
  const printer = new Printer(profile, { fed: (more) => (dots += more) });
  for (const item of itemsOf(bytes, profile)) printer.take(item);
  return dots;
}

const spread = (values: number[], digits = 0) => {
  const sorted = values.toSorted((a, b) => a - b);
  return `median ${sorted[sorted.length >> 1].toFixed(digits)}, worst ${sorted[sorted.length - 1].toFixed(digits)}`;
};

for (const [name, plant] of Object.entries(QUIRKS)) {
  const [trials, paper, kept]: number[][] = [[], [], []];
  for (let seed = 1; seed <= JOBS; seed++) {
    const random = randomFrom(seed);
    const items = receipt(random);
    const job = Buffer.concat(items);
    for (const mock of plant(items, random)) {
      const { sent, smallest } = await bisectWith(job, profile, mock);
      if (!smallest || !mock(Buffer.from(smallest.bytes)))
        throw new Error(`${name} was missed in job ${seed}`);
      trials.push(sent.length);
      paper.push(sent.reduce((sum, bytes) => sum + paperOf(bytes), 0) / paperOf(job));
      kept.push(smallest.parts.length);
    }
  }
  console.log(
    `${name} (${trials.length}): trials ${spread(trials)}; paper in jobs ${spread(paper, 1)}; items left ${spread(kept)}`,
  );
}
