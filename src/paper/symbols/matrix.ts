// 2D symbols as dots.
import { latin1 } from '../../common/format.js';
import type { Bitmap } from '../../dissectors/spec/actions.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import type { SymbolRequest } from '../../dissectors/symbols/matrix.js';
import { bitmapOf } from '../bitmap.js';
import { encode, modulesOf } from './bwip.js';
import { type Drawing, stackedDataBar } from './linear.js';

/** Any mask reads alike, and trying all eight takes most of the time. */
const QR_MASK = 3;
const PDF417_COLUMN = 17;
const MAXICODE = { columns: 30, rows: 33, pitchInches: 0.88 / 25.4 };
/** The edges of the finder's three rings from the inside out, in module widths. */
const MAXICODE_RINGS = [0.58, 1.36, 2.15, 2.93, 3.72, 4.5];

const square = (bitmap: Bitmap | undefined, module: number): Drawing | undefined =>
  bitmap && { bitmap, scaleX: module, scaleY: module };

function qr(text: string, order: SymbolRequest, settings: Settings): Drawing | undefined {
  const { level = settings.qrLevel, module = settings.qrModule, version } = order;
  const isMicro = settings.qrModel === 'micro';
  const options = isMicro
    ? { eclevel: level === 'H' ? 'L' : level }
    : { eclevel: level, mask: QR_MASK, version: version ? String(version) : undefined };
  return square(
    modulesOf(isMicro ? 'microqrcode' : 'qrcode', text, { ...options, fixedeclevel: true }),
    module,
  );
}

function pdf417(text: string, order: SymbolRequest, settings: Settings, room: number): Drawing | undefined {
  const { module = settings.pdf417Module } = order;
  const { pdf417Columns, pdf417Rows, pdf417Level, pdf417Truncated: compact } = settings;
  const inColumns = (columns: number, eclevel = pdf417Level ?? undefined) =>
    modulesOf('pdf417', text, {
      columns: columns || undefined,
      rows: pdf417Rows || undefined,
      compact,
      eclevel,
      fixedeclevel: eclevel !== undefined,
    });
  const fitting = Math.min(30, Math.floor((room / module - 1) / PDF417_COLUMN) - (compact ? 2 : 4));
  let bitmap = inColumns(pdf417Columns);
  // Left to choose, a printer keeps within the print area, and adds less error correction than bwip-js does.
  if (!pdf417Columns && fitting > 0 && (!bitmap || bitmap.width * module > room))
    bitmap = inColumns(fitting) ?? bitmap;
  if (!bitmap && pdf417Level === null) bitmap = inColumns(pdf417Columns || Math.max(1, fitting), 0);
  return (
    bitmap && { bitmap, scaleX: module, scaleY: Math.max(1, Math.round(module * settings.pdf417RowHeight)) }
  );
}

function dataMatrix(text: string, order: SymbolRequest, settings: Settings): Drawing | undefined {
  const options = {
    format: settings.dataMatrixRectangle ? 'rectangle' : 'square',
    rows: settings.dataMatrixRows || undefined,
    columns: settings.dataMatrixColumns || undefined,
  };
  return square(modulesOf('datamatrix', text, options), order.module ?? settings.dataMatrixModule);
}

/** Hexagons around a bull's-eye, at the one size that the symbology has. */
function maxiCode(text: string, mode: number, dpi: number): Drawing | undefined {
  const black = new Set(encode('maxicode', text, { mode })?.pixs);
  if (black.size === 0) return undefined;
  const { columns, rows } = MAXICODE;
  const pitch = MAXICODE.pitchInches * dpi;
  const rowPitch = Math.sqrt(3) / 2;
  const top = 1 / Math.sqrt(3);
  const isBlackAt = (x: number, y: number) => {
    const radius = Math.hypot(x - 14.5, y - 16 * rowPitch);
    const ring = MAXICODE_RINGS.findIndex((edge) => radius < edge);
    if (ring >= 0) return ring % 2 === 1;
    return [Math.floor(y / rowPitch), Math.ceil(y / rowPitch)].some((row) => {
      const along = x - (row & 1) / 2;
      const across = Math.abs(along - Math.floor(along) - 0.5);
      const isInside = Math.abs(y - row * rowPitch) <= top * (1 - across);
      return isInside && along >= 0 && black.has(row * columns + Math.floor(along));
    });
  };
  const height = Math.round(((rows - 1) * rowPitch + 2 * top) * pitch);
  return square(
    bitmapOf(Math.round(columns * pitch), height, (x, y) =>
      isBlackAt((x + 0.5) / pitch, (y + 0.5) / pitch - top),
    ),
    1,
  );
}

/** Nothing where the symbology cannot hold the data. `room` is the width that is free for it. */
export function drawSymbol(
  order: SymbolRequest,
  settings: Settings,
  room: number,
  dpi: number,
): Drawing | undefined {
  const text = latin1(order.data);
  switch (order.symbology) {
    case 'QR':
      return qr(text, order, settings);
    case 'PDF417':
      return pdf417(text, order, settings, room);
    case 'DataMatrix':
      return dataMatrix(text, order, settings);
    case 'Aztec':
      return square(modulesOf('azteccode', text), settings.aztecModule);
    case 'MaxiCode':
      return maxiCode(text, settings.maxiCodeMode, dpi);
    case 'DataBar 2D':
      return stackedDataBar(text, settings.dataBarModule, true);
    case 'Composite':
      return undefined;
  }
}
