// Remembers what each interned command makes of the settings, so that carrying it out again costs one look-up.
import type { Settings } from '../dissectors/spec/settings.js';

const MAX_SETTINGS = 2048;
const MAX_TRANSITIONS = 64;

const known = new Map<string, Settings>();
/** Emptied along with `known`, since they would otherwise keep all of its settings alive. */
const inUse = new Set<Transitions>();

/** One object for equal settings, so that a transition can be looked up by identity. */
export function intern(next: Settings): Settings {
  const key = JSON.stringify(Object.values(next));
  const same = known.get(key);
  if (same) return same;
  if (known.size >= MAX_SETTINGS) {
    known.clear();
    for (const transitions of inUse) transitions.clear();
    inUse.clear();
  }
  known.set(key, next);
  return next;
}

/** The settings that one command has left, by the settings that it found. */
export class Transitions {
  private readonly all = new Map<Settings, Settings>();
  private from: Settings | undefined = undefined;
  private to: Settings | undefined = undefined;

  get(settings: Settings): Settings | undefined {
    if (settings !== this.from) {
      this.from = settings;
      this.to = this.all.get(settings);
    }
    return this.to;
  }

  set(from: Settings, to: Settings): void {
    if (this.all.size >= MAX_TRANSITIONS) this.all.clear();
    this.all.set((this.from = from), (this.to = to));
    inUse.add(this);
  }

  clear(): void {
    this.all.clear();
    this.from = this.to = undefined;
  }
}
