// Boxes on the paper, in dots.
import type { Area } from '../dissectors/spec/settings.js';

/** Quarter turns clockwise. */
export type Turns = 0 | 1 | 2 | 3;

/** The box is where the thing lies once it is turned. */
export interface Placed extends Area {
  /** The printer changes these two as it finds the thing its place. They are final once it is printed. */
  x: number;
  y: number;
  readonly turns: Turns;
  /** Nothing outside this is printed. */
  readonly clip: Area | undefined;
}

/** Upright, and at the origin. */
export const UNPLACED = { x: 0, y: 0, turns: 0, clip: undefined } as const;

const TURNS: readonly Turns[] = [0, 1, 2, 3];

export const turnsOf = (quarters: number): Turns => TURNS[quarters & 3] ?? 0;

/** Where `box` comes to lie when what it is measured in is turned clockwise and then fills `frame`. */
export function turned({ x, y, width, height }: Area, turns: Turns, frame: Area): Area {
  const fromRight = frame.x + frame.width;
  const fromBottom = frame.y + frame.height;
  switch (turns) {
    case 0:
      return { x: frame.x + x, y: frame.y + y, width, height };
    case 1:
      return { x: fromRight - y - height, y: frame.y + x, width: height, height: width };
    case 2:
      return { x: fromRight - x - width, y: fromBottom - y - height, width, height };
    case 3:
      return { x: frame.x + y, y: fromBottom - x - width, width: height, height: width };
  }
}

/** The box before it is turned, at the origin. */
export const uprightOf = ({ width, height, turns }: Area & { turns: Turns }): Area =>
  turns % 2 ? { x: 0, y: 0, width: height, height: width } : { x: 0, y: 0, width, height };

/** A copy, with the frame that it is measured in turned and laid on the paper. */
export function placed<T extends Placed>(thing: T, turns: Turns, frame: Area): T {
  const { x, y, width, height } = turned(thing, turns, frame);
  const clip = thing.clip && turned(thing.clip, turns, frame);
  return { ...thing, x, y, width, height, turns: turnsOf(thing.turns + turns), clip };
}

export const moved = <T extends Placed>(thing: T, x: number, y: number): T =>
  placed(thing, 0, { x, y, width: 0, height: 0 });

export function overlap(a: Area, b: Area): Area {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x),
    height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y),
  };
}

/** The part that is printed. */
export const visiblePart = (thing: Placed): Area => overlap(thing, thing.clip ?? thing);

export const clipped = <T extends Placed>(thing: T, area: Area): T => ({
  ...thing,
  clip: overlap(thing.clip ?? area, area),
});

export const bottomOf = ({ y, height }: Area): number => y + height;
