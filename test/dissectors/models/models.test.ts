import Encoder from '@point-of-sale/receipt-printer-encoder';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { databaseProfile } from '../../../src/dissectors/models/database.js';
import { ENCODER_MODELS } from '../../../src/dissectors/models/encoder.js';
import { tmU220 } from '../../../src/dissectors/models/tm-u220.js';
import { validJob } from '../../../src/testing/index.js';
import { inkOf, dotsOf, placesOf, textOf } from '../../paper/paper.js';
import { decode } from '../../support/decode.js';
import { check } from '../../support/property.js';

const model = (name) => ENCODER_MODELS.find(({ id }) => id === name).profile();
const loud = (traffic, profile) => decode(traffic, { profile, checks: [] }).loud;
const QR = '1d286b 0400 3150 30 "a" 1d286b 0300 3151 30';
const image = (dots) => `1d7630 00 ${(dots / 8).toString(16)}00 0100 aa*${dots / 8}`;

describe('the library’s models', () => {
  test.each(ENCODER_MODELS.filter(({ id }) => id !== 'star-tsp100iii'))(
    '$id reads what the library sends it',
    ({ id, profile }) => {
      const encoder = new Encoder({ printerModel: id });
      const { qrcode, barcodes, cutter } = encoder.printerCapabilities;
      encoder.initialize().codepage('auto').line('Café £5 Ñandú').barcode('400638133393', 'ean13', 40);
      // Star's manual takes UPC-E only in its long form.
      if (barcodes.symbologies.includes('upce') && !id.startsWith('star'))
        encoder.barcode('01234565', 'upce', 40);
      if (qrcode.models.length > 0) encoder.qrcode('https://example.com');
      if (cutter) encoder.cut();
      const result = decode(encoder.encode(), { profile: profile() });
      expect(result.loud).toEqual([]);
      expect(result.text).toContain('Café £5 Ñandú');
    },
  );

  test.each([
    ['star-mpop', 'star-prnt', 384],
    ['star-tsp100iv', 'star-prnt', 576],
    ['star-tsp100iii', 'star-graphic', 576],
    ['star-tsp650ii', 'star-line', 576],
    ['sunmi-p3mix', 'sunmi', 576],
  ])('%s builds on %s', (name, base, width) => expect(model(name)).toMatchObject({ base, model: { width } }));

  test.each([
    ['epson-tm-t88v', '2e', 'А'],
    ['pos-5890', '17', 'А'],
    ['bixolon-srp350iii', '1c', 'А'],
    ['hp-a779', '08', 'À'],
  ])('%s numbers its code pages in its own way', (name, number, text) => {
    expect(decode(`1b74 ${number} c0`, { profile: model(name) }).text).toBe(text);
  });

  test.each([
    ['epson-tm-t88iii', '1b74 2e', ['range@2 error']],
    ['epson-tm-t88iii', '1b74 ff', []],
    ['epson-tm-t88v', '1b4d 02', ['range@2 error']],
    ['epson-tm-m30ii', '1b4d 32', []],
    ['epson-tm-t88iii', QR, ['unsupported-command@0 error', 'unsupported-command@9 error']],
    ['pos-8360', '1d286b 0400 3141 31 00', ['range@7 error']],
    ['pos-5890', '1d6b 42', ['range@2 error']],
    ['epson-tm-t88iv', '1d6b 4b', ['range@2 error']],
    ['epson-tm-t88v', '1d6b 4b 0d "0123456789012"', []],
    ['pos-5890', '1d56 00 1b69', ['unsupported-command@0 error', 'unsupported-command@3 error']],
  ])('%s on %s', (name, traffic, expected) => {
    expect(loud(traffic, model(name))).toEqual(expected);
  });

  test('a 42-column printer takes an image of 512 dots, and no more', () => {
    const rules = (dots) =>
      decode(image(dots), { profile: model('epson-tm-t88v') }).findings.map(({ rule }) => rule);
    expect(rules(512)).toEqual([]);
    expect(rules(576)).toEqual(['too-wide']);
  });
});

describe('a model builds on its maker', () => {
  const BUZZER = '1b42 0202';
  const HP_ONLY = '1f7a 01';

  test.each([
    ['epson-tm-t88v', BUZZER, ['unsupported-command@0 error']],
    ['xprinter-xp-t80q', BUZZER, []],
    ['citizen-ct-s310ii', BUZZER, ['unsupported-command@0 warning']],
    ['bixolon-srp350iii', BUZZER, ['unsupported-command@0 warning']],
    ['xprinter-xp-t80q', HP_ONLY, ['unsupported-command@0 warning']],
    ['hp-a779', HP_ONLY, []],
    ['epson-tm-t88v', '1d77 01', ['range@2 error']],
    ['xprinter-xp-t80q', '1d77 01', []],
    ['pos-5890', '1d284c 0200 3032', ['unsupported-command@0 error']],
  ])('%s on %s', (name, traffic, expected) => expect(loud(traffic, model(name))).toEqual(expected));

  test.each([
    ['Epson', 'epson', 'error'],
    ['Seiko', 'epson', 'warning'],
    ['Generic', 'union', undefined],
  ])('in a database, %s’s is on %s', (vendor, base, severity) => {
    const profile = databaseProfile('test', { vendor });
    expect([profile.base, loud(BUZZER, profile)[0]?.split(' ')[1]]).toEqual([base, severity]);
  });

  test('a database’s Star reads ESC/POS only where its entry says so', () => {
    const star = (notes) =>
      databaseProfile('TSP600', { vendor: 'Star Micronics', notes, features: { starCommands: true } });
    expect(loud('1b1d7404 1b6101 "Tea" 0a 1d564200', star('with ESC/POS emulation enabled'))).toEqual([]);
    expect(star('').base).toBe('star-line');
    expect(star('').recognisedBy.test('Star TSP600 (ESP-001)')).toBe(false);
  });

  test('the TM-T88V spaces lines as a scan of its paper does', () => {
    const job = '"a" 0a 1b3378 "b" 0a 1b335a "c" 0a "d" 0a';
    expect(placesOf(job, model('epson-tm-t88v'))).toEqual(['a@0,0', 'b@0,30', 'c@0,90', 'd@0,135']);
  });

  test('the MPT-II is 384 dots wide, whatever the library says', () =>
    expect(model('mpt-ii').model.width).toBe(384));
});

