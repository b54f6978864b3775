// GS ( E 11 to 16: the settings of the serial, Bluetooth and USB interfaces.
import { latin1, quote } from '../../../common/format.js';
import { faultOfText, type TextForm, textLike } from '../../commands/text-forms.js';
import { isDecimal } from '../../replies/blocks.js';
import type { Names } from '../../spec/declare.js';
import { block, undecodedBlock } from './replies.js';
import { settingReply, setup } from './setup.js';

const SERIAL: Names = { 1: 'baud rate', 2: 'parity', 3: 'flow control', 4: 'data bits' };
const SERIAL_CHOICES: Record<number, Names> = { 2: ['none', 'odd', 'even'], 3: ['DTR/DSR', 'XON/XOFF'] };
const SERIAL_FORMS: Record<number, TextForm> = {
  1: [/^\d+$/, 'a number'],
  2: [/^[012]$/, 'the digit 0, 1 or 2'],
  3: [/^[01]$/, 'the digit 0 or 1'],
  4: [/^[78]$/, 'the digit 7 or 8'],
};

const serial = (a: number, digits: string) =>
  `${SERIAL[a] ?? `setting ${a}`} ${SERIAL_CHOICES[a]?.[Number(digits)] ?? digits}`;

const BLUETOOTH: Names = {
  49: 'passkey',
  65: 'device name',
  70: 'bundle seed ID',
  73: 'reconnection to iOS',
};

const USB: Names = { 1: 'class', 32: 'IEEE 1284 device ID' };
const USB_CHOICES: Record<number, Names> = { 1: ['vendor-defined', 'printer'], 32: ['not sent', 'sent'] };

const set = (fn: number, name: string, settings: Names) =>
  setup.open(fn, `set the ${name} interface`).is({ writesNv: true }).u8('a', 'which', { names: settings });

const ask = (fn: number, name: string, settings: Names) =>
  setup.open(fn, `ask for a ${name} setting`).u8('a', 'which', { names: settings });

export const INTERFACES = [
  set(11, 'serial', SERIAL)
    .allow({ p: '3-8' })
    .data('value', 'rest', {
      content: 'text',
      validate: (data, { a = 0 }) => SERIAL_FORMS[a] && faultOfText(data, SERIAL_FORMS[a]),
      examples: ['38400', '1', '8'],
    })
    .summary(({ a }, data) => {
      const value = latin1(data);
      return serial(a, isDecimal(value) ? value : quote(value));
    }),
  ask(12, 'serial', SERIAL).replies(settingReply('Serial setting', 0x33, serial)),
  // The length of a name depends on the model.
  set(13, 'Bluetooth', BLUETOOTH)
    .allow({ p: '3-65535' })
    .data('value', 'rest', textLike([/^[ -\xff]+$/, 'text with no control code'])),
  ask(14, 'Bluetooth', { ...BLUETOOTH, 48: 'address' })
    .is({ handshake: true })
    .replies(block('Bluetooth setting', 0x4a)),
  set(15, 'USB', USB).u8('d', 'value', { allowed: '48-49', meaning: (d, { a }) => USB_CHOICES[a]?.[d - 48] }),
  ask(16, 'USB', USB).replies(undecodedBlock('USB setting')),
];
