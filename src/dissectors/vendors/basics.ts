import * as barcodes from '../commands/barcodes.js';
import * as charset from '../commands/charset.js';
import * as feed from '../commands/feed.js';
import * as images from '../commands/images.js';
import * as layout from '../commands/layout.js';
import * as mechanism from '../commands/mechanism.js';
import * as page from '../commands/page.js';
import * as text from '../commands/text.js';
import type { Declaration } from '../spec/declare.js';

/** What Epson, Posiflex, Bixolon and the portable all define alike. */
export const BASICS = [
  feed.lineFeed,
  feed.feedUnits,
  feed.feedLines,
  text.printMode,
  text.characterSize,
  text.underline,
  text.bold,
  text.doubleStrike,
  text.reverse,
  charset.userCharacters,
  charset.deleteCharacter,
  layout.tab,
  layout.justify,
  layout.defaultLineSpacing,
  layout.lineSpacing,
  layout.absolutePosition,
  layout.leftMargin,
  images.printDownloaded,
  barcodes.hriPosition,
  barcodes.height,
  mechanism.initialise,
];

/** What the counter-top printers, Epson, Posiflex and Bixolon, add to that alike. */
export const COUNTER_TOP = [
  feed.carriageReturn,
  text.upsideDown,
  charset.defineCharacters,
  layout.characterSpacing,
  layout.relativePosition,
  layout.areaWidth,
  page.enter,
  page.leave,
  page.erase,
  page.direction,
  page.area,
  page.absolutePosition,
  mechanism.pulse,
  mechanism.defineMacro,
  mechanism.runMacro,
];

/** `GS *` or `ESC &` on a printer that has room for the downloaded image or for characters, but not both. */
export const inOneMemory = (definition: Pick<Declaration, 'command' | 'erases'>) =>
  definition
    .erases([definition.command.family === 'image' ? 'characters' : 'downloaded'])
    .is({ remark: 'The downloaded image and user-defined characters erase each other.' });

/** The first six `ESC t` pages, on which everyone but HP agrees. */
export const FIRST_PAGES = { 0: 'CP437', 1: 'Katakana', 2: 'CP850', 3: 'CP860', 4: 'CP863', 5: 'CP865' };

export const FONT_A = { width: 12, height: 24 };
export const FONT_B = { width: 9, height: 17 };

/** The remedy on a printer that cannot switch its real-time commands off. */
export const NO_SWITCH = 'This printer cannot switch real-time commands off.';
