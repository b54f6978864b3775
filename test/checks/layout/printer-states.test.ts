// The states in which a vendor's manual says that its printer ignores, loses or erases something.
import { describe, expect, test } from 'vitest';
import { decode } from '../../support/decode.js';
import { CUT, dither, faults, healthy, le16, mends, PRINT_QR, storeQr } from '../cases.js';

const HP = 'hp-engage-one';
const POSIFLEX = 'posiflex-aura';
const BIXOLON = 'bixolon-stp-103iii';
const LOGO = '1d2a 0101 aa*8';
const PRINT_LOGO = '1d2f00';
const CODE128 = '1d6b49 03 682122';
const STORE_PDF417 = storeQr('"B"', 4, '30');
const PRINT_PDF417 = '1d286b 0300 305130';
const defineGraphic = (key) => `1d284c 0c00 3043 30 "${key}" 01 0800 0100 31 aa`;
const printGraphic = (key) => `1d284c 0600 3045 "${key}" 0101`;
const allocation = (logos, data) => `1d228030 1d228031 ${logos} 1d228032 ${data} 1d228040`;

const IGNORED_BY_HP = [
  ['DC4 in mid-line', '"AB" 1402 0a', /only at the start of a line/],
  ['NAK in mid-line', '"AB" 1502 0a', /only at the start of a line/],
  ['a cut with the knife off', `1f030200 1b40 "AB" 0a ${CUT}`, /knife is switched off/],
  ['ESC : with the user font on', '1b2501 1b3a303030', /user-defined characters are in use/],
  ['text in a row of barcodes', `1d6bff01 ${CODE128} "x" 0a ${CODE128} 1d6bff00`, /row of barcodes/],
  ['text in download mode', '1b5b7d "AB" 0a', /offset 0 put the printer in download mode/],
  ['GS SO outside download mode', '1d0e', /outside download mode/],
  ['an erase of locked fonts', '1d4033', /locked/],
  ['an allocation that has not begun', '1d228031 0200', /until an allocation has begun/],
  ['user data written twice', '1b27 01 000000 41 1b27 01 000000 42', /not erased/],
  ['a macro of 2,049 bytes', `1d3a ${'"A"*31 0a '.repeat(64)} 0a 1d3a`, /only the first 2,048/],
  ['rotation on a page', '1b4c 1b5601 "AB" 0c', /no effect in page mode/],
  ['two pitches', '"AB" 1b1601 "CD" 0a', /two pitches/],
  ['two character sets', '"AB" 1b2501 "CD" 0a', /two character sets/],
  ['rotated and upright text', '"AB" 1b5601 "CD" 0a', /two rotations/],
  ['text beside ESC Y', '"AB" 1b59 0200 aaaa 0a', /text and ESC Y/],
  ['data before an erase is answered', ['0 > 1d4032', '1 > "AB" 0a', '3 < 0d'], /before it answered/],
  ['data in the same write as an erase', ['0 > 1d4032 "AB" 0a'], /so they are lost/],
];

faults('ignored-here', [
  ...IGNORED_BY_HP.map((row) => [...row, HP]),
  ['alignment on a page', '1b4c 1b6101 "AB" 0c', /no effect in page mode/, HP],
  ['ESC L in a row of barcodes', `1d6bff01 1b4c ${CODE128} 1d6bff00`, /ESC L.*inside a row/, HP],
  ['FS q in page mode', '1b4c 1c71 01 0100 0100 aa*8 0c', /prints its data as text/, POSIFLEX],
]);

describe('the union does not hold a printer to HP’s states', () =>
  healthy(IGNORED_BY_HP.map((row) => row.slice(0, 2))));

mends('ignored-here', [['DC4 gets its own line', '"AB" 1402 0a', '"AB" 0a 1402 0a', HP]]);

