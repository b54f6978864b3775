// The test sheet. It fits 32 columns, and every section begins with a reset.
import { littleEndian } from '../../common/format.js';
import { bytesOf, command, type Part } from './bytes.js';
import { BARCODE_HEIGHT, type Feature, FEATURES } from './features.js';

/** A piece of the sheet, and about how many dots of paper they take. */
export interface SheetLine {
  readonly bytes: Uint8Array;
  readonly height: number;
}

export const FONT_LETTERS = ['A', 'B', 'C', 'D', 'E'];
export const RULER_COLUMNS = 95;

/** The usual widths of a print head, in dots. */
export const WIDTHS = [384, 416, 432, 448, 512, 576, 640, 832];

/** No known printer has a single-byte page above these. */
export const PAGE_NUMBERS = Array.from({ length: 96 }, (_, number) => number);

/** Each known code page prints these differently. Their count is even, so that two-byte mode takes no byte more. */
export const PAGE_SAMPLE = Uint8Array.of(0x8d, 0x91, 0x96, 0x9d, 0xa6, 0xd0, 0xd2, 0xd5, 0xf7, 0xfd);

/** Whole characters in every multi-byte encoding, and other ones in each. */
export const TWO_BYTE_SAMPLE = Uint8Array.of(0xc3, 0xa9, 0xe5, 0xb0, 0xb1, 0xe5, 0xb0, 0xb1);

/** Lines are set close to save paper, except the code pages, whose characters would touch. */
const LINE_HEIGHT = 24;
const USUAL_LINE_HEIGHT = 30;
const NARROW_COLUMNS = 32;
/** The mark ends a few dots short of the width, whether font A has 12 dots or 13. */
const MARK_INSET = 17;
/** Enough to bring the last line past the cutter or the tear bar. */
const LAST_FEED_LINES = 6;

const line = (...parts: Part[]): SheetLine => ({ bytes: bytesOf(...parts, '\n'), height: LINE_HEIGHT });

const heading = (title: string) =>
  line(command('ESC @'), command('ESC 3', LINE_HEIGHT), `== ${title} `.padEnd(NARROW_COLUMNS - 2, '='));

/** `A...5...10...15`, in which each number ends in its own column. */
function ruler(letter: string, ...select: Part[]): SheetLine {
  let text = letter;
  for (let column = 5; column <= RULER_COLUMNS; column += 5)
    text += String(column).padStart(column - text.length, '.');
  return { ...line(...select, text), height: LINE_HEIGHT * 2 };
}

/** More printers have `ESC !` than `ESC M`. A font that is ignored leaves font A, and not the one before it. */
const fontRuler = (letter: string, font: number) =>
  font < 2
    ? ruler(letter, command('ESC !', font))
    : ruler(letter, command('ESC !', 0), command('ESC M', font));

const widthMark = (width: number) =>
  line(String(width), command('ESC $', littleEndian(width - MARK_INSET, 2)), '<');

/** Page 0 is selected first, so that a number which is ignored prints just as row 0 does. */
const pageCell = (number: number) =>
  bytesOf(`${String(number).padStart(2)} `, command('ESC t', 0), command('ESC t', number), PAGE_SAMPLE);

function pageLines(): SheetLine[] {
  const half = PAGE_NUMBERS.length / 2;
  return PAGE_NUMBERS.slice(0, half).map((number) => ({
    ...line(pageCell(number), '   ', pageCell(number + half)),
    height: USUAL_LINE_HEIGHT,
  }));
}

const featureLines = (kind: Feature['kind']) =>
  FEATURES.filter((feature) => feature.kind === kind).flatMap(({ number, label, bytes, height }) => [
    line(`${number}) ${label}`),
    { ...line(bytes), height: height + LINE_HEIGHT },
  ]);

export const TEST_SHEET: readonly SheetLine[] = [
  heading('TEST SHEET: FONTS'),
  ruler('P'),
  ...FONT_LETTERS.map(fontRuler),
  heading('WIDTH'),
  ...WIDTHS.map(widthMark),
  heading('CODE PAGES'),
  line(command('ESC 2'), 'T1 ', TWO_BYTE_SAMPLE),
  line(command('FS .'), 'T2 ', TWO_BYTE_SAMPLE),
  line(' P ', PAGE_SAMPLE),
  ...pageLines(),
  heading('IMAGES'),
  ...featureLines('image'),
  heading('BARCODES'),
  { bytes: bytesOf(command('GS h', BARCODE_HEIGHT), command('GS w', 2)), height: 0 },
  ...featureLines('barcode'),
  heading('2D CODES'),
  ...featureLines('symbol'),
  heading('END'),
  {
    bytes: bytesOf(command('ESC @'), '\n'.repeat(LAST_FEED_LINES), command('GS V', 1)),
    height: LAST_FEED_LINES * USUAL_LINE_HEIGHT,
  },
];

/** A little under the slowest thermal printer that has a profile, in millimetres a second. */
const PAPER_SPEED = 50;
const DOTS_PER_MILLIMETRE = 8;
const BITS_PER_BYTE = 11;

export const SHEET_MILLIMETRES =
  TEST_SHEET.reduce((dots, { height }) => dots + height, 0) / DOTS_PER_MILLIMETRE;

/** How long a printer with no flow control is given for a line. */
export const secondsFor = ({ bytes, height }: SheetLine, baudRate: number): number =>
  Math.max((bytes.length * BITS_PER_BYTE) / baudRate, height / DOTS_PER_MILLIMETRE / PAPER_SPEED);
