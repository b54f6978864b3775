// The paper is blank exactly where a rule says that nothing prints.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../src/paper/index.js';
import { faults, healthy, PRINT_QR, raster, storeQr } from '../checks/cases.js';
import { barcode, hexOf, marksOf, placesOf, symbol, textOf, u16, u8 } from '../paper/paper.js';
import { decode } from '../support/decode.js';
import { check } from '../support/property.js';

const SAYS_BLANK =
  /prints no (barcode|symbol)|prints nothing|barcode is missing|drops the command|ignores it|prints its data as text/;

/** Whether the last command of `traffic` leaves something on the paper, and what the rules say of it. */
function outcomeOf(traffic, profile) {
  const { items, findings } = decode(traffic, { profile });
  const { offset } = items.findLast(({ parsed }) =>
    /^(barcode|symbol|printSymbol|printImage)$/.test(parsed?.actionType),
  );
  const marks = layOut(items).flatMap((sheet) => sheet.marks);
  return {
    isPrinted: marks.some(
      (mark) => mark.offset === offset && ['symbol', 'image', 'unknown'].includes(mark.kind),
    ),
    isSaidBlank: findings.some(
      (finding) =>
        finding.offset >= offset &&
        (finding.severity !== 'note' || finding.cause) &&
        SAYS_BLANK.test(finding.message),
    ),
  };
}

/** Both outcomes must turn up, or the property would hold of a printer that never printed, or never refused. */
function agrees(traffic, profile, runs) {
  const seen = new Set();
  check(
    fc.property(traffic, (hex) => {
      const { isPrinted, isSaidBlank } = outcomeOf(hex, profile);
      seen.add(isPrinted);
      expect(isSaidBlank).toBe(!isPrinted);
    }),
    runs,
  );
  expect(seen.size).toBe(2);
}

const of = (alphabet, minLength, maxLength = minLength) =>
  fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength, size: 'max' });
const DIGITS = '0123456789';
const CAPITALS = `${DIGITS}ABCDEFXYZ-. `;
const ASCII = `${CAPITALS}abcxyz/:`;

/** A narrow print area, or a start further along the line. */
const room = fc.oneof(
  fc.constant(''),
  fc.integer({ min: 32, max: 500 }).map((dots) => `1d57 ${u16(dots)}`),
  fc.integer({ min: 32, max: 500 }).map((dots) => `1b24 ${u16(dots)}`),
);

test.each([
  ['UPC-A', 65, of(DIGITS, 11, 12)],
  ['UPC-E', 66, fc.oneof(of(DIGITS, 6), of('0001', 11, 12))],
  ['EAN-13', 67, of(DIGITS, 12, 13)],
  ['EAN-8', 68, of(DIGITS, 7, 8)],
  ['CODE39', 69, of(CAPITALS, 1, 14)],
  ['ITF', 70, of(DIGITS, 1, 24)],
  [
    'CODABAR',
    71,
    fc.tuple(of('AB1', 1), of(`${DIGITS}$`, 1, 14), of('CD1', 1)).map((parts) => parts.join('')),
  ],
  ['CODE93', 72, of(ASCII, 1, 14)],
  ['CODE128', 73, of(ASCII, 1, 16).map((text) => `{B${text}`)],
  ['GS1-128', 74, of(DIGITS, 2, 30)],
  ['DataBar', 75, of(DIGITS, 13)],
  ['DataBar Truncated', 76, of(DIGITS, 13)],
  ['DataBar Limited', 77, of('012', 13)],
  ['DataBar Expanded', 78, of(DIGITS, 2, 34)],
  ['DataBar Stacked', 0x53, of(`${DIGITS}${DIGITS}${DIGITS}x`, 13), 'hp-engage-one'],
  ['DataBar Stacked Omnidirectional', 0x54, of(`${DIGITS}${DIGITS}${DIGITS}x`, 13), 'hp-engage-one'],
])('%s', (_, m, data, profile = 'epson') => {
  const send = (text) => (m > 80 ? `1d6b ${u8(m)} ${hexOf(text)} 00` : barcode(m, text));
  const traffic = fc
    .tuple(room, fc.integer({ min: 2, max: 6 }), fc.nat(3), data)
    .map(([area, module, hri, text]) => `1b40 ${area} 1d77 ${u8(module)} 1d48 ${u8(hri)} ${send(text)} 0a`);
  agrees(traffic, profile, 60);
});

const setting = (cn, fn, min, max) =>
  fc.integer({ min, max }).map((n) => `1d286b 0300 ${u8(cn)} ${u8(fn)} ${u8(n)}`);
const afterStoring = fc.constantFrom('', '', '', '1b40', '"Tea"');

test.each([
  ['PDF417', 48, [setting(48, 67, 2, 6), setting(48, 65, 0, 8), setting(48, 66, 3, 20)], of(ASCII, 1, 120)],
  ['QR', 49, [setting(49, 67, 1, 16), setting(49, 69, 48, 51)], of(ASCII, 1, 200)],
  ['Micro QR', 49, [fc.constant('1d286b 0400 3141 3300'), setting(49, 67, 1, 16)], of(CAPITALS, 1, 30)],
  ['MaxiCode', 50, [setting(50, 65, 50, 54)], of(CAPITALS, 1, 120)],
  [
    'DataBar 2D',
    51,
    [setting(51, 67, 2, 8)],
    of(DIGITS, 13, 20).map((digits) => `${digits.length === 13 ? 'H' : 'L'}${digits}`),
  ],
  ['Composite', 52, [setting(52, 67, 2, 8)], of(DIGITS, 13).map((digits) => `0F${digits}`)],
  ['Aztec', 53, [setting(53, 67, 2, 16), setting(53, 69, 5, 60)], of(ASCII, 1, 200)],
  [
    'DataMatrix',
    54,
    [setting(54, 67, 2, 16), fc.constantFrom('', '1d286b 0500 3642 00 1010')],
    of(ASCII, 1, 120),
  ],
])('%s', (_, cn, settings, data) => {
  const traffic = fc
    .tuple(room, fc.tuple(...settings), data, afterStoring)
    .map(
      ([area, set, text, between]) =>
        `1b40 ${area} ${set.join(' ')} ${symbol(cn, text).replace(/(?=1d286b 0300 .. 51)/, `${between} `)} 0a`,
    );
  agrees(traffic, 'epson', 60);
});

