import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decode } from '../support/decode.js';
import { check } from '../support/property.js';
import { barcode, dotsOf, hexOf, inkOf, marksOf, placesOf, symbol, textOf, u16, u8 } from './paper.js';
import { scanRows } from './scan.js';

const scan = async (traffic, profile?, options?) => scanRows(await dotsOf(traffic, profile), options);

const read = async (traffic, profile?) =>
  (await scan(traffic, profile)).map(({ format, text }) => `${format} ${text}`);
const hp = 'hp-engage-one';

describe('an independent reader scans', () => {
  // The reader gives UPC in its 13-digit form.
  test.each([
    ['UPC-A', barcode(65, '03600029145'), /^(UPCA|EAN13) 0?036000291452$/],
    ['UPC-E from 11 digits', barcode(66, '04210000526'), 'UPCE 0042100005264'],
    ['UPC-E from 6 digits', barcode(66, '425261'), 'UPCE 0042100005264'],
    ['EAN-13', barcode(67, '400638133393'), 'EAN13 4006381333931'],
    ['EAN-13 that ends in NUL', '1d6b02 "5901234123457" 00', 'EAN13 5901234123457'],
    ['EAN-8', barcode(68, '9638507'), 'EAN8 96385074'],
    ['CODE39', barcode(69, 'ORDER-42'), 'Code39 ORDER-42'],
    ['CODE39 with its own stars', barcode(69, '*AB 1*'), 'Code39 AB 1'],
    ['ITF', barcode(70, '01234567'), 'ITF 01234567'],
    ['CODABAR', barcode(71, 'a40156b'), 'Codabar A40156B'],
    ['CODE93', barcode(72, 'Code 93$'), 'Code93 Code 93$'],
    ['CODE128 in every set', barcode(73, '{BNo^{{{C\x0c\x22{A\tX{Sy'), 'Code128 No^{1234\tXy'],
    ['CODE128 that the printer encodes', barcode(79, 'No^ 123456'), 'Code128 No^ 123456'],
    ['GS1-128', barcode(74, '(01)0401234567890*'), 'Code128 0104012345678901'],
    ['DataBar', barcode(75, '0401234567890'), /^DataBar\w* 0104012345678901$/],
    ['DataBar Truncated', barcode(76, '0401234567890'), /^DataBar\w* 0104012345678901$/],
    ['DataBar Limited', barcode(77, '0401234567890'), /^DataBarL\w+ 0104012345678901$/],
    ['DataBar Expanded', barcode(78, '(01)04012345678901(10)AB'), /^DataBarExp\w* 010401234567890110AB$/],
    ['DataBar in rows', symbol(51, 'I0401234567890'), /^DataBar\w* 0104012345678901$/],
    [
      'DataBar Expanded in rows',
      symbol(51, 'L(01)04012345678901(10)AB'),
      /^DataBarExp\w* 010401234567890110AB$/,
    ],
    ['QR', symbol(49, 'https://example.com/?a=^065'), 'QRCode https://example.com/?a=^065'],
    ['Micro QR', `1d286b 0400 3141 3300 ${symbol(49, '12345')}`, 'MicroQRCode 12345'],
    ["a clone's QR", '1d5a02 1b5a 00 4d 04 0500 "clone"', 'QRCode clone'],
    ['PDF417', symbol(48, 'Ticket 1041'), 'PDF417 Ticket 1041'],
    ['truncated PDF417', `1d286b 0300 3046 01 ${symbol(48, 'Ticket')}`, 'PDF417 Ticket'],
    [
      'PDF417 that must be made to fit',
      symbol(48, 'Ticket 1041. '.repeat(30)),
      `PDF417 ${'Ticket 1041. '.repeat(30)}`,
    ],
    ['DataMatrix', symbol(54, 'Lot 77'), 'DataMatrix Lot 77'],
    ['a DataMatrix rectangle', `1d286b 0500 3642 01 0c 24 ${symbol(54, 'Lot 77')}`, 'DataMatrix Lot 77'],
    ['Aztec', symbol(53, 'Seat 12A'), 'Aztec Seat 12A'],
    ['MaxiCode', `1d286b 0300 3241 34 ${symbol(50, 'Parcel 9')}`, 'MaxiCode Parcel 9'],
  ])('%s', async (_, traffic, expected) => {
    const wanted = typeof expected === 'string' ? expected : expect.stringMatching(expected);
    expect(await read(`1d7702 1d4802 ${traffic}`)).toEqual([wanted]);
  });

  test.each([
    ['CODE128 as symbol values', hp, barcode(73, '\x68\x21\x22\x63\x0c'), /^Code128 AB12$/],
    ['PDF417 in one command', hp, barcode(75, 'Ticket'), /^PDF417 Ticket$/],
    ['DataBar Stacked', hp, '1d6b 63 0d00 "0401234567890"', /^DataBar\w* 0104012345678901$/],
    ['DataBar Stacked Omnidirectional', hp, '1d6b 64 0d00 "0401234567890"', /^DataBar\w* 0104012345678901$/],
    ['QR in one command', 'portable-58', '1d6b 61 05 02 0400 "menu"', /^QRCode menu$/],
  ])('%s on %s', async (_, profile, traffic, expected) => {
    expect(await read(traffic, profile)).toEqual([expect.stringMatching(expected)]);
  });

  test.each([0, 1, 2, 3])('a barcode on a page in direction %i', async (direction) => {
    const page = `1b4c 1b57 0000 0000 9001 9001 1b54 ${u8(direction)}`;
    expect(await read(`${page} ${barcode(68, '9638507')} 0c`)).toEqual(['EAN8 96385074']);
  });

  test('EAN-13 with any first digit, and UPC-E with any check digit', async () => {
    for (let digit = 0; digit < 10; digit++) {
      expect(await read(barcode(67, `${digit}12345678901`))).toEqual([
        expect.stringMatching(`${digit}12345678901\\d$`),
      ]);
      expect(await read(barcode(66, `1234${digit}5`))).toEqual([
        expect.stringMatching(`^UPCE 001234${digit}00005`),
      ]);
    }
  });

  test.each(['01220000345', '01230000045', '01234000005', '01234500007'])(
    'UPC-E made from %s',
    async (digits) => {
      expect(await read(barcode(66, digits))).toEqual([expect.stringMatching(`^UPCE 0${digits}`)]);
    },
  );

  test('QR with any bytes, at the level that was set', () =>
    check(
      fc.asyncProperty(fc.uint8Array({ minLength: 1, maxLength: 80 }), fc.nat(3), async (data, level) => {
        const [found] = await scan(`1d286b 0300 3145 ${u8(48 + level)} ${symbol(49, data)}`, 'union', {
          formats: ['QRCode'],
        });
        expect([hexOf(found.bytes), found.ecLevel]).toEqual([hexOf(data), 'LMQH'[level]]);
      }),
      12,
    ));
});

