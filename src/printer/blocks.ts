// What the commands for images, barcodes and 2D symbols print, or why they print nothing.
import { bytesOfLatin1 } from '../common/format.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import type { Action, Bitmap, Scale } from '../dissectors/spec/actions.js';
import type { Settings } from '../dissectors/spec/settings.js';
import type { SymbolRequest } from '../dissectors/symbols/matrix.js';
import {
  type BadSymbolData,
  measureBarcode,
  measureSymbol,
  type SymbolSize,
} from '../dissectors/symbols/measure.js';
import type { ItemContext } from './context.js';
import {
  type Block,
  blockOf,
  type ImageElement,
  type SymbolContent,
  type SymbolElement,
} from './elements.js';
import type { RefusalReason } from './events.js';
import { UNPLACED } from './geometry.js';
import { imagesFor, type StoredImage } from './memory.js';
import { textElement } from './text.js';

const PLACEHOLDER = { width: 384, height: 72 };
/** Between the bars and their text. */
const TEXT_GAP = 2;

/** A command that is about to print. */
export interface BlockContext extends ItemContext {
  readonly parsed: ParsedCommand;
  /** The dots between the print position and the end of the line. */
  readonly room: number;
}

/** Tells of the refusal, and gives the blank paper that stands for it. */
export function refuse(reason: RefusalReason, height: number, context: BlockContext): Block {
  const { source, parsed, settings, listener } = context;
  const refusal = { source, parsed, settings, reason };
  listener.refused?.(refusal);
  return blockOf([{ kind: 'blank', source, ...UNPLACED, width: 0, height, refusal }]);
}

export function imageElement(
  bitmap: Bitmap,
  { scaleX = 1, scaleY = 1, x = 0 }: Partial<Scale> & { readonly x?: number },
  { source, settings, room, listener }: Omit<BlockContext, 'parsed'>,
  stored?: StoredImage,
): ImageElement {
  const image: ImageElement = {
    kind: 'image',
    source,
    x,
    y: 0,
    width: Math.min(bitmap.width, room + 1) * scaleX,
    height: bitmap.height * scaleY,
    turns: 0,
    clip: undefined,
    bitmap,
    scaleX,
    scaleY,
    settings,
    room: Math.max(0, room - x),
    stored,
  };
  listener.picture?.(image);
  return image;
}

function placeholderBlock(action: Action<'printImage' | 'testPage'>, context: BlockContext): Block {
  const { source, settings, room, listener } = context;
  const size = { ...PLACEHOLDER, width: Math.min(PLACEHOLDER.width, room) };
  const placeholder = { kind: 'placeholder', source, ...UNPLACED, ...size, action, settings } as const;
  listener.picture?.(placeholder);
  return blockOf([placeholder]);
}

function storedImageBlock(action: Action<'printImage'>, context: BlockContext): Block {
  const { storage, settings, profile } = context;
  const { scaleX = 1, scaleY = 1 } = action;
  const images = imagesFor(storage.memory, action, settings).map((image) => {
    const scale = { scaleX: scaleX * image.scaleX, scaleY: scaleY * image.scaleY };
    return imageElement(image.bitmap, scale, context, image);
  });
  if (images.length > 0) return blockOf(images);
  const absence = storage.absenceOfImage(action, settings, profile);
  return absence
    ? refuse({ type: 'no-image-stored', action, absence }, 0, context)
    : placeholderBlock(action, context);
}

function segmentsBlock({ spans }: Action<'segments'>, context: BlockContext): Block {
  const { width } = context.profile.model;
  const data = new Uint8Array(Math.ceil(width / 8));
  for (const { from, to } of spans)
    for (let x = from; x <= Math.min(to, width - 1); x++)
      data[x >> 3] = (data[x >> 3] ?? 0) | (0x80 >> (x & 7));
  return blockOf([imageElement({ width, height: 1, layout: 'rows', data }, {}, { ...context, room: width })]);
}

