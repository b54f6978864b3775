// Turns what the printer printed into marks that can be drawn: text gets its characters, and a symbol its dots.
import { latin1, plural, quote } from '../common/format.js';
import type { Font, Settings } from '../dissectors/spec/settings.js';
import { joinedBlocks } from '../dissectors/symbols/qr-blocks.js';
import { isMultiByte } from '../dissectors/text/code-pages.js';
import { decodeText, encodingOf } from '../dissectors/text/decode.js';
import { cellHeight, cellPitch, CellSplitter, rotationOf, widthScaleOf } from '../printer/cells.js';
import type { PrintElement, PlaceholderElement, SymbolElement, TextElement } from '../printer/elements.js';
import type { Refusal, Unprinted } from '../printer/events.js';
import { type Placed, UNPLACED, uprightOf } from '../printer/geometry.js';
import { characterKey } from '../printer/memory.js';
import { cropped } from './bitmap.js';
import type { Mark, NoteMark, TextMark } from './sheet.js';
import { drawBarcode } from './symbols/linear.js';
import { drawSymbol } from './symbols/matrix.js';

/** How much of unprinted text a note shows. */
const QUOTED = 64;

const placeOf = ({
  x,
  y,
  width,
  height,
  turns,
  clip,
  source,
}: PrintElement): Placed & { offset: number } => ({
  offset: source.offset,
  x,
  y,
  width,
  height,
  turns,
  clip,
});

/** A remark with no size, at `y` on the paper. */
export const noteMark = (offset: number, kind: NoteMark['kind'], label: string, y: number): NoteMark => ({
  kind,
  offset,
  ...UNPLACED,
  y,
  width: 0,
  height: 0,
  label,
});

/** Upright, and at the origin. */
export function textMark(offset: number, cells: readonly string[], font: Font, settings: Settings): TextMark {
  const pitch = cellPitch(font, settings);
  const rotation = rotationOf(settings);
  return {
    kind: 'text',
    offset,
    ...UNPLACED,
    width: pitch * cells.length,
    height: cellHeight(font, settings),
    cells,
    shapes: undefined,
    font,
    pitch,
    scaleX: widthScaleOf(settings),
    scaleY: settings.heightScale,
    style: rotation === settings.rotation ? settings : { ...settings, rotation },
    isGarbage: false,
  };
}

/** The bytes of each cell. */
function cellBytesOf({ buffer, start, length, settings }: TextElement): Uint8Array[] {
  const splitter = CellSplitter.of(encodingOf(settings));
  const cells: Uint8Array[] = [];
  for (let at = start, end; at < start + length; at = end) {
    end = splitter.cellEnd(buffer, at, start + length);
    cells.push(buffer.subarray(at, end));
  }
  return cells;
}

function cellsOf(text: TextElement): string[] {
  const { buffer, start, length, settings } = text;
  if (!CellSplitter.of(encodingOf(settings)).isOneToOne)
    return cellBytesOf(text).map((bytes) => decodeText(bytes, settings));
  return Array.from(decodeText(buffer.subarray(start, start + length), settings));
}

/** The user-defined character of each cell, if any are in use. Only a single byte can have one. */
function shapesOf(text: TextElement): TextMark['shapes'] {
  const { settings, characters } = text;
  if (!settings.userCharacters || characters.size === 0) return undefined;
  const isSingle = (bytes: Uint8Array) => bytes.length === 1 || !isMultiByte(encodingOf(settings));
  return cellBytesOf(text).map((bytes) =>
    isSingle(bytes) ? characters.get(characterKey(bytes[0] ?? 0, settings)) : undefined,
  );
}

function symbolMark(symbol: SymbolElement): Mark {
  const { content, size, settings, source } = symbol;
  const { symbology } = content;
  const drawing =
    content.type === 'barcode'
      ? drawBarcode(content, settings, size)
      : drawSymbol(content, settings, size, source.profile.model.dpi);
  const data =
    (symbology === 'QR' && settings.qrBlocks ? joinedBlocks(content.data) : undefined) ?? content.data;
  const label = `${symbology} ${content.type === 'barcode' ? quote(size.text ?? latin1(data)) : quote(latin1(data.subarray(0, 121)), 120)}`;
  if (!drawing) return { kind: 'unknown', ...placeOf(symbol), label: `${label}, not drawn` };
  const { bitmap, scaleX, scaleY } = drawing;
  return { kind: 'symbol', ...placeOf(symbol), bitmap, scaleX, scaleY, label };
}

function placeholderLabel({ action, settings }: PlaceholderElement): string {
  if (action.type === 'testPage') return "the printer's test page";
  const { store, key } = action;
  return `stored logo ${store.endsWith('graphics') ? quote(key) : key || settings.logo}, not in the capture`;
}

const tooWide = (width: number, room: number) => `${width} dots wide, room for ${room}`;

export function refusalLabel({ reason, parsed }: Refusal): string {
  switch (reason.type) {
    case 'too-wide':
      return `no ${reason.content.symbology}: ${tooWide(reason.size.width, reason.room)}`;
    case 'row-too-wide':
      return `no row of barcodes: ${tooWide(reason.width, reason.room)}`;
    case 'bad-data':
      return `no ${reason.content.symbology}: ${reason.fault.reason === 'capacity' ? 'too much data' : 'bad data'}`;
    case 'no-symbol-stored':
      return `no ${reason.symbology}: no data is stored`;
    case 'no-image-stored':
      return 'no image: none is stored';
    case 'ignored-in-macro':
      return `the macro’s ${parsed.command.mnemonic} is ignored here`;
    case 'truncated': {
      const { action } = parsed.frame;
      if (reason.rows === undefined || action?.type !== 'image')
        return `${parsed.command.mnemonic} is cut short`;
      return `the image stops after ${reason.rows} of ${plural(action.bitmap.height, 'row')}`;
    }
  }
}

export function markOf(element: PrintElement): Mark {
  switch (element.kind) {
    case 'text': {
      const { source, font, settings, isGarbage } = element;
      const upright = textMark(source.offset, cellsOf(element), font, settings);
      return Object.assign(upright, placeOf(element), { shapes: shapesOf(element), isGarbage });
    }
    case 'image': {
      const { bitmap, scaleX, scaleY } = element;
      // The copy keeps no item's buffer alive.
      return {
        kind: 'image',
        ...placeOf(element),
        bitmap: cropped(bitmap, uprightOf(element).width / scaleX),
        scaleX,
        scaleY,
      };
    }
    case 'symbol':
      return symbolMark(element);
    case 'placeholder':
      return { kind: 'unknown', ...placeOf(element), label: placeholderLabel(element) };
    case 'blank':
      return { kind: 'blank', ...placeOf(element), label: refusalLabel(element.refusal) };
  }
}

export function unprintedMark({ elements }: Unprinted, why: string, y: number): NoteMark {
  const words = elements
    .slice(0, QUOTED)
    .map((each) => (each.kind === 'text' ? cellsOf(each).join('') : `(${each.kind})`));
  return noteMark(
    elements[0]?.source.offset ?? 0,
    'unprinted',
    `not printed, ${why}: ${quote(words.join(''), QUOTED)}`,
    y,
  );
}
