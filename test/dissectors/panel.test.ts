// Expected values are from the CSN-A2 user manual, and from what Adafruit's library for it sends.
import { describe, expect, test } from 'vitest';
import { healthy } from '../checks/cases.js';
import { decode } from '../support/decode.js';
import * as manual from '../support/manual.js';

const { actionOf, plain, settingsAfter } = manual;
const PROFILE = 'csn-a2';
const mnemonics = (traffic, profile) => plain(traffic, profile).sent.map(({ mnemonic = '-' }) => mnemonic);

describe.each([PROFILE, 'union'])('under %s', (profile) => {
  test.each([
    ['DC2 *', '122a 02 03 ff*6', '24 x 2 dots'],
    ['DC2 V', '1256 0200 aa*96', '384 x 2 dots'],
    ['DC2 v', '1276 0100 aa*48', '384 x 1 dots'],
    ['DC2 #', '1223 4a', '100%, with a pause of 500 µs'],
    ['DC2 m', '126d 01 9001', '50 mm'],
    ['DC2 E', '1245', ''],
    ['ESC 8', '1b38 2c01', 'after 300 s'],
    ['ESC 9', '1b39 03', 'Big5'],
    ['FS t', '1c74 05', '50 ms'],
    ['GS x', '1d78 20', '32 dots'],
  ])('%s is %s', (mnemonic, source, summary) => {
    const { sent, loud } = plain(`${source} 1b4500 "Tea" 0a`, profile);
    expect(sent.map((item) => item.mnemonic)).toEqual([mnemonic, 'ESC E', undefined, 'LF']);
    expect(sent[0].summary ?? '').toContain(summary);
    expect(loud).toEqual([]);
  });

  test('DC2 V has the leftmost dot in the top bit, and DC2 v in the lowest', () => {
    const firstBytes = (opcode) => [
      ...actionOf(`${opcode} 0100 01 c4 00*46`, profile).bitmap.data.subarray(0, 2),
    ];
    expect(firstBytes('1256')).toEqual([0x01, 0xc4]);
    expect(firstBytes('1276')).toEqual([0x80, 0x23]);
  });

  test('ESC 9 chooses the encoding of two-byte mode', () => {
    expect(plain('1c26 1b3901 e88cb6 1b3903 aff9 1b3900 b2e8', profile).text).toBe('茶茶茶');
  });

  test.each([
    ['before a reset', 'ff 1b380000 1b40', ['0xFF', 'ESC 8', 'ESC @']],
    ['after a one-byte sleep time', '1b3801 ff 1b40', ['ESC 8', '0xFF', 'ESC @']],
    ['under a page that has a letter there', '1b7410 ff 1b40', ['ESC t', '0xFF', 'ESC @']],
    ['but not in a line that has begun', '"a" 1b4501 ff 0a', ['-', 'ESC E', '-', 'LF']],
    ['nor beside other text', 'ff "a" 0a', ['-', 'LF']],
  ])('ff wakes the printer %s', (_, traffic, expected) =>
    expect(mnemonics(traffic, profile)).toEqual(expected),
  );

  healthy([
    ['waking, then centred text', '1b7410 1b380100 ff 1b6101 "Tea" 0a', profile],
    ['the warm-up of Adafruit’s library', 'ff 1b380000 1b40 1b370b7828 12234a "Tea" 0a', profile],
  ]);
});

test('ff is text where it is a word, and on a printer that does not sleep', () => {
  expect(plain('1b7406 ff 1b4501 0a', PROFILE).text).toBe('я');
  expect(mnemonics('ff 1b40', 'epson')).toEqual(['-', 'ESC @']);
});

test('HP’s double width before a word stays that under the union', () => {
  expect(plain('12 "Espresso" 0a 12 "mocha" 0a 12 "VOID" 0a', 'union').text).toBe('EspressomochaVOID');
});

test('another printer is told that it lacks the picture command', () => {
  expect(decode('122a 02 02 01ff 0301 0a', { profile: 'epson' }).loud).toEqual([
    'unsupported-command@0 error',
  ]);
});

test('GS x moves the barcode, and takes from its room', () => {
  const job = (indent) => `1d78 ${indent} 1d7702 1d6b44 07 "1234567"`;
  // An EAN-8 has 67 modules.
  expect(decode(job('fa'), { profile: PROFILE }).loud).toEqual([]);
  expect(decode(job('fb'), { profile: PROFILE }).loud).toEqual([expect.stringContaining('too-wide')]);
});

describe('what only the profile has', () => {
  test.each([
    ['1b42 04', { leftMargin: 48 }],
    ['1b0e 01', { wideLine: true }],
    ['1b0e 01 1b14 01', { wideLine: false }],
    ['1b21 06', { reverse: true, upsideDown: true }],
    ['1b21 80', { underline: 0 }],
    ['1d61 20', { automaticStatus: false }],
    ['1d61 04', { automaticStatus: true }],
    ['1b39 01', { twoByte: false }],
  ])('%s sets %o', (source, settings) => expect(settingsAfter(source, PROFILE)).toMatchObject(settings));

  test('ESC C and ESC v take one parameter', () => {
    expect(plain('1b43 03 "AB" 1b76 "0C"', PROFILE).text).toBe('ABC');
  });

  manual.testReplies(PROFILE, [
    ['1b76 00', '01', []],
    ['1b76 00', '04', ['paperOut']],
    ['1b76 00', '09', 'over 9.5 V'],
    ['1b76 00', '41', ['autoRecoverableError']],
    ['1d72 01', '0c', ['paperNearEnd']],
  ]);
  manual.testCodePages(PROFILE, [
    [6, 'c6', 'Ж'],
    [7, '86', 'Ж'],
    [17, 'd9', 'Ω'],
    [47, 'a1', 'ก'],
  ]);
  manual.testRanges(PROFILE, [
    ['ESC t', '1b74 nn', [0, 47], [11, 48]],
    ['GS v 0 x', (x) => `1d7630 00 ${manual.hex16(x)} 0100 00*${x}`, [48], [49]],
  ]);
  manual.testLacks(PROFILE, ['1d5601', '1b69', '100401', '1b4d01', '1d286b 0300 315130']);
});
