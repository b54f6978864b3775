// What commands do, in a form that can be compared between printers: every distance in dots.
import { isDeepStrictEqual } from 'node:util';
import type { Action } from '../../dissectors/spec/actions.js';
import { dotsAcross, dotsDown, type Model, type Settings } from '../../dissectors/spec/settings.js';

/** An action, or some settings. */
export type Effect = Readonly<Record<string, unknown>>;

/** The distance between effects that differ in one way that matters. Any smaller distance is close enough. */
export const MISS = 1e6;

/** A printer that cannot do these exactly may do what is nearest. */
const APPROXIMATE = new Set([
  'partial',
  'onMs',
  'offMs',
  'wraps',
  'feedsLine',
  'area',
  'xOfImage',
  'whole',
  'underline',
]);
/** Motion units may not reach every dot. */
const WITHIN_A_DOT = new Set(['dots', 'lineSpacing', 'leftMargin', 'areaWidth', 'x', 'y', 'width', 'height']);

export function effectOf(action: Action | undefined, settings: Settings, model: Model): Effect {
  const isSideways = settings.pageMode && settings.pageDirection % 2 === 1;
  const inDots = (units: number, axis: 'x' | 'y') =>
    ((axis === 'x') === isSideways ? dotsDown : dotsAcross)(units, settings, model);
  switch (action?.type) {
    case 'feed': {
      const { type, lines = 0, units = 0, dots = 0 } = action;
      return { type, lines, dots: dots + inDots(units, 'y') };
    }
    case 'move': {
      const { units, ...rest } = action;
      return { ...rest, dots: inDots(units, action.axis) };
    }
    case 'cut': {
      const { feedUnits, ...rest } = action;
      return { ...rest, dots: feedUnits && dotsDown(feedUnits, settings, model) };
    }
    case 'image': {
      const { x = 0, ...rest } = action;
      return { ...rest, indent: x };
    }
    default:
      return { ...action };
  }
}

const isRecord = (value: unknown): value is Effect =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function distanceOf(key: string, wanted: unknown, got: unknown): number {
  if (wanted === got) return 0;
  if (isRecord(wanted) && isRecord(got))
    return key === 'bitmap' && !isDeepStrictEqual(wanted, got) ? MISS : distanceBetween(wanted, got);
  if (typeof wanted !== 'number' || typeof got !== 'number') {
    if (isDeepStrictEqual(wanted, got)) return 0;
    return APPROXIMATE.has(key) ? 1 : MISS;
  }
  const gap = Math.abs(wanted - got);
  const isNear = APPROXIMATE.has(key) ? wanted * got > 0 : WITHIN_A_DOT.has(key) && gap <= 1;
  return isNear ? gap : MISS + gap;
}

/** 0 for effects that are the same. It grows with each difference, so that a search can follow it down. */
export function distanceBetween(wanted: Effect, got: Effect): number {
  let distance = 0;
  for (const key in wanted) distance += distanceOf(key, wanted[key], got[key]);
  for (const key in got) if (!(key in wanted)) distance += distanceOf(key, undefined, got[key]);
  return distance;
}

export type SettingName = keyof Settings;

export const namesOf = (changes: Partial<Settings>): SettingName[] => Object.keys(changes) as SettingName[];

/** Settings that record how one printer was told something, or that no other printer is held to. */
const UNPORTABLE: readonly SettingName[] = ['codeTable', 'twoByteEnlarged', 'unitsChosen', 'smoothing'];

export const isPortable = (name: SettingName): boolean => !UNPORTABLE.includes(name);

export const pick = (settings: Settings, names: readonly SettingName[]): Partial<Settings> =>
  Object.fromEntries(names.map((name) => [name, settings[name]]));

/** How far `settings` are from having the `wanted` values. */
export const distanceFrom = (settings: Settings, wanted: Partial<Settings>): number =>
  distanceBetween(wanted, pick(settings, namesOf(wanted)));
