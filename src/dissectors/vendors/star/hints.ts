// What to change on a Star, where a rule's own advice is in the commands of ESC/POS.
import type { Profile } from '../../spec/profile.js';

const FEED_AND_CUT = 'Cut with ESC d 2 or ESC d 3 (1b 64 03), which feed to the cutter first.';
const NARROWER = 'Choose narrower bars with n3 of ESC b, shorten the data, or use a QR code.';
const PAGE_MODE = 'Enter page mode with ESC GS P 0 (1b 1d 50 30), and print the page with ESC GS P 7.';
const PRINT_PAGE = 'Print the page and leave page mode with ESC GS P 7 (1b 1d 50 37).';

export const HINTS: Profile['hints'] = {
  'barcode-data': { 'GS k 65': 'Print this number as UPC-A, with n1 = 1.' },
  'cut-through-text': {
    'ESC d': `${FEED_AND_CUT} In raster mode, choose the ending 9 or 13 with ESC * r E and ESC * r F.`,
  },
  'ignored-here': {
    'ESC L': PAGE_MODE,
    'FF (0c)': PRINT_PAGE,
    'ESC W': 'On a page, place text with ESC GS A and ESC GS P 3, and turn it with ESC GS P 2.',
  },
  'image-stripes': {
    'ESC 3': 'Send ESC 0 (1b 30) before the first band, one LF after each, and ESC z 1 after the last.',
    'ESC a':
      'Send the same spaces before every band. Or leave them out, and place the picture with ESC GS a.',
  },
  'kanji-mode': { 'FS .': 'Send ESC $ 0 (1b 24 00) before text that is not in Shift JIS.' },
  'line-wraps': {
    'GS !': 'The width of an earlier line is never switched off. Send ESC W 0 (1b 57 00) before this line.',
  },
  'no-effect': {
    'GS w': 'Size a barcode with n3 and n4 of ESC b.',
    'GS ( k': 'Size a QR code with ESC GS y S, and PDF417 with ESC GS x S.',
    'FS !': 'Set the size with ESC i.',
  },
  'nothing-stored': {
    'GS ( k':
      'Store the data with ESC GS y D or ESC GS x D before the command that prints it, with no reset between.',
  },
  'nv-wear': { 'GS v 0': 'Store the image once, and send only the print command with each receipt.' },
  'printer-fault': {
    'DLE ENQ': 'Remove the cause, then switch the printer off and on.',
    'DLE EOT': 'The status block, which ESC ACK SOH (1b 06 01) asks for, gives the cause.',
  },
  'too-wide': {
    'GS w': NARROWER,
    'GS L': 'Make it narrower, or widen the print area with ESC l and ESC Q.',
    'ESC W': 'Make it smaller, or make the page area larger with ESC GS P 3.',
  },
  'unprinted-text': { 'FF (0c)': PRINT_PAGE },
};
