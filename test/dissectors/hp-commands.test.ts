// Every command of the HP Engage One's programming guide. The bytes are written from the guide.
import { describe, expect, test } from 'vitest';
import { bytes, decode, profileNamed } from '../support/decode.js';

/** The bytes, the mnemonic, and a word that the command's name must have. */
type Row = readonly [source: string, mnemonic: string, word: string];

const BMP_HEAD = '"BM" 42000000 00000000 3e000000 28000000 08000000 01000000';
const BMP = `${BMP_HEAD} 0100 0100 00000000 04000000 00*16 00000000 ffffff00 1b000000`;
const GTIN = '"0950110153000"';

const SINGLE_BYTES: Row[] = [
  ['09', 'HT', 'tab'],
  ['0a', 'LF', 'line feed'],
  ['0c', 'FF', 'page'],
  ['0d', 'CR', 'return'],
  ['10', 'DLE', 'clear'],
  ['1000', 'DLE NUL', 'clear'],
  ['100401', 'DLE EOT', 'status'],
  ['100501', 'DLE ENQ', 'recovery'],
  ['11 1b*72', 'DC1', 'raster'],
  ['12', 'DC2', 'double width'],
  ['13', 'DC3', 'single width'],
  ['1441', 'DC4', 'lines'],
  ['1541', 'NAK', 'dots'],
  ['160a', 'SYN', 'rows'],
  ['17', 'ETB', 'print'],
  ['18', 'CAN', 'erase'],
  ['19', 'EM', 'full cut'],
  ['1a', 'SUB', 'partial cut'],
];

const ESC: Row[] = [
  [`1b ${BMP}`, 'ESC B M', 'BMP'],
  ['1b07', 'ESC BEL', 'tone'],
  ['1b0c', 'ESC FF', 'print the page'],
  ['1b12', 'ESC DC2', 'counter-clockwise'],
  ['1b1421', 'ESC DC4', 'column'],
  ['1b1601', 'ESC SYN', 'pitch'],
  ['1b2020', 'ESC SP', 'spacing'],
  ['1b21b9', 'ESC !', 'mode'],
  ['1b24 1801', 'ESC $', 'position'],
  ['1b2502', 'ESC %', 'user-defined'],
  ['1b26 03 feff 01 55*3 10 55*48', 'ESC &', 'define'],
  ['1b27 03 010203 1b400a', "ESC '", 'write'],
  ['1b2a 00 0200 55*2', 'ESC *', 'image'],
  ['1b2a 01 0001 55*256', 'ESC *', 'image'],
  ['1b2a 20 0200 55*6', 'ESC *', 'image'],
  ['1b2a 21 0200 55*6', 'ESC *', 'image'],
  ['1b2a 31 0300 55*3', 'ESC *', 'line graphics'],
  ['1b2a626d 32', 'ESC * b m', 'TIFF'],
  ['1b2d32', 'ESC -', 'underline'],
  ['1b2e 02 03 0a01 55*3', 'ESC .', 'raster'],
  ['1b32', 'ESC 2', 'line spacing'],
  ['1b3341', 'ESC 3', 'line spacing'],
  ['1b34 04 010203', 'ESC 4', 'read'],
  ['1b3a 303030', 'ESC :', 'copy'],
  ['1b3d01', 'ESC =', 'device'],
  ['1b3fff', 'ESC ?', 'delete'],
  ['1b40', 'ESC @', 'initialise'],
  ['1b44 0a141e 00', 'ESC D', 'tab'],
  ['1b4531', 'ESC E', 'bold'],
  ['1b4731', 'ESC G', 'double strike'],
  ['1b4931', 'ESC I', 'italic'],
  ['1b4a41', 'ESC J', 'feed'],
  ['1b4b 0300 55*3', 'ESC K', 'single density'],
  ['1b4c', 'ESC L', 'page mode'],
  ['1b521e', 'ESC R', 'code page'],
  ['1b53', 'ESC S', 'standard mode'],
  ['1b5403', 'ESC T', 'direction'],
  ['1b5601', 'ESC V', 'clockwise'],
  ['1b57 0000 0000 4002 4002', 'ESC W', 'area'],
  ['1b59 0300 55*3', 'ESC Y', 'double density'],
  ['1b5b7d', 'ESC [ }', 'download mode'],
  ['1b5c ecff', 'ESC \\', 'move'],
  ['1b6132', 'ESC a', 'justify'],
  ['1b633403', 'ESC c 4', 'stop'],
  ['1b633501', 'ESC c 5', 'button'],
  ['1b6441', 'ESC d', 'lines'],
  ['1b69', 'ESC i', 'cut'],
  ['1b6d', 'ESC m', 'cut'],
  ['1b70 31 3264', 'ESC p', 'drawer'],
  ['1b741e', 'ESC t', 'code page'],
  ['1b7500', 'ESC u', 'drawer status'],
  ['1b76', 'ESC v', 'paper status'],
  ['1b7b01', 'ESC {', 'upside down'],
];

