// The size at which a barcode or 2D symbol prints, or why its data cannot be encoded.
import type { Action } from '../spec/actions.js';
import type { Settings } from '../spec/settings.js';
import { measureAztec } from './aztec.js';
import { estimateComposite } from './composite.js';
import { measureDataMatrix } from './data-matrix.js';
import { measureExpanded, measureExpandedStacked } from './databar-expanded.js';
import { isItemNumber, measureDataBar, measureStackedDataBar, STACKED_ROWS } from './databar.js';
import {
  measureCodabar,
  measureCode128,
  measureCode39,
  measureCode93,
  measureGs1128,
  measureItf,
} from './linear.js';
import { contentOf, moduleOf, type SymbolRequest } from './matrix.js';
import { measureMaxiCode } from './maxicode.js';
import { measurePdf417 } from './pdf417.js';
import { measureQr } from './qr.js';
import { badContent, NO_DATA } from './results.js';
import { measureRetail } from './retail.js';

/** In dots, without quiet zones or the human-readable line. */
export interface SymbolSize {
  readonly isEncodable: true;
  readonly width: number;
  readonly height: number;
  /** The width of the narrowest bar or of one cell. */
  readonly module: number;
  /** The human-readable line, for the symbologies that have one. */
  readonly text?: string;
}

export interface BadSymbolData {
  readonly isEncodable: false;
  readonly reason: 'capacity' | 'content';
  /** A clause that is safe to print, such as "the largest holds 1,273 bytes at level H". */
  readonly problem: string;
}

export function measureBarcode(action: Action<'barcode'>, settings: Settings): SymbolSize | BadSymbolData {
  const {
    symbology,
    data,
    wideBar,
    module = settings.barcodeModule,
    height = settings.barcodeHeight,
  } = action;
  if (!data.length) return NO_DATA;
  switch (symbology) {
    case 'CODE128':
      return measureCode128(action, module, height);
    case 'UPC-A':
    case 'UPC-E':
    case 'EAN-13':
    case 'EAN-8':
      return measureRetail(symbology, data, module, height);
    case 'CODE39':
      return measureCode39(data, module, height, wideBar);
    case 'ITF':
      return measureItf(data, module, height, wideBar);
    case 'CODABAR':
      return measureCodabar(data, module, height, wideBar);
    case 'CODE93':
      return measureCode93(data, module, height);
    case 'GS1-128':
      return measureGs1128(data, module, height);
    case 'DataBar':
    case 'DataBar Truncated':
    case 'DataBar Limited':
      return measureDataBar(data, symbology === 'DataBar Limited', module, height);
    case 'DataBar Stacked':
      return measureStackedDataBar(data, STACKED_ROWS.plain, settings.dataBarModule);
    case 'DataBar Stacked Omnidirectional':
      return measureStackedDataBar(data, STACKED_ROWS.omnidirectional, settings.dataBarModule);
    case 'DataBar Expanded':
      return measureExpanded(data, module, height);
  }
}

/** `room` is the width that is free for it, which a printer may shape the symbol to. */
export function measureSymbol(
  request: SymbolRequest,
  settings: Settings,
  room: number,
  dpi: number,
): SymbolSize | BadSymbolData {
  const data = contentOf(request, settings);
  if (!data) return badContent('the data is not in the blocks that manual mode takes');
  if (!data.length && request.symbology !== 'Composite') return NO_DATA;
  switch (request.symbology) {
    case 'QR':
      return measureQr(data, request, moduleOf(request, settings.qrModule), settings);
    case 'PDF417':
      return measurePdf417(data, moduleOf(request, settings.pdf417Module), settings, room);
    case 'DataMatrix':
      return measureDataMatrix(data, moduleOf(request, settings.dataMatrixModule), settings);
    case 'Aztec':
      return measureAztec(data, moduleOf(request, settings.aztecModule), settings.aztecCorrection);
    case 'MaxiCode':
      return measureMaxiCode(data, settings.maxiCodeMode, dpi);
    case 'DataBar 2D':
      return isItemNumber(data)
        ? measureStackedDataBar(data, STACKED_ROWS.omnidirectional, settings.dataBarModule)
        : measureExpandedStacked(data, settings.dataBarModule, room);
    case 'Composite':
      return estimateComposite(data, settings.dataBarModule, room);
  }
}
