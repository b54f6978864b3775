import { expect, test } from 'vitest';
import { loadProfile } from '../../../src/analysis/profiles.js';
import { databaseProfile } from '../../../src/dissectors/models/database.js';
import { deriveProfile } from '../../../src/dissectors/models/derive-profile.js';
import { decode, profileNamed } from '../../support/decode.js';
import { textOf } from '../../paper/paper.js';
import { faults, healthy, mends, raster } from '../cases.js';

const [pos5890, netum, datecs, munbyn, t88ii, u220] = await Promise.all(
  ['pos-5890', 'netum-nt-5890k', 'datecs-dpp-250', 'munbyn-itpp047', 'epson-tm-t88ii', 'epson-tm-u220'].map(
    (name) => loadProfile(name),
  ),
);
const a2l = await loadProfile('cashino-csn-a2l');
const withQuirk = (quirk) =>
  deriveProfile(profileNamed('epson'), {
    name: 'test',
    title: 'Test',
    source: 'a test',
    quirks: [{ source: 'a test', ...quirk }],
  });
const noBold = withQuirk({ command: 'ESC E', effect: 'ignored' });
const shortRasters = withQuirk({ command: 'GS v 0', when: { y: '25-65535' }, effect: 'prints-parameters' });

const rows = (count) => raster(1, count, `18*${count}`);
const PDF417 = '1d286b 0300 3043 03 1d286b 0800 305030 "Hello" 1d286b 0300 305130 0a';
/** "Привет" in CP866, which is table 17. */
const RUSSIAN = '8fe0a8a2a5e2 0a';

faults('model-quirk', [
  ['a raster of 96 rows', rows(96), /y is a multiple of 48.*hennedo\/escpos#22/, pos5890],
  [
    'a font after the code page',
    `1b7411 1b4d01 ${RUSSIAN} ${RUSSIAN}`,
    /"Привет" in CP866 prints as "Åα/,
    netum,
  ],
  ['PDF417 on a printer that prints it as text', PDF417, /as an image/, munbyn],
  ['a position on an impact printer', '"Tea" 1b246000 "1" 0a', /shows "`"/, u220],
  ['a style that is ignored', '1b4501 "Tea" 0a', /ignores it/, noBold],
  [
    'the database’s entry for the same model',
    rows(48),
    /multiple of 48/,
    databaseProfile('db', { name: 'POS5890 Series' }),
  ],
]);

mends('model-quirk', [
  ['a raster of 48 rows', `${raster(1, 48, '18*40 24*8')}`, `${rows(40)} ${raster(1, 8, '24*8')}`, pos5890],
  ['a raster over the limit', `${rows(50)} 0a`, `${rows(24)} ${rows(24)} ${rows(2)} 0a`, shortRasters],
  ['a lost code page', `1b7411 1b4d01 ${RUSSIAN}`, `1b7411 1b4d01 1b7411 ${RUSSIAN}`, netum],
  [
    'a page lost before two fonts',
    `1b7411 1b4d01 "a" 1b4d00 ${RUSSIAN}`,
    `1b7411 1b4d01 "a" 1b4d00 1b7411 ${RUSSIAN}`,
    netum,
  ],
  ['a printed ampersand', '1c26 "Tea" 0a', '"Tea" 0a', datecs],
  ['a printed colour', '1b7200 "Tea" 0a', '"Tea" 0a', 'sunmi'],
  ['printed heat settings', '1b37 0b7828 "Tea" 0a', '"Tea" 0a', a2l],
  ['a printed parameter', '1b4d30 "Tea" 0a', '"Tea" 0a', t88ii],
]);

healthy([
  ['other heights', `${rows(47)} ${rows(56)}`, pos5890],
  ['48 rows on another model', rows(48), netum],
  ['a lost page before ASCII', '1b7411 1b4d01 "Tea" 0a', netum],
  ['a lost page before letters that both pages have', '1b7402 1b4d01 "Caf" 82 0a', netum],
  ['the page after the font', `1b4d01 1b7411 ${RUSSIAN}`, netum],
  ['a reset after the lost page', '1b7411 1b4d01 "Tea" 0a 1b40 "Caf" 82 0a', netum],
  ['a font as a number', '1b4d00 "Tea" 0a', t88ii],
  ['an ignored style that was off already', '1b4500 "Tea" 0a', noBold],
  ['a QR code', '1d286b 0400 315030 "a" 1d286b 0300 315130', munbyn],
]);

test.each([
  ['1c26 "Tea" 0a', datecs, '&Tea'],
  ['1b4d30 "Tea" 0a', t88ii, '0Tea'],
  ['1b7200 "Tea" 0a', 'sunmi', 'rTea'],
  ['1b37 0b7828 12234a "Tea" 0a', a2l, 'x(JTea'],
  ['1b7411 1b4d01 8f 0a', netum, 'Å'],
])('the paper shows what the quirk does to %s', (traffic, profile, text) =>
  expect(textOf(traffic, profile).join('').trim()).toBe(text),
);

test('the commands of one symbol are one finding', () =>
  expect(decode(PDF417, { profile: munbyn }).loud).toEqual(['model-quirk@0 warning']));
