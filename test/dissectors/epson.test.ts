// Expected values are from Epson's ESC/POS command reference, its programming guide and its model specifications.
// Where those were not to hand, they are from the command list of kunif/EscPosUtils.
import { describe, expect, test } from 'vitest';
import { epsonRoll } from '../../src/dissectors/vendors/epson/index.js';
import { clones } from '../../src/dissectors/vendors/clones/index.js';
import * as manual from '../support/manual.js';
import * as rows from './common-rows.js';
import { call, functions, limits, UNKNOWN } from './epson-rows.js';

const { actionOf, hex16, plain, settingsAfter, whyIgnored } = manual;
const { graphics, symbol } = rows;
const PROFILE = 'epson';
const CLEAR = '1014 08 01031401060208';
const BMP =
  '"BM" 42000000 00000000 3e000000 28000000 08000000 01000000 0100 0100 00*24 00000000 ffffff00 55000000';

const printAndSize = (cn, symbology) => [
  [`${cn}51 30`, `${symbology}: print`],
  [`${cn}52 30`, `${symbology}: ask for the size`],
];

const FIXED_LENGTH = [
  ['DLE EOT', '1004 07 02', 'second colour'],
  ['DLE EOT', '1004 12 02', 'customer display'],
  ['DLE ENQ', '1005 00', 'end the wait'],
  ['DLE DC4', '1014 02 01 08', 'power-off'],
  ['DLE DC4', '1014 03 01 00 02 01 00', 'buzzer'],
  ['DLE DC4', '1014 07 05', 'battery'],
  ['DLE DC4', CLEAR, 'buffer clear'],
  ['ESC FF', '1b0c'],
  ['ESC <', '1b3c'],
  ['ESC K', '1b4b 10', 'backwards: 16 units'],
  ['ESC U', '1b55 01', 'on'],
  ['ESC c 0', '1b6330 04', 'slip'],
  ['ESC c 1', '1b6331 01', 'roll paper'],
  ['ESC c 3', '1b6333 0f'],
  ['ESC c 4', '1b6334 00'],
  ['ESC c 5', '1b6335 00', 'enabled'],
  ['ESC e', '1b65 02', 'backwards: 2 lines'],
  ['ESC i', '1b69'],
  ['ESC m', '1b6d'],
  ['ESC r', '1b72 31', 'second colour'],
  ['ESC u', '1b75 00'],
  ['ESC v', '1b76'],
  ['FS !', '1c21 8c', 'double width, double height, underline'],
  ['FS &', '1c26'],
  ['FS -', '1c2d 02', '2 dots'],
  ['FS .', '1c2e'],
  ['FS ?', '1c3f 77 21'],
  ['FS C', '1c43 31', 'Shift JIS'],
  ['FS S', '1c53 01 02', '1 units left, 2 right'],
  ['FS W', '1c57 01', 'on'],
  ['FS g 2', '1c6732 00 10000000 0400', 'at 16, 4 bytes'],
  ['GS C 0', '1d4330 05 01', '5 digits, zero-padded'],
  ['GS C 1', '1d4331 0100 0001 02 03', 'from 1, to 256, in steps of 2'],
  ['GS C 2', '1d4332 0001', '256'],
  ['GS P', '1d50 b4 00', '1/180 inch'],
  ['GS T', '1d54 31', 'printing the line'],
  ['GS \\', '1d5c ffff', '-1 units'],
  ['GS a', '1d61 4f', 'drawer, online, errors, paper, panel'],
  ['GS b', '1d62 01', 'on'],
  ['GS c', '1d63'],
  ['GS g 0', '1d6730 00 1400', 'counter 20 (thermal head)'],
  ['GS g 2', '1d6732 00 c600', 'counter 198 (time, never reset)'],
  ['GS j', '1d6a 03', 'ink'],
  ['GS z 0', '1d7a30 02 04', '1 s for paper, 2 s'],
];

