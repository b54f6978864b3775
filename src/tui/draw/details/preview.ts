// The image that a command carries or prints, in block characters.
import type { Bitmap } from '../../../dissectors/spec/actions.js';
import { imagesFor } from '../../../paper/memory.js';
import { previewOf } from '../../../paper/text/blocks.js';
import { clamp } from '../../state/state.js';
import type { Catalogue } from '../../store/catalogue.js';
import type { Entry } from '../../store/shapes.js';
import type { Line } from '../line.js';
import { STYLES } from '../styles.js';
import { LABEL_WIDTH } from './labelled.js';

const ROWS_AFTER_PREVIEW = 6;
const PREVIEW = { columns: 64, leastRows: 4, mostRows: 40 };

function bitmapOf(entry: Entry, catalogue: Catalogue, index: number): Bitmap | undefined {
  const action = entry.kind === 'command' ? entry.parsed.frame.action : undefined;
  if (action?.type === 'image') return action.bitmap;
  if (action?.type === 'storeImages') return action.images[0]?.bitmap;
  if (action?.type === 'defineCharacters') return action.glyphs[0]?.bitmap;
  if (action?.type !== 'printImage') return undefined;
  return imagesFor(catalogue.memoryAt(index), action, catalogue.entries.settingsAt(index))[0]?.bitmap;
}

let latestPreview: { catalogue: Catalogue; key: string; lines: Line[] } | undefined;

export function previewLines(
  entry: Entry,
  catalogue: Catalogue,
  index: number,
  width: number,
  room: number,
): Line[] {
  const key = `${index} ${width} ${room}`;
  if (latestPreview?.catalogue === catalogue && latestPreview.key === key) return latestPreview.lines;
  const bitmap = bitmapOf(entry, catalogue, index);
  const rows = clamp(
    room > 2 * ROWS_AFTER_PREVIEW ? room - ROWS_AFTER_PREVIEW : room,
    PREVIEW.leastRows,
    PREVIEW.mostRows,
  );
  const picture = bitmap ? previewOf(bitmap, Math.min(PREVIEW.columns, width - LABEL_WIDTH), rows) : [];
  const lines = picture.map((text, row): Line => [
    [(row ? '' : 'Image').padEnd(LABEL_WIDTH), STYLES.faint],
    [text, STYLES.paper],
  ]);
  latestPreview = { catalogue, key, lines };
  return lines;
}
