// The paper of a part as a picture, with the places on it that rows and findings point to.
import type { Area } from '../../dissectors/spec/settings.js';
import { bottomOf, moved, overlap, visiblePart } from '../../paper/geometry.js';
import { Layout, type Mark, type Sheet } from '../../paper/index.js';
import { isInk } from '../../paper/sheet.js';
import type { Flag, Part } from './part.js';
import type { Row } from './rows.js';

export interface Pointer extends Area {
  readonly flag: Flag;
  /** The item left no mark of its own, so this is only where the paper stood at the time. */
  readonly isBetween: boolean;
}

export interface Paper {
  readonly png: Uint8Array;
  readonly width: number;
  /** What the item at each to-printer offset printed. */
  readonly spots: readonly (Area & { readonly offset: number })[];
  readonly pointers: readonly Pointer[];
  readonly notes: readonly string[];
}

/** A metre at 203 dpi. */
const LONGEST = 8000;
const MOST_SPOTS = 400;
const MOST_NOTES = 6;
const NOTED: readonly Mark['kind'][] = ['blank', 'unprinted', 'gap'];

function sheetOf(part: Part, before: Part | undefined): Sheet | undefined {
  // The job before may leave text in the buffer, or above the cutter.
  const parts = before && before.job !== part.job ? [before, part] : [part];
  const layout = new Layout(() => undefined, parts[0]?.memory);
  for (const item of parts.flatMap(({ items }) => items)) layout.add(item);
  const sheet = layout.current();
  return sheet?.job === part.job ? sheet : undefined;
}

function around(boxes: readonly Area[]): Area {
  const x = boxes.reduce((least, box) => Math.min(least, box.x), Infinity);
  const y = boxes.reduce((least, box) => Math.min(least, box.y), Infinity);
  const right = boxes.reduce((most, box) => Math.max(most, box.x + box.width), 0);
  const bottom = boxes.reduce((most, box) => Math.max(most, bottomOf(box)), 0);
  return { x, y, width: right - x, height: bottom - y };
}

function pointersOf({ marks, width, height }: Sheet, rows: readonly Row[]): Pointer[] {
  return rows.flatMap((row) => {
    if (row.kind === 'remark' || row.direction !== 'to-printer') return [];
    return row.flags.flatMap((flag): Pointer | [] => {
      if (flag.finding.severity === 'note') return [];
      const own = marks.filter(({ offset }) => offset === row.offset);
      const inked = own.filter(isInk).map(visiblePart);
      if (inked.length > 0) return { ...around(inked), flag, isBetween: false };
      const y = (own[0] ?? marks.find(({ offset }) => offset > row.offset))?.y ?? height;
      return { x: 0, y: Math.min(y, height), width, height: 0, flag, isBetween: true };
    });
  });
}

/** Nothing for a part that leaves no trace. */
export function paperOf(
  part: Part,
  before: Part | undefined,
  rows: readonly Row[],
  pngOf: (sheet: Sheet) => Uint8Array,
): Paper | undefined {
  const whole = sheetOf(part, before);
  if (!whole?.marks.some(({ kind }) => kind !== 'gap')) return undefined;
  const all = pointersOf(whole, rows);
  const height = Math.min(whole.height, LONGEST);
  const top = Math.max(0, Math.min((all[0]?.y ?? 0) - LONGEST / 4, whole.height - height));
  const frame = { x: 0, y: 0, width: whole.width, height };
  const marks = whole.marks.map((mark) => moved(mark, 0, -top));

  const labels = new Set(
    marks.flatMap((mark) => (!isInk(mark) && NOTED.includes(mark.kind) ? mark.label : [])),
  );
  const notes = [...labels].slice(0, MOST_NOTES);
  const metres = (dots: number) => ((dots / whole.model.dpi) * 0.0254).toFixed(1);
  if (height < whole.height) notes.push(`only ${metres(height)} m of ${metres(whole.height)} m is shown`);
  const spots = marks
    .filter(isInk)
    .map((mark) => ({ ...overlap(visiblePart(mark), frame), offset: mark.offset }))
    .filter((spot) => spot.width * spot.height > 0);
  const pointers = all
    .map((pointer) => ({ ...pointer, y: pointer.y - top }))
    .filter((pointer) => pointer.y <= height && bottomOf(pointer) >= 0)
    .map((pointer) => ({ ...pointer, ...overlap(pointer, frame) }));
  const png = pngOf({ ...whole, height, marks });
  return { png, width: whole.width, spots: spots.slice(0, MOST_SPOTS), pointers, notes };
}