const VARIABLE_LENGTH = [
  ['GS ( J', '1d284a 0200 0100'],
  ['GS 8 L', '1d384c 13000000 3070 31 0101 31 0800 0100 789c6b040000820082', 'compressed: 8 x 1 dots'],
  ['FS 2', '1c32 77 21 55*72'],
  ['FS g 1', '1c6731 00 00000000 0300 "abc"'],
  ['GS C ;', '1d433b "1;65535;;2;1;"'],
  ['GS D', `1d44 30 43 30 "A1" 30 31 ${BMP}`, 'NV memory from a BMP file: 8 x 1 dots'],
  ['GS D', `1d44 30 53 30 "A1" 30 31 ${BMP}`, 'RAM from a BMP file: 8 x 1 dots'],
  ['GS Q 0', '1d5130 00 0300 0200 55*6', '3 x 16 dots'],
  ['GS V', '1d56 30', 'full'],
  ['GS V', '1d56 42 00', 'partial'],
  ['GS V', '1d56 61 00', 'full'],
  ['GS V', '1d56 68 05', 'partial'],
  ['GS k', '1d6b 4a 04 "0112"', 'GS1-128'],
  ['GS k', '1d6b 4b 0d "0123456789012"', 'DataBar'],
  ['GS k', '1d6b 4c 0d "0123456789012"', 'DataBar Truncated'],
  ['GS k', '1d6b 4d 0d "0123456789012"', 'DataBar Limited'],
  ['GS k', '1d6b 4e 06 "(10)12"', 'DataBar Expanded'],
  ['GS k', '1d6b 4f 03 "abc"', 'CODE128 (automatic)'],
];

const GRAPHICS = rows.inBothLengths([
  ...rows.NV_GRAPHICS,
  ['3031 33 33', '360 dpi'],
  ['3034', 'free RAM'],
  ['3044 30 "A1" 01 0300 0900 31 55*6', 'NV memory by columns: key "A1", 3 x 9 dots'],
  ['3050 "KC"', 'list RAM keys'],
  ['3051 "CLR"', 'delete all in RAM'],
  ['3052 "A1"', 'delete from RAM'],
  ['3053 30 "A1" 02 0900 0100 31 55*2 32 55*2', 'define in RAM: key "A1", 9 x 1 dots'],
  ['3054 30 "A1" 01 0300 0900 31 55*6', 'RAM by columns'],
  ['3055 "A1" 01 01', 'print from RAM'],
  ['3071 30 01 01 31 0300 0900 55*6', 'buffer by columns: 3 x 9 dots'],
]);

const SYMBOLS = functions(
  'GS ( k',
  ['3052 30', 'PDF417: ask for the size'],
  ['3152 30', 'QR: ask for the size'],
  ['3241 32', 'MaxiCode: mode: mode 2'],
  ['3250 30 "A"', 'MaxiCode: store'],
  ...printAndSize('32', 'MaxiCode'),
  ['3343 02', 'DataBar 2D: module width'],
  ['3347 0000', 'no limit'],
  ['3350 30 48 "0123456789012"', 'DataBar 2D: store'],
  ...printAndSize('33', 'DataBar 2D'),
  ['3443 02', 'Composite: module width'],
  ['3447 a000', '160 dots'],
  ['3448 00', 'not printed'],
  ['3450 30 31 41 "A"', 'Composite: store'],
  ...printAndSize('34', 'Composite'),
  ['3542 01 04', 'compact, 4 layers'],
  ['3543 03', 'Aztec: module size'],
  ['3545 17', '23%'],
  ['3550 30 "A"', 'Aztec: store'],
  ...printAndSize('35', 'Aztec'),
  ['3642 01 08 12', 'rectangle, 8 rows, 18 columns'],
  ['3643 03', 'DataMatrix: module size'],
  ['3650 30 "A"', 'DataMatrix: store'],
  ...printAndSize('36', 'DataMatrix'),
);

