import { describe, expect, test } from 'vitest';
import { bytesOf } from '../../src/decoder/index.js';
import { bytes, decode } from '../support/decode.js';

const plain = (traffic, profile) => decode(traffic, { profile, checks: [] });

/** Items must end at each `|`. */
function framed(source, profile) {
  const result = plain(source, profile);
  expect(result.sent.map(({ length }) => length)).toEqual(
    source.split('|').map((part) => bytes(part).length),
  );
  return result;
}

describe('fields', () => {
  test('know their bytes, values and meanings', () => {
    const [, pulse] = plain('0a 1b70 01 32 c8').sent;
    expect(pulse).toMatchObject({ mnemonic: 'ESC p', summary: 'pin 5, on for 100 ms, off for 400 ms' });
    expect(pulse.fields.map(({ name, offset, length, value }) => [name, offset, length, value])).toEqual([
      ['m', 3, 1, 1],
      ['t1', 4, 1, 50],
      ['t2', 5, 1, 200],
    ]);
  });

  test('are little-endian, and signed where the manual says so', () => {
    expect(plain('1b24 2c01 1b5c ecff').sent.map(({ fields }) => fields[0].value)).toEqual([300, -20]);
  });

  test('break out their bits', () => {
    const { bits } = plain('1b21 28').sent[0].fields[0];
    expect(bits).toContainEqual(expect.objectContaining({ mask: 0x20, meaning: 'double width' }));
    expect(bits).toContainEqual(expect.objectContaining({ mask: 0x80, meaning: 'off' }));
  });
});

describe('framing', () => {
  test.each([
    ['parameters and data that look like commands', '1b33 1d | 1d7630 00 0100 0300 0a1b40 | "x" | 0a'],
    ['repeated groups of different sizes', '1b26 03 3031 01 1b1b1b 02 0a*6 | 0a'],
    ['a retail barcode at its full length, with no NUL', '1d6b03 "96385074" | "x" | 0a'],
    ['the same with its NUL', '1d6b03 "96385074" 00 | 0a'],
    ['no tab stops', '1b44 00 | 09'],
  ])('%s', (_, source) => {
    expect(framed(source).loud).toEqual([]);
  });

  test.each([
    ['a bad value leaves the command whole', '1b70 09 1020 | "x"', 'range@2 error'],
    ['a bad layout ends it', '1d56 07 | "AB"', 'range@2 error'],
    ['a bad symbology ends it', '1d6b 30 | "123" | 0a', 'range@2 error'],
    ['an unknown function is skipped by its length', '1d286b 0400 3177 1b40 | 0a', 'range@6 error'],
    ['a length that is too long', '1d286b 0400 3143 04 0a | 0a', 'range@3 error'],
    ['a length that is too short', '1d286b 0200 3143 | "4"', 'range@3 error'],
    ['an unknown command is two bytes', '1c7e | "AB"', 'unknown-command@0 warning'],
    ['an unknown family is skipped by its length', '1b287e 0200 1b40 | 0a', 'unknown-command@0 warning'],
    ['an unknown control is one byte', '"a" | 01 | "b"', 'unknown-command@1 warning'],
    ['a status request that is out of range', '1004 09 | 0a', 'range@2 error'],
  ])('%s', (_, source, finding) => {
    expect(framed(source).loud).toEqual([finding]);
  });

  test('padding is quiet', () => {
    expect(framed('00 | 00 | 1b40').findings).toEqual([]);
  });

  test('a range finding says what is allowed and what prints instead', () => {
    const [{ message, hint }] = plain('1b70 09 "AB"', 'posiflex-aura').findings;
    expect(message).toMatch(/m = 9.*prints the rest as text: "AB"/);
    expect(hint).toContain('0-1 or 48-49');
  });

  test('a relation may depend on the printer’s state', () => {
    const wideGlyph = '1b26 03 4141 0c 00*36';
    expect(plain(wideGlyph, 'posiflex-aura').loud).toEqual([]);
    expect(plain(`1b4d01 ${wideGlyph}`, 'posiflex-aura').loud).toEqual(['range@8 error']);
  });
});

describe('text', () => {
  test('is one item across writes, pauses and replies', () => {
    const { sent } = plain(['0.0 > "Tot"', '0.1 < 14000000', '5.0 > "al" 0a']);
    expect(sent[0]).toMatchObject({ text: 'Total', time: 0 });
  });

  test('is split only past 4,096 bytes', () => {
    expect(plain('41*5000').sent.map(({ length }) => length)).toEqual([4096, 904]);
  });

  test('is never split inside a character', () => {
    expect(plain('1b74fe 41 e282ac*2000', 'hp-engage-one').text).toBe(`A${'€'.repeat(2000)}`);
    expect(plain('1b74fe e282ac*2000', 'hp-engage-one').text).toBe('€'.repeat(2000));
  });

  test('follows the code page, but not one that was refused', () => {
    expect(plain('1b7413 d5 1b7463 d5', 'posiflex-aura').text).toBe('€€');
  });
});

