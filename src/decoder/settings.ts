// The settings that a command leaves. A till sends the same few commands all day, so the results are cached.
import type { Profile } from '../dissectors/spec/profile.js';
import { powerOnSettings, type Settings } from '../dissectors/spec/settings.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import { intern } from './settings-cache.js';

/** What the command would set, were it carried out under these settings. */
export function changesOf(
  { command, frame, quirk }: ParsedCommand,
  settings: Settings,
  { model, powerOn }: Profile,
): Partial<Settings> {
  const { values, data, blocks, filled } = frame;
  const changes = (filled ? command.sets?.(values, { settings, model, data, blocks }) : undefined) ?? {};
  return quirk?.effect === 'resets-code-page'
    ? { ...changes, codePage: powerOn.codePage, codeTable: null }
    : changes;
}

/** Copying onto one literal gives all settings the same shape, which makes them far faster to read than spreading does. */
export const changed = (settings: Settings, changes: Partial<Settings>, { model }: Profile): Settings =>
  intern(Object.assign(powerOnSettings(model), settings, changes));

/** A customer display keeps its own settings, unless it hears the reset too. If both were selected, both stay so. */
function keptForDisplay({ selected, displaySelected, commandSet, display }: Settings): Partial<Settings> {
  if (!displaySelected) return { display };
  return selected ? { displaySelected, commandSet } : {};
}

/** The settings that a reset leaves or, with `restarts`, a restart. */
export function defaultsOf(settings: Settings, profile: Profile, restarts = false): Settings {
  let { saved, savedForRestart } = settings;
  if (!saved && !savedForRestart && !settings.display && !settings.displaySelected) return profile.powerOn;
  if (restarts) [saved, savedForRestart] = [{ ...saved, ...savedForRestart }, null];
  return changed(profile.powerOn, { ...saved, saved, savedForRestart, ...keptForDisplay(settings) }, profile);
}

/** The settings that the command would leave, were it carried out. */
export function settingsAfter(parsed: ParsedCommand, settings: Settings, profile: Profile): Settings {
  if (parsed.refusal) return settings;
  if (parsed.resets) return defaultsOf(settings, profile, parsed.command.restarts);
  if (!parsed.changesSettings) return settings;
  let next = parsed.transitions?.get(settings);
  if (!next) {
    next = changed(settings, changesOf(parsed, settings, profile), profile);
    parsed.transitions?.set(settings, next);
  }
  return next;
}
