// Commands that only change settings.
import { changesOf } from '../../decoder/settings.js';
import type { Family } from '../../dissectors/spec/command.js';
import { digit } from '../../dissectors/spec/declare.js';
import { hasRole } from '../../dissectors/spec/fields.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { distanceFrom, isPortable, MISS, namesOf, pick, type SettingName } from './effects.js';
import { isForeign, narrowing, type Printers, type Rewrite, rewrite, type Step } from './step.js';
import { isSymbolSetting } from './symbols.js';
import { canPortTextAhead, isEncodingSetting } from './text.js';
import { NOTHING } from './write.js';

/** The target need not have these, because each tab, distance and graphic page is rewritten when it comes. */
const MEASURES: readonly SettingName[] = [
  ...(['commandSet', 'printsText', 'graphicLeft', 'graphicRight'] as const),
  ...(['pageLength', 'pageEnd', 'documentEnd', 'blockEnd'] as const),
  'tabs',
  'unitsX',
  'unitsY',
  'graphicLength',
  'graphicScale',
  'graphicPacking',
];
/** Nor need it have a print area that takes this share of its line, since little but the centre would move. */
const MOST_OF_THE_LINE = 0.75;
/** In dots. A pitch of 0, as between image bands, is this far from the height of a line. */
const MOST_OFF_PITCH = 24;
const STYLE_FAMILIES: readonly Family[] = ['text', 'charset'];

/** What the target is to set, where the source makes these changes. */
function wantedFor(printers: Printers, changes: Partial<Settings>): Partial<Settings> {
  const all = { ...printers.source.settings, ...changes };
  all.leftMargin = Math.round(all.leftMargin * narrowing(printers));
  all.areaWidth = Math.min(all.areaWidth, printers.target.profile.model.width);
  const names = namesOf(changes).filter(isPortable);
  return pick(all, names);
}

function isTakenAlike({ target, meant, taken, bytes }: Step, wanted: Partial<Settings>): boolean {
  if (taken?.command.name !== meant.command.name || target.whyIgnored(taken)) return false;
  // Without parameters, it asks for whatever is usual on the printer.
  if (bytes.length === meant.command.opcode.length) return true;
  return (
    distanceFrom({ ...target.settings, ...changesOf(taken, target.settings, target.profile) }, wanted) < MISS
  );
}

/** Some languages have only a few line pitches. */
function nearestLineSpacing({ write }: Step, wanted: Partial<Settings>): Uint8Array | undefined {
  const { lineSpacing } = wanted;
  for (let off = 1; lineSpacing !== undefined && off <= MOST_OFF_PITCH; off++) {
    const bytes =
      write.settings({ ...wanted, lineSpacing: lineSpacing + off }) ??
      write.settings({ ...wanted, lineSpacing: lineSpacing - off });
    if (bytes) return bytes;
  }
  return undefined;
}

export function portSettings(step: Step): Rewrite | undefined {
  const { source, target, write, meant, taken, bytes } = step;
  // A style has no distances in it, so the same declaration does the same anywhere.
  if (taken?.command === meant.command && meant.command.family === 'text') return { bytes };
  const wanted = wantedFor(step, changesOf(meant, source.settings, source.profile));
  if (isTakenAlike(step, wanted)) return { bytes };
  const exact = write.settings(wanted) ?? (isForeign(step) ? nearestLineSpacing(step, wanted) : undefined);
  if (exact) return { bytes: exact };
  const after = { ...source.settings, ...wanted };
  const canGoWithout = (name: SettingName) => {
    if (name === 'areaWidth') return after.areaWidth >= target.room * MOST_OF_THE_LINE;
    return isEncodingSetting(name)
      ? canPortTextAhead(step, after)
      : MEASURES.includes(name) || isSymbolSetting(name);
  };
  const needed = namesOf(wanted).filter((name) => !canGoWithout(name));
  return rewrite(write.settings(pick(after, needed)));
}

/** For a command whose effect the printer model does not show. A style that the target lacks is always off there. */
export function portOther({ source, meant, taken, bytes }: Step): Rewrite | undefined {
  const { command, frame } = meant;
  if (taken?.command.name === command.name) return { bytes };
  const parameters = frame.spans.filter(({ field }) => !hasRole(field, 'length', 'function', 'fixed'));
  const isOff = parameters.length > 0 && parameters.every(({ value }) => digit(value) === 0);
  const isIdle = command.dispensable === true || (command.stylesTwoByte === true && !source.settings.twoByte);
  return isIdle || (isOff && STYLE_FAMILIES.includes(command.family)) ? { bytes: NOTHING } : undefined;
}

/** On wider paper the job keeps its own width, so that rules, columns and centred lines still agree. */
export function keepWidth({ source, target, write }: Printers): Uint8Array {
  const { areaWidth } = source.settings;
  const isWider = target.room > source.room && !source.profile.model.widthAssumed;
  return (isWider && !target.midLine ? write.settings({ areaWidth }) : undefined) ?? NOTHING;
}
