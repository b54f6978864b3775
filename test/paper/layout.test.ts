import { describe, expect, test } from 'vitest';
import { Layout, layOut } from '../../src/paper/index.js';
import { Printer } from '../../src/printer/printer.js';
import { decode } from '../support/decode.js';
import { dotsOf, inkOf, marksOf, placesOf, sheetsOf, textOf } from './paper.js';

const bixolon = 'bixolon-stp-103iii';
const hp = 'hp-engage-one';

describe("the manuals' figures", () => {
  test.each([
    [hp, '', 44],

    ['epson', '', 48],
    ['epson', '1b4d01', 64],
    ['epson', '1d2110', 24],
    ['portable-58', '', 32],
    ['hp-engage-one', '1b1601', 56],
    ['hp-engage-one', '1b1601 12', 28],
  ])('%s after "%s" wraps at %i characters', (profile, setUp, columns) => {
    expect(marksOf(`${setUp} "x"*${columns + 1} 0a`, profile).map(({ cells }) => cells.length)).toEqual([
      columns,
      1,
    ]);
  });

  test.each([
    ['the default line spacing is 30 dots', bixolon, '"a" 0a "b" 0a', 30],
    ['ESC J 255 feeds 15.94 mm', bixolon, '"a" 1b4aff "b" 0a', Math.floor(15.94 * 8)],
    ['ESC d counts lines', bixolon, '"a" 1b6403 "b" 0a', 90],
    ['one command feeds at most 40 inches', 'epson', '1b33ff "a" 1b64ff "b" 0a', 40 * 203],
    ['GS P changes the unit', 'epson', '1d50 00 1d "a" 1b4a1d "b" 0a', 203],
    ['CR LF feeds one line', hp, '1603 "a" 0d0a "b" 0a', 27],
    ['CR alone feeds a line', hp, '1603 "a" 0d "b" 0a', 27],
    ['NAK feeds dots', hp, '1603 "a" 0a 150a "b" 0a', 37],
    ['CR prints a waiting line', 'portable-58', '"a" 0d 0d "b" 0a', 33],
  ])('%s on %s', (_, profile, traffic, y) => {
    expect(placesOf(traffic, profile)).toEqual(['a@0,0', `b@0,${y}`]);
  });
});

test.each([
  ['a full line and its LF feed once', '"x"*48 0a "b" 0a', [`${'x'.repeat(48)}@0,0`, 'b@0,30']],
  ['CR does nothing', '"a" 0d "b" 0a', ['a@0,0', 'b@12,0']],
  ['centred and right', '1b6101 "abcd" 0a 1b6102 "abcd" 0a', ['abcd@264,0', 'abcd@528,30']],
  ['alignment in mid-line is ignored', '"a" 1b6102 "b" 0a', ['a@0,0', 'b@12,0']],
  ['margins bound the line', '1d4c 6400 1d57 1e00 1b6102 "abc" 0a', ['ab@106,0', 'c@118,30']],
  ['an area too narrow still holds a character', '1d4c 3f02 "ab" 0a', ['a@564,0', 'b@564,30']],
  ['tabs are every 8 columns', '"a" 09 "b" 09 "c" 0a', ['a@0,0', 'b@96,0', 'c@192,0']],
  ['a tab past the last stop does nothing', '1b44 03 00 09 "a" 09 "b" 0a', ['a@36,0', 'b@48,0']],
  ['positions count from the margin', '1d4c 0a00 1b24 6400 "a" 1b5c e2ff "b" 0a', ['a@110,0', 'b@92,0']],
  ['a position outside the area is ignored', '1b24 4102 "a" 1b5c 00ff "b" 0a', ['a@0,0', 'b@12,0']],
  [
    'character spacing doubles with the width',
    '1b2004 1d2110 "a" 1d2100 "b" 00 "c" 0a',
    ['a@0,0', 'b@32,0', 'c@48,0'],
  ],
  ['sizes share a baseline, and the line grows', '"a" 1d2101 "b" 0a "c" 0a', ['a@0,21', 'b@12,0', 'c@0,48']],
  ['a reverse feed goes back', '0a 0a "a" 1b6501 "b" 0a', ['a@0,60', 'b@0,30']],
  ['upside down starts from the right', '1b7b01 "ab" 1b4501 "c" 0a', ['ab@552,0', 'c@540,0']],
  ['two-byte characters take two cells', '1c26 "a" c4e3 "b" 0a', ['a@0,0', '你@12,0', 'b@36,0']],
  ['a deselected printer prints nothing', '1b3d00 "a" 0a 1b3d01 "b" 0a', ['b@0,0']],
])('%s', (_, traffic, places) => {
  expect(placesOf(traffic)).toEqual(places);
});

