// The measures that HP, Posiflex, Bixolon and the portable give their paper. The values are the manuals' own.
import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.js';
import { dotsOf, inkOf, marksOf, placesOf, textOf } from './paper.js';

const HP = 'hp-engage-one';
const A793 = 'hp-engage-one-a793';
const TWO_LINES = '"A" 0a "B" 0a';

function spacingAfter(setup, profile = HP) {
  const [first, second] = marksOf(`${setup} ${TWO_LINES}`, profile);
  return second.y - first.y;
}

const boxOf = (traffic, profile) => {
  const { x, width, height } = marksOf(traffic, profile).find(({ kind }) => kind === 'image');
  return [x, width, height];
};

describe('HP', () => {
  test.each([
    ['1b3364', 50],
    ['1d50cbcb 1b3364', 100],
    ['1d50cbcb 1d500000 1b3364', 50],
    ['1f034601', 34],
    ['1f034602 1b40', 30],
    ['1f034604 1b40', 25],
    ['1f031001', 30],
    ['1f031003 1b40', 20],
    ['1f034504', 21],
    ['1f031003 1605', 23],
    ['1f031003 1f090107', 27],
    ['1f031003 1f030701 1b40', 27],
    ['1f030703 1f031000', 34],
  ])('after %s, lines are %i dots apart', (setup, dots) => expect(spacingAfter(setup)).toBe(dots));

  test('the paper-saving font is 18 dots high', async () => {
    expect(marksOf('1f031003 "A" 0a', HP)[0].height).toBe(18);
    expect(inkOf(await dotsOf('1f031003 db 0a', HP)).height).toBeLessThanOrEqual(18);
  });

  test('the default font outlasts a reset, and gives 56 columns', () =>
    expect(textOf('1f030f02 1b40 "x"*57 0a', HP).map((line) => line.trim().length)).toEqual([56, 1]));

  test('the code page for power-on waits for a restart, and then outlasts a reset', () =>
    expect(decode('1f033307 8f 1b40 8f 1dff 8f 1b7400 8f 1b40 8f', { profile: HP }).text).toBe('ÅÅПÅП'));

  test('a two-byte font that was saved is there after a restart', () =>
    expect(decode('1df001d3 1df003 1dff b0ae', { profile: HP }).text).toBe('爱'));

  test('with the knife off, the paper is not cut', () => {
    const kindsAfter = (setup) => marksOf(`${setup} "A" 0a 1d564200`, HP).map(({ kind }) => kind);
    expect(kindsAfter('1f030201')).toContain('cut');
    expect(kindsAfter('1f030200')).not.toContain('cut');
  });

  test('US EOT makes 6 dots into 8, in images and in moves', async () => {
    expect(boxOf('1f0401 1b24 9800 1b2a21 0600 ff*18 0a', HP)).toEqual([203, 8, 32]);
    expect(boxOf('1f0401 1d2a 0303 ff*72 1f0400 1d2f00', HP)).toEqual([0, 32, 32]);
    expect(inkOf(await dotsOf('1f0401 1b2a21 0600 ff*18 0a', HP)).rows).toEqual(Array(32).fill('########'));
  });

  test('the A793 emulation enlarges a band, and doubles the move before it', () => {
    expect(boxOf('1b24 1e00 1b2a21 0600 ff*18 0a', HP)).toEqual([30, 6, 24]);
    expect(boxOf('1b24 1e00 1b2a21 0600 ff*18 0a', A793)).toEqual([60, 8, 32]);
    expect(boxOf('1f030702 1b24 1e00 1b2a21 0600 ff*18 0a', HP)).toEqual([60, 8, 32]);
  });

  test('the A793 emulation takes 280 dots as the start of column 29', () =>
    expect(placesOf('1b24 1801 "A" 0a', A793)).toEqual([`A@${28 * 13},0`]));

  test('an odd number of ITF digits gets a 0 in front', () =>
    expect(placesOf('1d4802 1d6b46 03 "123"', HP)).toEqual([expect.stringMatching(/^0123@/)]));

  test('characters in flash outlast a reset, and ESC : overwrites those in RAM', async () => {
    const isOwnAfter = async (before, after) =>
      inkOf(await dotsOf(`${before} 1b26 03 4141 01 ffffff ${after} 1b2501 "A" 0a`, HP)).width === 1;
    expect(await isOwnAfter('1d2233', '1b40')).toBe(true);
    expect(await isOwnAfter('', '1b40')).toBe(false);
    expect(await isOwnAfter('', '1b3a303030')).toBe(false);
    expect(await isOwnAfter('1d2233', '1d4031')).toBe(false);
  });
});

describe('Posiflex', () => {
  const POSIFLEX = 'posiflex-aura';

  test('FS q in page mode prints its data', () =>
    expect(textOf('1b4c 1c71 01 0100 0100 "ABCDEFGH" 0c', POSIFLEX).join()).toContain('ABCDEFGH'));

  test('the print area grows to the right for a band, and then into the margin', async () => {
    const band = '1d57 6400 1b2a21 c800 ff*600 0a';
    expect(inkOf(await dotsOf(`1d4c 1000 ${band}`, POSIFLEX))).toMatchObject({ x: 16, width: 200 });
    expect(inkOf(await dotsOf(`1d4c 9001 ${band}`, POSIFLEX))).toMatchObject({ x: 312, width: 200 });
  });
});

test.each(['posiflex-aura', 'bixolon-stp-103iii'])('CAN empties the whole page on %s', (profile) => {
  const job = '1b4c 1b57 0000 0000 0001 6400 "A" 1b57 0000 c800 0001 6400 18 "B" 0c';
  expect(marksOf(job, profile).map(({ cells }) => cells.join(''))).toEqual(['B']);
});

test('a Bixolon forgets its macro when it restarts', () => {
  const linesAfter = (step) => textOf(`1d3a "A" 0a 1d3a ${step} 1d5e010000`, 'bixolon-stp-103iii');
  expect(linesAfter('1b40')).toEqual(['A', 'A']);
  expect(linesAfter('1c71 01 0100 0100 00*8')).toEqual(['A']);
});

test('only the 80 mm portable counts down the paper in 1/380 inch', () => {
  expect(spacingAfter('1b33be', 'portable-80')).toBe(101);
  expect(spacingAfter('1b33be', 'portable-58')).toBe(190);
});
