import { describe, expect, test } from 'vitest';
import { dotsOf, inkOf, marksOf, placesOf } from '../../paper/paper.js';
import { scanRows } from '../../paper/scan.js';
import { ported } from '../../analysis/port/port.js';
import { fix } from '../../../src/index.js';
import { bytes, decode, profileNamed } from '../../support/decode.js';

const inkIn = async (job, profile = 'star-line') => inkOf(await dotsOf(job, profile));
const cutsIn = (job, profile) => marksOf(job, profile).filter(({ kind }) => kind === 'cut').length;
const raster = (body) => `1b2a7241 ${body} 1b2a7242`;

test.each([
  ['lines of 4 mm, and of 3', '"a" 0a 1b30 "b" 0a "c" 0a', ['a@0,0', 'b@0,32', 'c@0,56']],
  [
    'feeds in lines and quarters of a millimetre',
    '"a" 1b6102 "b" 1b4a14 "c" 0a',
    ['a@0,0', 'b@0,64', 'c@0,104'],
  ],
  ['margins from the left edge', '1b6c04 1b5128 1b1d6102 "a" 0a', ['a@468,0']],
  ['a margin that leaves too little', '1b5110 1b1d6102 "a" 0a', ['a@564,0']],
  ['no tab stops until they are set', '"a" 09 1b440500 09 "b" 0a', ['a@0,0', 'b@60,0']],
  ['a form feed', '1b4303 "a" 0c "b" 0a', ['a@0,0', 'b@0,96']],
])('%s', (_, job, places) => expect(placesOf(job, 'star-line')).toEqual(places));

test('raster rows begin at their margin, and "k" is laid under the next', async () => {
  const job = raster('1b2a7245 "1" 00 1b2a726d6c "2" 00 6b 0100 80 62 0100 01 1b2a7259 "1" 00 62 0100 3c');
  const [ink, origin] = [await inkIn(job), await inkIn(raster('1b2a7245 "1" 00 62 0100 80'))];
  expect(ink.rows).toEqual(['#......#', '........', '..####..']);
  expect(ink.x - origin.x).toBe(16);
});

test.each([
  ['33 31 31', '4006381333930', '4006381333931'],
  ['34 31 37', 'AB-12', 'AB-12'],
  ['35 31 37', '12345', '012345'],
  ['36 31 31', '50%0%Ia', '50%\ta'],
  ['36 31 31', '%8123456x{%I', '123456x{\t'],
])('ESC b %s with %s scans as %j', async (parameters, data, text) => {
  const [read] = await scanRows(await dotsOf(`1b62 ${parameters} 30 "${data}" 1e`, 'star-line'));
  expect(read?.text).toBe(text);
});

test('a packed picture is the same as a plain one', async () => {
  const packed = await inkIn('1b1d58 01 0200 0300 07000000 00 fdf0 80 01 810f 80', 'star-prnt');
  expect(packed).toEqual(await inkIn('1b1d53 01 0200 0300 00 f0f0f0f0810f', 'star-prnt'));
});

test.each([
  ['leaving with rows cuts', raster('62 0100 ff'), 'star-graphic', 1],
  ['leaving after the end of a page does not cut again', raster('62 0100 ff 1b0c00'), 'star-graphic', 1],
  ['ending 1 does not cut', raster('1b2a7245 "1" 00 62 0100 ff'), 'star-graphic', 0],
  ['rows that were dropped do not cut', raster('62 0100 ff 1b2a7243'), 'star-graphic', 0],
  ['nor do rows that were initialised away', raster('62 0100 ff 1b2a7252'), 'star-graphic', 0],
  [
    'ending 37 is not Graphic Mode’s',
    raster('1b2a7245 "1" 00 1b2a7245 "37" 00 62 0100 ff'),
    'star-graphic',
    0,
  ],
  ['an empty page cuts in Line Mode', raster('1b2a7246 "1" 00 62 0100 ff 1b0c00 1b0c04'), 'star-line', 1],
  [
    'an empty page does not in Graphic Mode',
    raster('1b2a7246 "1" 00 62 0100 ff 1b0c00 1b0c04'),
    'star-graphic',
    0,
  ],
])('%s', (_, job, profile, cuts) => expect(cutsIn(job, profile)).toBe(cuts));

describe.each(['star-line', 'star-prnt'])('ESC/POS under %s', (profile) => {
  test.each([
    ['GS V prints and does not cut', '"Tea" 0a 1d5600 0a 1d564200 0a', ['Tea@0,0', 'V@0,32', 'VB@0,64']],
    ['GS k prints its data', '1d6b45 03 "ABC" 0a', ['kE@0,0', 'ABC@24,0']],
    ['GS ! and GS B print', '1d2111 0a 1d4201 0a', ['!@0,0', 'B@0,32']],
    ['ESC a feeds', '1b6102 "Tea" 0a 1b6100', ['Tea@0,64']],
    ['ESC t takes a letter', '1b7400 "Tea" 0a', ['ea@0,0']],
    ['ESC p prints its times', '1b7000 3232 0a', ['22@0,0']],
    ['DLE EOT prints nothing', '100401', []],
  ])('%s', (_, job, places) => {
    expect(decode(`1b40 ${job}`, { profile }).loud).toEqual([expect.stringMatching(/^wrong-language/)]);
    expect(placesOf(job, profile)).toEqual(places);
    expect(marksOf(job, profile).filter(({ kind }) => kind !== 'text')).toEqual([]);
  });

  test('ESC d cuts', () => expect(cutsIn('"Tea" 0a 1b6403', profile)).toBe(1));

  test('ESC E 0 is bold', async () => {
    const ink = (job) => inkIn(`${job} "Tea" 0a`, profile);
    expect(await ink('1b4500')).toEqual(await ink('1b45'));
    expect(await ink('1b4500')).not.toEqual(await ink(''));
  });
});

test('a job for Epson is ported to the same words, picture and cut', async () => {
  const source = '1b40 1b6101 1b4501 "Tea" 0a 1b4500 1d763000 0100 0200 f00f 1b6402 1d564200 1b70001919';
  const { job, left } = await ported(source, 'epson', 'star-line');
  expect([left, decode(job, { profile: 'star-line' }).loud]).toEqual([[], []]);
  expect(marksOf(job, 'star-line').map(({ kind }) => kind)).toEqual(['text', 'image', 'cut', 'pulse']);
});

test('a raster job is ported to ESC/POS', async () => {
  const { job } = await ported(`1b1e6100 ${raster('62 0100 f0 62 0100 0f')} 1b0601`, 'star-graphic', 'epson');
  expect(job).toEqual(bytes('1d763000 0100 0200 f00f 1d564200'));
});

test('what the other language has nothing for is left out, and named', async () => {
  const { job, left } = await ported('1b633501 "Tea" 0a', 'epson', 'star-line');
  expect(job.includes(bytes('1b63'))).toBe(false);
  expect(left).toMatchObject([{ hint: expect.stringContaining('left out') }]);
});

test('text is not ported to a printer that has no fonts', () =>
  expect(
    fix(bytes('"Tea" 0a'), { from: profileNamed('epson'), profile: profileNamed('star-graphic') }),
  ).rejects.toThrow(/no fonts/));