describe('page mode', () => {
  const page = '1b4c 1b57 1400 0a00 c800 6400';

  test.each([
    ['starts at the corner of the area, and feeds the whole of it', '"a" 0c "b" 0a', ['a@20,10', 'b@0,110']],
    ['puts the baseline at GS $', '1b24 1e00 1d24 3200 "a" 1d5c 1400 "b" 0c', ['a@50,39', 'b@62,59']],
    ['ignores a position outside the area', '1d24 3200 1d24 6500 "a" 0c', ['a@20,39']],
    ['wraps in the area', '"x"*17 0c', [`${'x'.repeat(16)}@20,10`, 'x@20,40']],
    ['drops what is below the area', '0a*4 "a" 0c "b" 0a', ['b@0,110']],
    ['keeps the page after ESC FF', '"a" 1b0c "b" 0c', ['a@20,10', 'a@20,120', 'b@32,120']],
    ['drops the page on ESC S', '"a" 1b53 "b" 0a', ['b@0,0']],
    ['starts again in a new direction', '"a" 1b5402 "b" 0c', ['a@20,10', 'b@208,86']],
  ])('%s', (_, traffic, places) => {
    expect(placesOf(`${page} ${traffic}`)).toEqual(places);
  });

  test('CAN erases only the current area', async () => {
    const dots = await dotsOf(`${page} 1b2a 21 0600 ff*18 1b57 1600 0000 0200 6400 18 0c`);
    expect(inkOf(dots).rows).toEqual(Array(24).fill('##..##'));
  });

  test('a sideways line takes the vertical unit', () => {
    expect(placesOf('1b4c 1b57 0000 0000 c800 9001 1b5403 1b24 6400 "a" 0c', 'epson')).toEqual(['a@176,50']);
  });
});

describe('a macro', () => {
  test('prints as it is defined, and then for each run, under the item that ran it', () => {
    expect(marksOf('1d3a "a" 0a 1d3a 1b40 1d5e 02 00 00').map(({ y, offset }) => [y, offset])).toEqual([
      [0, 2],
      [30, 8],
      [60, 8],
    ]);
  });

  test('leaves its settings behind', () => {
    const marks = marksOf('1d3a 1d2111 1d3a 1d2100 1d5e 01 00 00 "a" 1b4501 "b" 1d2100 "c" 0a');
    expect(marks.map(({ width }) => width)).toEqual([24, 24, 12]);
  });

  test('is abandoned when it is run inside its definition', () => {
    expect(placesOf('1d3a "a" 0a 1d5e 01 00 00 1d5e 05 00 00')).toEqual(['a@0,0']);
  });

  test('holds 2,048 bytes', () => {
    expect(placesOf('1d3a 00*2046 "abc" 0a 1d3a 1d5e 01 00 00 0a')).toEqual(['abc@0,0', 'ab@0,30']);
  });
});

describe('where the printer goes wrong', () => {
  const graphic = '1d284c 0d00 3070 30 01 01 31 1800 0100 "A" 0a "B"';

  test('a command that the model lacks prints as garbage, and its control codes are obeyed', () => {
    const marks = marksOf(`${graphic} 0a`, 'portable-58');
    expect(marks.every(({ isGarbage, offset }) => isGarbage && offset === 0)).toBe(true);
    expect(textOf(`${graphic} 0a`, 'portable-58')).toEqual(['L', '0p01A', 'B']);
  });

  test('a bad barcode feeds, and the rest of its data is text', () => {
    expect(placesOf('1d6b43 0c "4006X8133393" 0a', 'epson')).toEqual(['8133393@0,162']);
  });

  test('a barcode in mid-line is text', () => {
    expect(textOf('"a" 1d6b04 "AB" 00 0a', 'epson')).toEqual(['aAB']);
  });

  test('a raster image in mid-line is text from xL on, where the manual says so', () => {
    expect(textOf('"a" 1d7630 00 0100 0200 "XY" 0a', 'bixolon-stp-103iii')).toEqual(['aXY']);
  });

  test('a logo in mid-line is left out where check says that it is ignored', () => {
    const kinds = (profile) => marksOf('1d2a 01 01 ff*8 "a" 1d2f00 0a', profile).map(({ kind }) => kind);
    expect(['union', 'epson', hp].map(kinds)).toEqual([['text'], ['text'], ['text', 'image']]);
  });

  test('text that is never printed is noted, and leaves no ink', async () => {
    expect(textOf('"lost" 1b40 "left"').map((line) => line.trim())).toEqual([
      '[not printed, wiped by a reset: "lost"]',
      '[not printed, still in the buffer: "left"]',
    ]);
    expect((await dotsOf('"left"')).join('')).not.toContain('#');
  });

  test('the cut falls a cutter gap above the head, unless the command feeds first', () => {
    const cutAt = (traffic) => marksOf(traffic, hp).at(-1).y;
    expect(cutAt('1603 "a" 0a 15c8 1d5601')).toBe(227 - 144);
    expect(cutAt('1603 "a" 0a 1d5642 05')).toBe(32);
  });

  test('a gap in the capture is noted', () => {
    expect(textOf(['"a" 0a', 'gap 12', '1b40 "b" 0a']).map((line) => line.trim())).toEqual([
      'a',
      '[12 bytes missing from the capture]',
      'b',
    ]);
  });
});

