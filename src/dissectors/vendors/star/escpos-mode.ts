// What a Star adds to Epson's commands while it is switched to ESC/POS.
import { dialect } from '../../spec/profile.js';
import { codePage, CODE_PAGES, defineUserPage } from './characters.js';
import { AUDIO, BUZZER, PAPER_HOLD, PRESENTER } from './mechanism.js';
import { allLogos } from './pictures.js';
import { EXTRAS, MEMORY_SWITCHES, PRINT_START, printMode, reduce } from './setup.js';
import { DOCUMENTS, INFORMATION, logoInformation } from './status.js';
import { SYMBOLS } from './symbols.js';
import { font } from './text.js';

/** Line Mode has these too, with the same layouts. */
export const IN_EITHER_MODE = [
  codePage(CODE_PAGES),
  defineUserPage,
  font,
  allLogos,
  printMode,
  reduce,
  logoInformation,
  ...[SYMBOLS, BUZZER, PRESENTER, AUDIO, MEMORY_SWITCHES, PRINT_START, EXTRAS, DOCUMENTS, INFORMATION].flat(),
];

export const starExtensions = dialect('Star', [...IN_EITHER_MODE, ...PAPER_HOLD]);
