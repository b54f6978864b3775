import { describe, expect, test } from 'vitest';
import { DisplayLog } from '../../src/analysis/display-log.js';
import { loadProfile } from '../../src/index.js';
import { reportOf } from '../../src/report/report.js';
import { run } from '../support/cli.js';
import { bytes, decode, profileNamed } from '../support/decode.js';
import { openUi } from '../tui/harness.js';

const EPSON_STYLE = `08 | 09 | 0a | 1f0a | 0d | 1f0d | 0b | 1f42 | 1f241402 | 0c | 18 | 1f01 | "A" | 1f02 | "B" | 1f03
  | 1f4301 | 1f45ff | 1f5804 | 1f7231 | 1f54173b | 1f55 | 1f2e34 | 1f2c34 | 1f3b34 | 1f230114 | 1f40 | 1f3a | 1f3a
  | 1f5e0102 | 1f7600 | 1b7413 | 1b5202 | 1b57010101011402 | 1b570100 | 1b26014141 05 7f*5 | 1b3f41 | 1b2501
  | 0205433103 | 0205560103 | 0205440803 | 02fc55aa55aa`;
const CD5220 = `1b5141 "Tea" 0d | 1b5142 "2.50" 0d | 1b5144 "Welcome" 0d | 1b11 | 1b12 | 1b13 | 1b5b41 | 1b5b42 | 1b5b43
  | 1b5b44 | 1b5b48 | 1b5b4c | 1b5b52 | 1b5b4b | 1b6c0502 | 1b2a01 | 1b5f01 | 1b6641 | 1b6341 | 0c`;

function expectFramed(source, profile) {
  const { sent, findings } = decode(source, { profile });
  expect(sent.map(({ length }) => length)).toEqual(source.split('|').map((part) => bytes(part).length));
  return findings.map(({ rule, offset }) => `${rule}@${offset}`);
}

describe('framing', () => {
  const PRINTERS = [
    'union',
    'epson',
    'posiflex-aura',
    'hp-engage-one',
    'bixolon-stp-103iii',
    'epson-tm-t88v',
  ];

  test.each(PRINTERS)('both sets are framed and quiet behind ESC = 2 under %s', async (name) => {
    const source = `1b3d02 | ${EPSON_STYLE} | ${CD5220} | 1b5701021301 | 0c | 1b3d01 | "Tea" | 0a`;
    expect(expectFramed(source, await loadProfile(name))).toEqual([]);
  });

  test.each([
    ['customer-display', `1b40 | ${EPSON_STYLE} | ${CD5220} | "Tea" | 0d | 0a`],
    ['cd5220', `1b40 | ${CD5220} | 1b5701011401 | "Tea"`],
  ])('%s needs no ESC =', (profile, source) => {
    expect(expectFramed(source, profile)).toEqual([]);
  });

  test.each(['union', 'epson'])('with both selected, US commands are no fault under %s', (profile) => {
    const source = '1b3d03 | 1b40 | 1f01 | 1f240102 | "Tea" | 0a | 1f4300 | 1b2108 | "2.50" | 0a';
    expect(expectFramed(source, profile)).toEqual([]);
  });

  test.each([
    ['a column that is not there', '1b3d02 1f241501 1b3d01', 'union', 'range@5 error'],
    ['a display command for the printer alone', '1b3d02 0c 1b3d01 1f5804', 'epson', 'wrong-language@7 error'],
    ['the other set', '1f240101', 'cd5220', 'unsupported-command@0 error'],
  ])('%s is a fault', (_, source, profile, finding) => {
    expect(decode(source, { profile }).loud[0]).toBe(finding);
  });

  test("the display and the printer each keep their own code page, through the other's reset", () => {
    const source = '1b3d02 1b7413 d5 1b3d01 1b40 1b7411 1b3d02 d5 1b40 d5 1b3d01 8a 0a';
    expect(decode(source, { profile: 'epson' }).text).toBe('€€╒К');
  });
});