const FS_AND_GS: Row[] = [
  ['1c70 0203', 'FS p', 'print'],
  ['1c71 02 0100 0200 55*16 0200 0100 55*16', 'FS q', 'define'],
  ['1d0302', 'GS ETX', 'recovery'],
  ['1d0404', 'GS EOT', 'status'],
  ['1d05', 'GS ENQ', 'status'],
  ['1d0e', 'GS SO', 'erase'],
  ['1d0f', 'GS SI', 'CRC'],
  ['1d2177', 'GS !', 'size'],
  ['1d2230', 'GS "', 'kept'],
  ['1d2255 0102', 'GS " U', 'sectors'],
  ['1d2260 01', 'GS " `', 'pack'],
  ['1d2261 01 41', 'GS " a', 'delete'],
  ['1d2261 02 41', 'GS " a', 'delete'],
  ['1d2261 0c c3 41', 'GS " a', 'font'],
  ['1d2261 0d 41', 'GS " a', 'delete'],
  ['1d2261 0f', 'GS " a', 'scripts'],
  ['1d2280 00', 'GS " 0x80', 'number of'],
  ['1d2280 30', 'GS " 0x80', 'begin'],
  ['1d2280 31 0200', 'GS " 0x80', 'logos'],
  ['1d2280 32 0200', 'GS " 0x80', 'user data'],
  ['1d2280 33 ffff', 'GS " 0x80', 'permanent'],
  ['1d2280 34 0200', 'GS " 0x80', 'journal'],
  ['1d2280 40', 'GS " 0x80', 'end'],
  ['1d2281 01', 'GS " 0x81', 'area'],
  ['1d2290 01', 'GS " 0x90', 'size'],
  ['1d2341', 'GS #', 'logo'],
  ['1d24 4100', 'GS $', 'vertical'],
  ['1d2a 02 03 55*48', 'GS *', 'define'],
  ['1d2f03', 'GS /', 'print'],
  ['1d3a', 'GS :', 'macro'],
  ['1d4031', 'GS @', 'erase'],
  ['1d4231', 'GS B', 'white on black'],
  ['1d4934', 'GS I', 'ID'],
  ['1d4c cb00', 'GS L', 'margin'],
  ['1d50 cbcb', 'GS P', 'units'],
  ['1d5631', 'GS V', 'cut'],
  ['1d5642 41', 'GS V', 'feed and cut'],
  ['1d57 9601', 'GS W', 'width'],
  ['1d5c ecff', 'GS \\', 'vertically'],
  ['1d5e 020a01', 'GS ^', 'macro'],
  ['1d61ff', 'GS a', 'automatic status'],
  ['1d6201', 'GS b', 'smoothing'],
  ['1d7234', 'GS r', 'status'],
  ['1d97 0000', 'GS 0x97', 'free memory'],
  ['1d9b 0305', 'GS 0x9B', 'logo and cut'],
  ['1da0 5e01', 'GS 0xA0', 'speed'],
  ['1df001 cb', 'GS 0xF0 SOH', 'font'],
  ['1df002 41', 'GS 0xF0 STX', 'style'],
  ['1df003', 'GS 0xF0 ETX', 'power-on'],
  ['1df010 01', 'GS 0xF0 DLE', 'lock'],
  ['1df020 cb', 'GS 0xF0 SP', 'CRC'],
  ['1df021 cb41', 'GS 0xF0 !', 'style CRC'],
  ['1df0c0 02', 'GS 0xF0 0xC0', 'list'],
  ['1dff', 'GS 0xFF', 'restart'],
];

const hexOf = (n: number) => n.toString(16).padStart(2, '0');
const countOf = (data: string) => hexOf(bytes(data).length);