describe('jobs', () => {
  const receipt = (text) => `1b40 "${text}" 0a 1d564200 1b70 00 19 fa`;

  test('are numbered as their items are, and a last one that prints nothing is none', () => {
    const { items } = decode(`${receipt('a')} ${receipt('b')} 1b40 0a`);
    const sheets = layOut(items);
    expect(sheets.map(({ job, marks }) => [job, ...marks.map(({ kind }) => kind)])).toEqual([
      [1, 'text', 'cut', 'pulse'],
      [2, 'text', 'cut', 'pulse'],
    ]);
    for (const { job, marks } of sheets) {
      for (const mark of marks) expect(items.find(({ offset }) => offset === mark.offset).job).toBe(job);
    }
  });

  test('text that waits through a cut heads the next job', () => {
    expect(
      sheetsOf('"a" 0a "late" 1b69 "b" 0a', 'epson')[1].marks.map(({ cells }) => cells.join('')),
    ).toEqual(['late', 'b']);
  });

  test('one is laid out alone as it is among the others, given what the printer remembered', () => {
    const stores =
      '1d284c 0c00 3053 30 4141 01 0800 0100 31 5a 1b26 03 41 41 01 ffffff 1b2501 1b6101 1d3a "m" 0a 1d3a 1d564200';
    const { items } = decode(`${stores} 1d284c 0600 3055 4141 0101 "A" 0a 1d5e 01 00 00`);
    const printer = new Printer(items[0].profile);
    for (const item of items) if (item.job === 1) printer.take(item);
    const [alone] = layOut(
      items.filter(({ job }) => job === 2),
      printer.memory,
    );
    expect(alone).toEqual(layOut(items)[1]);
    expect(alone.marks).toMatchObject([
      { kind: 'image', x: 284 },
      { shapes: [{ width: 1 }] },
      { cells: ['m'] },
    ]);
  });

  test('the job under way can be seen before it ends', () => {
    const layout = new Layout(() => expect.unreachable());
    for (const item of decode('"a" 0a "b"').items) layout.add(item);
    expect(layout.current().marks.map(({ kind }) => kind)).toEqual(['text', 'unprinted']);
  });
});

test.each([
  ['hp-engage-one', 'no stop ahead', '1b44 01 00 "ab" 09 "c" 0a', 'c@0,27'],
  ['hp-engage-one', 'a stop past the margin', '1d57 6400 "ab" 09 0a "c" 0a', 'c@0,54'],
  ['portable-58', 'a stop past the margin', '1d4c 0001 1b44 20 00 "ab" 09 0a "c" 0a', 'c@256,66'],
])('on %s a tab with %s feeds a line', (profile, _, traffic, place) => {
  expect(placesOf(traffic, profile).at(-1)).toBe(place);
});

test('ESC @ clears an HP logo from RAM, and leaves one in flash', () => {
  const kindAfter = (setUp) => marksOf(`${setUp} 1b40 1d2a 0101 55*8 1b40 1d2f00`, 'hp-engage-one')[0].kind;
  expect(['1d2230', '1d2231'].map(kindAfter)).toEqual(['unknown', 'image']);
});

test('HP prints the first 576 columns of a wider band', () => {
  const [band, ...others] = marksOf('1b2a 01 5802 ff*600 0a', 'hp-engage-one');
  expect(band).toMatchObject({ kind: 'image', clip: { width: 576 } });
  expect(others).toEqual([]);
});
