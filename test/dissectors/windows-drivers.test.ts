// Jobs in the form that the makers' Windows drivers write.
import { constants, deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fix } from '../../src/analysis/fix/index.js';
import { loadProfile } from '../../src/analysis/profiles.js';
import { inflate } from '../../src/common/inflate.js';
import { dither, faults, healthy, hexOf, le16, mends, raster } from '../checks/cases.js';
import { dotsOf, enlarged, inkOf, marksOf } from '../paper/paper.js';
import { bytes, decode, profileNamed } from '../support/decode.js';

describe('Custom’s driver', () => {
  const say = (...commands) => commands.map((command) => `1b "${command}"`).join(' ');
  const row = (data) => `${say(`*b${bytes(data).length}W`)} ${data}`;
  const SETUP = `1c "<EPOS>" 18 ${say('*r0D', '*o1Q', '*t200R', '&k4W', '&l400P', '&l640T')}`;
  const ENDING = `1b69 1d650300 ${say('*t200R')} 1d500000 ${say('*r0d')}`;
  const job = (page) => `${SETUP} ${page} ${say('*b0M', '*rB')} ${ENDING}`;
  const LAST_ROWS = `${say('*p398Y', '*b2M')} ${row('00004e 81')} ${row('00004e 7e')}`;
  const TICKET = job(`${say('*p30Y')} 0d ${row(dither(40))} ${row(dither(30, 2))} ${LAST_ROWS}`);
  const ink = async (page) => inkOf((await dotsOf(`${page} ${say('*rB')}`)).slice(0, 100));

  healthy([
    ['a ticket', TICKET],
    ['a ticket, on its own printer', TICKET, 'custom'],
    ['three tickets', `${TICKET} ${TICKET} ${TICKET}`],
    ['a job that opens with its page size', `${say('&l400P', '*t203R', '*p+8X')} ${row('81')} ${say('*rB')}`],
    ['a job that opens with CAN and a setting', `18 1dff6a3101b8 1b32 ${TICKET}`],
    ['a white page', job('')],
  ]);

  test('packed rows have a count after two equal bytes', async () => {
    const { x, rows } = await ink(`${say('*b2M')} ${row('000002 f0 aaaa03 0f')} ${row('00 ff')}`);
    expect(x).toBe(8);
    expect(rows).toEqual([`........####....${'#.'.repeat(12)}....####`, '########'.padEnd(48, '.')]);
  });

  test('rows that are not packed may have equal bytes', async () =>
    expect((await ink(`${say('*b2M', '*b0M')} ${row('818181')}`)).rows).toEqual(['#......#'.repeat(3)]));

  test.each([
    ['absolute', say('*p20Y', '*p16X'), 16, 20],
    ['relative', say('*p20Y', '*p16X', '*p+5Y', '*p-6X'), 10, 25],
    ['left of the paper', say('*p-8X'), 0, 0],
    ['after a carriage return', `${say('*p16X')} 0d`, 0, 0],
    ['whatever the alignment', '1b6101 1d4c2000', 0, 0],
  ])('a position that is %s holds for every row', async (_, moves, x, y) =>
    expect(await ink(`${moves} ${row('c0')} ${row('80')}`)).toMatchObject({ x, y, rows: ['##', '#.'] }),
  );

  test('a lower resolution has larger dots', async () =>
    expect((await ink(`${say('*t102R')} ${row('c0')} ${row('80')}`)).rows).toEqual(
      enlarged(['##', '#.'], 2, 2),
    ));

  test.each([
    ['its least length', '&l400P', 400],
    ['its last row, on a roll', '&l400R', 32],
  ])('the cut falls after %s', (_, size, y) => {
    const marks = marksOf(`${say(size, '*p30Y')} ${row('ff')} ${row('81')} ${say('*rB')} 1b69`);
    expect(marks).toMatchObject([
      { kind: 'image', y: 30, height: 2 },
      { kind: 'cut', y },
    ]);
  });

  test('the paper is as wide as the page, where the printer is not named', async () =>
    expect(await ink(`${say('*b2M')} ${row('00004f 01')}`)).toMatchObject({ x: 639, width: 1 }));

  test('a claimed position or run allocates little', () => {
    const [mark] = marksOf(`${say('*p999999999999Y', '*b2M')} ${row('ffffff'.repeat(999))} ${say('*rB')}`);
    expect(mark.bitmap.data.length).toBeLessThan(300);
  });

  test('a byte that is lost from a row is named', () => {
    const rows = [1, 2, 3, 4].map((seed) => row(dither(40, seed)));
    const spoilt = job([rows[0], rows[1].slice(0, -2), ...rows.slice(2)].join(' '));
    expect(decode(spoilt).loud[0]).toBe(`swallowed-command@${bytes(`${SETUP} ${rows[0]}`).length} error`);
  });

  test('its page is ported to an Epson as a picture', async () => {
    const ticket = job(`${say('*p30Y')} ${row(dither(40))} ${row(dither(30, 2))}`);
    const ported = await fix(bytes(ticket), { from: profileNamed('custom'), profile: profileNamed('epson') });
    expect(decode(ported.bytes, { profile: 'epson' }).loud).toEqual([]);
    expect(inkOf((await dotsOf(ported.bytes, 'epson')).slice(0, 100))).toEqual(
      inkOf((await dotsOf(ticket)).slice(0, 100)),
    );
  });

  faults('image-black', [
    ['a black box', job(`${say('*b2M')} ${`${row('000004 ffff10')} `.repeat(80)}`), /128 x 80 dots/],
  ]);
  mends('unprinted-text', [
    ['a page that is not printed', `${row('81')} ${row('7e')}`, `${row('81')} ${row('7e')} ${say('*rB')}`],
  ]);
  faults('wrong-language', [
    ['PCL that opens like it', `${say('&l66P', '*t100R', '*r1A')} ${row('ff')} ${say('*rB')}`, /PCL/],
    [
      'its page on an Epson',
      `${SETUP} ${row(dither(40))} ${say('*rB')} 1b69`,
      /Custom’s Windows driver/,
      'epson',
    ],
    ['PCL text', `${say('*p300X', '*p400Y')} "Tea" 0c`, /PCL/],
    ['PCL with a paper size', `${say('&l66P', '&l26A')} "Tea" 0c`, /PCL/],
    ['PCL after a reset', `${say('E', '*t100R')} ${row('ff')} ${say('*rB')}`, /PCL/],
  ]);
});

