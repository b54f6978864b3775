// What is reported where the HP Engage One's programming guide says how the printer goes wrong.
import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.js';

const on = (traffic, profile = 'hp-engage-one') => decode(traffic, { profile });

describe('a band that is too wide', () => {
  test.each([
    ['hp-engage-one', '1b2a 01 5802 55*600', 24],
    ['hp-engage-one', '1b2a 20 2c01 55*900', 24],
    ['portable-58', '1b2a 21 9001 55*1200', 16],
  ])('loses only its right side on %s: %s', (profile, band, lost) => {
    const { findings, items } = on(`${band} 0a`, profile);
    expect(items[0]).toMatchObject({ ignored: undefined });
    expect(findings.map(({ rule, message }) => `${rule}: ${message}`)).toEqual([
      expect.stringMatching('^range: .* prints what fits'),
      expect.stringMatching(`^too-wide: .* leaves off the ${lost} dots`),
    ]);
  });

  test('is not confused with an empty one, or a bad density', () => {
    expect(on('1b2a 21 0000', 'portable-58').items[0]).toMatchObject({ ignored: 'range' });
    expect(on('1b2a 07').findings[0]?.message).toContain('drops the command');
  });
});

describe('the general error bit', () => {
  const faults = (...steps: string[]) =>
    on(steps)
      .findings.filter(({ rule }) => rule === 'printer-fault')
      .map(({ message }) => /^The printer (.*?)\./.exec(message)?.[1]);

  test('is left out where the same reply names the cause', () => {
    expect(faults('> 1d61ff', '< 38 40 0c 00')).toEqual(['is out of paper', 'has its cover open']);
    expect(faults('> 100402', '< 56')).toEqual(['has its cover open']);
    expect(faults('> 1d05', '< c4')).toEqual(['has its cover open']);
  });

  test('is left out where an earlier reply named it', () => {
    expect(faults('> 100404', '< 72', '> 1d05', '< c8')).toEqual(['is out of paper']);
  });

  test('is reported once with no cause, and when it outlasts one', () => {
    expect(faults('> 1d05', '< c0', '> 1d05', '< c0')).toEqual(['reports an error']);
    expect(faults('> 1d61ff', '< 38 40 00 00', '< 18 40 00 00', '< 18 40 00 00')).toEqual([
      'has its cover open',
      'has a recoverable error',
    ]);
  });
});

describe('a logo sent with every receipt', () => {
  const wears = (setup: string, logo = '1d2a 0101 55*8 1d2f00') =>
    on([`0 > ${setup}`, ...[1, 2, 3].map((job) => `${job * 60} > 1b40 ${logo} 1d564200`)]).findings.some(
      ({ rule }) => rule === 'nv-wear',
    );

  test.each([
    ['by default', '1b40', true],
    ['not in RAM, whatever ESC @ follows', '1d2230', false],
    ['back in flash', '1d2230 1d2231', true],
    ['with only characters in RAM', '1d2232', true],
    ['not in RAM, with characters in flash', '1d2230 1d2233', false],
  ])('wears the flash: %s', (_, setup, expected) => {
    expect(wears(setup)).toBe(expected);
  });

  test('FS q always writes flash', () => {
    expect(wears('1d2230', '1c71 01 0100 0100 55*8 1c700100')).toBe(true);
  });
});

describe('parameters that an emulation prints', () => {
  test('fold under their command, and what follows them does not', () => {
    expect(on('1b4501 02', 'hp-engage-one-a793')).toMatchObject({
      loud: ['unsupported-command@0 warning', 'unknown-command@3 warning'],
      notes: ['unknown-command@2 note'],
    });
  });

  test('include the pixels of an image', () => {
    expect(on('1b4b 0300 010203 02', 'hp-engage-one-legacy').loud).toEqual([
      'unsupported-command@0 error',
      'unknown-command@7 warning',
    ]);
  });
});

describe('a pause after DLE', () => {
  test.each([
    ['hp-engage-one', ['0.15 > 0401']],
    ['hp-engage-one', ['0.15 > 05', '0.16 > 02']],
    ['hp-engage-one-legacy', ['0.15 > 0401']],
  ])('gives one finding, which names the limit: %s %s', (profile, rest) => {
    const { loud, findings } = on(['0 > 10', ...rest], profile);
    expect(loud).toEqual(['unknown-command@1 warning']);
    expect(findings[0]?.message).toMatch(/pause of 150 ms.* only 100 ms/);
  });

  test('is no fault where DLE was meant alone', () => {
    expect(on(['0 > 10', '0.15 > "Hello" 0a']).findings).toEqual([]);
  });
});

test('barcodes side by side are too wide by their sum', () => {
  const codes = '1d6b49 06 67272d2e2d2e 1d6b49 07 67040506070809 1d6b49 04 67010203';
  expect(on(`1d7702 1d6bff01 ${codes} 1d6bff00`).loud).toEqual([]);
  expect(on(`1d6bff01 ${codes} 1b40 1d6bff00`).loud).toEqual(['unprinted-text@25 warning']);
  expect(on(`1d6bff01 ${codes} 1d6bff00`).findings).toMatchObject([
    { rule: 'too-wide', severity: 'error', message: expect.stringContaining('837 dots') },
  ]);
});
