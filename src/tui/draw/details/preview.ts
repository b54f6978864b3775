// The image that a command carries or prints, in block characters.
import type { Bitmap } from '../../../dissectors/spec/actions.js';
import { imagesFor } from '../../../printer/memory.js';
import { previewOf } from '../../../paper/text/blocks.js';
import { clamp } from '../../state/state.js';
import type { IndexEntry } from '../../store/entry-template.js';
import type { ItemIndex } from '../../store/item-index.js';
import type { StyledLine } from '../line.js';
import { STYLES } from '../styles.js';
import { LABEL_WIDTH } from './labelled.js';

const ROWS_AFTER_PREVIEW = 6;
const PREVIEW = { columns: 64, minRows: 4, maxRows: 40 };

function bitmapOf(entry: IndexEntry, itemIndex: ItemIndex, index: number): Bitmap | undefined {
  const action = entry.kind === 'command' ? entry.parsed.frame.action : undefined;
  if (action?.type === 'image') return action.bitmap;
  if (action?.type === 'storeImages') return action.images[0]?.bitmap;
  if (action?.type === 'defineCharacters') return action.glyphs[0]?.bitmap;
  if (action?.type !== 'printImage') return undefined;
  return imagesFor(itemIndex.memoryAt(index), action, itemIndex.entries.settingsAt(index))[0]?.bitmap;
}

let latestPreview: { itemIndex: ItemIndex; key: string; lines: StyledLine[] } | undefined;

export function previewLines(
  entry: IndexEntry,
  itemIndex: ItemIndex,
  index: number,
  width: number,
  rowsLeft: number,
): StyledLine[] {
  const key = `${index} ${width} ${rowsLeft}`;
  if (latestPreview?.itemIndex === itemIndex && latestPreview.key === key) return latestPreview.lines;
  const bitmap = bitmapOf(entry, itemIndex, index);
  const rows = clamp(
    rowsLeft > 2 * ROWS_AFTER_PREVIEW ? rowsLeft - ROWS_AFTER_PREVIEW : rowsLeft,
    PREVIEW.minRows,
    PREVIEW.maxRows,
  );
  const picture = bitmap ? previewOf(bitmap, Math.min(PREVIEW.columns, width - LABEL_WIDTH), rows) : [];
  const lines = picture.map((text, row): StyledLine => [
    [(row ? '' : 'Image').padEnd(LABEL_WIDTH), STYLES.dim],
    [text, STYLES.paper],
  ]);
  latestPreview = { itemIndex, key, lines };
  return lines;
}
