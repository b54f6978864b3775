// What the declarations cannot tell about a symbol's data. The decoder reports bad characters and lengths.
import { hex, latin1, plural, quote } from '../../common/format.js';
import type { Check } from '../../decoder/check.js';
import type { Diagnosis } from '../../decoder/findings.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { expectedCheckDigit, fitsUpcE } from '../../dissectors/symbols/check-digit.js';
import { codeSetRuns, isDigit } from '../../dissectors/symbols/code128.js';
import type { SymbolRequest } from '../../dissectors/symbols/matrix.js';
import { measureSymbol } from '../../dissectors/symbols/measure.js';
import { qrBytes } from '../../dissectors/symbols/qr.js';
import { NUL } from '../support/bytes.js';
import { watchSymbols } from './watch-symbols.js';

const rule = 'barcode-data';
type Barcode = Action<'barcode'>;

function retailFault({ symbology, data }: Barcode): Diagnosis | undefined {
  const digits = latin1(data);
  if (!/^\d+$/.test(digits)) return undefined;
  if (symbology === 'UPC-E' && digits.length >= 11 && !fitsUpcE(digits)) {
    return {
      rule,
      severity: 'warning',
      subject: 'UPC-E zeros',
      message: `UPC-E leaves out a run of zeros that ${digits} does not have. The printer prints no barcode, or one for another number.`,
      hint: 'Print this number as UPC-A (GS k 65, 1d 6b 41).',
    };
  }
  const expected = expectedCheckDigit(symbology, digits);
  if (expected === undefined || digits.endsWith(String(expected))) return undefined;
  return {
    rule,
    severity: 'warning',
    subject: `${symbology} check digit`,
    message: `${symbology} ${digits} ends in ${digits.slice(-1)}, but its check digit is ${expected}. Most printers print it as sent, and scanners refuse it.`,
    hint: `Send ${digits.slice(0, -1)}${expected}, or leave the last digit out and the printer adds it.`,
  };
}

/** In the form that ends in NUL, a retail code stops at its full length whatever follows. */
function surplusFault(
  item: CommandItem,
  { symbology, data }: Barcode,
  ahead: Uint8Array,
): Diagnosis | undefined {
  if (!isDigit(ahead[0]) || item.parsed.command.fields.at(-1)?.kind !== 'terminated') return undefined;
  const [, surplus] = /^(\d+)\0/.exec(latin1(ahead.subarray(0, 32))) ?? [];
  if (!surplus || item.buffer[item.start + item.length - 1] === NUL) return undefined;
  return {
    rule,
    severity: 'error',
    subject: `${symbology} length`,
    message: `${symbology} holds ${data.length} digits, but ${data.length + surplus.length} are sent. The printer makes a barcode of ${latin1(data)} and prints ${quote(surplus)} as text.`,
    hint: `Send at most ${data.length} digits, or print the number as CODE128 (GS k 73, 1d 6b 49).`,
  };
}

function setCFault({ data, syntax }: Barcode): Diagnosis | undefined {
  if (syntax !== 'braces' || !data.includes(0x43)) return undefined;
  const run = codeSetRuns(data).find(
    ({ set, values }) => set === 'C' && values.length > 1 && values.every(isDigit),
  );
  if (!run) return undefined;
  const meant = String.fromCharCode(...run.values);
  const pairs = meant.match(/../g)?.map(Number) ?? [];
  const packed =
    meant.length % 2
      ? ''
      : `Send each pair of digits as one byte (7b 43 ${hex(pairs, 12)}) and lower n by ${pairs.length}. `;
  return {
    rule,
    subject: 'digits in set C',
    // One number in a thousand has three pairs that all lie from 48 to 57.
    severity: meant.length > 3 ? 'warning' : 'note',
    message: `CODE128 set C takes one byte for two digits, but ${quote(meant)} was sent as characters. The barcode scans as ${quote(run.values.join(''))}.`,
    hint: `${packed}${packed ? 'Or put' : 'Put'} "{B" (7b 42) in place of "{C".`,
  };
}

function codabarFault({ data }: Barcode): Diagnosis | undefined {
  const text = latin1(data);
  if (/^[A-D][^A-D]*[A-D]$/i.test(text)) return undefined;
  return {
    rule,
    severity: 'warning',
    subject: 'CODABAR start and stop',
    message: `CODABAR needs a letter from A to D at each end and nowhere else, and the data is ${quote(text)}. Most printers add none, so the barcode is missing or does not scan.`,
    hint: `Send ${quote(`A${text.replace(/[A-D]/gi, '')}A`)}.`,
  };
}

const FAULTS: Partial<Record<Barcode['symbology'], typeof retailFault>> = {
  'UPC-A': retailFault,
  'UPC-E': retailFault,
  'EAN-13': retailFault,
  'EAN-8': retailFault,
  CODE128: setCFault,
  CODABAR: codabarFault,
};

function capacityFault(order: SymbolRequest, settings: Settings): Diagnosis | undefined {
  const { symbology, data, version } = order;
  if (symbology === 'QR' && settings.qrModel !== 'micro' && data.length <= qrBytes(version || 40, 'H'))
    return undefined;
  const fit = measureSymbol(order, settings, Infinity, 203);
  if (fit.isEncodable || fit.reason !== 'capacity') return undefined;
  const fitsAtLevelL =
    symbology === 'QR' && measureSymbol({ ...order, level: 'L' }, settings, Infinity, 203).isEncodable;
  const otherwise = fitsAtLevelL
    ? ', or lower the error correction to level L'
    : version
      ? ', or send version 0 and the printer chooses one'
      : symbology === 'QR'
        ? ''
        : ', or allow a larger symbol with less error correction';
  return {
    rule,
    severity: 'error',
    subject: `${symbology} capacity`,
    message: `The ${symbology} symbol is given ${plural(data.length, 'byte')}: ${fit.problem}. The printer prints no symbol.`,
    hint: `Shorten the data${otherwise}.`,
  };
}

export const barcodeData: Check = {
  rule: {
    name: rule,
    severity: 'error',
    finds: 'Data that the barcode or 2D symbol cannot carry',
    details:
      'A blank stands where the symbol should be, or it scans as something else. The causes are a character or length outside the symbology, CODE128 without a code set or with ASCII digits in set C, a wrong check digit, an odd number of ITF digits, CODABAR without start and stop letters, and more data than a 2D symbol holds. Capacity is worked out for the tightest encoding, so data that is reported fits on no printer.',
    example: '> 1d 6b 43 0d 34 30 30 36 33 38 31 33 33 33 39 33 35',
  },
  watch: (context) => ({
    // The range of the length is the largest symbol's capacity, so the two findings go together.
    ignored(item) {
      const action =
        item.kind === 'command' && item.ignored === 'range' ? item.parsed.frame.action : undefined;
      const fault = action?.type === 'storeSymbol' && capacityFault(action, item.settings);
      if (fault) context.report(item, fault);
    },
    actions: {
      barcode(item, action) {
        const faultOf = FAULTS[action.symbology];
        const fault =
          (faultOf === retailFault ? surplusFault(item, action, context.ahead()) : undefined) ??
          faultOf?.(action);
        if (fault) context.report(item, fault);
      },
      ...watchSymbols(context, (item, order) => {
        const fault = capacityFault(order, item.settings);
        if (fault) context.report(item, fault);
      }),
    },
  }),
};