const inBothForms = [
  ['UPC-A', '"03600029145"'],
  ['UPC-E', '"042100005264"'],
  ['EAN-13', '"4006381333931"'],
  ['EAN-8', '"9638507"'],
  ['CODE39', '"*A-1 $%+./*"'],
  ['ITF', '"0123"'],
  ['CODABAR', '"A1$+-./:D"'],
].flatMap(([word = '', data = ''], m): Row[] => [
  [`1d6b ${hexOf(m)} ${data} 00`, 'GS k', word],
  [`1d6b ${hexOf(65 + m)} ${countOf(data)} ${data}`, 'GS k', word],
]);

const dataBars = 'DataBar,truncated,stacked,omni,limited,expanded,UPC-A,UPC-E,EAN-13,EAN-8,CC-A,CC-C'
  .split(',')
  .flatMap((word, index): Row[] => [
    [`1d6b ${hexOf(0x51 + index)} ${GTIN} 00`, 'GS k', word],
    [`1d6b ${hexOf(0x61 + index)} 0d00 ${GTIN}`, 'GS k', word],
  ]);

const SYMBOLS: Row[] = [
  ['1d4803', 'GS H', 'position'],
  ['1d6631', 'GS f', 'font'],
  ['1d68d8', 'GS h', 'height'],
  ['1d7706', 'GS w', 'width'],
  ...inBothForms,
  ['1d6b0a "PDF" ff 00', 'GS k', 'PDF417'],
  ['1d6b48 03 00417f', 'GS k', 'CODE93'],
  ['1d6b49 04 67006602', 'GS k', 'CODE128'],
  ['1d6b4a 03 00 41 ff', 'GS k', 'CODE128'],
  ['1d6b4b 03 00 41 ff', 'GS k', 'PDF417'],
  ['1d6b4e 04 "1012"', 'GS k', 'GS1-128'],
  ['1d6b4f 0101 41*257', 'GS k', 'PDF417'],
  ...dataBars,
  ['1d6bff 01', 'GS k', 'side by side'],
  ['1d70 01 02 3a 07 03 0a', 'GS p', 'PDF417'],
  ['1d71 03 00 00 03 16 1900', 'GS q', 'DataBar'],
  ['1d286b 0400 3141 3200', 'GS ( k', 'QR: model'],
  ['1d286b 0300 3143 03', 'GS ( k', 'QR: module'],
  ['1d286b 0300 3144 30', 'GS ( k', 'QR: data parsing'],
  ['1d286b 0300 3145 33', 'GS ( k', 'QR: error'],
  ['1d286b 0500 315030 "AB"', 'GS ( k', 'QR: store'],
  ['1d286b 0300 315130', 'GS ( k', 'QR: print'],
  ['1d286b 0300 315230', 'GS ( k', 'size'],
  ['1d286b 0500 3642 31 0812', 'GS ( k', 'DataMatrix: shape'],
  ['1d286b 0300 3643 03', 'GS ( k', 'DataMatrix: module'],
  ['1d286b 0700 365030 1b31 "AB"', 'GS ( k', 'DataMatrix: store'],
  ['1d286b 0300 365130', 'GS ( k', 'DataMatrix: print'],
];

const US: Row[] = [
  ['1f0300 06', 'US ETX NUL', 'diagnostics'],
  ['1f0302 01', 'US ETX STX', 'knife'],
  ['1f0307 00', 'US ETX BEL', 'emulation'],
  ['1f0309', 'US ETX HT', 'reset'],
  ['1f030f 02', 'US ETX SI', 'default font'],
  ['1f0310 03', 'US ETX DLE', 'font size'],
  ['1f0318 02 01', 'US ETX CAN', 'journal'],
  ['1f0318 03 41', 'US ETX CAN', 'journal'],
  ['1f031b 01', 'US ETX ESC', 'check digit'],
  ['1f031d 01', 'US ETX GS', 'ITF'],
  ['1f031e 01', 'US ETX RS', 'terminator'],
  ['1f0328 01', 'US ETX (', 'canned'],
  ['1f032c 01', 'US ETX ,', 'diagnostic pages'],
  ['1f032e 01', 'US ETX .', 'operator'],
  ['1f0332 41', 'US ETX 2', 'ID'],
  ['1f0333 08', 'US ETX 3', 'code page'],
  ['1f033d 01', 'US ETX =', 'Asian'],
  ['1f0345 41', 'US ETX E', 'font set'],
  ['1f0346 04', 'US ETX F', 'lines per inch'],
  ['1f0347 ff', 'US ETX G', 'white space'],
  ['1f034e 2c01', 'US ETX N', 'idle'],
  ['1f0352 02 e803 6400', 'US ETX R', 'tone'],
  ['1f0431', 'US EOT', '6 dot'],
  ['1f0502', 'US ENQ', 'superscript'],
  ['1f090106', 'US HT SOH ACK', 'save'],
  ['1f090107', 'US HT SOH BEL', 'restore'],
  ['1f090108', 'US HT SOH BS', 'upload the current'],
  ['1f090109', 'US HT SOH HT', 'upload the factory'],
  ['1f26 20 4142 02 55*8 01 55*4', 'US &', 'define'],
  ['1f56', 'US V', 'version'],
  ['1f6981', 'US i', 'character set'],
  ['1f74', 'US t', 'test form'],
  ['1f7a01', 'US z', 'real-time'],
  ['1f7b01', 'US {', 'constant speed'],
];

