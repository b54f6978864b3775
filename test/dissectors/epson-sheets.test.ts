// Expected values are from the command list of kunif/EscPosUtils, and the TM-H5000II and TM-L90 specifications.
import { describe, expect, test } from 'vitest';
import { SHEET_COMMANDS } from '../../src/dissectors/vendors/epson/sheets.js';
import * as manual from '../support/manual.js';
import { call, functions, limits, UNKNOWN } from './epson-rows.js';

const PROFILE = 'epson';

const COMMANDS = [
  ['DLE EOT', '1004 05', 'slip status'],
  ['DLE EOT', '1004 06'],
  ['DLE EOT', '1004 08 01', 'cheque reader'],
  ['DLE EOT', '1004 08 03', 'peeler'],
  ['DLE EOT NUL SOH', '1004 00 01'],
  ['DLE ENQ', '1005 03', 'stop waiting'],
  ['ESC C', '1b43 20', 'length 32'],
  ['ESC F', '1b46 01', 'on'],
  ['ESC f', '1b66 02 0a', '2 min for a slip, 1000 ms'],
  ['ESC q', '1b71'],
  ['FS L', '1c4c'],
  ['FS a 0', '1c6130 01', 'CMC7'],
  ['FS a 1', '1c6131'],
  ['FS a 2', '1c6132'],
  ['FS b', '1c62'],
  ['FS c', '1c63'],
  ['GS E', '1d45 11', 'normal, economy, slow'],
  ['GS r', '1d72 33', 'room on the slip'],
  ...functions(
    'FS ( L',
    UNKNOWN,
    ['21 31 "400;-15;15;;;540;"', 'labels, "400;-15'],
    ['22 40', 'as set'],
    ['30 30', 'position'],
    ['41 31', 'peeler: to the next'],
    ['42 30', 'cutter: unless it is there'],
    ['43 32', 'print start: of this label'],
    ['50 "15"', '"15"'],
  ),
  ...functions('FS ( f', ['00 05 31 01', 'unreadable characters 5, detail on failure 1']),
  ...functions(
    'FS ( g',
    UNKNOWN,
    ['20 31', 'for cards'],
    ['28 30 08 32 ff', 'grey, sharpened, threshold -1'],
    ['29 00 00 64 e6', 'right 100, bottom 230'],
    ['32 32 31', 'JPEG, standard'],
    ['38 0a', 'area 10'],
    ['39 01 02 03 04 05', 'area 1, left 2'],
    ['3c 31', 'hexadecimal'],
    ...['50', '51', '5a', '61', '64'].map((fn) => [`${fn} 30`, 'ask for']),
  ),
  ...functions('GS ( B', ['61 00', 'none'], ['61 31 2c 45 38', 'waiting for a sheet, card sensor']),
  ...functions('GS ( F', ['02 01 1000', 'cut, backwards, 16 steps']),
  ...functions(
    'GS ( G',
    UNKNOWN,
    ['20 41', 'status'],
    ['30 44', 'back of the slip'],
    ['3c 01 00 00', 'E13B'],
    ['3d 01 00', 'again'],
    ['40 0100 30 03 00 30 0000', 'scan 1'],
    ['41 0200 31 30', 'scan 2, kept in NV memory'],
    ['42 0200', 'scan 2'],
    ['42 0200 31', 'scan 2'],
    ['43 30', 'trial'],
    ['44 30 0001', 'scan 256'],
    ['45 30 "CLR"', 'delete all'],
    ['46 30 "ID"', 'list'],
    ['47 30', 'room'],
    ['51 30', 'prepare'],
    ['52 30', 'end the preparation'],
    ['53 30', 'wait'],
    ['54 01', 'print start'],
    ['55 31', 'release'],
  ),
  ...functions(
    'GS ( z',
    UNKNOWN,
    ['2a 3c 01 46 30', 'double feed: stop, jam detection: high'],
    ['30 30', 'print start'],
    ['3e 30', 'begin'],
    ['3e 31', 'end'],
    ['3e 33 06 e8030000 30 01000000', '6 digits, from 1000, zero-padded, in steps of 1'],
    ['3f 01 00 30 03 00 30 00 00', 'read cheques'],
  ),
];