const graphic = (fn, key) => `1d284c 0c00 30 ${u8(fn)} 30 41${key} 01 0800 0100 31 5a`;

/** Everything that stores, replaces, clears or prints an image. */
const IMAGE_COMMANDS = [
  '1b40',
  '1d284c 0b00 3070 30 0101 31 0800 0100 5a',
  '1d284c 0200 3032',
  '1d2a 01 01 5a*8',
  '1d2a 00 01',
  '1b26 03 4141 01 ffffff',
  '1c71 01 0100 0100 5a*8',
  '1c71 02 0100 0100 5a*8 0100 0100 5a*8',
  ...[64, 80].flatMap((first) => [
    graphic(first + 3, '41'),
    graphic(first + 3, '42'),
    `1d284c 0500 30 ${u8(first + 1)} 434c52`,
    `1d284c 0400 30 ${u8(first + 2)} 4141`,
  ]),
  '"Tea"',
];

test.each([
  ['the graphics buffer', '1d284c 0200 3032'],
  ['the downloaded image', '1d2f00'],
  ['an NV image', '1c700200'],
  ['an NV graphic', '1d284c 0600 3045 4141 0101'],
  ['a RAM graphic', '1d284c 0600 3055 4141 0101'],
])('%s', (_, print) => {
  const traffic = fc
    .array(fc.constantFrom(...IMAGE_COMMANDS), { maxLength: 10, size: 'max' })
    .map((commands) => `${commands.join(' ')} ${print} 0a`);
  for (const profile of ['epson', 'union']) agrees(traffic, profile, 150);
});

test('a logo in HP’s flash is never missing, since it may be older than the capture', () =>
  check(
    fc.property(
      fc.array(fc.constantFrom('1b40', '1d2a 01 01 5a*8', '1d2301', '1d2230 30', '1b26 03 4141 01 ffffff')),
      (commands) => {
        expect(outcomeOf(`${commands.join(' ')} 1d2f00 0a`, 'hp-engage-one')).toEqual({
          isPrinted: true,
          isSaidBlank: false,
        });
      },
    ),
  ));

/** A page of 512 x 100 dots. */
const PAGE = '1b40 1b4c 1b57 0000 0000 0002 6400';
const CODE39 = '1d6b45 03 "ABC"';
const MACRO = `1b40 1d3a ${CODE39} 1d3a`;

faults('too-wide', [
  // Version 1 has 21 modules a side.
  [
    'a QR code that runs off a page',
    `${PAGE} 1d286b 0300 314308 ${storeQr('"abc"')} ${PRINT_QR} 0c`,
    /last 68 of its 168 rows/,
  ],
  ['a barcode below a page', `${PAGE} "a" 0a*4 ${CODE39} 0c`, /The barcode reaches past .* leaves it off/],
  ['text below a page', `${PAGE} 0a*4 "Total" 0c`, /"Total" reaches past/],
]);
faults('ignored-here', [
  ['a barcode that a macro runs in mid-line', `${MACRO} "No." 1d5e010000 0a`, /The macro runs GS k/],
  [
    'a graphic that was stored before the page',
    '1d284c 0b00 3070 30 0101 31 0800 0100 ff 1b4c 1d284c 0200 3032 0c',
    /only in standard mode/,
  ],
]);
faults('cut-through-text', [
  ['a white strip that is too short a feed', `"Thanks" 0a ${raster(1, 8, '00*8')} 1d5601`, /after "Thanks"/],
  ['a bar of white-on-black spaces', '1d4201 "    " 0a 1d5601', /The paper is cut/],
]);
faults('image-stripes', [
  ['bands that spaces indent', '"  " 1b2a21 0100 ffffff 0a '.repeat(2), /white line of 6 dots/],
]);
healthy([
  ['a page that cuts off only the foot of its last line', `${PAGE} 1b4a50 "Total" 0c`],
  ['a space on a page that has been printed', '1b4c "Shop" 1b0c " " 1b53'],
  ['a macro with a barcode at the start of a line', `${MACRO} 1d5e010000`],
  ['a white strip that is feed enough', `"Thanks" 0a ${raster(1, 200, '00*200')} 1d5601`],
]);

test('a barcode that a macro runs in mid-line prints as it does when sent there', () => {
  expect(textOf(`${MACRO} "No." 1d5e010000 0a`, 'epson')).toContain('No.ABC');
});

test('text that waits at the last cut heads a sheet of its own', () =>
  expect(placesOf('"Hello" 1b69 0a', 'epson')).toEqual(['Hello@0,0']));

test('a deselected printer feeds nothing for a bad barcode', () =>
  expect(marksOf('1b3d00 1d6b43 0c "40063813339X" 1b3d01 "A" 0a', 'epson')).toMatchObject([
    { kind: 'text', y: 0 },
  ]));
