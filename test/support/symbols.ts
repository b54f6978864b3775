// Data for every symbology, and the size at which bwip-js makes it when it is left to choose.
import bwip from 'bwip-js';
import fc from 'fast-check';
import { union } from '../../src/dissectors/profiles.js';
import { measureBarcode, measureSymbol } from '../../src/dissectors/symbols/measure.js';

export const DPI = 203;

/** With one dot to a module, a size in dots is a size in modules. */
export const settingsWith = (settings = {}) => ({
  ...union.powerOn,
  ...{
    barcodeModule: 1,
    qrModule: 1,
    pdf417Module: 1,
    dataMatrixModule: 1,
    aztecModule: 1,
    dataBarModule: 1,
  },
  ...settings,
});

export const bytesOf = (data) => new Uint8Array(Buffer.from(data, 'latin1'));

export const barcodeSize = (symbology, data, settings?, syntax = 'plain') =>
  measureBarcode({ type: 'barcode', symbology, data: bytesOf(data), syntax }, settingsWith(settings));

export const symbolSize = (symbology, data, settings?, room = 576) =>
  measureSymbol({ symbology, data: bytesOf(data) }, settingsWith(settings), room, DPI);

const matching = (pattern) => fc.stringMatching(pattern);
const joined = (parts, most) =>
  fc.array(fc.oneof(...parts), { minLength: 1, maxLength: most }).map((all) => all.join(''));
const bytes = (min, max) =>
  fc
    .array(fc.integer({ min, max }), { minLength: 1, maxLength: 6 })
    .map((codes) => String.fromCharCode(...codes));

const WORDS = [/^[a-z]{1,9}$/, /^[A-Z]{1,9}$/, /^\d{1,14}$/, /^[ -~]{1,3}$/, /^[.,:] $/].map(matching);
/** Runs of each kind of character, which make an encoder change its mode. */
const mixed = (most) => joined([...WORDS, bytes(0, 31), bytes(128, 255)], most);

const withCheck = (digits) =>
  digits + ((10 - ([...digits].reduce((sum, digit, at) => sum + digit * (at % 2 ? 1 : 3), 0) % 10)) % 10);
const itemNumber = (pattern) => matching(pattern).map((digits) => `(01)${withCheck(digits)}`);
const freeField = joined([/^\d{1,7}$/, /^[A-Z./-]{1,5}$/, /^[a-z_%]{1,2}$/].map(matching), 3);
/** GS1 element strings, with each of the openings that DataBar Expanded compresses. */
const elements = fc
  .tuple(
    fc.oneof(fc.constant(''), itemNumber(/^\d{13}$/), itemNumber(/^9\d{12}$/)),
    fc.oneof(
      matching(/^\((3103|3202|3203|3101)\)0[0-3]\d{4}(\(1[1357]\)\d\d0[1-9]1\d)?$/),
      matching(/^\(39[23][0-4]\)\d{4,8}$/),
      freeField.map((field) => `(10)${field}`),
      fc
        .tuple(matching(/^[A-Z0-9]{1,4}$/), matching(/^[a-c0-9]{1,6}$/))
        .map(([lot, serial]) => `(10)${lot}{1(21)${serial}`),
    ),
  )
  .map((parts) => parts.join(''));

const asItem = (data) => `(01)${data}`;
const withoutFnc1 = (data) => data.replaceAll('{1', '');
const asScanned = (data) => data.replaceAll('{1', '\x1d').replace(/[()]/g, '');
const ELEMENTS = { data: elements, input: withoutFnc1, options: { dontlint: true }, scans: asScanned };
const ITEM = { data: matching(/^[01]\d{12}$/), input: asItem, scans: (data) => `01${withCheck(data)}` };
const TWO_WIDTHS = { settings: { barcodeModule: 2 }, dots: (bar) => (bar > 1 ? 5 : 2) };
const retail = (pattern) => ({ data: matching(pattern), scans: (data) => new RegExp(`^0?${data}\\d$`) });
const asValues = (data) =>
  Array.from(data, (value) => `^${String(value.charCodeAt(0)).padStart(3, '0')}`).join('');

const kind = (symbology, bcid, details) => ({ name: symbology, symbology, bcid, ...details });