describe('commands', () => {
  manual.testCommands(
    PROFILE,
    COMMANDS,
    SHEET_COMMANDS.map(({ command }) => command),
  );
});

describe('ranges', () => {
  manual.testRanges(PROFILE, [
    ['DLE EOT 8 a', '1004 08 nn', [1, 3], [2, 4]],
    ['ESC f t1', '1b66 nn 00', [0, 15], [16]],
    ['ESC f t2', '1b66 00 nn', [0, 64], [65]],
    ['GS r n', '1d72 nn', [1, 3, 4, 51], [0, 5]],
    limits('FS ( L', '21 nn ";;;;;;"', [48, 51], [47, 52]),
    limits('FS ( L', '21 31 tt', ['400;0;15;0;15;540;'], ['', '400;;;;;', '4x0;;;;;;']),
    limits('FS ( L', '22 nn', [64, 80], [48]),
    limits('FS ( L', '41 nn', [48, 49], [50]),
    limits('FS ( L', '50 tt', ['0', '50'], ['', 'x', '100']),
    limits('FS ( f', 'nn 00', [0, 3, 48, 51], [4, 52]),
    limits('FS ( f', '02 nn', [0, 1, 48, 49], [2, 50]),
    limits('FS ( g', '29 nn 00 00 00', [0, 98], [99]),
    limits('FS ( g', '29 00 00 00 nn', [0, 2, 230], [1, 231]),
    limits('FS ( g', '32 31 nn', [48], [49]),
    limits('GS ( B', '61 nn', [0], [49]),
    limits('GS ( B', '61 33 nn', [45], [44, 46]),
    limits('GS ( G', '30 nn', [4, 68], [0, 5]),
    limits('GS ( G', '44 30 nnnn', [1, 65535], [0]),
    limits('GS ( G', '55 nn', [48, 49], [0, 50]),
    limits('GS ( z', '2a nn 00', [60, 64, 66, 70], [61, 67]),
    limits('GS ( z', '3e 33 nn 00*4 20 00*4', [1, 9], [0, 10]),
  ]);
});

describe('replies', () => {
  manual.testReplies(PROFILE, [
    ['100405', '7a', 'waiting for a slip'],
    ['10040801', '16', 'cheque not selected'],
    ['10040001', '12', []],
    ['1d7203', '06', '6 lines'],
    ['1c613000', '5f 50 "123" 00', '"123"'],
    ['1c62', '5f 70 00', 'not read'],
    [call('FS ( L', '30 30'), '37 38 45 40 00', 'at the peeler, at the print start'],
    // No source gives what these blocks hold.
    [call('GS ( G', '3c 01 00 00'), '37 "123" 00', '123'],
    [call('GS ( G', '47 30'), '37 "123" 00', '123'],
    [call('FS ( g', '50 30'), '37 "123" 00', '123'],
    [call('GS ( G', '42 0100'), '37 00 11 13 00', '5 bytes'],
  ]);
});

describe.each([PROFILE, 'union'])('under %s', (profile) => {
  test.each(['100405', '10040801', '100503'])('%s in pixels is only a note', (sequence) => {
    const { loud, notes } = manual.plain(
      `1d7630 00 ${manual.hex16(sequence.length / 2)} 0100 ${sequence}`,
      profile,
    );
    expect({ loud, notes }).toEqual({ loud: [], notes: ['realtime-collision@8 note'] });
  });

  test('DLE EOT 0 before any other byte is out of range, and leaves that byte alone', () => {
    expect(manual.plain('100400 "AB"', profile)).toMatchObject({ text: 'AB', loud: ['range@2 error'] });
  });
});
