import { hex } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import type { Severity } from '../../decoder/findings.js';
import { type CommandItem, endOf } from '../../decoder/items.js';
import type { Action, Bitmap, MatrixSymbology } from '../../dissectors/spec/actions.js';
import { printWidthOf } from '../../dissectors/spec/settings.js';
import { ROW_GAP } from '../../dissectors/symbols/linear.js';
import type { SymbolRequest } from '../../dissectors/symbols/matrix.js';
import { measureBarcode, measureSymbol } from '../../dissectors/symbols/measure.js';
import { qrBytes, qrModules } from '../../dissectors/symbols/qr.js';
import { inkExtent } from '../images/ink.js';
import { BETWEEN_STRIPS } from '../images/strips.js';
import { GS, spelled } from '../support/bytes.js';
import { watchSymbols } from '../symbols/watch-symbols.js';

const rule = 'too-wide';

const SYMBOL_NUMBERS: Partial<Record<MatrixSymbology, number>> = {
  PDF417: 48,
  QR: 49,
  Aztec: 53,
  DataMatrix: 54,
};

const severityOf = ({ profile }: CommandItem): Severity => (profile.model.widthAssumed ? 'warning' : 'error');
const roomOf = ({ settings, profile }: CommandItem) => printWidthOf(settings, profile.model);

/** The print area, to follow "but". */
function areaOf(item: CommandItem): string {
  const room = roomOf(item);
  const { width } = item.profile.model;
  if (room < width) return `the print area is set to ${room} of the paper’s ${width} dots`;
  return `${item.profile.model.widthAssumed ? 'an 80 mm printer' : 'the printer'} has ${room}`;
}

function barcodeWidth(item: CommandItem, action: Action<'barcode'>, barcodeModule: number) {
  const size = measureBarcode(action, { ...item.settings, barcodeModule });
  return size.isEncodable ? size.width : undefined;
}

