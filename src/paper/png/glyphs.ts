// The dots of one character cell.
import type { Bitmap } from '../../dissectors/spec/actions.js';
import type { Font } from '../../dissectors/spec/settings.js';
import { bitmapOf, isBlack } from '../bitmap.js';
import type { TextStyle } from '../sheet.js';
import { type Face, FACES, glyphIn } from './faces.js';

type Shape = (x: number, y: number) => boolean;

const MAX_CACHED = 8192;
/** Rows of a slanted character for each dot that it leans. */
const SLANT = 6;
const cache = new Map<string, Bitmap>();

/** Box drawing and blocks, which must meet their neighbours. */
const fillsCell = (code: number): boolean => code >= 0x2500 && code < 0x25a0;

function fitted(glyph: Bitmap, cell: Font, isStretched: boolean): Shape {
  const axis = (from: number, to: number, share: number) =>
    isStretched || from > to
      ? (at: number) => Math.floor(((at + 0.5) * from) / to)
      : (at: number) => at - Math.ceil((to - from) * share);
  const across = axis(glyph.width, cell.width, 0.5);
  const down = axis(glyph.height, cell.height, 1);
  return (x, y) =>
    across(x) >= 0 && across(x) < glyph.width && down(y) >= 0 && isBlack(glyph, across(x), down(y));
}

/** From the largest face that fits the cell, or failing that the nearest. An empty box where none has it. */
function shapeOf(code: number, cell: Font): Shape {
  const fits = ({ width, height }: Face) => width <= cell.width && height <= cell.height;
  for (const face of [...FACES.filter(fits), ...FACES.filter((each) => !fits(each)).reverse()]) {
    const glyph = glyphIn(face, code);
    if (glyph) return fitted(glyph, cell, fillsCell(code));
  }
  const isWithin = (x: number, y: number, inset: number) =>
    x >= inset && x < cell.width - inset && y > inset && y < cell.height - inset - 1;
  return (x, y) => isWithin(x, y, 1) && !isWithin(x, y, 2);
}

function styled(shape: Shape, { width, height }: Font, style: TextStyle): Bitmap {
  const plain: Shape = (x, y) => x >= 0 && x < width && y >= 0 && y < height && shape(x, y);
  const raised = style.script === 'subscript' ? height / 3 : 0;
  const sized: Shape = style.script === 'normal' ? plain : (x, y) => plain(x, Math.floor((y - raised) * 1.5));
  const slanted: Shape = style.italic ? (x, y) => sized(x + Math.round((y - height / 2) / SLANT), y) : sized;
  const isHeavy = style.bold || style.doubleStrike;
  return bitmapOf(width, height, (x, y) => slanted(x, y) || (isHeavy && slanted(x - 1, y)));
}

/** A cell's character, with any combining marks over it, before it is enlarged. */
export function glyphOf(text: string, cell: Font, style: TextStyle): Bitmap {
  const key = [
    cell.width,
    cell.height,
    style.bold || style.doubleStrike,
    style.italic,
    style.script,
    text,
  ].join();
  let glyph = cache.get(key);
  if (!glyph) {
    const shapes = Array.from(text, (character) => shapeOf(character.codePointAt(0) ?? 0, cell));
    glyph = styled((x, y) => shapes.some((shape) => shape(x, y)), cell, style);
    if (cache.size >= MAX_CACHED) cache.clear();
    cache.set(key, glyph);
  }
  return glyph;
}

/** A user-defined character starts at the cell's top left corner. */
export const userGlyphOf = (shape: Bitmap, cell: Font, style: TextStyle): Bitmap =>
  styled((x, y) => x < shape.width && y < shape.height && isBlack(shape, x, y), cell, style);
