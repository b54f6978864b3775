// Arbitraries for the properties of the rules: healthy receipts, and jobs with faults of every kind.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { validJob } from '../../src/testing/index.js';
import { bytes } from '../support/decode.js';
import { CUT, dither, graphic, hexOf, PRINT_QR, raster, storeQr } from './cases.js';
import { atBaudRatio, cooked, readAsUtf8, throughAscii, throughUtf8 } from './corruptions.js';

const line = (text, page) => `${hexOf(iconv.encode(text, page))} 0a`;
const BAND = '1b2a21 0200 ff*6';

/** Each leaves the line empty, and may follow any other. */
const HEALTHY_PARTS = [
  '"Tea      2.50" 0a',
  '"Tea" 0d0a',
  `1b7400 ${line('Crème brûlée', 'CP437')}`,
  `1b7410 ${line('Crème brûlée', 'win1252')}`,
  `1b7411 ${line('Спасибо за покупку', 'CP866')}`,
  `1b7411 ${line('Ευχαριστούμε', 'win1253')}`,
  `1b7400 1b2501 ${line('Crème brûlée', 'win1252')} 1b2500`,
  `1c26 ${line('谢谢惠顾', 'GBK')} 1c2e`,
  '1c2e',
  '1b6101 1b2130 "SHOP" 0a 1b2100',
  '1b4d01 "small print" 0a',
  '1b3d02 0c "Total 2.50" 1b3d01',
  '1b4c "page" 0c',
  `1b3318 ${BAND} 0a ${BAND} 0a 1b32`,
  raster(4, 8, dither(32)),
  raster(8, 24, 'ff*192') + ' "rule" 0a',
  graphic(16, 8, dither(16)),
  '1d2a 01 01 55*8 1d2f00',
  '1d284c 0c00 3053 30 4141 01 0800 0100 31 5a 1d284c 0600 3055 4141 0101',
  `${storeQr('"https://example.com"')} ${PRINT_QR}`,
  '1d6b43 0d "4006381333931"',
  '1b7000 19fa',
  '100401',
];

/** The header of a picture that is short of data, and so reaches into whatever follows it. */
export const SHORT_PICTURE = raster(8, 40, '');

const FAULTY_PARTS = [
  line('Crème brûlée', 'win1252'),
  `1b7410 ${line('Crème brûlée', 'CP437')}`,
  line('Crème brûlée', 'utf8'),
  `1c26 1b7411 ${line('Спасибо', 'CP866')}`,
  `1c2e 1b40 1b7411 ${line('Чеки', 'CP866')}`,
  '"Total \\x1BE\\x01 2.50" 0a',
  '"^XA^FDTea^FS^XZ" 0a',
  '"Total"',
  '"Tea" 1b6102 "2.50" 0a',
  '"No." 1d6b04 "ABC" 00 0a',
  '1b3d02 "Tea" 0a 1b3d01',
  '1b3d02 "Welcome" 1b3d01',
  '1b4c "page"',
  '"Bye" 0a 1d5601',
  '1d2111 "BIG" 0a 1d564200 "next" 0a',
  '1b6107',
  '1b7e',
  '1b7000',
  '1b640d 0a',
  '1d6b43 0d "4006381333930"',
  '1d6b43 0c "4006X8133393"',
  '1d6b04 "ABC" 0a',
  '1d7706 1d6b49 0e "{BABCDEFGHIJKL"',
  PRINT_QR,
  '1d2f00',
  '1d284c 0200 3032',
  '1d284c 0600 3055 4141 0101',
  `${storeQr('41*300', 47)} ${PRINT_QR}`,
  `${storeQr('"Zo" c3ab', 6)} ${PRINT_QR}`,
  raster(80, 1, 'aa*80'),
  raster(8, 64, 'ff*512'),
  raster(12, 40, dither(13 * 40)),
  `${SHORT_PICTURE} ${dither(299)}`,
  raster(5, 1, '1014010003'),
  `${BAND} 0a ${BAND} 0a`,
];

const partsOf = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((some) => some.join(' '));

/** Receipts that have no error or warning, with or without cuts between them, and then a reset. */
export const healthyTraffic = fc
  .array(fc.tuple(partsOf(HEALTHY_PARTS, 8), fc.constantFrom(CUT, '1b6406 1d5601', '1b6406')), {
    minLength: 1,
    maxLength: 4,
  })
  .map((receipts) => bytes(`${receipts.map((receipt) => `1b40 ${receipt.join(' ')}`).join(' ')} 1b40`));

const unchanged = (job) => job;
const corruption = fc.oneof(
  { weight: 3, arbitrary: fc.constant(unchanged) },
  fc.constantFrom(cooked, readAsUtf8, throughAscii, throughUtf8, (job) => atBaudRatio(job, 2)),
);

/** A few faults among healthy parts and random commands. Some jobs have also been spoilt as a whole. */
export const faultyTraffic = fc
  .tuple(
    fc.array(
      fc.oneof(
        { weight: 4, arbitrary: partsOf(FAULTY_PARTS, 2) },
        { weight: 3, arbitrary: partsOf([...HEALTHY_PARTS, '1b40', CUT], 3) },
        validJob('union', { maxItems: 3 }).map((job) => hexOf(job.bytes)),
      ),
      { minLength: 1, maxLength: 5 },
    ),
    corruption,
  )
  .map(([parts, corrupt]) => corrupt(bytes(parts.join(' '))));
