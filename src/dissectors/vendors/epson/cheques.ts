// The reader of the magnetic characters (MICR) on cheques.
import { quote } from '../../../common/format.js';
import { digit, family, type Names, orDigits } from '../../spec/declare.js';
import { blockReply } from '../../spec/reply.js';
import { functionsOf, groupsOf, ofEachGroup } from './family.js';
import { undecodedBlock } from './replies.js';

const command = family('mechanism');
const batch = functionsOf('GS ( z', 'Cheque batch', 'mechanism');
export const sheet = functionsOf('GS ( G', 'Cut sheet', 'mechanism');

const FONTS = ['E13B', 'CMC7'];

/** A status byte comes before the characters. Its bit 5 says that the reading failed. */
const chequeRead = blockReply('Cheque reading', [0x5f], {
  usual: 'P0',
  explain: (text) => (text.charCodeAt(0) & 0x20 ? 'not read' : quote(text.slice(1), 80)),
});
const reading = undecodedBlock('Cheque reading');

const SETTINGS = orDigits(
  'unreadable characters',
  'detail on failure',
  'going on after failure',
  'reply header',
);

const CONDITIONS: Names = {
  60: 'double feed',
  64: 'no magnetic signal',
  65: 'too many unreadable characters',
  66: 'noise',
  70: 'jam detection',
};
const reaction = (m: number, n: number) => (n === 70 ? ['high', 'low'] : ['go on', 'stop'])[digit(m)] ?? '';

const endorsement = (m: number, name: string) => batch.open(62, name).fn('m', m);
const NINE_DIGITS = { allowed: '0-999999999' };

export const CHEQUES = [
  command('FS a 0', 'Read a cheque')
    .u8('n', 'font', { bits: [{ mask: 0x03, label: 'font', meanings: FONTS }] })
    .replies(chequeRead),
  command('FS a 1', 'Load the cheque for printing'),
  command('FS a 2', 'Eject the cheque'),
  command('FS b', 'Send the cheque reading again').replies(chequeRead),
  command('FS c', 'Clean the cheque reader'),
  command('FS ( f', 'Cheque reader settings')
    .length()
    .repeat('setting', groupsOf(2, 0), (each) => each.u8('n', 'which', { names: SETTINGS }).u8('m', 'value'))
    .require('m', 'm is 0, 1, 48 or 49 unless n is 0 or 48', ({ n, m }) => !digit(n) || digit(m) <= 1)
    .summary(ofEachGroup(({ n = 0, m = 0 }) => `${SETTINGS[n] ?? ''} ${digit(n) ? digit(m) : m}`)),
  sheet
    .open(60, 'read a cheque')
    .fixed('n1', 1)
    .fixed('n2', 0)
    .u8('m', 'font', { names: FONTS })
    .replies(reading),
  sheet.open(61, 'send the cheque reading again').fixed('n1', 1).fixed('n2', 0).replies(reading),
  batch.other,
  batch
    .open(42, 'react to faults')
    .repeat('condition', groupsOf(2, 1), (each) =>
      each
        .u8('n', 'condition', { names: CONDITIONS })
        .u8('m', 'reaction', { allowed: '0-1,48-49', meaning: (m, { n }) => reaction(m, n) }),
    )
    .summary(ofEachGroup(({ n = 0, m = 0 }) => `${CONDITIONS[n] ?? ''}: ${reaction(m, n)}`)),
  batch.open(48, 'feed sheets to the print start').u8('m', 'switch'),
  endorsement(48, 'begin the text for the back'),
  endorsement(49, 'end the text for the back'),
  endorsement(51, 'counter for the back')
    .u8('k', 'digits', { allowed: '1-9', unit: 'digits' })
    .number('n', 'first value', 4, { ...NINE_DIGITS, meaning: (n) => `from ${n}` })
    .u8('d', 'padding', { names: { 0: 'left-aligned', 32: 'right-aligned', 48: 'zero-padded' } })
    .number('c', 'step', 4, { ...NINE_DIGITS, meaning: (c) => `in steps of ${c}` }),
  batch
    .open(63, 'read cheques')
    .fixed('n1', 1)
    .fixed('n2', 0)
    .fixed('m1', 48)
    .u8('m2', 'model-specific', { allowed: '0-3' })
    .fixed('m3', 0)
    .fixed('m4', 48)
    .fixed('m5', 0)
    .fixed('m6', 0)
    .replies(reading),
];
