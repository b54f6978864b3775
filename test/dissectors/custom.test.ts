// Expected values are from the command table of jekyll2014/EscPosParser, from quobox/vkp80iii, and from the status
// tables of Custom's KPM manuals.
import { describe, expect, test } from 'vitest';
import { customExtensions } from '../../src/dissectors/vendors/custom/index.js';
import { Emulator } from '../../src/emulator/emulator.js';
import { dotsOf, inkOf, textOf } from '../paper/paper.js';
import { bytes, decode, profileNamed } from '../support/decode.js';
import * as manual from '../support/manual.js';

const { counted, plain, settingsAfter } = manual;
const PROFILE = 'custom';
const symbol = (body) => counted('1d286b', body);
const storeLogo = (pixels) => `1c94 0007 0010 0002 0000 "LOGO.BMP" 00*8 ${pixels} 3e`;

/** Another vendor has these bytes too, so the union reads them by what follows. */
const DISPUTED = ['ESC F', 'FS L', 'GS 0xF0', 'ESC 0xFF'];

const COMMANDS = [
  ['FS < E P O S >', '1c "<EPOS>"'],
  ['ESC * t', '1b "*t203R"', '203 dpi'],
  ['ESC * o', '1b "*o2Q"', 'fast'],
  ['ESC & k', '1b "&k6W"', '+25%'],
  ['ESC & l', '1b "&l1016P"', 'least length 1,016 dots'],
  ['ESC & l', '1b "&l640T"', 'width 640 dots'],
  ['ESC * b', '1b "*b2M"', 'runs'],
  ['ESC * b', '1b "*b0M"', 'none'],
  ['ESC * b', '1b "*b2W" 1b40', 'row: 2 bytes'],
  ['ESC * b', '1b "*b0W"', 'row: 0 bytes'],
  ['ESC * b', '1b "*b12W" 55*12', 'row: 12 bytes'],
  ['ESC * p', '1b "*p45Y"', 'to 45 dots down'],
  ['ESC * p', '1b "*p-8X"', 'by -8 dots across'],
  ['ESC * r B', '1b "*rB"'],
  ['ESC * r 0', '1b "*r0d"', 'end'],
  ['GS e', '1d65 01'],
  ['GS e', '1d65 02', 'retract'],
  ['GS e', '1d65 03 0a', '73.0 mm'],
  ['GS e', '1d65 05', 'eject the ticket'],
  ['GS e', '1d65 06', 'status'],
  ['GS e', '1d65 08 01', '7.3 mm'],
  ['GS e', '1d65 12', 'mode off'],
  ['GS e', '1d65 14', 'mode on'],
  ['GS e', '1d65 20 02 1e', '14.6 mm, for 30 s'],
  ['FS P', '1c50 04 01 52 0a', '20 mm, light blinks, then retract, after 10 s'],
  ['ESC F', '1b46'],
  ['FS K', '1c4b 14', '20 mm'],
  ...['30', '31', '34', '37', '39', '4c', '54 0c'].map((rest) => ['FS 0xC0', `1cc0 ${rest}`]),
  ['FS 0xC0 0xAA 0x0F 0xEE 0x0B 4', '1cc0aa0fee0b34'],
  ['FS 0xC1', '1cc1 18', '24 mm'],
  ['GS 0xFF j 1', '1dff6a31 01b8'],
  ['GS 0xF6', '1df6', 'head'],
  ['GS 0xF8', '1df8', 'cutter'],
  ['GS 0xE7', '1de7 8032', '-5 mm'],
  ['GS 0xE7', '1de7 03e7', '99.9 mm'],
  ['GS 0xE6', '1de6 01f4', '500 cm'],
  ['GS 0xE8', '1de8 46', '70 mm'],
  ['FS FF', '1c0c 42', 'feeder 2'],
  ['GS 0xF0', '1df0 00', 'best'],
  ['GS |', '1d7c 31', '-37.5%'],
  ['FS B', '1c42 53', 'steady'],
  ['FS B', '1c42 46 03', '1 Hz'],
  ['FS L', '1c4c 43 73 ff 00 80', 'red 255'],
  ['FS L', '1c4c 44 00', 'defaults'],
  ['FS L', '1c4c 52 57 01', 'rainbow, kept in flash, on'],
  ['ESC 0xC1', '1bc1 31', '15 and 20 cpi'],
  ['FS %', '1c25 01', 'Chinese'],
  ['ESC 0', '1b30'],
  ['GS 0xD0', '1dd0 07f8 0000', 'across 1/2040 inch, down default'],
  ['ESC ( v', '1b2876 1800', '24 units'],
  ['FS 0x93', '1c93 0102 81 00 0000', 'logo 258, centre, rotated'],
  ['FS 0x94', storeLogo('f00f 0ff0'), 'logo 7, 16 x 2 dots'],
  ['ESC 0xFA', '1bfa 01 0001 035e', 'bank 1'],
  ['ESC 0xFF', '1bff 01 0200 aa*4', '2 words'],
  ['GS ( k', symbol('3142 28'), 'version 40'],
  ['GS ( k', symbol('3150 31 "Tea"'), '"Tea"'],
  ['GS ( k', symbol('3151 31'), 'QR: print'],
  ['DLE EOT', '1004 11', 'print status'],
  ['DLE EOT', '1004 14', 'full status'],
  ['GS 0xE0', '1de0 05', 'paper, recoverable errors'],
  ...[1, 2, 3, 4, 5].map((n) => [`GS 0xE${n}`, `1de${n}`]),
];

