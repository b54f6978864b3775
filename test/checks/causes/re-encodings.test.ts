import { bytes } from '../../support/decode.js';
import { CUT, dither, faults, graphic, healthy, PRINT_QR, raster, storeQr } from '../cases.js';
import { cooked, readAsUtf8, throughAscii, throughUtf8, throughWindowsAndUtf8 } from '../corruptions.js';

const job = (middle) => bytes(`1b40 "Shop" 0a ${middle} "Thanks" 0a ${CUT}`);
const PICTURES = [
  ['GS v 0', raster(16, 100, dither(1600))],
  ['GS v 0 with a height over 127', raster(4, 200, dither(800))],
  ['GS ( L', graphic(128, 100, dither(1600))],
  ['GS 8 L', `1d384c 4a060000 3070 30 0101 31 8000 6400 ${dither(1600)} 1d284c 0200 3032`],
  ['ESC *', `1b3318 1b2a21 c800 ${dither(600)} 0a 1b2a21 c800 ${dither(600, 2)} 0a 1b32`],
  ['GS *', `1d2a 0c 0c ${dither(1152)} 1d2f00`],
  ['FS q', `1c71 01 0c00 0c00 ${dither(1152)} 1c700100`],
];
const eachPicture = (how, corrupt, words) =>
  PICTURES.map(([name, picture]) => [`${name} ${how}`, corrupt(job(picture)), words]);

healthy(PICTURES.map(([name, picture]) => [name, job(picture)]));

faults('utf8-expanded', [
  ...eachPicture('read as Latin-1', throughUtf8, /c2 or c3/),
  ...eachPicture('read as Windows-1252', throughWindowsAndUtf8, /UTF-8 encoder/),
  ...eachPicture('read as UTF-8', readAsUtf8, /ef bf bd/),
  ['a drawer timing', throughUtf8(job('1b7000 19fa')), /1b 70 00 19 fa arrives as 1b 70 00 19 c3 ba/],
  ['both timings', throughUtf8(bytes('1b7000 80fa')), /ESC p/],
  ['a replaced timing', readAsUtf8(job('1b7000 19fa')), /ef bf bd/],
  ['a barcode height', throughUtf8(job('1d68a2')), /1d 68 a2 arrives as 1d 68 c2 a2/],
  ['underline by ESC !', throughUtf8(job('1b2180')), /ESC !/],
  ['a QR length', throughUtf8(job(`${storeQr('41*130')} ${PRINT_QR}`)), /QR: store/],
  ['a replaced QR length', readAsUtf8(job(`${storeQr('41*130')} ${PRINT_QR}`)), /ef bf bd/],
  ['one black byte', throughUtf8(job(`${raster(1, 2, '00ff')} 0a`)), /adds 1 byte/],
  ['text in a code page', throughUtf8(job('"Caf" 82 0a')), /"Café" prints as "Caf┬é"/],
]);

faults('newline-translated', [
  ...eachPicture('through a terminal', cooked, /0d 0a/),
  ['one byte of a picture', cooked(bytes(`${raster(1, 3, 'ff0aff')} 0a`)), /adds 1 byte/],
  ['a picture with a white foot', cooked(bytes(`${raster(1, 4, 'ff0a0000')} 0a ${CUT}`)), /adds 1 byte/],
  ['a width of ten', cooked(job(raster(10, 2, 'ff*20'))), /adds 1 byte to GS v 0/],
  ['a QR length of ten', cooked(job(`${storeQr('"TABLE 4"')} ${PRINT_QR}`)), /QR: store/],
  ['lines in a QR code', cooked(job(`${storeQr('"BCD" 0a "002" 0a "SCT"')} ${PRINT_QR}`)), /adds 2 bytes/],
  ['a barcode length of ten', cooked(job('1d6b49 0a "{B12345678"')), /CODE128/],
  ['a feed of ten', cooked(job('1b640a')), /1b 64 0a arrives as 1b 64 0d 0a/],
  ['a drawer timing of ten', cooked(job('1b7000 0afa')), /ESC p/],
]);

faults('high-bytes-lost', [
  ...eachPicture('through ASCII', throughAscii, /3f/),
  [
    'a QR length',
    throughAscii(job(`${storeQr('41*125')} ${PRINT_QR}`)),
    /pL pH = 80 00 .* in place of 1d 28 6b 3f 00/,
  ],
  [
    'a longer QR length',
    throughAscii(job(`${storeQr('41*400')} ${PRINT_QR}`)),
    /pL pH = 93 01 .* in place of 1d 28 6b 3f 01/,
  ],
  ['a PDF417 length', throughAscii(job(`${storeQr('41*200', 203, '30')} 1d286b 0300 305130`)), /PDF417/],
  [
    'a GS ( L length',
    throughAscii(job(graphic(64, 20, '55*160'))),
    /pL pH = aa 00 .* in place of 1d 28 4c 3f 00/,
  ],
  ['a band width', throughAscii(job('1b2a01 c800 55*200 0a')), /1b 2a 01 c8 00 in place of 1b 2a 01 3f 00/],
]);

healthy([
  ['pixels that are UTF-8', `${raster(2, 32, 'c381*32')} 0a ${CUT}`],
  ['a height of c3 before text', '1d68c3 "Hi" 0a 1b4ac2 1b40'],
  ['a length of c3 80', graphic(248, 1063, '55*32953')],
  ['CR LF in pixels, before a bare LF', `${raster(2, 4, '0d0a*4')} "Thank you" 0a`],
  ['CR LF in pixels, before a command', `${raster(2, 4, '0d0a*4')} ${CUT}`],
  ['CR LF once in pixels and at line ends', `${raster(4, 1, 'ff0d0aff')} "Thank you" 0d0a`],
  ['CR LF in a QR code', `${storeQr('"BCD" 0d0a "002" 0d0a')} ${PRINT_QR} 0d0a`],
  ['a feed of 13 before LF', '"Hi" 0a 1b640d 0a "there" 0a'],
  ['code page 13 before LF', '"Hi" 0d0a 1b740d 0a'],
  ['a QR code of 60 bytes', `${storeQr('41*60')} ${PRINT_QR}`],
  ['a picture 63 rows high', `${raster(2, 63, 'f00f*63')} "What?" 0a`],
  ['a band with a white top', '1b3318 1b2a01 1000 3f*16 0a 1b2a01 1000 fc*16 0a'],
]);
