// Watches for the printer that the capture names. Under auto the UI takes its profile, and otherwise mentions it.
import { type AutoProfile, isAuto, profileOfStream } from '../analysis/auto/auto-profile.js';
import { Survey } from '../analysis/auto/survey.js';
import { tee } from '../common/tee.js';
import type { CaptureSink } from '../common/traffic.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { UiOptions } from './source.js';
import { keyFor } from './state/keys.js';
import type { Store } from './store/store.js';

export interface Advice {
  readonly text: string;
  /** The profile to switch to. */
  readonly profile?: Profile;
}

/** While traffic is coming, the clues are looked at no more often than this. */
const INTERVAL_MS = 200;

export class ProfileAdviser {
  /** The profile that the UI is to be in, until the user chooses another. */
  profile: Profile;
  private readonly auto: AutoProfile | undefined;
  private readonly survey = new Survey();
  private profiles: readonly Profile[] | 'loading' | undefined;
  private said = '';
  private dueAt = 0;

  constructor(private readonly options: UiOptions) {
    this.auto = isAuto(options.profile) ? options.profile : undefined;
    this.profile = this.auto?.fallback ?? options.profile;
  }

  /** The sink that the source is to feed. */
  sinkFor(store: Store): CaptureSink {
    if (!this.auto) return store;
    return {
      open: (stream) => tee(this.survey.open(stream), store.open(stream)),
      notice: (text) => store.notice(text),
      progress: (bytesRead, total) => store.progress(bytesRead, total),
    };
  }

  /** Gives each piece of advice once, and none after the user has chosen a profile. */
  advise(store: Store, isLive: boolean): Advice | undefined {
    if (store.itemIndex.profile !== this.profile) return undefined;
    if (!store.isComplete && performance.now() < this.dueAt) return undefined;
    this.dueAt = performance.now() + INTERVAL_MS;
    if (isLive) this.survey.flush();
    const advice = this.auto ? this.choose(this.auto, store) : this.mention(store);
    if (!advice || (advice.text === this.said && !advice.profile)) return undefined;
    this.said = advice.text;
    this.profile = advice.profile ?? this.profile;
    return advice;
  }

  private choose(auto: AutoProfile, { capture, isEnded }: Store): Advice | undefined {
    const notices: string[] = [];
    const profile = this.survey.choose(auto, (text) => notices.push(text));
    const text = notices.join(' ');
    const differs = (id: number) => profileOfStream(profile, id) !== profileOfStream(this.profile, id);
    if ([...capture.streams.keys()].some(differs)) return { text, profile };
    return isEnded && text && !this.said ? { text } : undefined;
  }

  private mention(store: Store): Advice | undefined {
    const { printers } = store.itemIndex;
    if (this.profiles === undefined && printers.hasName) void this.load(store);
    if (typeof this.profiles !== 'object') return undefined;
    const text = printers.describe(this.profiles, (name) => `press ${keyFor('profile')} and choose ${name}`);
    return text === undefined ? undefined : { text };
  }

  private async load(store: Store): Promise<void> {
    this.profiles = 'loading';
    // The list of profiles reports its own failure when it is opened.
    this.profiles = await this.options.profiles().catch(() => []);
    this.dueAt = 0;
    store.onChange();
  }
}
