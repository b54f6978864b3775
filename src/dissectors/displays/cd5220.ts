// The CD5220 set, from the manuals of displays that emulate it.
import { CR } from '../../common/bytes.js';
import * as common from './common.js';

const { command, COLUMN, ROW } = common;

const writeRow = (mnemonic: string, name: string, row: number) =>
  command(mnemonic, name)
    .terminated('text', { terminator: CR, max: 256 })
    .does((_, data) => ({ type: 'display', step: 'writeRow', row, data }));

export const CD5220 = [
  writeRow('ESC Q A', 'Write the upper row', 1),
  writeRow('ESC Q B', 'Write the lower row', 2),
  writeRow('ESC Q D', 'Scroll a message in the upper row', 1),
  common.overwrite.as('ESC DC1'),
  common.scrollUp.as('ESC DC2'),
  common.scrollSideways.as('ESC DC3'),
  common.up.as('ESC [ A'),
  common.down.as('ESC [ B'),
  common.right.as('ESC [ C'),
  common.left.as('ESC [ D'),
  common.home.as('ESC [ H'),
  common.rowStart.as('ESC [ L'),
  common.rowEnd.as('ESC [ R'),
  common.last.as('ESC [ K'),
  common.place.as('ESC l'),
  common.brightness.as('ESC *'),
  common.showCursor.as('ESC _'),
  command('ESC f', 'National characters of the display').u8('n', 'country'),
  command('ESC c', 'Font of the display').u8('n', 'font'),
];

/** The one command that the Epson-style set frames differently. */
export const scrollWindow = command('ESC W', 'Scroll window')
  .u8('s', 'switch', common.SWITCH)
  .u8('x1', 'left', COLUMN)
  .u8('x2', 'right', COLUMN)
  .u8('y', 'row', ROW);