test('a wrong check digit is printed as sent, and does not scan', async () => {
  const traffic = `1d4802 ${barcode(67, '4006381333930')}`;
  expect(await read(traffic)).toEqual([]);
  expect(await scan(traffic, 'union', { returnErrors: true })).toMatchObject([
    { text: '4006381333930', isValid: false },
  ]);
});

test('EAN-13 is 95 modules wide, and by default 3 dots to a module and 162 high', async () => {
  expect(inkOf(await dotsOf(`1b6101 ${barcode(67, '400638133393')}`))).toMatchObject({
    x: 145,
    width: 285,
    height: 162,
  });
});

// Bixolon gives these in millimetres, at 8 dots to one.
test.each([
  [2, 0.625],
  [3, 1],
  [4, 1.25],
  [5, 1.625],
])('GS w %i makes a thick bar %f mm', async (n, thick) => {
  const [row] = await dotsOf(`1d77 ${u8(n)} ${barcode(69, 'A')}`, 'bixolon-stp-103iii');
  expect(new Set(row.match(/#+/g).map((bar) => bar.length))).toEqual(new Set([n, thick * 8]));
});

test('the text of a barcode is centred above and below it, in its own font', () => {
  expect(placesOf(`1d2111 1d4803 1d6601 1d6832 ${barcode(68, '9638507')}`)).toEqual([
    '96385074@64,0',
    '96385074@64,71',
  ]);
});

test('CODE39 ends at a star, and the rest prints as text', async () => {
  const traffic = `${barcode(69, 'AB*CD')} 0a`;
  expect(await read(traffic)).toEqual(['Code39 AB']);
  expect(placesOf(traffic)).toEqual(['CD@0,162']);
});

test('a barcode that is too wide feeds blank paper', async () => {
  const traffic = `1d7706 ${barcode(73, '{BORDER-1041')}`;
  expect(await dotsOf(traffic)).toEqual(Array(162).fill('.'.repeat(576)));
  expect(textOf(traffic)[0].trim()).toBe('[no CODE128: 870 dots wide, room for 576]');
});

test.each([
  ['never stored', '1d286b 0300 3151 30', 'no data is stored'],
  ['cleared by a reset', '1d286b 0400 3150 30 41 1b40 1d286b 0300 3151 30', 'no data is stored'],
  ['too long', symbol(49, 'a'.repeat(2954)), 'too much data'],
])('a symbol that is %s is left out', (_, traffic, why) => {
  expect(marksOf(traffic)).toMatchObject([{ kind: 'blank', label: `no QR: ${why}` }]);
});

test('the paper is blank exactly where the too-wide rule says so', () => {
  const of = (m, pattern) => fc.stringMatching(pattern).map((data) => barcode(m, data));
  const codes = fc.oneof(
    ...[
      of(65, /^\d{11}$/),
      of(66, /^\d{6}$/),
      of(67, /^\d{12}$/),
      of(68, /^\d{7}$/),
      of(69, /^[A-Z0-9 .]{1,12}$/),
    ],
    ...[of(70, /^(\d\d){1,9}$/), of(71, /^A[0-9$:/.+-]{1,12}B$/), of(72, /^[A-Za-z0-9 $]{1,12}$/)],
    ...[
      of(73, /^\{B[A-Za-z0-9]{1,12}(\{C[0-9]{1,4})?$/),
      of(79, /^[A-Z0-9]{1,16}$/),
      of(75, /^\d{13}$/),
      of(77, /^0\d{12}$/),
    ],
    fc.stringMatching(/^[a-z0-9]{1,60}$/).map((data) => `1d286b 0300 3143 0a ${symbol(49, data)}`),
  );
  check(
    fc.property(codes, fc.integer({ min: 2, max: 6 }), (code, module) => {
      const setUp = `1d77 ${u8(module)}`;
      const [whole] = marksOf(`${setUp} ${code}`);
      const rooms = whole.kind === 'symbol' ? [whole.width, whole.width - 1] : [576];
      for (const room of rooms) {
        const traffic = `${setUp} 1d57 ${u16(room)} ${code}`;
        const isFound = decode(traffic).findings.some(({ rule }) => rule === 'too-wide');
        const isBlank = marksOf(traffic)[0].kind === 'blank';
        expect({ isFound, isBlank }).toEqual({
          isFound: room !== whole.width,
          isBlank: room !== whole.width,
        });
      }
    }),
    150,
  );
});

describe('HP’s barcodes side by side', () => {
  const hp = 'hp-engage-one';
  const codes = ['1d6b49 06 67272d2e2d2e', '1d6b49 07 67040506070809', '1d6b49 04 67010203'];
  const row = (between = '', module = 2) =>
    `1d6bff01 1b6101 1d6840 1d77${u8(module)} ${codes.join(` ${between} `)} 1d6bff00`;
  const boxes = (traffic) => marksOf(traffic, hp).map(({ x, y, width, height }) => [x, y, width, height]);

  test('stand ten modules apart, under the settings of the first', () => {
    // 11 modules for each value and the check, and 13 for the stop. With both gaps that is 558 dots.
    expect(boxes(row('1d6820 1d7703 1b6100'))).toEqual([
      [9, 0, 180, 64],
      [209, 0, 202, 64],
      [431, 0, 136, 64],
    ]);
  });

  test('scan', async () => {
    expect((await read(row(), hp)).sort()).toEqual(['Code128 !"#', "Code128 $%&'()", 'Code128 GMNMN']);
  });

  test('are left blank when too wide together', () => {
    expect(textOf(row('', 3), hp).join()).toContain('837 dots wide, room for 576');
  });

  test('wait for the end of the row, after which barcodes stack again', () => {
    expect(textOf(`1d6bff01 ${codes[0]} 1b40 "a" 0a`, hp).join()).toContain('not printed');
    expect(boxes(`${row()} ${codes[0]}`).at(-1)).toEqual([198, 64, 180, 64]);
  });
});

describe('HP’s manual QR mode', () => {
  const manual = (data) => `1d286b 0300 314430 ${symbol(49, data)}`;

  test.each([
    ['AORDER-7,N0042,B0004a,b,', 'ORDER-70042a,b,'],
    ['K\x93\x5f,N1', '\x93\x5f1'],
    ['B0010abcdefghij', 'abcdefghij'],
    ['B000Aabcdefghij', 'abcdefghij'],
  ])('encodes the content of %j', async (data, content) => {
    const [{ bytes }] = await scan(manual(data), 'hp-engage-one');
    expect(hexOf(bytes)).toBe(hexOf(content));
  });

  test.each(['https://example.com', 'N12A', 'B0009abc'])('prints nothing for %j', (data) => {
    expect(marksOf(manual(data), 'hp-engage-one').map(({ kind }) => kind)).toEqual(['blank']);
  });
});
