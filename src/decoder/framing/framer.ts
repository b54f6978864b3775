// Frames bytes as one profile reads them, and remembers the commands that it has seen.
import { BLOCK_ANSWERS } from '../../dissectors/commands/host.js';
import type { Command } from '../../dissectors/spec/command.js';
import { displaySetOf } from '../../dissectors/displays/sets.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { CommandSet } from './command-set.js';
import { Lookup } from './lookup.js';
import type { ParsedCommand } from './parsed-command.js';
import { CHOICE_WINDOW, likeliest } from './rivals.js';
import { TrieNode } from './trie.js';

const LONGEST_CACHED = 12;
const ANSWERS_ROOT = TrieNode.root([BLOCK_ANSWERS]);

const framers = new WeakMap<Profile, Framer>();

export class Framer {
  private readonly usual: CommandSet;
  private readonly named = new Map<string, CommandSet>();

  private constructor(readonly profile: Profile) {
    this.usual = new CommandSet(profile.dialects);
  }

  static of(profile: Profile): Framer {
    let framer = framers.get(profile);
    if (!framer) framers.set(profile, (framer = new Framer(profile)));
    return framer;
  }

  setInForce({ commandSet: name }: Settings): CommandSet {
    if (name === null) return this.usual;
    let set = this.named.get(name);
    if (!set) {
      const dialects = this.profile.commandSets?.[name] ?? displaySetOf(name, this.profile.dialects);
      this.named.set(name, (set = dialects ? new CommandSet(dialects) : this.usual));
    }
    return set;
  }

  /** Where the run of text at `start` ends: at `start` itself, if a command stands there. */
  textEnd(bytes: Uint8Array, start: number, end: number, settings: Settings): number {
    const { isText } = this.setInForce(settings);
    let at = start;
    while (at < end && isText[bytes[at] ?? 0]) at++;
    return at;
  }

  /**
   * The command at `start`, which is not text, as it reads if no byte follows `end`. Where vendors frame it
   * differently, the bytes up to `horizon` decide.
   */
  read(bytes: Uint8Array, start: number, end: number, settings: Settings, horizon = end): ParsedCommand {
    const cached = this.readCached(bytes, start, end, settings);
    if (cached) return cached;
    const lookup = new Lookup(bytes, start, end, settings);
    const parsed = this.lookUp(lookup);
    const winner =
      lookup.dispute &&
      this.settle(bytes.subarray(start, Math.min(horizon, start + CHOICE_WINDOW)), settings);
    return winner && winner !== parsed.command ? lookup.parsedAs(winner, parsed) : parsed;
  }

  /** The same, but only for a whole command whose bytes or header are in a cache. */
  readCached(bytes: Uint8Array, start: number, end: number, settings: Settings): ParsedCommand | undefined {
    const { cache, headers } = this.setInForce(settings);
    return cache.find(bytes, start, end) ?? headers.read(bytes, start, end, settings);
  }

  /** The host's answer to a block of a reply, if that is what stands at `start`. */
  readBlockAnswer(bytes: Uint8Array, start: number, settings: Settings): ParsedCommand | undefined {
    const lookup = new Lookup(bytes, start, start + 1, settings);
    const choice = lookup.choose(ANSWERS_ROOT);
    return choice && lookup.parsed(choice, 'supported');
  }

  /** The commands that follow are taken as they first match, or one dispute would set off the next. */
  private settle(bytes: Uint8Array, settings: Settings): Command | undefined {
    const lookup = new Lookup(bytes, 0, bytes.length, settings);
    this.lookUp(lookup);
    const read = (at: number) =>
      this.textEnd(bytes, at, bytes.length, settings) - at ||
      (this.readCached(bytes, at, bytes.length, settings) ??
        this.lookUp(new Lookup(bytes, at, bytes.length, settings)));
    return lookup.dispute && likeliest(lookup.dispute, { bytes, settings, read });
  }

  private lookUp(lookup: Lookup): ParsedCommand {
    const { bytes, start, settings } = lookup;
    const { dialects, cache, headers } = this.setInForce(settings);
    const parsed = lookup.under(this.profile, dialects);
    if (lookup.dispute) return parsed;
    if (lookup.plain && !lookup.wants && lookup.examined <= LONGEST_CACHED && !cache.isFull) {
      const key = bytes.subarray(start, start + lookup.examined);
      parsed.intern(key);
      cache.add(key, parsed);
    } else if (lookup.framed === 1 && !lookup.wants) {
      headers.add(parsed, bytes.subarray(start), lookup.walked, settings);
    }
    return parsed;
  }
}