describe('a receipt that is sent before the printer is selected again', () => {
  test.each([
    '"Tea" 0a',
    '1b6101 "Tea" 0a 1b3d01',
    '"Tea" 0d0a "Cake" 0d0a "Total" 0d0a 1b3d01',
    '1f02 1b40 "Tea" 0d0a',
    '1b2a01 0800 55*8 0a 1b3d01',
    '1b4c 1b57 0000 0000 0002 0001 "Tea" 0c 1d5600',
  ])('is found in %s', (receipt) => {
    expect(decode(`1b3d02 0c "TOTAL 4.50" ${receipt}`).loud).toEqual(['ignored-here@3 warning']);
  });

  test.each([
    '0c "Tea" 0d0a "2.50" 0d0a 1b3d01',
    '0c "Total  12.50" 1b3d01',
    '1f02 1b3d01 1b40 "A" 0a 1b3d02 "Tea" 0d0a "Cake" 0d0a "Bun" 0d0a',
  ])('is not seen in %s', (traffic) => {
    expect(decode(`1b3d02 ${traffic}`).loud).toEqual([]);
  });
});

function screensOf(source, profile = 'customer-display') {
  const screens = [];
  const log = new DisplayLog(({ screen }) => screens.push(screen.map((row) => row.trimEnd()).join('/')));
  for (const item of decode(source, { profile }).items) log.add(item);
  log.end();
  return screens;
}

describe('the screen', () => {
  const [A, B] = ['A'.repeat(20), 'B'.repeat(20)];

  test.each([
    ['wraps and overwrites', `"${A}${B}C"`, [`C${A.slice(1)}/${B}`]],
    ['scrolls up', `1f02 "${A}${B}C"`, [`${B}/C`]],
    ['scrolls sideways', `1f03 "${A}BC"`, [`${A.slice(2)}BC/`]],
    ['keeps the column at LF', '"Tea" 0a "2.50"', ['Tea/   2.50']],
    ['goes back to the row above', '0a 08 "x"', [`${' '.repeat(19)}x/`]],
    ['clears a row', '"Tea" 1f240102 "9.99" 18 "2" 1f2e30', ['Tea/20.']],
    ['takes whole rows', `"${A}" 1b5141 "Tea" 0d 1b5142 "2.50" 0d`, [`${A}/`, 'Tea/2.50']],
    ['is given once, and not when blank', '0c 0c "Tea" 0c "Tea" 0b "Bun" 1b40', ['Tea/', 'Bun/']],
  ])('%s', (_, source, screens) => {
    expect(screensOf(source)).toEqual(screens);
  });

  test('follows the printer’s commands when both are selected, but only where a display is in use', () => {
    expect(screensOf('1b3d03 1f01 "Tea" 0d0a "2.50" 1b3d01 "Bye"', 'union')).toEqual(['Tea/2.50']);
    expect(screensOf('1b3d03 "Tea" 0a 1b3d01', 'union')).toEqual([]);
  });
});

describe('what the user sees', () => {
  const JOB = '1b3d02 0c "Tea" 1f240102 "<b>4.50" 1b3d01 "Thanks" 0a';
  const hex = bytes(JOB).toString('hex');

  test('dump and render', async () => {
    const many = bytes(`1b3d02 ${Array.from({ length: 50 }, (_, n) => `0c "${n}"`).join(' ')}`).toString(
      'hex',
    );
    const [dump, render, flood] = await Promise.all([
      run(['dump', '--hex', hex]),
      run(['render', '--hex', hex]),
      run(['render', '--hex', many]),
    ]);
    expect(dump.stdout).toMatch(/"<b>4.50"\n +display \|Tea {17}\|<b>4.50 {13}\|\n/);
    expect(dump.stdout).not.toContain('ignored');
    expect(render.stdout).toMatch(/^\[display\] \|Tea {17}\|\n {10}\|<b>4.50 {13}\|\n.*Thanks/s);
    expect(flood.stdout.split('\n').length).toBeLessThan(20);
  });

  test('the report', async () => {
    const page = await reportOf({ hex }, { name: 'till', profile: profileNamed() });
    expect(page).toMatch(/Customer display.*Tea {17}<br>&#60;b&#62;4.50 {13}</s);
  });

  test('the UI', async () => {
    const ui = await openUi(JOB);
    await ui.press('/');
    await ui.enter('4.50');
    expect(ui.text()).toMatch(/Display +│Tea {17}│.*\n.*│<b>4.50 {13}│/);
  });
});