const FAMILIES = [
  ...functions(
    'ESC ( A',
    UNKNOWN,
    ['30 37 02 0a', 'pattern 7, 2 times, every 1000 ms'],
    ['61 01 02', 'pattern A, 2 times'],
    ['61 64 03 02 01', '200 ms, 3 times'],
    ['62 31 01 64 ff ff 01', 'paper out, sounds, without a break'],
    ['63 30 01 64 00 01 01', 'paper near its end, silent'],
  ),
  ...functions('ESC ( Y', ['01 00', 'begin a batch']),
  ...functions('FS ( A', UNKNOWN, ['30 30', 'font A']),
  ...functions('FS ( C', UNKNOWN, ['30 32', 'UTF-8'], ['3c 01 29', 'second, Korean']),
  ...functions(
    'FS ( E',
    UNKNOWN,
    ['3c 02 30 "CLR"', 'cancel: top logo'],
    ['3d 02 31', 'ask for the settings: bottom logo'],
    ['3e 02 "A1" 31 02', 'top logo: key "A1", centre, 2 lines removed'],
    ['3f 02 "A1" 32', 'bottom logo: key "A1", right'],
    ['40 02 30 31 40 30', 'while feeding to the cutter, not at power-on'],
    ['41 02 30 31', 'top logo, off'],
  ),
  ...functions('FS ( e', ['33 08', 'on']),
  ...functions(
    'GS ( C',
    ['00 fe 00', 'fe'],
    ['00 00 00 "A1"', 'delete a record: key "A1"'],
    ['00 31 00 "A1abc"', 'store a record: key "A1", "abc"'],
    ['00 02 00 "A1"', 'read a record'],
    ['00 03 00', 'space used'],
    ['00 34 00', 'space left'],
    ['00 05 00', 'list the keys'],
    ['00 06 00 "CLR"', 'delete all'],
  ),
  ...functions(
    'GS ( D',
    ['14 01 00', 'drawer pulse off'],
    ['14 01 00 02 31', 'drawer pulse off, power-off on'],
  ),
  ...functions(
    'GS ( E',
    UNKNOWN,
    ['01 "IN"', 'enter'],
    ['02 "OUT"', 'leave'],
    ['03 01 "22222221" 08 "22222220"', 'switch 1, switch 8'],
    ['04 08', 'switch 8'],
    ['05 03 0600', 'paper width 6'],
    ['06 05', 'print density'],
    ['07 0c 1f 1e', '12 x 24 font, from storage, to the work area'],
    ['08 03 80 81 02 55*6 00', 'by columns: character 128 to character 129'],
    ['09 02 ff ff 18 55*48', 'by rows: character 255'],
    ['0a 80 ff', 'delete user page characters: character 128 to character 255'],
    ['0b 01 "38400"', 'baud rate 38400'],
    ['0b 02 32', 'parity even'],
    ['0c 03', 'flow control'],
    ['0d 41 "TILL1"', 'device name, "TILL1"'],
    ['0e 30', 'Bluetooth setting: address'],
    ['0f 01 31', 'class, printer'],
    ['10 20', 'device ID'],
    ['30 "CLR"', 'delete the paper layout'],
    ['31 "49;305;50;70;25;215;50;495;"', '"49;305;'],
    ['32 50', 'in effect'],
    ['33 "A"*44', 'set the label control'],
    ['34 "A"*15 00', 'ask for the label control'],
    ['63 02 0164*6 05 0000*6', 'pattern B, pattern E'],
    ['64 05', 'pattern E'],
  ),
  ...functions('GS ( G', ['50 01', 'active sheet: roll paper'], ['50 10', 'card'], ['50 20', 'cheque']),
  ...functions('GS ( H', UNKNOWN, ['30 30 "0001"', '"0001"'], ['31 30 02', 'with the cause']),
  ...functions(
    'GS ( K',
    UNKNOWN,
    ['30 32', 'mode 2'],
    ['31 fe', '-2 steps'],
    ['32 30', 'speed: as configured'],
    ['61 80', 'automatic'],
  ),
  ...functions(
    'GS ( M',
    UNKNOWN,
    ['01 31', 'save'],
    ['32 30', 'load: the defaults'],
    ['03 01', 'power-on: the saved area'],
  ),
  ...functions(
    'GS ( N',
    UNKNOWN,
    ['30 30', 'character colour: none'],
    ['31 31', 'background colour: colour 1'],
    ['32 31 32', 'shadow: on, colour 2'],
  ),
  ...functions('GS ( P', UNKNOWN, ['30 ffff b004 0000 01', '1200 high']),
  ...functions(
    'GS ( Q',
    UNKNOWN,
    ['30 0100 0200 0001 0200 01 01 30', 'line: from 1, 2 to 256, 2'],
    ['31 0100 0200 0001 0002 01 03 30 30 01', 'box: from 1, 2 to 256, 512'],
    ['32 0000 3f02 18 01 04 30', 'from 0, to 575, feed 24, thin double'],
    ['33 2001 01 01 03 30', 'at 288, start, thick'],
  ),
  ...functions(
    'GS ( V',
    UNKNOWN,
    ['30 01', 'cut: partial'],
    ['31 00 10', 'full, 16 units past the cutter'],
    ['33 01 00', 'gets there: partial'],
  ),
];

