// Builds a profile from an escpos-printer-db entry. What the entry omits or gives as "Unknown" is not
// checked.
import { safeText } from '../../common/format.js';
import type { Names } from '../spec/declare.js';
import type { Profile } from '../spec/profile.js';
import { type CommandPredicate, deriveProfile, hasMnemonic } from './derive-profile.js';
import { barcodes, symbols } from './features.js';
import { byteOfKey, DPI_RANGE, isObject, isWithin, type JsonObject, WIDTH_RANGE } from './json.js';
import { starInEscPosMode } from './makers.js';
import { profileOf } from './model-description.js';
import { canonicalPageName, unnamedPage } from './page-names.js';
import { tmU220 } from './tm-u220.js';

const FIRST_COUNTED_BARCODE = 65;

const FEATURES: Readonly<Record<string, CommandPredicate>> = {
  barcodeA: barcodes((m) => m < FIRST_COUNTED_BARCODE),
  barcodeB: barcodes((m) => m >= FIRST_COUNTED_BARCODE),
  bitImageColumn: ({ mnemonic }) => mnemonic.startsWith('ESC *'),
  bitImageRaster: hasMnemonic('GS v 0'),
  graphics: hasMnemonic('GS ( L', 'GS 8 L'),
  qrCode: symbols('QR'),
  pdf417Code: symbols('PDF417'),
  pulseStandard: ({ name }) => /drawer pulse/i.test(name),
};

const asObject = (value: unknown): JsonObject => (isObject(value) ? value : {});
const asText = (value: unknown): string => (typeof value === 'string' ? safeText(value.trim()) : '');

const numberedEntries = (value: unknown): [number, unknown][] =>
  Object.entries(asObject(value)).flatMap(([key, entry]) => {
    const number = byteOfKey(key);
    return number === undefined ? [] : [[number, entry]];
  });

function codePagesOf(value: unknown): Names | undefined {
  const pages = numberedEntries(value).map(([number, page]): [number, string] => [
    number,
    /^(unknown)?$/i.test(asText(page)) ? unnamedPage(number) : canonicalPageName(asText(page)),
  ]);
  return pages.length > 0 ? Object.fromEntries(pages) : undefined;
}

export function databaseProfile(name: string, entry: JsonObject): Profile {
  const features = asObject(entry.features);
  const { dpi, width } = asObject(entry.media);
  const { pixels } = asObject(width);
  const lacks = (feature: string) => features[feature] === false;
  const isStar = features.starCommands === true;
  const model = asText(entry.name).replace(/ (Series|Thermal Receipt Printer)$/, '') || name;
  // The database gives this printer the columns of a thermal one, and no cutter on the types that have one.
  if (/^TM-U220/i.test(model)) {
    const base = tmU220();
    return deriveProfile(base, { name, title: `Epson ${model}`, source: base.source });
  }
  return profileOf({
    name,
    source: 'escpos-printer-db',
    maker: asText(entry.vendor),
    model,
    base: isStar && /ESC\/POS emulation/i.test(asText(entry.notes)) ? starInEscPosMode() : undefined,
    dpi: isWithin(dpi, ...DPI_RANGE) ? dpi : undefined,
    width: isWithin(pixels, ...WIDTH_RANGE) ? pixels : undefined,
    fonts: numberedEntries(entry.fonts).map(([number, font]) => {
      const { columns } = asObject(font);
      return { number, columns: isWithin(columns, 1, 255) ? columns : undefined };
    }),
    // A cutter with only one kind of cut still obeys both the full and the partial cut command.
    hasCutter: !lacks('paperFullCut') || !lacks('paperPartCut'),
    // For Star printers, the database numbers the pages for Star's ESC GS t and not for ESC t.
    codePages: isStar ? undefined : codePagesOf(entry.codePages),
    lacks: Object.entries(FEATURES).flatMap(([feature, test]) => (lacks(feature) ? test : [])),
    limits: lacks('highDensity')
      ? [
          {
            appliesTo: ({ mnemonic, name }) => mnemonic === 'ESC *' && name === 'Image band',
            allow: { m: '0-1' },
          },
        ]
      : [],
  });
}
