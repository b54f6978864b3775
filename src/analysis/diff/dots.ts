// Compares two pictures dot by dot.
import { grouped, plural } from '../../common/format.js';
import type { Bitmap } from '../../dissectors/spec/actions.js';
import { eachRun } from '../../paper/bitmap.js';
import type { Picture } from './picture.js';

/** Larger pictures are not compared, to bound memory. No real receipt reaches this size. */
const MAX_DOTS = 1 << 25;

/** A picture unpacked to one byte per dot, with the bounding box of its black dots. */
class DotGrid {
  readonly width: number;
  readonly height: number;
  readonly bounds = { left: Infinity, top: Infinity, right: -1, bottom: -1 };
  private readonly dots: Uint8Array;

  constructor({ width, height, stripes }: Picture) {
    this.width = width;
    this.height = height;
    this.dots = new Uint8Array(width * height);
    let top = 0;
    for (const stripe of stripes) {
      this.draw(stripe, top);
      top += stripe.height;
    }
  }

  at(x: number, y: number): number {
    return x >= 0 && x < this.width ? (this.dots[y * this.width + x] ?? 0) : 0;
  }

  private draw(bitmap: Bitmap, top: number): void {
    const { bounds } = this;
    eachRun(bitmap, { scaleX: 1, scaleY: 1 }, { ...bitmap, x: 0, y: 0 }, ({ x, y, width }) => {
      const start = (top + y) * this.width + x;
      this.dots.fill(1, start, start + width);
      bounds.left = Math.min(bounds.left, x);
      bounds.right = Math.max(bounds.right, x + width - 1);
      bounds.top = Math.min(bounds.top, top + y);
      bounds.bottom = top + y;
    });
  }
}

function everyDot(width: number, height: number, holds: (x: number, y: number) => boolean): boolean {
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (!holds(x, y)) return false;
  return true;
}

function shiftOf(a: DotGrid, b: DotGrid): string | undefined {
  const across = b.bounds.left - a.bounds.left;
  const down = b.bounds.top - a.bounds.top;
  if (b.bounds.right - a.bounds.right !== across || b.bounds.bottom - a.bounds.bottom !== down)
    return undefined;
  if (!everyDot(a.bounds.right + 1, a.bounds.bottom + 1, (x, y) => a.at(x, y) === b.at(x + across, y + down)))
    return undefined;
  const move = (dots: number, ahead: string, back: string) =>
    dots === 0 ? [] : `${plural(Math.abs(dots), 'dot')} ${dots > 0 ? ahead : back}`;
  return `moved ${[move(across, 'right', 'left'), move(down, 'down', 'up')].flat().join(' and ')}`;
}

/** Names the common image-encoding mistake that turns `a` into `b`, if there is one. */
function commonMistakeOf(a: DotGrid, b: DotGrid): string | undefined {
  const width = Math.min(a.width, b.width);
  const height = Math.min(a.height, b.height);
  if (a.bounds.right < 0 || b.bounds.right < 0) return `blank in ${a.bounds.right < 0 ? 'A' : 'B'}`;
  const shift = shiftOf(a, b);
  if (shift) return shift;
  // Senders pad the width to whole bytes and the height to whole bands.
  if (Math.abs(a.width - b.width) >= 8) return undefined;
  const holds = (test: (x: number, y: number) => boolean) => everyDot(width, height, test);
  if (holds((x, y) => a.at(x, y) === b.at(x, y)) && a.height !== b.height)
    return `${a.height < b.height ? 'A' : 'B'} has only the top ${plural(height, 'row')}`;
  if (Math.abs(a.height - b.height) >= 24) return undefined;
  if (holds((x, y) => a.at(x, y) !== b.at(x, y))) return 'black and white are exchanged';
  if (holds((x, y) => a.at(x, y) === b.at(x ^ 7, y))) return 'the bits of each byte are in reverse order';
  if (holds((x, y) => a.at(x, y) === b.at(x, height - 1 - y))) return 'the rows are in reverse order';
  return undefined;
}

/** How the dots of `second` differ from those of `first`, or nothing if only blank padding does. */
export function differenceInDots(first: Picture, second: Picture): string | undefined {
  const width = Math.max(first.width, second.width);
  const height = Math.max(first.height, second.height);
  if (width * height > MAX_DOTS) return 'too large to compare dot by dot';
  const isCutShort = ({ bytes, width, height }: Picture) => bytes * 16 < width * height;
  if (isCutShort(first) || isCutShort(second))
    return `most of it is missing from ${isCutShort(first) ? 'A' : 'B'}`;
  const a = new DotGrid(first);
  const b = new DotGrid(second);
  let count = 0;
  let top = 0;
  let bottom = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (a.at(x, y) === b.at(x, y)) continue;
      if (count++ === 0) top = y;
      bottom = y;
    }
  }
  if (count === 0) return undefined;
  const rows = top === bottom ? `row ${top + 1}` : `rows ${top + 1} to ${bottom + 1}`;
  const verb = count === 1 ? 'differs' : 'differ';
  return commonMistakeOf(a, b) ?? `${grouped(count)} of ${plural(width * height, 'dot')} ${verb}, in ${rows}`;
}