const TALLIES = {
  '80': 'receipt lines',
  '84': 'knife cuts',
  '90': 'hours on',
  a4: 'flash cycles',
  a8: 'knife jams',
  ac: 'cover openings',
  b8: 'barcodes',
  bc: 'characters',
  c0: 'faults',
  c4: 'dots printed',
  c8: 'dots on this head',
  cc: 'head changes',
  d0: 'receipt mechanism',
  d4: 'knife mechanism',
  dc: 'thermistor',
  e0: 'low voltage',
  e4: 'high voltage',
  e8: 'power cycles',
  ec: 'EEPROM',
};

const diagnostic = (rest: string, word: string): Row => [`1d4940 ${rest}`, 'GS I @', word];

const DIAGNOSTICS: Row[] = [
  diagnostic('20 "1234567890"', 'write the serial'),
  diagnostic('21 "1234567890"', 'print the serial'),
  diagnostic('23', 'read the serial'),
  diagnostic('24 "H300-E8CC-NNN00"', 'write the model'),
  diagnostic('25 "H300-E8CC-NNN00"', 'print the model'),
  diagnostic('27', 'read the model'),
  diagnostic('33', 'part number'),
  diagnostic('37', 'CRC'),
  diagnostic('a3', 'version'),
  diagnostic('b2', 'clear the highest temperature'),
  diagnostic('b3', 'read the highest temperature'),
  ...Object.entries(TALLIES).flatMap(([first, totals]) =>
    ['write the', 'write and print', 'clear', 'read'].map((verb, step) =>
      diagnostic(
        `${hexOf(parseInt(first, 16) + step)} ${step < 2 ? '"00010000"' : ''}`,
        `${verb}.*${totals}`,
      ),
    ),
  ),
];

const ROWS = [SINGLE_BYTES, ESC, FS_AND_GS, SYMBOLS, US, DIAGNOSTICS].flat();

/** The guide does not give the length of what follows these. */
const DOWNLOADS: Row[] = [
  ['1d11 00000000', 'GS DC1', 'firmware'],
  ['1df080', 'GS 0xF0 0x80', 'font'],
  ['1f09010a', 'US HT SOH LF', 'settings'],
];

const read = (source: string, profile: string) => decode(source, { profile, checks: [] });

/** The letter after the command shows a length that is wrong either way. */
function expectFramed([source, mnemonic]: Row, profile: string) {
  const result = read(`${source} "Z"`, profile);
  expect(result.sent).toMatchObject([
    { kind: 'command', mnemonic, length: bytes(source).length },
    { kind: 'text', text: 'Z' },
  ]);
  expect(result.loud).toEqual([]);
  return result;
}

describe('native mode', () => {
  test.each(ROWS)('%s is %s', (...row) => {
    const { sent } = expectFramed(row, 'hp-engage-one');
    expect(sent[0]).toMatchObject({ name: expect.stringMatching(new RegExp(row[2], 'i')) as string });
  });

  test.each(DOWNLOADS)('%s is %s, and what follows is said to be undecoded', (source, mnemonic) => {
    const { length } = bytes(source);
    const { sent, loud, notes } = read(`${source} 8f03fe07*40`, 'hp-engage-one');
    expect(sent).toMatchObject([
      { mnemonic, length },
      { kind: 'unknown', length: 160 },
    ]);
    expect([...loud, ...notes]).toEqual([`not-decoded@${length} note`]);
  });

  test('the profile declares nothing that the guide lacks', () => {
    const met = new Set(
      [...ROWS, ...DOWNLOADS].map(([source]) => {
        const [item] = read(source, 'hp-engage-one').items;
        return item?.kind === 'command' && item.parsed.command;
      }),
    );
    const declared = profileNamed('hp-engage-one').dialects.flatMap(({ commands }) => commands);
    expect(declared.filter((command) => !met.has(command)).map(({ name }) => name)).toEqual([]);
  });
});

