// Puts text into a buffer, and wraps it where the line is full.
import { type Font, fontOf, type Settings } from '../dissectors/spec/settings.js';
import { encodingOf } from '../dissectors/text/decode.js';
import type { PrintBuffer } from './buffer.js';
import { cellHeight, cellPitch, CellSplitter, descentOf, rotationOf } from './cells.js';
import type { ItemContext } from './context.js';
import type { TextElement } from './elements.js';

/** Some bytes of a larger array. A text item is one. */
export interface TextRun {
  readonly buffer: Uint8Array;
  readonly start: number;
  readonly length: number;
  /** It is known to have no byte over 7F. */
  readonly ascii: boolean;
}

export function textElement(
  { source, settings, storage }: ItemContext,
  font: Font,
  buffer: Uint8Array,
  start: number,
  end: number,
  cells: number,
  isGarbage: boolean,
): TextElement {
  const pitch = cellPitch(font, settings);
  return {
    kind: 'text',
    source,
    x: 0,
    y: 0,
    width: pitch * cells,
    height: cellHeight(font, settings),
    turns: 0,
    clip: undefined,
    buffer,
    start,
    length: end - start,
    settings,
    font,
    pitch,
    characters: storage.memory.characters,
    isGarbage,
  };
}

/** How many of `wanted` cells the line holds. If it holds none it is ended, and an empty line always holds one. */
function makeRoom(target: PrintBuffer, wanted: number, font: Font, settings: Settings): number {
  const pitch = cellPitch(font, settings);
  let free = freeWidth(target, font, settings);
  if (wanted * pitch <= free) return wanted;
  if (target.x > 0 && pitch > free) {
    target.newLine(settings.lineSpacing, true);
    free = freeWidth(target, font, settings);
  }
  return Math.min(wanted, Math.max(1, Math.floor(free / pitch)));
}

function freeWidth(target: PrintBuffer, { columns, width }: Font, { pageMode }: Settings): number {
  const line = target.width();
  return (columns === undefined || pageMode ? line : Math.min(line, columns * width)) - target.x;
}

export function putText(text: TextRun, target: PrintBuffer, context: ItemContext, isGarbage: boolean): void {
  const { buffer, start, length, ascii } = text;
  const { settings, profile } = context;
  const splitter = ascii ? undefined : CellSplitter.of(encodingOf(settings));
  const narrow = fontOf(settings, profile.model);
  const descent = descentOf(narrow) * (rotationOf(settings) ? 1 : settings.heightScale);
  const end = start + length;
  for (let from = start, to = start; from < end; from = to) {
    let font = narrow;
    let cells = 0;
    if (!splitter || splitter.isOneToOne) {
      cells = makeRoom(target, end - from, font, settings);
      to += cells;
    } else {
      const isWide = splitter.isWide(buffer, from, end);
      if (isWide) font = { ...narrow, width: narrow.width * 2 };
      const most = makeRoom(target, end - from, font, settings);
      for (; cells < most && to < end && splitter.isWide(buffer, to, end) === isWide; cells++)
        to = splitter.cellEnd(buffer, to, end);
    }
    target.put(textElement(context, font, buffer, from, to, cells, isGarbage), descent);
  }
}
