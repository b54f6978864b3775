import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SplitJob } from '../../../src/analysis/bisect/trial.js';
import { validJob } from '../../../src/testing/index.js';
import { bytes, decode, profileNamed } from '../../support/decode.js';
import { check } from '../../support/property.js';

/** The trial, with no label, that is made for the items which begin with these bytes. */
function trialFor(source, wanted, { profile = 'union', additions = 'reset' } = {}) {
  const job = new SplitJob(bytes(source), profileNamed(profile));
  const parts = wanted.map((start) =>
    job.parts.findLast((part) => Buffer.from(part.bytes).indexOf(bytes(start)) === 0),
  );
  return Buffer.from(job.trialOf(job.keep(parts), additions, 7).bytes).toString('hex');
}

const QR_PRINT = '1d286b0300315130';

describe('an item keeps what it needs', () => {
  test.each([
    ['text, the end of its line', '"A" 1b4501 "B" 0a "C" 0a', ['"A"'], '1b40 "A" 0a'],
    [
      'a picture, the end of the line before',
      '"A" 0a 1d763000 01000100 ff',
      ['"A"', '1d76'],
      '1b40 "A" 0a 1d763000 01000100 ff',
    ],
    ['accents, their code page', '1b7410 "A" 0a e9 0a', ['e9'], '1b40 1b7410 e9 0a'],
    ['two-byte text, its mode', '1c26 1b4501 b0a1 0a 1c2e', ['b0a1'], '1b40 1c26 b0a1 0a'],
    [
      'text after two-byte mode, the end of it',
      '1c26 b0a1 0a 1c2e 82 0a',
      ['b0a1', '82'],
      '1b40 1c26 b0a1 0a 1c2e 82 0a',
    ],
    [
      'a print, the latest data',
      `1d286b040031503041 ${QR_PRINT} 1d286b040031503042 "A" 0a ${QR_PRINT}`,
      [QR_PRINT],
      `1b40 1d286b040031503042 ${QR_PRINT}`,
    ],
    [
      'a composite symbol, both its parts',
      '1d286b0a00345030304d "(10)1" 1d286b0a003450303141 "(21)1" "A" 0a 1d286b0300345130',
      ['1d286b03'],
      '1b40 1d286b0a00345030304d "(10)1" 1d286b0a003450303141 "(21)1" 1d286b0300345130',
    ],
    ['a print, its image', '1d2a0101 55*8 "A" 0a 1d2f00', ['1d2f'], '1b40 1d2a0101 55*8 1d2f00'],
    [
      'text on a page, the page',
      '1b4c 1b5401 "A" 0a 1b0c 1b53 "B" 0a',
      ['"A"'],
      '1b40 1b4c "A" 0a 1b0c 1b53',
    ],
    ['text for a display, both ESC =', '1b3d02 "A" 1b3d01 "B" 0a', ['"A"'], '1b40 1b3d02 "A" 1b3d01'],
    [
      "a macro's run, its definition",
      '1d3a "A" 0a 1d3a "B" 0a 1d5e010000',
      ['1d5e'],
      '1b40 1d3a "A" 0a 1d3a 1d5e010000',
    ],
    [
      'a parameter of 10, the byte after it',
      '1b3310 1b4501 0401',
      ['1b33', '04', '01'],
      '1b40 1b3310 1b4501 0401',
    ],
  ])('%s', (_, job, wanted, trial) => expect(trialFor(job, wanted)).toBe(bytes(trial).toString('hex')));

  test("a row, Star's raster mode", () => {
    expect(
      trialFor('"A" 0a 1b2a7241 620100f0 6201000f 1b2a7242', ['620100f0'], { profile: 'star-line' }),
    ).toBe(bytes('1b40 1b2a7241 620100f0 1b2a7242').toString('hex'));
  });
});

describe('a trial ends what the job leaves open', () => {
  test.each([
    ['a line', 'union', '"A"', '"A"', /^1b40410a$/],
    ['a page', 'union', '1b4c "A"', '"A"', /^1b401b4c410c$/],
    ['a deselected printer', 'union', '1b3d00 "A"', '"A"', /^1b401b3d00411b3d01$/],
    ['a macro', 'union', '1d3a 1b4501', '1b45', /^1b401d3a1b45011d3a$/],
    ['raster mode', 'star-line', '1b2a7241 620100f0', '62', /620100f01b2a7242$/],
    ['an emulation', 'hp-engage-one', '1f030702 "A" 0a', '"A"', /^1b401f030702410a1f030700$/],
  ])('%s', (_, profile, job, wanted, trial) => expect(trialFor(job, [wanted], { profile })).toMatch(trial));
});

test('a labelled trial is fed out, unless it ends with a cut', () => {
  const labelled = (wanted) => trialFor('1b4501 1d564200', [wanted], { additions: 'label' });
  const opening = bytes('1b40 "Trial 7" 0a').toString('hex');
  // 20 mm is 160 dots.
  expect(labelled('1b45')).toBe(`${opening}1b45011b4aa0`);
  expect(labelled('1d56')).toBe(`${opening}1d564200`);
});

const FRAMING = ['range', 'unknown-command', 'unsupported-command', 'truncated', 'realtime-collision'];

test.each([
  'union',
  'epson',
  'hp-engage-one',
  'bixolon-stp-103iii',
  'portable-58',
  'star-line',
  'star-graphic',
])('no trial of a healthy job has a framing error under %s', (profile) => {
  const errorsIn = (job) =>
    decode(job, { profile, checks: [] }).findings.filter(
      ({ rule, severity }) => FRAMING.includes(rule) && severity !== 'note',
    );
  const choices = fc.array(fc.boolean(), { minLength: 30, maxLength: 30 });
  check(
    fc.property(
      validJob(profile),
      choices,
      fc.constantFrom('label', 'reset'),
      (healthy, isKept, additions) => {
        fc.pre(errorsIn(healthy.bytes).length === 0);
        const job = new SplitJob(healthy.bytes, profileNamed(profile));
        const trial = job.trialOf(job.keep(job.parts.filter(({ index }) => isKept[index])), additions, 1);
        expect(errorsIn(trial.bytes)).toEqual([]);
      },
    ),
    40,
  );
});