describe('commands', () => {
  manual.testCommands(
    PROFILE,
    [
      ...rows.EVERYONES_COMMANDS,
      ...rows.COUNTER_TOP_COMMANDS,
      ...FIXED_LENGTH,
      ...VARIABLE_LENGTH,
      ...GRAPHICS,
      ...SYMBOLS,
      ...FAMILIES,
    ],
    epsonRoll.commands,
  );
  manual.testLacks(PROFILE, ['07', '1b420302', '1d5a02', '1254', '084d0041', '1f56']);
});

/** Some Epson model takes more than the other makers' printers do. */
const WIDER = [
  ['DLE EOT n', '1004 nn', [1, 6], [0, 9]],
  ['FS q y', (y) => rows.nvImage(1, y), [1, 576], [0, 577]],
  ['GS ( A n', '1d2841 0200 nn 01', [0, 5, 48, 53], [6, 47, 54]],
  ['GS * y', (y) => rows.downloaded(1, y), [1, 255], [0]],
  ['GS * x times y', (x) => rows.downloaded(x, 48), [64], [65]],
  ['GS w n', '1d77 nn', [2, 6, 68, 76], [1, 7, 67, 77]],
];

describe('ranges', () => {
  manual.testRanges(PROFILE, [
    ...[...rows.EVERYONES_RANGES, ...rows.COUNTER_TOP_RANGES].filter(
      ([title]) => !WIDER.some(([wider]) => wider === title),
    ),
    ...WIDER,
    ['DLE EOT 7 a', '1004 07 nn', [1, 2], [0, 3]],
    ['DLE EOT 18 a', '1004 12 nn', [1, 2], [0, 3]],
    ['DLE ENQ n', '1005 nn', [0, 3], [4]],
    ['DLE DC4 2 b', '1014 02 01 nn', [8], [7]],
    ['DLE DC4 7 m', '1014 07 nn', [1, 2, 4, 5], [0, 3, 6]],
    ['DLE DC4 8 d7', '1014 08 010314010602 nn', [8], [9]],
    ['DLE DC4 3 a', '1014 03 nn 00 01 01 00', [0, 7], [8]],
    ['DLE DC4 3 r', '1014 03 01 00 nn 01 00', [0, 8], [9]],
    ['ESC * n', (n) => rows.band(n), [1, 2400], [0, 2401]],
    ['FS ? c1', '1c3f nn 7e', [0x77, 0xec], [0x76, 0xfe]],
    ['FS ? c2', '1c3f ec nn', [0x40, 0x9e], [0x3f, 0x7f, 0x9f]],
    ['FS g 1 d', '1c6731 00 00000000 0100 nn', [32, 255], [31]],
    ['FS g 2 a', '1c6732 00 nnnn 0000 0100', [0, 1023], [1024]],
    ['FS g 2 n', '1c6732 00 00000000 nnnn', [1, 1024], [0, 1025]],
    ['GS C ;', '1d433b nn ";;;;;"', [48, 57], [47, 65]],
    ['GS Q 0 x', (x) => `1d5130 00 ${hex16(x)} 0100 55*${x}`, [1, 4256], [0, 4257]],
    ['GS Q 0 y', (y) => `1d5130 00 0100 ${hex16(y)} 55*${y}`, [1, 16], [0, 17]],
    ['GS g 0 n', '1d6730 00 nnnn', [10, 79], [9, 80, 138]],
    ['GS g 2 n', '1d6732 00 nnnn', [10, 79, 138, 207], [9, 80, 137, 208]],
    [
      'GS ( L 112 x',
      (x) => graphics(`3070 30 0101 31 ${hex16(x)} 0100 55*${Math.ceil(x / 8)}`),
      [2400],
      [2401],
    ],
    ['GS ( L 112 y', (y) => graphics(`3070 30 0101 31 0100 ${hex16(y)} 55*${y}`), [2400], [2401]],
    [
      'GS ( L 113 y',
      (y) => graphics(`3071 30 0101 31 0100 ${hex16(y)} 55*${Math.ceil(y / 8)}`),
      [128],
      [129],
    ],
    limits('ESC ( A', '30 nn 01 0a', [48, 58], [47, 59]),
    limits('ESC ( A', '30 31 nn 0a', [0, 63], [64]),
    limits('ESC ( A', '30 31 01 nn', [10, 255], [9]),
    limits('ESC ( A', '61 nn 01', [1, 7], [0, 8, 100]),
    limits('ESC ( A', '61 nn 01 01 01', [100], [1]),
    limits('ESC ( A', '61 64 nn 01 01', [0, 63], [64]),
    limits('ESC ( A', '62 nn 01 64 ff 01 01', [48, 51], [47, 52]),
    limits('ESC ( A', '63 30 01 64 nn 01 01', [0, 255], [1]),
    limits('ESC ( A', '63 30 01 64 ff nn 01', [1, 50, 255], [0, 51]),
    limits('FS ( C', '3c nn 00', [0, 1], [2]),
    limits('FS ( C', '3c 00 nn', [0, 11, 20, 30, 41], [1, 99]),
    limits('FS ( E', '40 02 nn 30', [48, 64, 67], [49, 68]),
    limits('GS ( A', '00 nn', [1, 51, 64], [0, 52, 65]),
    limits('GS ( C', '00 06 00 tt', ['CLR'], ['XXX', 'CL']),
    limits('GS ( C', '00 01 00 "A1" tt', ['a'], ['', 'a\n']),
    limits('GS ( E', '03 nn "22222222"', [1, 8], [0, 9]),
    limits('GS ( E', '03 01 tt', ['01201201'], ['99999999', '0120120']),
    limits('GS ( E', '07 0c 1e nn', [31], [30, 49]),
    limits('GS ( E', '0a nn 81', [128, 129], [127, 130]),
    limits('GS ( E', '0b 01 tt', ['115200'], ['', 'fast', '1152000']),
    limits('GS ( E', '0b 04 tt', ['7', '8'], ['6']),
    limits('GS ( E', '0c nn', [1, 4], [0, 5]),
    limits('GS ( E', '0d nn "1"', [49, 65, 70, 73], [48]),
    limits('GS ( E', '0f 01 nn', [48, 49], [1, 50]),
    limits('GS ( E', '31 tt', [';;;;;;;;', '64;;;;;;;240;'], ['50;;;;;;;;', '48;;;;;;;']),
    limits('GS ( E', '63 01 01 nn 0000*5', [0, 100], [101]),
    limits('GS ( H', '30 30 tt', ['a b~'], ['abc\x7f']),
    limits('GS ( K', '30 nn', [0, 4, 48, 52], [5, 53]),
    limits('GS ( K', '32 nn', [0, 14, 48, 57], [32, 60]),
    limits('GS ( K', '61 nn', [0, 6, 52, 128], [7, 53, 127]),
    limits('GS ( L', '3041 tt', ['CLR'], ['XXX']),
    limits('GS ( L', '3031 32 nn', [50], [51]),
    limits('GS ( L', '3071 nn 0101 31 0100 0100 55', [48], [52]),
    limits('GS ( M', '01 nn', [1, 49], [0, 2]),
    limits('GS ( M', '02 nn', [0, 1, 48, 49], [2]),
    limits('GS ( Q', '33 nnnn 01 01 01 30', [0, 575], [576]),
    limits('GS ( Q', '30 00*8 01 nn 30', [1, 6], [0, 7]),
    limits('GS ( k', '3043 nn', [1, 8], [0, 9]),
    limits('GS ( k', '3347 nnnn', [0, 106, 3952], [105, 3953]),
    limits('GS ( k', '3350 30 48 tt', ['0123456789012'], ['012345678901', '012345678901A']),
    limits('GS ( k', '3448 nn', [0, 5, 53, 97, 98], [6, 54, 99]),
    limits('GS ( k', '3450 30 31 nn "A"', [65, 66], [64, 67]),
    limits('GS ( k', '3450 30 30 41 tt', ['1234567'], ['12345678']),
    ['FS ( E 62 a', '1c2845 0600 3e 02 2020 nn 00', [48, 50], [0, 47, 51]],
    ['GS ( D a', '1d2844 0300 14 nn 00', [1, 2], [0, 3]],
    ['GS ( D b', '1d2844 0300 14 01 nn', [0, 1, 48, 49], [2, 50]],
    ['GS ( D p', (p) => call('GS ( D', `14 01*${p - 1}`), [3, 5], [1, 2, 4]],
    ['GS ( E 5 p', (p) => call('GS ( E', `05 01*${p - 1}`), [4, 7], [3, 5]],
    ['GS ( L 112 p', (k) => graphics(`3070 30 0101 31 0900 0200 55*${k}`), [4], [3, 5]],
    ['GS I n', '1d49 nn', [1, 3, 49, 51, 65, 69], [0, 4, 70]],
    ['GS V m', '1d56 nn', [0, 1, 48, 49], [2, 50, 64, 67, 96, 99, 102, 105]],
    ['GS V m with n', '1d56 nn 00', [65, 66, 97, 98, 103, 104], []],
    ['GS v 0 x', (x) => rows.raster(x, 1), [1, 65535], [0]],
    ['GS v 0 y', (y) => rows.raster(1, y), [1, 4607], [0, 4608]],
  ]);
  manual.testBarcodes(PROFILE, [...rows.EVERYONES_BARCODES, ...rows.LENIENT_BARCODES]);
});

