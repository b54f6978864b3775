import { CUT, graphic, healthy, mends, PRINT_QR, storeQr } from '../cases.js';

const [FIRST, SECOND] = [storeQr('"1"'), storeQr('"2"')];
const GRAPHIC = '1d284c 0b00 3070 30 0101 31 0800 0100 aa';
const LOGO = '1d2a 01 01 55*8';
const RAM_GRAPHIC = '1d284c 0c00 3053 30 4142 01 0800 0100 31 5a';
const PDF417 = storeQr('"1"', undefined, '30');

mends('never-printed', [
  ['left at the end', `${FIRST} 0a "Bye" 0a ${CUT}`, `${FIRST} ${PRINT_QR} 0a "Bye" 0a ${CUT}`],
  ['stored in mid-line', `"Scan" ${FIRST} 0a`, `"Scan" ${FIRST} 0a ${PRINT_QR} 0a`],
  ['replaced', `${FIRST} ${SECOND} ${PRINT_QR}`, `${FIRST} ${PRINT_QR} ${SECOND} ${PRINT_QR}`],
  ['cleared', `${PDF417} 1b40`, `${PDF417} 1d286b 0300 305130 1b40`],
  [
    'a strip that the next replaces',
    `${GRAPHIC} ${graphic(8, 1, '55')}`,
    `${graphic(8, 1, 'aa')} ${graphic(8, 1, '55')}`,
  ],
  ['a downloaded image', `${LOGO} "Tea" 0a`, `${LOGO} 1d2f00 "Tea" 0a`],
  ['a RAM graphic', `${RAM_GRAPHIC} 1b40`, `${RAM_GRAPHIC} 1d284c 0600 3055 4142 0101 1b40`],
]);

healthy([
  ['the same data stored twice', `${FIRST} ${FIRST} ${PRINT_QR}`],
  ['a symbol for the next receipt', `${FIRST} 0a "Tea" 0a ${CUT} ${PRINT_QR}`],
  [
    'the two parts of a composite symbol',
    '1d286b0a00345030304d "(10)1" 1d286b0a003450303141 "(21)1" 1d286b0300345130',
  ],
  ['a logo sent ahead', `1b40 ${LOGO}`],
  ['a logo in flash', `${LOGO} "Tea" 0a 1b40`, 'hp-engage-one'],
  ['an NV image', '1c71 01 0100 0100 55*8 "Tea" 0a 1b40'],
  ['two colours', `${GRAPHIC} 1d284c 0b00 3070 30 0101 32 0800 0100 55 1d284c 0200 3032`],
  ['a graphic on a page', `1b4c ${GRAPHIC} 0c`],
]);
