import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare } from '../../../src/analysis/diff/compare.js';
import { validJob } from '../../../src/testing/index.js';
import { temporaryFolder } from '../../support/cli.js';
import { bytes } from '../../support/decode.js';
import { check } from '../../support/property.js';

/** Each side is bytes, or the lines of a transcript. */
async function compared(a, b, options = {}) {
  const folder = temporaryFolder();
  const side = (traffic, name) => {
    const path = join(folder, name);
    const isTranscript = Array.isArray(traffic);
    const line = (each) => `${each[0]} ${bytes(each.slice(1)).toString('hex')}\n`;
    writeFileSync(path, isTranscript ? traffic.map(line).join('') : bytes(traffic));
    return { name, input: { path }, options: { format: isTranscript ? 'transcript' : 'raw' } };
  };
  const result = await compare(side(a, 'a'), side(b, 'b'), options);
  const signs = { changed: '~', removed: '-', added: '+' };
  const lines = result.hunks.flatMap((hunk) => hunk.lines);
  const changes = lines.flatMap(({ type, words }) => (type === 'same' ? [] : `${signs[type]} ${words}`));
  return { ...result, lines, changes };
}

describe('commands', () => {
  test.each([
    ['1b7413', '1b7400', '~ code page: CP858 -> CP437'],
    ['1b6101', '1b6131', '~ justify: centre; written differently, 1b 61 01 -> 1b 61 31'],
    ['1b6101', '1b6107', '~ justify: centre -> n = 7 (ignored: out of range)'],
    ['1b40 1b4501', '1b40', '- bold: on'],
    ['1b40', '1b40 00*5', '+ padding: 5 bytes'],
    ['00*2', '00*5', '~ padding: 2 bytes -> 5 bytes'],
    ['"Tea" 0a', '"Coffee" 0a', '~ "Tea" -> "Coffee"'],
  ])('%s against %s', async (a, b, change) => {
    expect((await compared(a, b)).changes).toEqual([change]);
  });

  test('one cut in place of another is a change', async () => {
    const { lines } = await compared('1d5600', '1b6d');
    expect(lines).toMatchObject([{ type: 'changed', mnemonic: 'GS V -> ESC m' }]);
  });

  test('the same bytes under another code page are another text', async () => {
    const { changes } = await compared('1b7413 d5', '1b7400 d5');
    expect(changes[1]).toBe('~ "€" -> "╒" (the same bytes, read as CP437)');
  });

  test('the same text in another code page is no further difference', async () => {
    expect((await compared('1b7413 d5', '1b7410 80')).changes).toHaveLength(1);
  });

  test('a difference far into a long text or long data is brought into view', async () => {
    expect((await compared('"x"*300 "cat"', '"x"*300 "dog"')).changes[0]).toMatch(/xcat" -> .*xdog"/);
    const qr = (last) => `1d286b 6800 315030 "x"*100 ${last}`;
    expect((await compared(qr('41'), qr('42'))).changes[0]).toMatch(/data differs from byte 100, 41 -> 42$/);
  });

  test('line feeds do not pull unrelated lines together', async () => {
    const { changes } = await compared('0a 0a 0a 1b6101', '1b6102 0a 0a 0a');
    expect(changes).toContain('~ justify: centre -> right');
  });

  test('two equal steps on each side give the context', async () => {
    const { lines } = await compared('0a*9 1b4501 0a*9', '0a*9 1b4500 0a*9');
    expect(lines.map(({ a }) => a)).toEqual([7, 8, 9, 12, 13]);
  });
});

describe('ignoring text', () => {
  const options = { ignoreText: true };
  test('leaves out the lines, however many', async () => {
    const { differs } = await compared('"a" 0a "b" 0a "c" 0a 1d5600', '"z" 0a 1d5600', options);
    expect(differs).toBe(false);
  });

  test('still sees a missing feed before the cut', async () => {
    expect((await compared('"a" 0a 0a 1d5600', '"z" 0a 1d5600', options)).changes).toEqual(['- line feed']);
  });
});