/** `input` is the data as bwip-js takes it, and `scans` is what a scanner reads. Both default to the data. */
export const BARCODES = [
  kind('UPC-A', 'upca', retail(/^\d{11}$/)),
  kind(
    'UPC-E',
    'upce',
    retail(/^0(\d\d[0-2]0000\d{3}|\d\d[3-9]00000\d\d|\d{3}[1-9]00000\d|\d{4}[1-9]0000[5-9])$/),
  ),
  kind('EAN-13', 'ean13', retail(/^\d{12}$/)),
  kind('EAN-8', 'ean8', retail(/^\d{7}$/)),
  kind('CODE39', 'code39', { data: matching(/^[A-Z0-9 .-]{2,20}$/), ...TWO_WIDTHS }),
  kind('ITF', 'interleaved2of5', { data: matching(/^(\d\d){3,10}$/), ...TWO_WIDTHS }),
  kind('CODABAR', 'rationalizedCodabar', { data: matching(/^[A-D][0-9$:/.+-]{2,12}[A-D]$/), ...TWO_WIDTHS }),
  kind('CODE93', 'code93ext', { data: joined([...WORDS, bytes(0, 31)], 3), options: { includecheck: true } }),
  kind('CODE128', 'code128', { data: joined([...WORDS, bytes(0, 31)], 5) }),
  kind('CODE128', 'code128', {
    name: 'CODE128 beyond ASCII',
    // For "°000", bwip-js puts FNC4 before a pair of digits in set C, which has no characters beyond ASCII.
    data: mixed(5).filter((data) => !/[\xb0-\xb9]\d/.test(data)),
    mayBeSmaller: true,
  }),
  kind('CODE128', 'code128', {
    name: 'CODE128 as symbol values',
    syntax: 'values',
    data: bytes(0, 94).map((values) => `\x68${values}`),
    input: asValues,
    options: { raw: true },
    scans: (data) =>
      Array.from(data.slice(1), (value) => String.fromCharCode(value.charCodeAt(0) + 32)).join(''),
  }),
  kind('GS1-128', 'gs1-128', { ...ELEMENTS, mayBeSmaller: true }),
  kind('DataBar', 'databaromni', ITEM),
  kind('DataBar Truncated', 'databartruncated', ITEM),
  kind('DataBar Limited', 'databarlimited', ITEM),
  kind('DataBar Stacked', 'databarstacked', ITEM),
  kind('DataBar Stacked Omnidirectional', 'databarstackedomni', ITEM),
  kind('DataBar Expanded', 'databarexpanded', ELEMENTS),
];

const QR = { eclevel: 'L', fixedeclevel: true, mask: 1, suppresskanjimode: false };
const encoded = (name, symbology, bcid, data, options = {}, settings = {}) =>
  kind(symbology, bcid, { name, data, options, settings, mayBeSmaller: true });
const withoutEscapes = (data) => data.filter((text) => !text.includes('\x1b'));
const address = matching(/^\d{9},\d{3},\d{3},$/).map((fields) => fields.replaceAll(',', '\x1d'));

export const SYMBOLS = [
  encoded('QR', 'QR', 'qrcode', mixed(10), QR),
  encoded('Micro QR', 'QR', 'microqrcode', mixed(2), QR, { qrModel: 'micro' }),
  encoded('PDF417', 'PDF417', 'pdf417', mixed(10)),
  encoded(
    'truncated PDF417 in 3 columns at level 1',
    'PDF417',
    'pdf417',
    mixed(10),
    { columns: 3, eclevel: 1, fixedeclevel: true, compact: true },
    { pdf417Columns: 3, pdf417Level: 1, pdf417Truncated: true },
  ),
  encoded('DataMatrix', 'DataMatrix', 'datamatrix', withoutEscapes(mixed(10))),
  encoded(
    'rectangular DataMatrix',
    'DataMatrix',
    'datamatrixrectangular',
    withoutEscapes(mixed(5)),
    { rows: 12 },
    { dataMatrixRectangle: true, dataMatrixRows: 12 },
  ),
  encoded('Aztec', 'Aztec', ['azteccodecompact', 'azteccode'], mixed(20)),
  encoded('MaxiCode', 'MaxiCode', 'maxicode', mixed(20), { mode: 4 }, { maxiCodeMode: 4 }),
  encoded(
    'MaxiCode with an address',
    'MaxiCode',
    'maxicode',
    fc.tuple(address, mixed(8)).map((parts) => parts.join('')),
    { mode: 2 },
  ),
  kind('DataBar 2D', 'databarstackedomni', { name: 'DataBar 2D of an item number', ...ITEM }),
  kind('DataBar 2D', 'databarexpandedstacked', { name: 'DataBar 2D of elements', ...ELEMENTS }),
];

/** Gives nothing where bwip-js refuses the data, and no figures for MaxiCode, which has only one size. */
export function oracleSize({ bcid, input = (data) => data, options, dots = (bar) => bar }, data) {
  for (const encoder of [bcid].flat()) {
    let made;
    try {
      [made] = bwip.raw({ bcid: encoder, text: input(data), binarytext: true, ...options });
    } catch {
      continue;
    }
    if (!made.sbs) return { width: made.pixx, height: made.pixy };
    const row = made.sbs.map((bar, at) => (at % 2 ? ' ' : '#').repeat(dots(bar))).join('');
    return { width: row.trim().length };
  }
  return undefined;
}