describe('exceptions', () => {
  test('an undefined code is one byte, and an undefined command two', () => {
    expect(plain('"0" 03 "1" 1b22 "2"', PROFILE)).toMatchObject({ text: '012' });
  });

  test('a retail code ends at its full length without a NUL', () => {
    expect(plain('1d6b 00 "036000291452" "AB"', PROFILE)).toMatchObject({ text: 'AB', loud: [] });
  });

  test('ESC D ends at a stop that does not rise', () => {
    expect(plain('1b44 08 08 "AB"', PROFILE).text).toBe('AB');
  });

  test('GS L and GS W are cut to the paper', () => {
    expect(settingsAfter('1d4c ffff 1d57 ffff', PROFILE)).toMatchObject({ leftMargin: 576, areaWidth: 576 });
  });

  test.each([
    '1b6101',
    '1b7201',
    '1b7b01',
    '1b4c',
    '1d4c0100',
    '1d570001',
    '1d5601',
    '1d5130 00 0100 0100 55',
    rows.raster(1, 1),
    '1d6b 45 01 "A"',
  ])('%s needs the start of a line', (source) => {
    expect(whyIgnored(source, PROFILE)).toBeUndefined();
    expect(whyIgnored(`"a" ${source}`, PROFILE)).toBe('mid-line');
  });

  test('GS w from 68 on counts half dots', () => {
    expect(plain('1d77 47', PROFILE).sent[0].summary).toBe('3.5 dots');
    expect(settingsAfter('1d77 4c', PROFILE).barcodeModule).toBe(6);
  });

  test('GS ( V cuts as its parameters say', () => {
    expect(actionOf(call('GS ( V', '31 00 10'), PROFILE)).toEqual({
      type: 'cut',
      partial: false,
      feedUnits: 16,
    });
    expect(actionOf(call('GS ( V', '30 01'), PROFILE)).toEqual({ type: 'cut', partial: true });
  });
});