describe('pictures', () => {
  // An 8 x 24 picture: its top row and its left column are black.
  const rows = 'ff 80*23';
  const raster = (data, height = '1800', m = '00') => `1d7630${m} 0100 ${height} ${data}`;
  const band = '1b2a21 0800 ffffff 800000*7 0a';

  test.each([
    ['a band', band, 'ESC * and LF'],
    ['the graphics buffer', `1d284c 2200 3070 30 0101 31 0800 1800 ${rows} 1d284c 0200 3032`, 'GS ( L'],
    ['a download', '1d2a 0103 ffffff 800000*7 1d2f00', 'GS * and GS /'],
    ['stripes', `${raster('ff 80*7', '0800')} ${raster('80*16', '1000')}`, 'GS v 0 in 2 stripes'],
  ])('the same picture as %s', async (_, other, method) => {
    const { changes, differs } = await compared(raster(rows), other);
    expect(changes).toEqual([`~ image: the same picture; 8 x 24 dots; sent by GS v 0 -> ${method}`]);
    expect(differs).toBe(true);
  });

  test.each([
    [raster('ff 80*3 c0 80*3 a0 80*15'), '2 of 192 dots differ, in rows 5 to 9'],
    [raster('00 7f*23'), 'black and white are exchanged'],
    [raster('ff 01*23'), 'the bits of each byte are in reverse order'],
    [raster('80*23 ff'), 'the rows are in reverse order'],
    [raster(`0000 ${rows}`, '1a00'), 'moved 2 dots down; 8 x 24 dots -> 8 x 26 dots'],
    [raster('ff 80*9', '0a00'), 'B has only the top 10 rows'],
    [raster('00*24'), 'blank in B'],
    [raster(rows, '1800', '03'), 'the same picture; 8 x 24 dots -> 8 x 24 dots scaled 2 x 2'],
    ['1d763000 ffff ffff 55', 'too large to compare'],
  ])('says how %s differs', async (other, words) => {
    expect((await compared(raster(rows), other)).changes).toEqual([expect.stringContaining(words)]);
  });
});

describe('what depends on timing', () => {
  const polled = ['> 100404', '< 12', '> "Hel"', '> 100404', '< 12', '> "lo" 0a'];

  test('polls are set aside, even in the middle of a text, and that is said', async () => {
    const { differs, remarks } = await compared('"Hello" 0a', polled);
    expect(differs).toBe(false);
    expect(remarks.join()).toContain('A sends none; B sends DLE EOT 4 (2)');
  });

  test('unless they are asked for, or are faulty', async () => {
    expect((await compared('0a', '100404 0a', { polls: true })).differs).toBe(true);
    expect((await compared('0a', '100409 0a')).differs).toBe(true);
  });

  test('a status that both captures report on, and differently, is a difference', async () => {
    const { printer, differs } = await compared(['> 100404', '< 12'], ['> 100404', '< 72']);
    expect(printer).toEqual(['paper out: reported in B, never in A']);
    expect(differs).toBe(true);
  });

  test('a status that only one capture can show is a remark, not a difference', async () => {
    const { remarks, differs } = await compared('100404', ['> 100404', '< 72']);
    expect(remarks).toEqual(["Only B holds the printer's replies. They report paper out."]);
    expect(differs).toBe(false);
  });

  test('another model is a difference', async () => {
    const model = (name) => ['> 1d4943', `< 5f "${name}" 00`];
    expect((await compared(model('P1'), model('P2'))).printer).toEqual(['model: "P1" -> "P2"']);
  });
});

describe('long captures', () => {
  const day = (page, skip = -1) =>
    Buffer.concat(
      Array.from({ length: 3000 }, (_, n) =>
        bytes(n === skip ? '' : `1b40 1b74${page} "Receipt ${n}" 0a "Tea" 0a "No. ${n}" 0a 0a 0a 1d5600`),
      ),
    );

  test('a change in every receipt is shown once, with its count', async () => {
    const { hunks, stoppedAt } = await compared(day('13'), day('00'));
    expect(hunks.map(({ times }) => times)).toEqual([3000]);
    expect(stoppedAt).toBeUndefined();
  });

  test('the captures fall back into step after a missing receipt', async () => {
    const { counts } = await compared(day('00'), day('00', 1234));
    expect(counts).toEqual({ changed: 0, removed: 11, added: 0 });
  });

  test('a command too long to hold is reported', async () => {
    const image = '1d763000 0001 0050 00*5242880';
    expect((await compared(image, image)).remarks[0]).toContain('Only the start and the length');
  });

  test('wholly different captures stop at a limit, and say where', async () => {
    const { changes, stoppedAt } = await compared('1b4501*9000', '0a*9000');
    expect(changes).toHaveLength(500);
    expect(stoppedAt).toEqual([1500, 0]);
  });
});

test('a job equals itself, and differs from itself with a command added', () =>
  check(
    fc.asyncProperty(validJob(), async (job) => {
      expect((await compared(job.bytes, job.bytes)).differs).toBe(false);
      const longer = Buffer.concat([bytes('1b40'), job.bytes]);
      expect((await compared(job.bytes, longer)).counts).toEqual({ changed: 0, removed: 0, added: 1 });
    }),
    30,
  ));

test('any two jobs can be compared, in words that are safe to print', () =>
  check(
    fc.asyncProperty(validJob(), validJob(), fc.uint8Array(), async (a, b, noise) => {
      const { changes } = await compared(a.bytes, Buffer.concat([noise, b.bytes]));
      expect(changes.join('').replaceAll('\n', '')).not.toMatch(/\p{Cc}|\p{Bidi_Control}/u);
    }),
    40,
  ));
