import { expect, test } from 'vitest';
import { family } from '../../src/dissectors/spec/declare.js';
import { dialect } from '../../src/dissectors/spec/profile.js';
import { profileNamed } from '../support/decode.js';
import { plain } from '../support/manual.js';

const hintFor = (source, profile) =>
  plain(source, profile).findings.find(({ rule }) => rule === 'unsupported-command').hint;

test.each([
  ['a cut', '1b6d', 'posiflex-aura', 'has GS V or ESC i.'],
  [
    'a cut with no cutter',
    '1d5601',
    'bixolon-stp-103iii',
    'no cutter: feed the paper to the tear bar with ESC d',
  ],
  ['a pulse', '1014010001', 'hp-engage-one', 'has ESC p.'],
  ['a pulse with no drawer', '1b70 00 19 fa', 'portable-58', 'no command that opens a drawer'],
  ['a buzzer', '1b42 02 02', 'epson', 'ESC ( A (Buzzer: beep)'],
  ['a picture', '1d284c 0200 3032', 'posiflex-aura', 'has ESC * or GS v 0.'],
  [
    'a picture in flash',
    '1d284c 0600 3045 "A1" 0101',
    'posiflex-aura',
    'with FS q, and prints it with FS p.',
  ],
  ['a picture in RAM', '1d284c 0600 3055 "A1" 0101', 'posiflex-aura', 'with GS *, and prints it with GS /.'],
  ['a symbol that it has', '1b5a 03 4c 06 0200 "42"', 'epson', 'prints QR with GS ( k'],
  ['a symbol that it lacks', '1d286b 0300 3551 30', 'posiflex-aura', 'send it as an image'],
  ['the paper status', '1b76', 'posiflex-aura', 'in answer to DLE EOT 4 or GS r 1.'],
  ['the drawer status', '1b7500', 'posiflex-aura', 'in answer to DLE EOT 1 or GS r 2.'],
  ['font C', '1b4d02', 'portable-58', 'with ESC !, but has no value'],
  ['font B', '1b4d01', 'portable-58', 'Send ESC ! for'],
])('%s', (_, source, profile, advice) => {
  expect(hintFor(source, profile)).toContain(advice);
});

test.each([
  ['a backward feed', '1b6502', 'posiflex-aura'],
  ['a maintenance counter', '1d6732 00 1400', 'posiflex-aura'],
  ['deleting a picture', '1d284c 0400 3042 "A1"', 'posiflex-aura'],
])('nothing stands in for %s', (_, source, profile) => {
  expect(hintFor(source, profile)).toMatch(/^Leave it out/);
});

test('in another language, the advice follows what the commands do and not their bytes', () => {
  const commands = [
    family('mechanism')('ESC d', 'Cut')
      .u8('n', 'kind')
      .does(() => ({ type: 'cut', partial: true })),
    family('feed')('ESC a', 'Feed')
      .u8('n', 'lines')
      .does(({ n }) => ({ type: 'feed', lines: n })),
    family('text')('ESC 4', 'Reverse on').sets(() => ({ reverse: true })),
    family('text')('ESC 5', 'Reverse off').sets(() => ({ reverse: false })),
  ];
  const profile = { ...profileNamed('epson'), dialects: [dialect('Another', commands)] };
  expect(hintFor('1d5601', profile)).toContain('has ESC d.');
  expect(hintFor('1d4201', profile)).toContain('Send ESC 4 for');
  expect(hintFor('1d4200', profile)).toContain('Send ESC 5 for');
});