describe('real time', () => {
  const [pulse, powerOff] = ['1014010001', '1014020108'];
  manual.testRealtime(PROFILE, [
    ['100401', true],
    ['100409', false],
    ['10040701', true],
    ['10040703', false],
    ['100500', true],
    [pulse, true],
    [powerOff, false],
    ['1014030100010100', true],
    ['10140701', true],
    ['10140703', false],
    [CLEAR, true],
    ['1d05', false],
  ]);

  test.each([
    ['1d2844 0500 14 0100 0200', pulse, false],
    ['1d2844 0500 14 0100 0200', '100401', true],
    ['1d2844 0300 14 0100 1b40', pulse, true],
    ['1d2844 0300 14 0231', powerOff, true],
    ['1d2844 0300 14 0231 1b40', powerOff, false],
    ['1b3d00', pulse, true],
  ])('after %s, %s is acted on: %s', (before, sequence, acts) => {
    const { findings } = plain(`${before} 1b2a 00 ${hex16(sequence.length / 2)} ${sequence}`, PROFILE);
    expect(findings.map(({ rule }) => rule)).toEqual(acts ? ['realtime-collision'] : []);
  });

  test('clearing the buffers leaves page mode', () => {
    expect(settingsAfter(`1b3350 1b4c ${CLEAR}`, PROFILE)).toMatchObject({
      pageMode: false,
      lineSpacing: 40,
    });
  });
});

