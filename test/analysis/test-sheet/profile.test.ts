import { describe, expect, it } from 'vitest';
import { loadProfile } from '../../../src/analysis/profiles.js';
import { numberingsOf, pagesIn, sampleOf } from '../../../src/analysis/test-sheet/known-pages.js';
import { someOf } from '../../../src/analysis/test-sheet/question.js';
import { highHalfOf } from '../../../src/dissectors/text/code-pages.js';
import { decode } from '../../support/decode.js';
import { answerSheet, differences, PRINTERS, profileFrom, TRIED } from './support.js';

const numbers = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** What the sheet cannot learn. docs/test-sheet.md gives the reasons. */
const KNOWN_DIFFERENCES = {
  'hp-engage-one': ['CODE128', 'GS k 79'],
  'hp-engage-one-a794': ['CODE128'],
  'hp-engage-one-a793': ['width', 'CODE128'],
  'hp-engage-one-legacy': ['CODE128'],
  phomemo: [10, ...numbers(32, 95)].map((number) => `page ${number}`),
};

const PAGES = pagesIn(numberingsOf(PRINTERS));

/** A printer with no known numbering: some of all the pages, a fixed step apart, at numbers another step apart. */
function shuffled(step, count, more) {
  const pages = numbers(0, count - 1).map((index) => [
    (index * 7) % 96,
    PAGES[(step * (index + 1)) % PAGES.length],
  ]);
  const codePages = Object.fromEntries([...numbers(0, 95).map((number) => [number, null]), ...pages]);
  return profileFrom({ extends: 'epson', codePages, ...more });
}

describe('the profile from a rendered sheet', () => {
  it.each(TRIED)('matches %s', async (name) => {
    const printer = await loadProfile(name);
    const { profile } = await answerSheet(printer);
    expect(differences(printer, profile)).toEqual(KNOWN_DIFFERENCES[name] ?? []);
  });

  it.each([
    [1, PAGES.length, { width: 832, fonts: ['12x24', '9x17'], twoByte: 'Big5' }],
    [5, 12, { width: 432, cutter: false, twoByte: 'Shift JIS', lacks: ['QR', 'ESC *', 'Barcode: ITF'] }],
    [11, 6, { width: 360, fonts: ['12x24'], twoByte: 'EUC-KR', ranges: { 'ESC *': { m: '32-33' } } }],
  ])('matches a made-up printer with shuffled pages, %#', async (step, count, more) => {
    const printer = await shuffled(step, count, more);
    expect(differences(printer, (await answerSheet(printer)).profile)).toEqual([]);
  });

  it('learns a page at power-on that is not page 0', async () => {
    const { keys } = await answerSheet(await profileFrom({ extends: 'epson', codePage: 'CP866' }));
    expect(keys).toMatchObject({ codePage: 'CP866', codePages: { 0: 'CP437', 17: 'CP866' } });
  });

  it('is of use to check', async () => {
    const { profile, prompts } = await answerSheet(await loadProfile('pos-5890'));
    expect(prompts.length).toBeLessThanOrEqual(15);
    expect(decode('1b40 1b7417 cff0e8e2e5f2 0a', { profile })).toMatchObject({ text: 'Привет', loud: [] });
    expect(decode('1b40 1b742e "a" 0a', { profile }).loud).toEqual(['range@4 error']);
    expect(decode('"a" 0a 1d5642 00', { profile }).loud).toEqual(['unsupported-command@2 error']);
  });

  it('tells apart every two known pages that differ', () => {
    const pages = [...new Set(PRINTERS.flatMap(({ codePages }) => Object.values(codePages)))].filter(
      sampleOf,
    );
    for (const page of pages) {
      const listed = PAGES.find((each) => sampleOf(each) === sampleOf(page));
      expect(highHalfOf(listed), page).toEqual(highHalfOf(page));
    }
  });
});

describe('answers that are not sure', () => {
  const unsureOf = async (pattern) =>
    (
      await answerSheet(await loadProfile('epson-tm-t88iv'), (answer, prompt) =>
        pattern.test(prompt) ? '?' : answer,
      )
    ).keys;

  it('record nothing', async () => {
    expect(await unsureOf(/./)).toEqual({});
  });

  it('leave a suggested page unnamed', async () => {
    const { codePages } = await unsureOf(/different on the paper|look up/);
    expect(new Set(Object.values(codePages))).toEqual(new Set(['unknown', null]));
  });

  it('do not say that a font is missing', async () => {
    const keys = await unsureOf(/ruler C/);
    expect(keys.width).toBe(512);
    expect(keys).not.toHaveProperty('fonts');
  });

  it('about the ignored rows still let pages be confirmed', async () => {
    const { codePages } = await unsureOf(/same as row 0|look up/);
    expect(codePages).toMatchObject({ 0: 'CP437', 2: 'CP850', 19: 'CP858' });
    expect(Object.values(codePages)).not.toContain(null);
  });
});

describe('a list of numbers', () => {
  const { read } = someOf([1, 2, 3, 7, 8]);

  it.each([
    ['1, 3 7', [1, 3, 7]],
    ['2 - 7', [2, 3, 7]],
    ['ALL', [1, 2, 3, 7, 8]],
    ['none', []],
  ])('reads %j', (answer, expected) => expect(read(answer)).toEqual(expected));

  it.each(['', '4', '3-1', '1-99', 'y', '1 x', '1-', '-1'])('refuses %j', (answer) =>
    expect(read(answer)).toBeUndefined(),
  );
});
