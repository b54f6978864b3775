// Pictures in block characters, four dots to a character.
import type { Bitmap } from '../../dissectors/spec/actions.js';
import type { Area } from '../../dissectors/spec/settings.js';
import { eachRun, filledPart } from '../bitmap.js';

/** By the black quarters: 1 top left, 2 top right, 4 bottom left, 8 bottom right. */
const QUADRANTS = ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
const MAX_CHARACTERS = 1 << 20;

/** Gathers ink from an area into a grid of characters. */
export class BlockGrid {
  private readonly ink: Float32Array;

  constructor(
    private readonly area: Area,
    private readonly columns: number,
    private readonly rows: number,
  ) {
    this.ink = new Float32Array(columns * rows * 4);
  }

  add({ x, y, width, height }: Area): void {
    const { area, ink } = this;
    const across = this.columns * 2;
    const down = this.rows * 2;
    const left = Math.max(0, ((x - area.x) * across) / area.width);
    const right = Math.min(across, ((x + width - area.x) * across) / area.width);
    const top = Math.max(0, ((y - area.y) * down) / area.height);
    const bottom = Math.min(down, ((y + height - area.y) * down) / area.height);
    for (let row = Math.floor(top); row < bottom; row++) {
      const tall = Math.min(bottom, row + 1) - Math.max(top, row);
      for (let column = Math.floor(left); column < right; column++) {
        const at = row * across + column;
        ink[at] = (ink[at] ?? 0) + tall * (Math.min(right, column + 1) - Math.max(left, column));
      }
    }
  }

  lines(): string[] {
    const { ink, columns } = this;
    // Measured against the picture's own ink, so that thin lines do not vanish.
    const inked = ink.filter((share) => share > 0.001);
    const mean = inked.reduce((sum, share) => sum + share, 0) / inked.length;
    const threshold = Math.min(0.5, mean * 0.8);
    const bit = (at: number, value: number) => ((ink[at] ?? 0) >= threshold ? value : 0);
    return Array.from({ length: this.rows }, (_, row) => {
      let line = '';
      for (let column = 0; column < columns; column++) {
        const top = (row * columns * 2 + column) * 2;
        const bottom = top + columns * 2;
        line += QUADRANTS.charAt(bit(top, 1) | bit(top + 1, 2) | bit(bottom, 4) | bit(bottom + 1, 8));
      }
      return line;
    });
  }
}

/**
 * A bitmap in at most `columns` by `rows` characters, in its own proportions and never larger than a
 * column to a dot. Lines are of one length, and black is the character's ink.
 */
export function previewOf(bitmap: Bitmap, columns: number, rows: number): string[] {
  const { width, height } = filledPart(bitmap);
  if (!(width > 0 && height > 0 && columns >= 1 && rows >= 1)) return [];
  const least = Math.max(1, Math.sqrt((width * height) / MAX_CHARACTERS));
  const dots = Math.max(least, width / Math.floor(columns), height / (2 * Math.floor(rows)));
  const across = Math.max(1, Math.round(width / dots));
  const down = Math.max(1, Math.ceil(height / (2 * dots) - 0.001));
  const area = { x: 0, y: 0, width, height: down * 2 * dots };
  const grid = new BlockGrid(area, across, down);
  eachRun(bitmap, { scaleX: 1, scaleY: 1 }, area, (run) => grid.add(run));
  return grid.lines();
}