describe('commands', () => {
  const isDisputed = ([mnemonic]) => DISPUTED.includes(mnemonic);
  manual.testCommands(
    PROFILE,
    COMMANDS.filter((row) => !isDisputed(row)),
    customExtensions.commands.filter(({ mnemonic }) => !DISPUTED.includes(mnemonic)),
  );

  test.each([
    ...COMMANDS.filter(isDisputed),
    ['ESC U', '1b55 02', 'Underline'],
    ['ESC 4', '1b34 31', 'Italics: on'],
    ['ESC C', '1b43 01', 'Collect'],
    ['FS 0xC0', '1cc0 00*12 01', 'part of a logo'],
    ['GS k', '1d6b 5a 08 "12345678"', 'CODE32'],
    ['GS ( k', symbol('3143 18'), '24 dots'],
    ['GS ( k', symbol('3145 34'), 'H (30%)'],
    ['GS ( k', symbol('5050 34 "Tea"'), 'Aztec: store'],
    ['GS ( k', symbol('5141 06'), 'DataMatrix: encoding: automatic'],
  ])('under its own profile, %s: %s', (mnemonic, source, words = '') => {
    const { sent, loud } = plain(`${source} "end"`, PROFILE);
    expect(loud).toEqual([]);
    expect(sent).toMatchObject([{ mnemonic }, { text: 'end' }]);
    expect(`${sent[0].name}: ${sent[0].summary}`).toContain(words);
  });

  manual.testRanges(PROFILE, [
    ['ESC & k', (n) => `1b "&k${n}W"`, [0, 8], [9]],
    ['ESC * b M', (n) => `1b "*b${n}M"`, [0, 2], [1, 3]],
    ['ESC * o', (n) => `1b "*o${n}Q"`, [0, 2], [3]],
    ['GS e', '1d65 nn', [1, 5, 18, 20], [0, 4, 7]],
    ['GS |', '1d7c nn', [0, 8, 48, 56], [9, 57]],
    ['GS 0xE8', '1de8 nn', [54, 255], [53]],
    ['FS 0xC1', '1cc1 nn', [0, 24], [25]],
  ]);

  test('an Epson has no ejector', () =>
    expect(plain('1d65 03 0c', 'epson').loud).toEqual([expect.stringContaining('unsupported-command@0')]));
});

describe('effects', () => {
  test.each([
    ['1b21 48', { italic: true, bold: true }],
    ['1b55 02', { underline: 1 }],
    ['1b30', { lineSpacing: 25 }],
    ['1dd0 0196 0000', { unitsX: 406 }],
    [symbol('3145 31'), { qrLevel: 'L' }],
  ])('%s', (source, settings) => expect(settingsAfter(source, PROFILE)).toMatchObject(settings));

  test('the Chinese font set reads GB18030', () =>
    expect(plain('1c25 01 baecb2e8 1c25 00 82', PROFILE).text).toBe('红茶é'));

  test('a stored logo is printed', async () => {
    const dots = await dotsOf(`${storeLogo('f00f 0ff0')} 1c93 0007 00 00 0000`, PROFILE);
    expect(inkOf(dots).rows).toEqual(['####........####', '....########....']);
  });

  test.each([PROFILE, 'union'])('a ticket with a QR code is cut and presented under %s', (profile) => {
    const job = `1b40 "Gate 4" 0a ${symbol('3150 31 "A17"')} ${symbol('3151 31')} 1c50 02 00 45 00`;
    expect(decode(job, { profile }).loud).toEqual([]);
    expect(textOf(job, profile).join('\n')).toMatch(/Gate 4[^]*QR "A17"[^]*full cut/);
  });
});

describe.each([PROFILE, 'union'])('replies under %s', (profile) => {
  manual.testReplies(profile, [
    ['1004 14', '100f 00 00 00 00', []],
    ['1004 14', '100f 05 00 00 00', ['paperOut', 'paperNearEnd']],
    ['1004 14', '100f 00 22 00 01', ['coverOpen', 'feedButton', 'cutterError']],
    ['1004 14', '100f 00 00 01 08', ['autoRecoverableError', 'unrecoverableError']],
    ['1004 14', '100f 20 00 40 00', 'ticket at the exit, paper jam'],
    ['1004 11', '32', ['paperOut']],
    ['1d65 06', '0c', 'ticket at the exit'],
    ['1de0 09', '1009 04 01', ['paperNearEnd', 'cutterError']],
    ['1de0 13', '1013 01 00 00', ['paperOut']],
    ['1de1', '"510cm"', '510cm'],
    ['1de2', '"2376 cuts"', '2376 cuts'],
    ['1de4', '"512ret"', '512ret'],
    ['1de5', '"7on"', '7on'],
    [storeLogo('00*4'), '"<PC1" aa ">"', 'stored'],
    [storeLogo('00*4'), '"<PC0>"', 'not stored'],
  ]);

  test('automatic status goes on in the form that was asked for', () => {
    const traffic = ['> 1de0 03 1de2', '< "9cuts"', '< 1003 00 00', '< 1003 00 02', '< 1003 00 00'];
    const { replies, loud } = plain(traffic, profile);
    expect(replies.slice(1).map(({ length, status }) => [length, status.coverOpen])).toEqual([
      [4, false],
      [4, true],
      [4, false],
    ]);
    expect(loud).toEqual(['printer-fault@9 error']);
  });
});

test('the emulator reports a change in the bytes that were chosen', () => {
  const emulator = new Emulator(profileNamed(PROFILE), ['paperLow']);
  const said: string[] = [];
  const link = emulator.connect((reply) => said.push(Buffer.from(reply).toString('hex')));
  link.receive(bytes('100414 1de003'), 0);
  emulator.set('coverOpen', true);
  expect(said).toEqual(['100f04000000', '10030400', '10030403']);
});

manual.testReplies(PROFILE, [
  ['1d49 ff', '0205', '02 05'],
  ['1d49 03', '"4.02"', '4.02'],
]);