describe('replies', () => {
  manual.testReplies(PROFILE, [
    ['100401', '1e', ['drawerPin3High', 'offline']],
    ['100401', '32', ['waitingForRecovery']],
    ['100401', '52', ['feedButton']],
    ...rows.OFFLINE_CAUSES,
    ['100403', '16', ['recoverableError']],
    ['100403', '1a', ['cutterError']],
    ['100403', '32', ['unrecoverableError']],
    ['100403', '52', ['autoRecoverableError']],
    ...rows.ROLL_STATUS,
    ['10040701', '12', []],
    ['10040702', '3a', 'ink out, no cartridge'],
    ...rows.SENSOR_STATUS,
    ['1b76', '0f', ['paperNearEnd', 'paperOut']],
    ['1b7500', '01', ['drawerPin3High']],
    ...rows.automaticStatus('0f'),
    ['1d6140', '10 01 00 00', ['waitingForRecovery']],
    ['1d6140', '10 02 00 00', ['feedButton']],
    ['1d6104', '10 04 00 00', ['recoverableError']],
    ['1d6a01', '35 40 41 00', '"@A"'],
    [call('FS ( e', '33 08'), '39 55 40 00', 'receipt unit offline, commands not run while offline'],
    ['1d2844 0300 14 0201 1014020108', '3b 30 00', 'powering off', 8],
    ['10140701', '10 00 00 00', []],
    ['10140705', '37 45 "04" 00', '"04"'],
    [CLEAR, '37 25 00', 'done'],
    ['1d4921', '3d 21 42 00', '"B"'],
    ['1d4941', '5f "1.00" 00', '1.00'],
    ['1d4944', '5f "X1" 00', 'X1'],
    ['1d6732 00 1400', '5f "120" 00', '120'],
    ['1c6732 00 00000000 0200', '5f "ab" 00', 'ab'],
    [call('GS ( C', '00 02 00 "A1"'), '37 70 40 "ab" 00', 'ab'],
    [call('GS ( E', '01 "IN"'), '37 20 00', 'done'],
    [call('GS ( E', '04 01'), '37 21 "00000001" 00', '00000001'],
    [call('GS ( E', '06 03'), '37 27 "3" 1f "6" 00', 'paper width 6'],
    [call('GS ( E', '0c 03'), '37 33 "3" 1f "1" 00', 'flow control XON/XOFF'],
    [call('GS ( H', '30 30 "0001"'), '37 22 "0001" 00', '0001'],
    [call('GS ( E', '0e 31'), '37 4a 31 "0000" 00', '0000'],
    [graphics('3030'), '37 30 "1024" 00', '1,024 bytes'],
    [graphics('3033'), '37 31 "1024" 00', '1,024 bytes'],
    [graphics('3034'), '37 32 "1024" 00', '1,024 bytes'],
    [graphics('3040 "KC"'), '37 72 41 "A1" 00', '"A1", more follow'],
    [symbol('3152 30'), '37 36 "63" 1f "63" 1f 31 1f 30 00', '63 x 63 dots'],
  ]);

  test.each([
    ['3b 31 00', 'powered on'],
    ['39 41 40 00', 'receipt unit online'],
    ['10 00 00 00', 'no fault'],
  ])('%s may come unasked', (reply, summary) => {
    expect(plain(['> 1b40', `< ${reply}`], PROFILE).replies).toMatchObject([{ answers: null, summary }]);
  });
});