describe('the union', () => {
  /** Bytes that are in range for Epson too, where they are another command, and HP's 72-byte row. */
  const isReadOtherwise = ([source]: Row) => /^(11|1b4b|1d6b4f) /.test(source);

  test.each(ROWS.filter((row) => !isReadOtherwise(row)))('%s is %s', (...row) => {
    expectFramed(row, 'union');
  });

  test('a bare 11 is one byte', () => {
    expect(read('11 "Z"*72', 'union').text).toBe('Z'.repeat(72));
  });

  test.each([
    ['1b4b 03 55*3', 3],
    ['1d6b4f 0101 41*257', 5],
  ])('%s is Epson’s %i bytes, with a note that names HP', (source, length) => {
    const { sent, findings } = read(source, 'union');
    expect(sent[0]).toMatchObject({ length });
    expect(findings[0]).toMatchObject({
      rule: 'ambiguous',
      message: expect.stringContaining('HP') as string,
    });
  });
});

describe('the emulations', () => {
  const NATIVE_ONLY = /^(1d9b|1d6b(0a|48|4b|4f)) /;
  const OLDER = ['ESC I', 'ESC B M', 'GS #', 'GS "'];
  const PAGE_MODE = ['FF', 'CAN', 'ESC FF', 'ESC L', 'ESC S', 'ESC T', 'ESC W', 'GS $', 'GS \\'];

  describe.each([
    { profile: 'hp-engage-one-a794', ignored: [], printed: [] },
    {
      profile: 'hp-engage-one-a793',
      ignored: ['ESC SP', 'GS !', ...PAGE_MODE],
      printed: [...OLDER, 'ESC -', 'ESC E', 'ESC G', 'GS B', 'US ENQ'],
    },
    {
      profile: 'hp-engage-one-legacy',
      ignored: ['DLE', 'DLE NUL', 'EM', 'SUB', 'ETB', 'DC2', 'DC3', 'ESC BEL', 'ESC DC2', 'ESC u', 'ESC v'],
      printed: [...OLDER, 'DC4', 'NAK', 'SYN', 'ESC DC4', 'ESC SYN', 'ESC SP', 'ESC K', 'ESC Y'],
    },
  ])(
    '$profile',
    ({ profile, ignored, printed }: { profile: string; ignored: string[]; printed: string[] }) => {
      const isIgnored = ([source, mnemonic]: Row) => NATIVE_ONLY.test(source) || ignored.includes(mnemonic);
      const isPrinted = ([, mnemonic]: Row) => printed.includes(mnemonic);

      test('has the rest of native mode', () => {
        // These have other ranges in the emulations, which are tested elsewhere.
        const narrower = ['ESC R', 'US ETX DLE', 'US ETX F'];
        const rest = ROWS.filter((row) => !isIgnored(row) && !isPrinted(row) && !narrower.includes(row[1]));
        for (const row of rest) expectFramed(row, profile);
      });

      test.each(ROWS.filter(isIgnored))('skips %s', (source, mnemonic) => {
        const { sent, findings } = read(`${source} "Z"`, profile);
        expect(sent).toMatchObject([{ mnemonic, length: bytes(source).length }, { text: 'Z' }]);
        expect(findings).toMatchObject([{ rule: 'unsupported-command', offset: 0 }]);
      });

      test.each(ROWS.filter(isPrinted))('leaves the parameters of %s to be printed', (source, mnemonic) => {
        const length = mnemonic.split(' ').length;
        const { sent, findings } = read(`${bytes(source).toString('hex', 0, length)} "1Z"`, profile);
        expect(sent).toMatchObject([{ mnemonic, length }, { text: '1Z' }]);
        expect(findings).toMatchObject([{ rule: 'unsupported-command', offset: 0 }]);
      });
    },
  );
});
