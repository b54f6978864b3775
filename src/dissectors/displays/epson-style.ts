// The set of Epson's DM-D displays, from the manuals of compatible ones and kunif/EscPosUtils, with Aures's additions.
import { bytesOfLatin1 } from '../../common/format.js';
import { character } from '../commands/charset.js';
import { orDigits } from '../spec/declare.js';
import { DISPLAY_SIZE } from '../spec/display.js';
import * as common from './common.js';

const { bare, command, COLUMN, ROW, SWITCH } = common;

const punctuated = (mark: string, name: string) =>
  command(`US ${mark}`, `Character with ${name}`)
    .u8('n', 'character', { allowed: '32-255', meaning: character })
    .does(({ n }) => ({ type: 'display', step: 'write', code: n, mark }));

const clockFace = (hours: number, minutes: number) =>
  [hours, minutes, 0].map((part) => String(part).padStart(2, '0')).join(':');

const window = command('ESC W', 'Window').u8('n', 'window', { allowed: '1-4' });

export const EPSON_STYLE = [
  common.place,
  common.showCursor,
  common.brightness,
  common.codePage,
  common.nationalVariant,
  command('US r', 'Reverse characters').u8('n', 'switch', SWITCH),
  command('US T', 'Set and show the clock')
    .u8('h', 'hour', { allowed: '0-23' })
    .u8('m', 'minute', { allowed: '0-59' })
    .summary(({ h, m }) => clockFace(h, m))
    .does(({ h, m }) => ({
      type: 'display',
      step: 'writeRow',
      row: DISPLAY_SIZE.rows,
      data: bytesOfLatin1(clockFace(h, m).padStart(DISPLAY_SIZE.columns)),
    })),
  bare('US U', 'Show the clock'),
  punctuated('.', 'a point'),
  punctuated(',', 'a comma'),
  punctuated(';', 'a point and a comma'),
  command('US #', 'Marker under a column')
    .u8('n', 'switch', SWITCH)
    .u8('m', 'column', { allowed: '0-20', meaning: (m) => (m ? `column ${m}` : 'every column') }),
  bare('US :', 'Start or end a macro of the display'),
  command('US ^', 'Run the macro of the display')
    .u8('n', 'pace', { meaning: (n) => `${n * 20} ms a character` })
    .u8('m', 'wait', { meaning: (m) => `${m * 50} ms apart` }),
  command('US v', 'Set DTR').u8('n', 'level', { names: orDigits('space', 'mark') }),
  command('US ( A', 'Select among several displays').length().data('parameters', 'rest'),
  command('US ( E', 'User settings of the display')
    .is({ persists: true })
    .length()
    .data('parameters', 'rest'),
  command('US ( G', 'Two-byte characters of the display').length().data('parameters', 'rest'),
  window.named('Cancel a window').mode('s', 'action', { allowed: [0, 48] }),
  window
    .named('Set a window')
    .mode('s', 'action', { allowed: [1, 49] })
    .u8('x1', 'left', COLUMN)
    .u8('y1', 'top', ROW)
    .u8('x2', 'right', COLUMN)
    .u8('y2', 'bottom', ROW),
];

/** As escpos-php sends them. */
export const AURES = [
  command('STX ENQ C', 'Choose the command set')
    .is({ persists: true })
    .u8('n', 'set', { meaning: (n) => (n === 0x31 ? 'ESC/POS' : undefined) })
    .fixed('end', 3),
  bare('STX ENQ V SOH ETX', 'Show the version'),
  bare('STX ENQ D BS ETX', 'Test the display'),
  bare('STX 0xFC U 0xAA U 0xAA', 'Show the logo'),
];
