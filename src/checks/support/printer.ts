// What several rules ask about the printer.
import type { Severity } from '../../decoder/findings.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { dotsDown, type Model, type Settings } from '../../dissectors/spec/settings.js';

/** Its habits are not known: the union, or a model that borrows the union's. */
export const isAnyPrinter = ({ dialects }: Profile): boolean => dialects.length > 1;

/** For a fault that rests on the model's measures, which are a guess until the printer is named. */
export const errorIfNamed = (profile: Profile): Severity => (isAnyPrinter(profile) ? 'warning' : 'error');

/** The settings that a command would leave, if it were carried out. */
export function settingsAfter(
  parsed: ParsedCommand,
  settings: Settings,
  { model, powerOn }: Profile,
): Settings {
  if (parsed.refusal) return settings;
  if (parsed.actionType === 'reset') return powerOn;
  const { values, data, blocks } = parsed.frame;
  const changes = parsed.command.sets?.(values, { settings, model, data, blocks });
  return changes ? { ...settings, ...changes } : settings;
}

export const dotsFed = (
  { lines = 0, units = 0, dots = 0 }: Omit<Action<'feed'>, 'type'>,
  settings: Settings,
  model: Model,
): number => lines * settings.lineSpacing + dots + (units && dotsDown(units, settings, model));

/** Whether a carriage return prints the line. */
export const printsLine = ({ midLine }: CommandItem, { feeds }: Action<'return'>): boolean =>
  feeds === 'always' || (feeds === 'if-pending' && midLine);

/** Whether it puts something on the paper at once, as a line of its own. */
export const printsBlock = ({ actionType }: ParsedCommand): boolean =>
  actionType === 'image' ||
  actionType === 'printImage' ||
  actionType === 'barcode' ||
  actionType === 'symbol' ||
  actionType === 'printSymbol';
