// The models that @point-of-sale/receipt-printer-encoder describes.
import CodepageEncoder from '@point-of-sale/codepage-encoder';
import Encoder, { type ReceiptPrinterEncoderOptions } from '@point-of-sale/receipt-printer-encoder';
import { union } from '../profiles.js';
import type { Names } from '../spec/declare.js';
import type { Profile } from '../spec/profile.js';
import { isKnownEncoding } from '../text/code-pages.js';
import type { CommandPredicate } from './derive-profile.js';
import { barcodes, symbols } from './features.js';
import { profileOf } from './model-description.js';
import { canonicalPageName, unnamedPage } from './page-names.js';

/** The library types this as `object`. */
interface Capabilities {
  readonly language: string;
  readonly codepages: string;
  readonly fonts: Readonly<Record<string, { size: string; columns: number }>>;
  readonly barcodes: { readonly symbologies: readonly string[] };
  readonly qrcode: { readonly supported: boolean; readonly models: readonly string[] };
  readonly pdf417: { readonly supported: boolean; readonly fallback?: object };
  readonly cutter?: object;
}

/** The library's word for each symbology that it keeps track of. */
const SYMBOLOGIES: Readonly<Record<string, string>> = {
  'UPC-A': 'upca',
  'UPC-E': 'upce',
  'EAN-13': 'ean13',
  'EAN-8': 'ean8',
  CODE39: 'code39',
  ITF: 'itf',
  CODABAR: 'codabar',
  CODE93: 'code93',
  CODE128: 'code128',
  'GS1-128': 'gs1-128',
  'CODE128 (automatic)': 'code128-auto',
  DataBar: 'gs1-databar-omni',
  'DataBar Stacked': 'gs1-databar-omni',
  'DataBar Stacked Omnidirectional': 'gs1-databar-omni',
  'DataBar Truncated': 'gs1-databar-truncated',
  'DataBar Limited': 'gs1-databar-limited',
  'DataBar Expanded': 'gs1-databar-expanded',
};

/** Epson's symbologies for `GS k` 74 to 79. HP uses two of these numbers for PDF417. */
const BARCODES_FROM_74 = [
  'GS1-128',
  'DataBar',
  'DataBar Truncated',
  'DataBar Limited',
  'DataBar Expanded',
  'CODE128 (automatic)',
];

/** The library keeps its numbering private, so it is read from the `ESC t` that it sends for each page. */
function pagesSentBy(encoder: Encoder): Record<number, string> {
  const pages: Record<number, string> = {};
  for (const page of CodepageEncoder.getEncodings()) {
    try {
      encoder.codepage(page);
    } catch {
      continue;
    }
    const bytes = encoder.line('a').encode();
    const number = bytes.findLast((_, at) => bytes[at - 2] === 0x1b && bytes[at - 1] === 0x74);
    if (number !== undefined) pages[number] = canonicalPageName(page);
  }
  return pages;
}

/** The library lists only the pages that it can encode, so some numbers that it omits may yet exist. */
function withUnlisted(pages: Names): Names {
  const highest = Math.max(...Object.keys(pages).map(Number));
  const mayExist = (number: number) => {
    const usual = union.codePages[number];
    return usual ? usual.startsWith('Thai') || !isKnownEncoding(usual) : number < highest;
  };
  const unlisted = Array.from({ length: 256 }, (_, number) => number).filter(mayExist);
  return { ...Object.fromEntries(unlisted.map((number) => [number, unnamedPage(number)])), ...pages };
}

const numberings = new Map<string, Names>();

function numberingOf(encoder: Encoder, { codepages }: Capabilities): Names {
  const pages = numberings.get(codepages) ?? withUnlisted(pagesSentBy(encoder));
  numberings.set(codepages, pages);
  return pages;
}

/** Matches the PDF417 symbol functions. A printer with a `fallback` lacks them, and prints PDF417 by `GS k`. */
const isPdf417Function: CommandPredicate = ({ name }) => name.startsWith('PDF417:');

function build(id: string, title: string): Profile {
  const encoder = new Encoder({ printerModel: id as ReceiptPrinterEncoderOptions['printerModel'] });
  const capabilities = encoder.printerCapabilities as Capabilities;
  const { fonts, qrcode, pdf417, cutter } = capabilities;
  const isEscPos = capabilities.language === 'esc-pos';
  const [, maker = '', model = title] = /^(\S*) (.*)$/.exec(title) ?? [];
  // The library counts only the dots that whole characters fill, such as 504 of 512, so the width is rounded
  // up. Only 512-dot heads are 180 dpi.
  const width = Math.ceil(encoder.printableWidth / 64) * 64;
  const isMissing = (symbology = '') => {
    const word = SYMBOLOGIES[symbology];
    return word !== undefined && !capabilities.barcodes.symbologies.includes(word);
  };
  // The library does not list Micro QR (51), so it is always allowed.
  const qrModels = [...qrcode.models.map((number) => 48 + Number(number)), 51];
  return profileOf({
    name: id,
    maker,
    model,
    width,
    source: 'the receipt-printer-encoder library',
    dpi: width === 512 ? 180 : 203,
    // Star's fonts and pages are those of its manual.
    fonts: Object.entries(isEscPos ? fonts : {}).map(([letter, { size, columns }]) => ({
      number: letter.charCodeAt(0) - 0x41,
      columns,
      height: Number(size.split('x')[1]) || undefined,
    })),
    hasCutter: cutter !== undefined,
    codePages: isEscPos ? numberingOf(encoder, capabilities) : undefined,
    lacks: [
      barcodes(
        (m, symbology) => isMissing(symbology) || (!pdf417.fallback && isMissing(BARCODES_FROM_74[m - 74])),
      ),
      ...(qrcode.supported ? [] : [symbols('QR')]),
      ...(pdf417.supported ? [] : [pdf417.fallback ? isPdf417Function : symbols('PDF417')]),
    ],
    limits:
      isEscPos && qrcode.models.length > 0
        ? [{ appliesTo: ({ name }) => name === 'QR: model', allow: { n1: qrModels } }]
        : [],
  });
}

export interface EncoderModel {
  readonly id: string;
  readonly profile: () => Profile;
}

export const ENCODER_MODELS: readonly EncoderModel[] = Encoder.printerModels.map(({ id, name }) => ({
  id,
  profile: () => build(id, name),
}));