describe('a stream that ends inside a command', () => {
  test.each([
    ['1b', 'at least 1 byte'],
    ['1d76', 'at least 1 byte'],
    ['1004', 'at least 1 byte'],
    ['1b70 00', '2 bytes'],
    ['1d7630 00 0200 0500 ff', '9 bytes'],
    ['1d286b 0800 31', '7 bytes'],
    ['1d6b04 "AB"', 'at least 1 byte'],
  ])('%s', (source, lacks) => {
    const { loud, findings } = framed(source);
    expect(loud).toEqual(['truncated@0 error']);
    expect(findings[0].message).toContain(`, ${lacks} short`);
  });

  test('a closed connection leaves it open, to eat the next job', () => {
    const { sent, loud } = plain(['> 1d7630 00 0100 0400 ff', 'hang up', '> 1b40 "Next" 0a']);
    expect(sent.map(({ length, text }) => text ?? length)).toEqual([12, 'ext', 1]);
    expect(loud).toEqual(['truncated@0 error']);
  });

  test('a command too long to hold keeps its length, and decoding goes on after it', () => {
    const pixels = Buffer.alloc(100 * 60000, 0x1b);
    const { items, sent } = plain([bytes('1d7630 00 6400 60ea'), pixels, bytes('"ok" 0a')]);
    expect(sent.map(({ length }) => length)).toEqual([8 + pixels.length, 2, 1]);
    expect(bytesOf(items[0]).length).toBeLessThan(pixels.length);
    expect(sent[0].ignored).not.toBe('truncated');
  });
});

describe('vendors', () => {
  test('the union takes the command that is in range, and names the other', () => {
    const { sent, findings } = framed('1d6b61 0001 0100 "x" | 0a');
    expect(sent[0].name).toContain('QR');
    expect(findings).toMatchObject([
      { rule: 'ambiguous', severity: 'note', message: expect.stringContaining('DataBar') },
    ]);
  });

  test('on a tie it takes Epson’s', () => {
    expect(framed('1b4b 02 | "ab"').notes).toEqual(['ambiguous@0 note']);
  });

  test.each([
    ['a reverse feed would leave stray control codes', '1b4b 0300 810281 | 0a'],
    ['a band would swallow a command', '1b4b 02 | 00 | 1b4501 | "Tea"'],
  ])('it takes the reading after which the job makes sense: %s', (_, source) => {
    const { sent } = framed(source);
    const byteByByte = Array.from(bytes(source), (byte) => [byte]);
    expect(plain(byteByByte).sent).toEqual(sent);
  });

  test('what follows also decides between the vendors that a profile lacks', () => {
    framed('12 | "VOID" | 13 | 0a', 'epson');
  });

  test('a bare 11 is a raster row only for HP', () => {
    expect(framed('11 | 41*72').notes).toEqual(['ambiguous@0 note']);
    expect(framed('11 41*72', 'hp-engage-one').findings).toEqual([]);
  });

  test('another vendor’s command is framed its way, and the finding shows the garbage and a way out', () => {
    const { findings } = framed('1d7630 00 0200 0100 "AB" | 0a', 'hp-engage-one');
    expect(findings).toMatchObject([
      {
        rule: 'unsupported-command',
        message: expect.stringContaining('"0AB"'),
        hint: expect.stringContaining('ESC *'),
      },
    ]);
  });

  test('a real-time pulse is not mistaken for HP’s one-byte clear', () => {
    expect(framed('1014 01 00 02 | 10 | 14 02', 'hp-engage-one').loud).toEqual([
      'unsupported-command@0 error',
    ]);
  });
});

describe('printer state', () => {
  const ignored = (source) => plain(source).sent.map((record) => record.ignored ?? '');

  test('some commands work only at the start of a line, or in one mode', () => {
    expect(ignored('"a" 1b6101 0a 1b6101 1b0c')).toEqual(['', 'mid-line', '', '', 'wrong-mode']);
  });

  test('a deselected printer hears only ESC = and real-time commands', () => {
    expect(ignored('1b3d00 "a" 1b40 100401 1b3d01 "b"')).toEqual([
      '',
      'deselected',
      'deselected',
      '',
      '',
      '',
    ]);
  });

  test.each([
    ['a cut, with the drawer pulse after it', ['"a" 0a 1d5600 1b70000101 1b40 "b"'], [1, 1, 1, 1, 2, 2]],
    ['a cut, but not one with nothing before it', ['1d5600 "a" 0a'], [1, 1, 1]],
    ['a closed connection', ['> "a" 0a', 'hang up', '> "b"'], [1, 1, 2]],
    ['a reset after a pause', ['0 > "a" 0a 1b40 "b" 0a', '9 > 1b40'], [1, 1, 1, 1, 1, 2]],
  ])('a job ends at %s', (_, traffic, jobs) => {
    expect(plain(traffic).items.map(({ job }) => job)).toEqual(jobs);
  });
});

test.each([
  ['GS v 0', '1d7630 00 0100 0800', ({ bitmap }) => bitmap],
  ['GS *', '1d2a 01 01', ({ images }) => images[0].bitmap],
  ['FS q', '1c71 01 0100 0100', ({ images }) => images[0].bitmap],
])('%s with a header that has been seen before has its own pixels', (_, header, bitmapOf) => {
  const { items } = decode(`${header} 55*8 ${header} aa*8`);
  expect(items.map(({ parsed }) => bitmapOf(parsed.frame.action).data[7])).toEqual([0x55, 0xaa]);
});
