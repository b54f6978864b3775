// The image commands and symbologies that the sheet tries.
//
// A printer that lacks a command reads its parameters as text. So the data is printable, and each size is chosen
// so that its bytes are printable too, or are LF, CR or a code from 00 to 06, none of which starts a command.
import { bytesOf, command, counted, type Part } from './bytes.js';

export interface Feature {
  readonly kind: 'image' | 'barcode' | 'symbol';
  /** What the sheet and the questions call it by. */
  readonly number: number;
  readonly label: string;
  readonly bytes: Uint8Array;
  /** About how tall it prints, in dots. */
  readonly height: number;
  /** How `lacks` in a profile file names it. A printer lacks a topic if no feature with that topic prints. */
  readonly topics: readonly string[];
}

type Entry = Omit<Feature, 'number'>;

export const BARCODE_HEIGHT = 32;
export const BAND_8 = 'ESC * with 8 dots';
export const BAND_24 = 'ESC * with 24 dots';

/** Each byte is six black dots between two white ones. */
const pixels = (count: number) => '~'.repeat(count);

const image = (label: string, topics: string[], bytes: Uint8Array): Entry => ({
  kind: 'image',
  label,
  topics,
  bytes,
  height: 24,
});

/** Stores 32 by 6 dots at double size, and prints them. */
const graphics = (mnemonic: string, lengthSize: number) =>
  image(
    mnemonic,
    [mnemonic],
    bytesOf(
      command(mnemonic, counted(lengthSize, [48, 112, 48, 2, 2, 49, 32, 0, 6, 0], pixels(24))),
      command(mnemonic, counted(lengthSize, [48, 50])),
    ),
  );

// GS * and FS q are left out, because they may write to flash.
const IMAGES = [
  image(BAND_8, ['ESC *'], command('ESC *', 0, counted(2, pixels(32)))),
  image(BAND_24, ['ESC *'], command('ESC *', [33, 32, 0], pixels(96))),
  image('GS v 0', ['GS v 0'], command('GS v 0', [3, 4, 0, 6, 0], pixels(24))),
  graphics('GS ( L', 2),
  graphics('GS 8 L', 4),
];

const barcode = (label: string, topic: string, ...parts: Part[]): Entry => ({
  kind: 'barcode',
  label,
  topics: [topic],
  bytes: command('GS k', ...parts),
  height: BARCODE_HEIGHT,
});

/** The form that ends in NUL, because the counts of the other would be BEL, VT and FF. */
const terminated = (label: string, m: number, data: string) =>
  barcode(label, `Barcode: ${label}`, m, data, 0);

/** Vendors disagree on the symbologies from 74 on, so the profile names these by their number. */
const numbered = (label: string, m: number, data: string) => barcode(label, `GS k ${m}`, m, counted(1, data));

const GTIN = '0123456789012';

const BARCODES = [
  terminated('UPC-A', 0, '03600029145'),
  terminated('UPC-E', 1, '04210000526'),
  terminated('EAN-13', 2, '400638133393'),
  terminated('EAN-8', 3, '9638507'),
  terminated('CODE39', 4, '1234'),
  terminated('ITF', 5, '123456'),
  terminated('CODABAR', 6, 'A1234B'),
  barcode('CODE93', 'Barcode: CODE93', 72, counted(1, '123456')),
  barcode('CODE128', 'Barcode: CODE128', 73, counted(1, '{B1234')),
  // HP takes the values of the symbol's characters, of which "h" is the start of code set B.
  barcode('CODE128 by values', 'Barcode: CODE128', 73, counted(1, 'h12345')),
  numbered('GS1-128', 74, '(10)12'),
  numbered('DataBar', 75, GTIN),
  numbered('DataBar Truncated', 76, GTIN),
  numbered('DataBar Limited', 77, GTIN),
  numbered('DataBar Expanded', 78, '(10)12'),
  // HP reads a count of two bytes here. The NUL keeps that small, and the space is the byte more that it takes.
  barcode('CODE128 (automatic)', 'GS k 79', 79, counted(1, '\x0012345'), ' '),
];

const symbol = (label: string, topics: string[], height: number, ...parts: Part[]): Entry => ({
  kind: 'symbol',
  label,
  topics,
  bytes: bytesOf(...parts),
  height,
});

/** Calls the functions of `GS ( k` in turn, and then the one that prints. */
const stored = (label: string, cn: number, height: number, ...functions: Part[][]) =>
  symbol(
    label,
    [`GS ( k ${cn}`],
    height,
    ...[...functions, [81, 48]].map((parts) => command('GS ( k', counted(2, cn, ...parts))),
  );

const STORE = [80, 48];

const SYMBOLS = [
  stored('QR', 49, 63, [67, 3], [STORE, '123']),
  stored('PDF417', 48, 40, [67, 2], [STORE, '123']),
  stored('DataMatrix', 54, 40, [67, 4], [STORE, '123']),
  stored('Aztec', 53, 45, [67, 3], [STORE, '123']),
  stored('MaxiCode', 50, 200, [65, 52], [STORE, '123']),
  stored('DataBar 2D', 51, 70, [STORE, 76, '(10)12']),
  stored('Composite', 52, 60, [STORE, 48, 77, '(10)1'], [STORE, 49, 65, '(21)1']),
  symbol(
    'QR by ESC Z',
    ['ESC Z', 'GS Z'],
    63,
    command('GS Z', 2),
    command('ESC Z', 0, 'L', 3, counted(2, '123')),
  ),
  // HP reads the version and the level as a count of 256, which the NULs fill.
  symbol(
    'QR by GS k 97',
    ['GS k 97'],
    63,
    command('GS k', [97, 0, 1], counted(2, '123')),
    new Uint8Array(256),
  ),
];

export const FEATURES: readonly Feature[] = [...IMAGES, ...BARCODES, ...SYMBOLS].map((entry, index) => ({
  ...entry,
  number: index + 1,
}));