faults('nothing-stored', [
  [
    'a later NV graphic erases the others',
    `${defineGraphic('A1')} ${printGraphic('A1')} ${defineGraphic('B1')} ${printGraphic('A1')}`,
    /at offset 28 cleared it/,
    BIXOLON,
  ],
  ['GS @ 49 erases a logo', `${LOGO} 1d4031 ${PRINT_LOGO}`, /GS @ at offset 12 cleared it/, HP],
  ['GS @ 49 erases FS q logos', '1c7101 0100 0100 aa*8 1d4031 1c700100', /GS @ at offset 15/, HP],
  ['other sectors erase a logo', `${LOGO} 1d22550202 ${PRINT_LOGO}`, /GS " U at offset 12/, HP],
  [
    'another allocation erases it',
    `${allocation('0200', '0100')} ${LOGO} ${allocation('0300', '0100')} ${PRINT_LOGO}`,
    /cleared it/,
    HP,
  ],
  [
    'PDF417 data erases QR data',
    `${storeQr('"A"')} ${STORE_PDF417} ${PRINT_PDF417} ${PRINT_QR}`,
    /at offset 9 cleared it/,
    POSIFLEX,
  ],
]);

faults('range', [
  ['eight times the size with smoothing', '1d6201 1d2170 "A" 0a', /smoothing/, HP],
  ['eight times the height of the tall font', '1f031001 1d2107 "A" 0a', /tall font/, HP],
  ['tab stop 45 at standard pitch', '1b44 2d 00', /beyond column 44/, HP],
  ['two areas take what remains', allocation('ffff', 'ffff'), /only one area/, HP],
  ['6.77 lines to the inch on an A794', '1f034602', /Send 1 or 3-4/, `${HP}-a794`],
  ['the paper-saving font in LEGACY', '1f031003', /Send 0-1/, `${HP}-legacy`],
  ['a page area below the page', '1b4c 1b57 0000 ffff 0001 0001 0c', /starts within/, POSIFLEX],
]);

test('an NV graphic is at most the 256K that a Bixolon has', () => {
  const graphic = (rows) => {
    const length = Buffer.alloc(4);
    length.writeUInt32LE(11 + 128 * rows);
    return `1d384c ${length.toString('hex')} 3043 30 "A1" 01 0004 ${le16(rows)} 31 00*${128 * rows}`;
  };
  expect(decode(graphic(2048), { profile: BIXOLON, checks: [] }).loud).toEqual([]);
  expect(decode(graphic(2049), { profile: BIXOLON, checks: [] }).loud).toEqual(['range@15 error']);
});

faults('too-wide', [
  ['a band past the line', `1b2a21 4002 ${dither(576 * 3)} 0a`, /last 192 bytes .* as text/, POSIFLEX],
  ['a band that is enlarged', '1f0401 1b2a01 f401 aa*500 0a', /667 dots wide.*at most 432 columns/, HP],
]);

healthy([
  ['pitch changes after the line’s text', '1b2101 "AB" 1b2100 0a "CD" 0a', HP],
  ['a macro of 2,048 bytes', `1d3a ${'"A"*31 0a '.repeat(64)} 1d3a`, HP],
  ['the knife is switched on again', `1f030200 1f030201 "AB" 0a ${CUT}`, HP],
  ['a firmware update, then a receipt', '1b5b7d 1d0e 1d0f 1dff "AB" 0a', HP],
  ['unlocked fonts are erased', '1df01001 1d4033', HP],
  ['the host waits for the erase', ['0 > 1d4032', '1 < 0d', '1.1 > "AB" 0a'], HP],
  ['the host waits ten seconds', ['0 > 1d4032', '10 > "AB" 0a'], HP],
  ['user data is erased between writes', '1b27 01 000000 41 1d4032 1b27 01 000000 42', HP],
  ['the same sectors erase nothing', `1d22550202 ${LOGO} 1d22550202 ${PRINT_LOGO}`, HP],
  ['sectors are allocated at each start', `1d22550202 ${PRINT_LOGO}`, HP],
  ['a logo in the permanent area', `1d228101 ${LOGO} 1d4031 ${PRINT_LOGO}`, HP],
  ['one area takes what remains', allocation('0200', 'ffff'), HP],
  ['seven times the size with smoothing', '1d6201 1d2166 "A" 0a', HP],
  ['tab stop 56 at compressed pitch', '1b1601 1b44 38 00', HP],
  ['a raster row knows no margin', '1d4c 1000 11 aa*72', HP],
  ['the default font is no leak', `"a" 0a 1f030f02 "b" 0a ${CUT} "c" 0a ${CUT}`, HP],
  [
    'NV graphics defined together',
    `${defineGraphic('A1')} ${defineGraphic('B1')} ${printGraphic('A1')}`,
    BIXOLON,
  ],
  ['a cut in mid-line', `"AB" ${CUT} 0a`, POSIFLEX],
  ['a band wider than the print area', '1d57 6400 1b2a01 c800 aa*200 0a', POSIFLEX],
  ['QR data leaves PDF417 data', `${STORE_PDF417} ${storeQr('"A"')} ${PRINT_PDF417} ${PRINT_QR}`, POSIFLEX],
]);

test('a pause that the capture cannot vouch for is a note', () => {
  const notesOf = (traffic) => decode(traffic, { profile: HP }).notes;
  expect(notesOf(['0 > 1d4032', '2 > "AB" 0a'])).toEqual(['ignored-here@3 note']);
  expect(notesOf([`0 > ${LOGO}`, `0.04 > ${PRINT_LOGO}`])).toEqual(['ignored-here@12 note']);
  expect(notesOf([`0 > ${LOGO}`, `0.06 > ${PRINT_LOGO}`])).toEqual([]);
});
