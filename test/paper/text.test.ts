import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { linesOf } from '../../src/paper/index.js';
import { widthOf } from '../../src/common/width.js';
import { sheetsOf, symbol, textOf } from './paper.js';

const utf8 = (text) => `1c2843 0200 30 02 ${Buffer.from(text).toString('hex')} 0a`;
const indented = (count, text) => ' '.repeat(count) + text;

test.each([
  ['alignment', '1b6101 "abcd" 0a 1b6102 "abcd" 0a', [indented(22, 'abcd'), indented(44, 'abcd')]],
  ['wide text stays a word, in the middle of its place', '1b6101 1d2111 "SHOP" 0a', [indented(22, 'SHOP')]],
  [
    'a wide line still reaches the margin',
    '1d2110 "TOTAL" 20*15 "9.50" 0a',
    [`TOTAL${indented(39, '9.50')}`],
  ],
  ['mixed sizes share a line', '"a" 1d2133 "b" 1d2100 "c" 0a "d" 0a', ['abc', 'd']],
  [
    'a cut through a line',
    '"a" 1d2101 "b" 1b4a76 1d5600',
    ['ab', '------------------- full cut -------------------'],
  ],
  ['tabs and blank lines', '"a" 09 "b" 0a 0a 0a "c" 0a', ['a       b', '', '', 'c']],
  ['a long feed', '"a" 1b6428 "b" 0a', ['a', '[147 mm of blank paper]', 'b']],
  ['a small font runs past the columns', '1b4d01 "x"*64 0a', ['x'.repeat(64)]],
  ['upside down', '1b7b01 "a" 1b4501 "b" 0a', [indented(44, '↓ ab')]],
  ['reversed spaces', '1d4201 20*3 0a', ['███']],
  [
    'a page, in the order of its places',
    '1b4c 1d24 3400 "c" 1d24 1600 1b24 7800 "b" 1b24 0000 "a" 0c',
    ['a         b', 'c'],
  ],
  ['an image beside text', '"a" 1b2a 21 1800 ff*36 fff000*12 "b" 0a', ['a█▀b']],
])('%s', (_, traffic, lines) => {
  expect(textOf(traffic)).toEqual(lines);
});

test('a narrow pane takes the spaces out before it wraps', () => {
  expect(textOf('"Tea" 20*41 "2.50" 0a "-"*48 0a "abcdefghijklm" 0a', 'union', 10)).toEqual([
    'Tea   2.50',
    '-'.repeat(10),
    'abcdefghij',
    'klm',
  ]);
});

test('each run knows its item and its style, and strips their own command', () => {
  const band = '1b2a 21 0c00 ff*36 0a';
  const lines = linesOf(sheetsOf(`"a" 1b4501 "b" 0a 1b3318 ${band} ${band}`)[0]);
  expect(lines.map(({ runs }) => runs)).toMatchObject([
    [
      { text: 'a', offset: 0, bold: false },
      { text: 'b', offset: 4, bold: true },
    ],
    [{ kind: 'picture', offset: 9 }],
    [{ kind: 'picture', offset: 51 }],
  ]);
});

test('a QR code is named, and keeps a column for each module', () => {
  const [label, top, ...rest] = textOf(symbol(49, 'hi'));
  expect(label).toBe('[QR "hi"]');
  expect(top).toMatch(/^█▀▀▀▀▀█ .{5} █▀▀▀▀▀█$/);
  expect(rest).toHaveLength(10);
});

test('nothing that a terminal acts on gets through', () => {
  expect(textOf(utf8('a\u009b2J\u202eb\u2028\x7f'))).toEqual(['a\ufffd2J\ufffdb\ufffd\ufffd']);
  expect(textOf(symbol(49, '\x1b[2J'))[0]).toBe('[QR "\\x1b[2J"]');
});

test('right-to-left text is held in the order of its bytes', () => {
  expect(textOf('1b7424 80 81 82 " 12" 0a')).toEqual(['\u202dאבג 12\u202c']);
});

test.each(['Café', 'Привет', '你好，世界', 'ｶﾀｶﾅ', 'かな', '한글', 'ผู้เฒ่า', '☕ 😀', '─═█'])(
  '%s is as wide as string-width says',
  (text) => {
    expect(widthOf(text)).toBe(stringWidth(text));
  },
);