describe('text', () => {
  manual.testCodePages(PROFILE, [
    ...rows.FIRST_CODE_PAGES,
    [13, 'a6', 'Ğ'],
    [14, '80', 'Α'],
    [16, '80', '€'],
    [17, '80', 'А'],
    [36, '80', 'א'],
    [40, 'a4', '€'],
    [45, 'f8', 'ř'],
    [46, 'c0', 'А'],
    [47, 'c1', 'Α'],
    [255, '80', '\ufffd'],
  ]);
  manual.testNationalVariants(PROFILE, [
    [14, '@', 'Ž'],
    [15, '$', '¥'],
    [16, '#', '₫'],
  ]);

  test.each([
    [call('FS ( C', '30 02'), 'c3a9', 'é'],
    [`${call('FS ( C', '30 02')} ${call('FS ( C', '30 01')}`, 'c3a9', '├⌐'],
    ['1c26', 'b0ae', '爱'],
    ['1c4301', '93fa', '日'],
  ])('after %s, %s is %s', (mode, source, text) => {
    expect(plain(`${mode} ${source}`, PROFILE).text).toBe(text);
  });
});

describe('clone extensions', () => {
  manual.testCommands(
    'union',
    [
      ['BEL', '07'],
      ['DC1', '11'],
      ['DLE 0xFF', '10ff 10 00 02', 'density: level 2'],
      ['DLE 0xFF', '10ff 12 0114', '276 minutes'],
      ['DLE 0xFF', '10ff 20 f2', 'serial number'],
      ['DLE 0xFF', '10ff 30 11', 'Bluetooth: name'],
      ['DLE 0xFF', '10ff 40', 'status'],
      ['DLE 0xFF', '10ff 50 f1', 'battery'],
      ['DLE 0xFF', '10ff 70', 'all details'],
      ['DLE 0xFF', '10ff fe 01', 'job: start'],
      ['ESC 4', '1b34', 'on'],
      ['ESC 4', '1b34 00', 'off'],
      ['ESC 5', '1b35'],
      ['ESC B', '1b42 03 02', '3 beeps, length 2'],
      ['ESC Z', '1b5a 03 4c 06 0200 "42"', '"42"'],
      ['GS Z', '1d5a 02', 'QR'],
    ],
    clones.commands.filter(({ openEnded }) => !openEnded),
  );
  manual.testRanges('union', [
    ['ESC B n', '1b42 nn 01', [1, 9], [0, 10]],
    ['ESC B t', '1b42 01 nn', [1, 9], [0, 10]],
    ['GS Z n', '1d5a nn', [0, 2], [3]],
  ]);

  manual.testReplies('union', [
    ['10ff 20 f1', '"V2.11_304dpi"', '"V2.11_304dpi"'],
    ['10ff 50 f1', '00 13', '19%'],
    ['10ff 12 0014', '"OK"', '"OK"'],
    ['10ff fe 45', 'aa', 'aa'],
  ]);

  test.each(['10ff 70', '10ff 13'])('the answer to %s is not read as status', (request) => {
    const { replies, loud } = plain([`> ${request}`, '< "PeriPage+0000|V1.12|78"'], 'union');
    expect(replies).toMatchObject([{ answers: 0, length: 22 }]);
    expect(loud).toEqual([]);
  });
});