/** The bars with their human-readable line above, below or both. */
function withText(bars: SymbolElement, text: string, hri: Settings['hri'], context: BlockContext): Block {
  const { hriFont } = context.settings;
  const { model, powerOn } = context.profile;
  const bytes = bytesOfLatin1(text.replace(/[^ -~]/g, ' '));
  const style = { ...context, settings: { ...powerOn, align: 'centre' } } as const;
  const line = textElement(
    style,
    model.fonts[hriFont] ?? model.fonts[0],
    bytes,
    0,
    bytes.length,
    bytes.length,
    false,
  );
  const x = (bars.width - line.width) >> 1;
  const above = hri === 'below' ? [] : [{ ...line, x }];
  if (above.length > 0) bars.y = line.height + TEXT_GAP;
  const below = hri === 'above' ? [] : [{ ...line, x, y: bars.y + bars.height + TEXT_GAP }];
  return { ...blockOf([...above, bars, ...below]), width: bars.width };
}

/** A printer prints a symbol whole or not at all. For a barcode that it leaves out, it still feeds. */
function symbolBlock(content: SymbolContent, size: SymbolSize | BadSymbolData, context: BlockContext): Block {
  const { source, settings, room } = context;
  const { height: blankHeight = settings.barcodeHeight, hri = settings.hri } =
    content.type === 'barcode' ? content : { height: 0, hri: undefined };
  if (!size.isEncodable) return refuse({ type: 'bad-data', content, fault: size }, blankHeight, context);
  const { width, height } = size;
  if (width > room) return refuse({ type: 'too-wide', content, size, room }, blankHeight, context);
  const symbol: SymbolElement = {
    kind: 'symbol',
    source,
    x: 0,
    y: 0,
    width,
    height,
    turns: 0,
    clip: undefined,
    content,
    size,
    settings,
  };
  return hri !== 'none' && size.text
    ? withText(symbol, size.text, hri, context)
    : { width, height, elements: [symbol] };
}

export const barcodeBlock = (action: Action<'barcode'>, context: BlockContext): Block =>
  symbolBlock(action, measureBarcode(action, context.settings), context);

function indentedBarcodeBlock(action: Action<'barcode'>, context: BlockContext): Block {
  const indent = Math.min(context.settings.barcodeIndent, context.room);
  if (indent === 0) return barcodeBlock(action, context);
  const block = barcodeBlock(action, { ...context, room: context.room - indent });
  for (const element of block.elements) element.x += indent;
  return { ...block, width: block.width + indent };
}

function matrixBlock(request: SymbolRequest & { readonly type: 'symbol' }, context: BlockContext): Block {
  const { settings, room, profile } = context;
  return symbolBlock(request, measureSymbol(request, settings, room, profile.model.dpi), context);
}

function storedSymbolBlock({ symbology }: Action<'printSymbol'>, context: BlockContext): Block {
  const { storage } = context;
  const data = storage.memory.symbols.find((stored) => stored.symbology === symbology)?.data;
  if (data) return matrixBlock({ type: 'symbol', symbology, data }, context);
  return refuse(
    { type: 'no-symbol-stored', symbology, absence: storage.absenceOfSymbol(symbology) },
    0,
    context,
  );
}

/** What an action prints at once, if anything. */
export function blockFor(action: Action, context: BlockContext): Block | undefined {
  const { settings } = context;
  switch (action.type) {
    case 'image':
      return blockOf([imageElement(action.bitmap, action, context)]);
    case 'storeImages':
      // In page mode the print buffer is the page. The position stays, for the next colour or strip.
      if (action.store !== 'buffer' || !settings.pageMode) return undefined;
      return {
        ...blockOf(action.images.map(({ bitmap }) => imageElement(bitmap, action, context))),
        width: 0,
      };
    case 'printImage':
      return storedImageBlock(action, context);
    case 'segments':
      return segmentsBlock(action, context);
    case 'testPage':
      return placeholderBlock(action, context);
    case 'barcode':
      return indentedBarcodeBlock(action, context);
    case 'symbol':
      return matrixBlock({ ...action, symbology: action.symbology ?? settings.directSymbology }, context);
    case 'printSymbol':
      return storedSymbolBlock(action, context);
    default:
      return undefined;
  }
}