function watch(context: CheckContext): Hooks {
  const storedWidths = new Map<string, { width: number; ink: number }>();
  let clippedTo = -Infinity;
  /** Barcodes that wait to be printed side by side, all with the module of the first. */
  let row: { width: number; module?: number } | undefined;

  function report(
    item: CommandItem,
    subject: string,
    severity: Severity,
    width: number,
    outcome: string,
    mend: string,
  ) {
    const canWiden = width <= item.profile.model.width;
    const widen = item.settings.pageMode ? 'ESC W' : 'GS L and GS W';
    context.report(item, {
      rule,
      severity,
      subject,
      message: `The ${subject} is ${subject.endsWith('symbol') && !subject.startsWith('QR') ? 'at least ' : ''}${width} dots wide, but ${areaOf(item)}. ${outcome}`,
      hint: canWiden ? `${mend} Or widen the print area with ${widen}.` : mend,
    });
  }

  function barcode(item: CommandItem, action: Action<'barcode'>) {
    const room = roomOf(item);
    const { barcodeModule } = item.settings;
    if (row) {
      row.module ??= barcodeModule;
      row.width += (row.width && ROW_GAP * row.module) + (barcodeWidth(item, action, row.module) ?? 0);
      return;
    }
    // No byte of CODE128 takes more than 11 modules.
    if (action.symbology === 'CODE128' && (action.data.length * 11 + 35) * barcodeModule <= room) return;
    const width = barcodeWidth(item, action, barcodeModule) ?? 0;
    if (width <= room) return;
    const widthAt = (module: number) => barcodeWidth(item, action, module) ?? 0;
    const fitting = [5, 4, 3, 2].find((module) => widthAt(module) <= room);
    const mend = fitting
      ? `Send ${spelled('GS w', [GS, 0x77], fitting)} before it, which makes it ${widthAt(fitting)} dots.`
      : `Shorten the data or use a QR code: even with GS w 2 it is ${widthAt(2)} dots.`;
    report(
      item,
      `${action.symbology} barcode`,
      severityOf(item),
      width,
      'The printer feeds the paper and prints no barcode.',
      mend,
    );
  }

  function barcodeRow(item: CommandItem, { step }: Action<'barcodeRow'>) {
    const width = row?.width ?? 0;
    row = step === 'begin' ? (row ?? { width: 0 }) : undefined;
    if (row || width <= roomOf(item)) return;
    const mend = 'Put fewer barcodes in the row, or narrow them with GS w before the first.';
    report(
      item,
      'row of barcodes',
      severityOf(item),
      width,
      'The printer does not print a barcode that overruns the line.',
      mend,
    );
  }

  function symbol(item: CommandItem, order: SymbolRequest) {
    const { symbology, data, version, module = item.settings.qrModule } = order;
    const room = roomOf(item);
    if (symbology === 'QR' && !version && data.length <= qrBytes(10, 'H') && qrModules(10) * module <= room)
      return;
    const size = measureSymbol(order, item.settings, room, item.profile.model.dpi);
    if (!size.isEncodable || size.width <= room) return;
    const fit = { modules: size.width / size.module, module: size.module };
    const fitting = Math.floor(room / fit.modules);
    const cn = item.parsed.actionType === 'printSymbol' ? SYMBOL_NUMBERS[symbology] : undefined;
    const bytes = cn ? ` (${hex([GS, 0x28, 0x6b, 3, 0, cn, 67, fitting])})` : '';
    const lessData = symbology === 'PDF417' ? 'Choose fewer columns' : 'Shorten the data';
    const mend =
      fitting >= 2
        ? `Set the module size to ${fitting}${bytes}, which makes it ${fitting * fit.modules} dots.`
        : `${lessData}.`;
    report(
      item,
      `${symbology} symbol`,
      severityOf(item),
      fit.modules * fit.module,
      'The printer prints no symbol.',
      mend,
    );
  }

  function picture(item: CommandItem, width: number, inkWidth: () => number, scale: number) {
    const room = roomOf(item);
    if (width * scale <= room) return;
    if (item.offset - clippedTo > BETWEEN_STRIPS) {
      // A white margin is no loss.
      const lost = inkWidth() * scale - room;
      if (lost <= 0) return;
      const mend =
        scale > 1 && width <= room
          ? 'Print it at normal width.'
          : `Scale the picture to at most ${Math.floor(room / scale)} dots (${Math.floor(room / scale / 8)} bytes a row).`;
      const outcome = item.ignored
        ? 'It does not print as a picture.'
        : `The printer leaves off the ${width * scale - room} dots on the right.`;
      report(item, 'image', 'warning', width * scale, outcome, mend);
    }
    clippedTo = endOf(item);
  }

  const bitmap = (item: CommandItem, dots: Bitmap, scale = 1) =>
    picture(item, dots.width, () => inkExtent(dots).width, scale);

  const symbols = watchSymbols(context, symbol);

  return {
    // A printer's range for the width is its paper's, so the two findings go together.
    ignored(item) {
      const action =
        item.kind === 'command' && item.ignored === 'range' ? item.parsed.frame.action : undefined;
      if (item.kind === 'command' && action?.type === 'image') bitmap(item, action.bitmap, action.scaleX);
    },
    actions: {
      barcode,
      barcodeRow,
      ...symbols,
      reset(item, action) {
        row = undefined;
        symbols?.reset?.(item, action);
      },
      image: (item, action) => bitmap(item, action.bitmap, action.scaleX),
      storeImages(item, { store, images, scaleX }) {
        for (const { key, bitmap: dots } of images) {
          if (store === 'buffer') bitmap(item, dots, scaleX);
          else storedWidths.set(store + key, { width: dots.width, ink: inkExtent(dots).width });
        }
      },
      printImage(item, { store, key, scaleX = 1 }) {
        const stored = storedWidths.get(store + key);
        if (stored) picture(item, stored.width, () => stored.ink, scaleX);
      },
    },
  };
}

export const tooWide: Check = {
  rule: {
    name: rule,
    severity: 'error',
    finds: 'A barcode, symbol or image that is wider than the print area',
    details:
      'A barcode or 2D symbol that does not fit is left blank, and an image loses its right side. The print area is the profile’s paper less any margins that were set. The union profile assumes 576 dots and only warns, so name the printer to check 58 mm paper. An image that loses only a white margin is not reported.',
    example: '> 1d 77 06 1d 6b 49 0c 7b 42 4f 52 44 45 52 2d 31 30 34 31',
  },
  watch,
};
