// Which language some bytes open, of those that the printer does not read.
import { latin1 } from '../../common/format.js';
import type { SentItem, UnknownItem } from '../../decoder/items.js';
import { BUILT_IN_PROFILES, union } from '../../dissectors/profiles.js';
import { commandsOf, type Profile } from '../../dissectors/spec/profile.js';
import type { CheckContext } from '../check.js';
import { type Language, LANGUAGES } from './languages.js';
import { tryJob } from './trial-job.js';

/** A language is told by this many of its first bytes. */
const HEAD = 512;
/** Between languages that have much in common, fewer faults than this are slips. */
const MANY_FAULTS = 3;

export interface Found {
  readonly language: Language;
  /** The profiles that read the job best, the language's own first. */
  readonly readers: readonly Profile[];
}

function startsWith(bytes: Uint8Array, opening: string): boolean {
  for (let at = 0; at < opening.length; at++) if (bytes[at] !== opening.charCodeAt(at)) return false;
  return true;
}

export class LanguageFinder {
  private readonly foreign: readonly Language[];
  /** Up to here a weak sign has been followed up, and came to nothing. */
  private triedUntil = 0;

  constructor(private readonly context: CheckContext) {
    const { languages } = context.profile;
    const has = (mnemonic: string) => commandsOf(context.profile).some((each) => each.mnemonic === mnemonic);
    this.foreign = LANGUAGES.filter(({ name, mnemonic }) =>
      mnemonic ? !has(mnemonic) : !languages?.includes(name),
    );
  }

  find(item: SentItem | UnknownItem, bytes: Uint8Array): Found | undefined {
    const opened = this.foreign.filter(({ openings }) => openings.some((each) => startsWith(bytes, each)));
    if (opened.length === 0) return undefined;
    const head = latin1(bytes.subarray(0, HEAD));
    const matches = (pattern: RegExp | undefined) => pattern !== undefined && head.search(pattern) === 0;
    const sure = opened.find(({ pattern }) => matches(pattern));
    if (sure && !sure.profile) return { language: sure, readers: [] };
    const isSure = sure !== undefined && !this.context.profile.languages;
    if (!isSure && item.offset < this.triedUntil) return undefined;
    const suspects = opened.filter(
      ({ pattern, weakPattern, needs }) =>
        (matches(pattern) || matches(weakPattern)) && (!needs || needs.test(head)),
    );
    return suspects.length > 0 ? this.readBest(item, bytes, suspects, isSure) : undefined;
  }

  private readBest(
    item: SentItem | UnknownItem,
    bytes: Uint8Array,
    suspects: readonly Language[],
    isSure: boolean,
  ) {
    const { profile, printer } = this.context;
    // What some printer takes as ESC/POS is no other language, whichever printer this is.
    const own = profile.languages ? tryJob(bytes, profile, printer.settings) : tryJob(bytes, union);
    this.triedUntil = item.offset + own.length;
    if (profile.languages && own.faults < MANY_FAULTS) return undefined;
    const trials = suspects.flatMap((language) => {
      const reader = BUILT_IN_PROFILES.find(({ name }) => name === language.profile);
      return reader ? [{ language, reader, ...tryJob(bytes, reader) }] : [];
    });
    const fewest = Math.min(...trials.map(({ faults }) => faults));
    const best = trials.filter(({ faults }) => faults === fewest);
    const [first] = best;
    if (!first) return undefined;
    const readsBetter = profile.languages
      ? fewest * MANY_FAULTS <= own.faults
      : fewest === 0 && (own.faults > 0 || (first.cuts && !own.cuts));
    return isSure || readsBetter
      ? { language: first.language, readers: best.map(({ reader }) => reader) }
      : undefined;
  }
}
