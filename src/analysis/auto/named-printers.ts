// Notices, while a capture is decoded under some other profile, that it names a printer which has its own.
import { capitalised } from '../../common/format.js';
import type { StreamInfo } from '../../common/traffic.js';
import type { Item } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Choice, Clues } from './clues.js';

export class NamedPrinters {
  private readonly streams = new Map<number, { clues: Clues; inUse: Profile }>();

  /** Until this is true, there is no need to load the profiles. */
  get hasName(): boolean {
    return [...this.streams.values()].some(({ clues }) => clues.hasName);
  }

  readonly stream = (stream: StreamInfo, inUse: Profile): void => {
    this.streams.set(stream.id, { clues: new Clues(stream), inUse });
  };

  readonly reply = (item: Item): void => this.streams.get(item.stream)?.clues.addReply(item);

  /** One sentence for the whole capture, with `advice` on the name of the profile to use. */
  describe(profiles: readonly Profile[], advice: (name: string) => string): string | undefined {
    const choices = [...this.streams].flatMap(([id, { clues, inUse }]): (Choice & { id: number })[] => {
      const choice = clues.hasName && clues.betterThan(inUse, profiles);
      return choice ? [{ ...choice, id }] : [];
    });
    const [first] = choices;
    if (!first) return undefined;
    const { id, profile, reason } = first;
    const isForAll = choices.filter((each) => each.profile === profile).length === this.streams.size;
    return isForAll
      ? `${capitalised(reason)}: ${advice(profile.name)}.`
      : `In stream ${id}, ${reason}: --profile auto reads each stream as its own printer.`;
  }
}