describe('the TM-U220', () => {
  const profile = tmU220();

  test.each([
    ['font B, in which it starts', '', 40],
    ['font A', '1b4d00', 33],
    ['double width', '1b2121', 20],
  ])('has the columns of %s', (_, style, columns) =>
    expect(placesOf(`${style} "x"*${columns + 1} 0a`, profile)).toEqual([
      `${'x'.repeat(columns)}@0,0`,
      'x@0,24',
    ]),
  );

  test('prints the parameters of what it lacks', () =>
    expect(textOf('1b5630 1d4231 1d2122 "Tea" 0a', profile).join('').trim()).toBe('01"Tea'));

  test.each([
    ['1b2a21', ['range@2 error']],
    [image(128), ['unsupported-command@0 error']],
    ['1d6b04 "A" 00', ['unsupported-command@0 error']],
    [QR, ['unsupported-command@0 error', 'unsupported-command@9 error']],
    ['1b7201 1b5501 1b4b10 1c70 0100 1b70001010 1d564200', []],
  ])('on %s', (traffic, expected) => expect(loud(traffic, profile)).toEqual(expected));

  test('joins bands that are 16 units apart', async () => {
    const job = `1b3310 ${'1b2a00 c800 ff*200 0a '.repeat(2)}`;
    expect(decode(job, { profile }).findings.map(({ rule }) => rule)).not.toContain('image-stripes');
    expect(inkOf(await dotsOf(job, profile)).rows).toEqual(Array(32).fill('#'.repeat(400)));
  });

  test('is the same printer in a database', () =>
    expect(databaseProfile('TM-U220B', { vendor: 'Epson', name: 'TM-U220B' }).model).toEqual(profile.model));
});

describe('a database entry', () => {
  test('that knows nothing reads any job as the union does, less the notes on vendors', () => {
    const blank = databaseProfile('blank', { media: { dpi: 'Unknown', width: { pixels: 'Unknown' } } });
    const outline = (bytes, profile) => {
      const { sent, findings } = decode(bytes, { profile });
      const rest = findings.filter(
        ({ rule }) => profile !== 'union' || !['ambiguous', 'rare-command'].includes(rule),
      );
      return [sent, rest.map(({ rule, offset, severity }) => [rule, offset, severity])];
    };
    const traffic = fc.oneof(
      validJob().map(({ bytes }) => bytes),
      fc
        .array(fc.constantFrom(0, 1, 4, 0x10, 0x12, 0x1b, 0x1d, 0x28, 0x34, 0x4b, 0x56, 0x6b, 0x74), {
          size: 'medium',
        })
        .map((list) => Uint8Array.from(list)),
    );
    check(
      fc.property(traffic, (bytes) => void expect(outline(bytes, blank)).toEqual(outline(bytes, 'union'))),
      60,
    );
  });

  test.each([
    [{ bitImageRaster: false }, image(128), ['unsupported-command@0 error']],
    [{ bitImageColumn: false }, '1b2a 00 0100 ff', ['unsupported-command@0 error']],
    [{ highDensity: false }, '1b2a 21', ['range@2 error']],
    [{ graphics: false }, '1d284c 0200 3032', ['unsupported-command@0 error']],
    [{ barcodeB: false }, '1d6b 04 "A" 00 1d6b 45', ['range@7 error']],
    [{ barcodeA: false, barcodeB: false }, '1d6b 04 "A" 00', ['unsupported-command@0 error']],
    [{ pulseStandard: false }, '1b70 00 10 10', ['unsupported-command@0 error']],
    [{ paperFullCut: false, paperPartCut: true }, '1d56 00', []],
    [{ paperFullCut: false, paperPartCut: false }, '1d56 01', ['unsupported-command@0 error']],
    [{ qrCode: false }, '1d6b 61', ['range@2 error']],
  ])('with %j', (features, traffic, expected) => {
    expect(loud(traffic, databaseProfile('test', { features }))).toEqual(expected);
  });

  test('names its pages, and takes a number whose page is unknown', () => {
    const profile = databaseProfile('test', {
      codePages: { 0: 'CP850', 1: 'CP932', 7: 'ISO_8859-7', 9: 'Unknown' },
    });
    const result = decode('9b 1b7401 b1 1b7407 e1 1b7409 e1 1b7410', { profile, checks: [] });
    expect(result.text).toBe('øｱα\ufffd');
    expect(result.loud).toEqual(['range@15 error']);
  });

  test('of the wrong shape is read as far as possible', () => {
    const entry = {
      name: 5,
      vendor: 'A\x1b[2J',
      fonts: [null],
      media: { width: { pixels: 1e9 } },
      codePages: 'all',
    };
    expect(databaseProfile('odd', entry)).toMatchObject({ title: 'A\\x1b[2J odd', model: { width: 576 } });
  });
});

test('an Epson model refuses a raster of more than 2,303 rows', () => {
  const profile = model('epson-tm-t88v');
  expect(decode('1d763000 0100 ff08 81*2303', { profile }).loud).toEqual([]);
  expect(decode('1d763000 0100 0009 81*2304', { profile }).loud).toEqual(['range@6 error']);
});