describe('Epson’s driver', async () => {
  const SETUP = `1b3d01 ${[1, 2, 3].map((fn) => `1d284a 0200 0${fn} 00`).join(' ')} 1b633002 1b633102 1b633300 1b32`;
  const band = (x, y, data, tone = '31') =>
    `1d384c ${le16(bytes(data).length + 10)} 0000 3070 ${tone} 0101 31 ${le16(x)} ${le16(y)} ${data} 1d284c 0200 3032`;
  const compressed = (rows) => hexOf(deflateSync(bytes(rows)));
  const PICTURE = dither(48 * 40);
  const JOB = `${SETUP} 1b4a00 ${band(384, 40, compressed(PICTURE))} 1b4a00 1d564100`;

  healthy([
    ['a compressed picture', JOB],
    ['a compressed picture on an Epson', JOB, 'epson'],
    ['a compressed picture on a TM-T88V', JOB, await loadProfile('epson-tm-t88v')],
  ]);

  test('a compressed picture prints as the plain one does', async () =>
    expect(await dotsOf(band(384, 40, compressed(PICTURE)))).toEqual(
      await dotsOf(band(384, 40, PICTURE, '30')),
    ));

  faults('range', [['plain rows with the tone of compressed ones', band(16, 2, 'f00f0ff0'), /a = 48/]]);

  const pictures = fc
    .array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.integer({ min: 1, max: 90 })))
    .map((runs) => Buffer.concat(runs.map(([unit, times]) => Buffer.alloc(unit.length * times, unit))));
  const methods = fc.constantFrom({}, { level: 0 }, { strategy: constants.Z_FIXED }, { memLevel: 1 });

  test('inflate undoes zlib', () =>
    fc.assert(
      fc.property(pictures, methods, (data, options) =>
        data.equals(inflate(deflateSync(data, options), data.length + 9)),
      ),
      { seed: 1, numRuns: 200 },
    ));

  test('inflate keeps within its size on any bytes', () =>
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), (data) => inflate(data, 500).length <= 500),
      { seed: 1, numRuns: 500 },
    ));
});

describe('Xprinter’s driver', async () => {
  const band = (seed) => raster(4, 24, `0ff00ff0 ${dither(88, seed)} 0ff00ff0`);
  const PAGE = `${band(1)} 1b4a18 ${band(2)} 001b240100 1b4a18 ${band(3)} 1b4a30 ${raster(4, 24, dither(96, 4))} 1b4ab4`;
  const JOB = `1b40 1d55420218 1b4ac0 ${PAGE} 1d53 1b72 1d54`;

  healthy([
    ['a job', JOB],
    ['a job on an Xprinter', JOB, await loadProfile('xprinter-xp-n160ii')],
    ['two jobs', `${JOB} ${JOB}`],
  ]);

  test('its bands join up, and a white band is left as a feed', () =>
    expect(marksOf(PAGE).map(({ y }) => y)).toEqual([0, 24, 48, 96]));

  test('other feeds and other heights are added as usual', () =>
    expect(
      marksOf(`${band(1)} 1b4a14 ${raster(1, 12, dither(12))} 1b4a18 ${band(2)}`).map(({ y }) => y),
    ).toEqual([0, 44, 80]));

  test('on an Epson the feeds show as stripes', () =>
    expect(decode(PAGE, { profile: 'epson' }).loud).toEqual(['image-stripes@0 warning']));
});

describe('libraries', () => {
  const styles = (bold) => `1b2100 1b7200 1b6100 1b2d00 1b45${bold} 1b4d00`;
  const INLINE = `1b40 ${styles('00')} "Total " ${styles('01')} "4.50" ${styles('00')} 0a`;

  healthy([
    ['every style again at each inline tag', INLINE],
    ['the same on an Epson', INLINE, 'epson'],
    ['Korean after ESC R 13 alone', '1b40 1b520d bec8b3e7c7cfbcbcbfe4 0a'],
  ]);
});
