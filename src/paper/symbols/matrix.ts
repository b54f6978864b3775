// 2D symbols as dots.
import { latin1 } from '../../common/format.js';
import type { ErrorLevel, Settings } from '../../dissectors/spec/settings.js';
import { MIN_AZTEC_CORRECTION, AZTEC_SHAPES } from '../../dissectors/symbols/aztec.js';
import { isItemNumber } from '../../dissectors/symbols/databar.js';
import { contentOf, type SymbolRequest } from '../../dissectors/symbols/matrix.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';
import { pdf417Shape } from '../../dissectors/symbols/pdf417.js';
import { qrLevelOf } from '../../dissectors/symbols/qr.js';
import { modulesOf } from './bwip.js';
import { drawDataMatrix } from './data-matrix.js';
import { drawExpandedStacked, drawStacked } from './databar.js';
import { atSize, type Drawing } from './drawing.js';
import { drawMaxiCode } from './maxicode.js';

/** Any mask reads alike, and trying all eight takes most of the time. */
const QR_MASK = 3;

function drawQr(text: string, level: ErrorLevel, isMicro: boolean, size: SymbolSize): Drawing | undefined {
  const side = size.width / size.module;
  const options = isMicro
    ? { version: `M${(side - 9) / 2}` }
    : { version: String((side - 17) / 4), mask: QR_MASK };
  const modules = (suppresskanjimode: boolean) =>
    modulesOf(isMicro ? 'microqrcode' : 'qrcode', text, {
      ...options,
      eclevel: level,
      fixedeclevel: true,
      suppresskanjimode,
    });
  // Kanji mode is the last resort, because a scanner shows UTF-8 that was packed in it as Shift JIS.
  return atSize(modules(true) ?? modules(false), size);
}

/** Where no level is set, or bwip-js needs more room at that level, it takes the highest level that fits. */
function drawPdf417(text: string, settings: Settings, size: SymbolSize): Drawing | undefined {
  const { pdf417Level: level, pdf417Truncated: compact } = settings;
  const shape = pdf417Shape(size, settings);
  const from = (eclevel: number, fixedeclevel: boolean) =>
    atSize(
      modulesOf('pdf417', text, { ...shape, compact, eclevel, fixedeclevel }),
      size,
      size.module,
      size.height / shape.rows,
    );
  return (level === null ? undefined : from(level, true)) ?? from(0, false);
}

/** Error correction fills whatever the data leaves free, so asking for the least loses none of it. */
function drawAztec(text: string, size: SymbolSize): Drawing | undefined {
  const { format, layers } = AZTEC_SHAPES.find(({ side }) => side * size.module === size.width) ?? {};
  return atSize(modulesOf('azteccode', text, { format, layers, eclevel: MIN_AZTEC_CORRECTION }), size);
}

/** Draws a symbol at its measured size, or gives nothing if it cannot be drawn at that size. */
export function drawSymbol(
  request: SymbolRequest,
  settings: Settings,
  size: SymbolSize,
  dpi: number,
): Drawing | undefined {
  const data = contentOf(request, settings);
  if (!data) return undefined;
  switch (request.symbology) {
    case 'QR':
      return drawQr(latin1(data), qrLevelOf(request, settings), settings.qrModel === 'micro', size);
    case 'PDF417':
      return drawPdf417(latin1(data), settings, size);
    case 'DataMatrix':
      return drawDataMatrix(data, size);
    case 'Aztec':
      return drawAztec(latin1(data), size);
    case 'MaxiCode':
      return drawMaxiCode(data, settings.maxiCodeMode, size, dpi);
    case 'DataBar 2D':
      return isItemNumber(data)
        ? drawStacked(data, 'omnidirectional', size)
        : drawExpandedStacked(data, size);
    case 'Composite':
      return undefined;
  }
}
