// Paper other than the plain roll: slips, cheques and labels.
import { plural } from '../../../common/format.js';
import * as page from '../../commands/page.js';
import * as status from '../../commands/status.js';
import { plainByte, realtimeByte, says } from '../../replies/status.js';
import type { Realtime } from '../../spec/command.js';
import { family, lowBit, type Names } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { countedReply, statusReply } from '../../spec/reply.js';
import { CHEQUES, sheet } from './cheques.js';
import { groupsOf, ofEachGroup } from './family.js';
import { LABELS } from './labels.js';
import * as replies from './replies.js';
import { SCANNER } from './scanner.js';
import { deviceStatus } from './status.js';

const command = family('mechanism');
const request = family('status');

const PAPERS = [
  { mask: 0x03, label: 'roll', meanings: ['', 'roll paper', 'roll paper', 'roll paper'] },
  flag(2, 'slip'),
  flag(3, 'validation'),
];

/** Drivers choose the roll with these in ordinary receipts too. */
export const PAPER_CHOICE = [
  command('ESC c 0', 'Paper to print on').is({ lineStart: true }).u8('n', 'paper', { bits: PAPERS }),
  command('ESC c 1', 'Paper that settings apply to').u8('n', 'paper', { bits: PAPERS }),
  sheet.open(80, 'active sheet').u8('m', 'paper', { bits: [...PAPERS, flag(4, 'card'), flag(5, 'cheque')] }),
];

/** A roll-paper model ignores the sequence, so inside other data it is no more than a note. */
const ifItTakesSheets = (effect: string): Realtime => ({
  effect: `${effect}, if it is a slip or label model`,
  severity: 'note',
});
const SENDS_STATUS = { realtime: ifItTakesSheets('sends a status byte') };

// Models differ in which of the two sensors is bit 5 and which bit 6.
const sheetStatus = (name: string, paper: string) =>
  statusReply(
    name,
    realtimeByte(
      says(0x04, 'selection', `${paper} not selected`, `${paper} selected`),
      says(0x08, 'insertion', `waiting for a ${paper}`, `not waiting for a ${paper}`),
      says(0x60, 'sensors', 'a sensor sees no paper', 'paper at both sensors'),
    ),
  );

const readerStatus = sheetStatus('Cheque reader status', 'cheque');
const peelerStatus = replies.deviceStatus('Status of the peeler');

const roomOnSlip = countedReply(
  'Room on the slip',
  [0],
  (byte) => (byte & plainByte().fixed) === 0,
  ([lines = 0]) => `room for ${plural(lines, 'line')}`,
);

const WATCHED: Names = {
  49: 'waiting for a sheet',
  51: 'waiting for its removal',
  69: 'card sensor',
  70: 'ejection sensor',
};
const SECOND_CODES: Record<number, number> = { 49: 44, 51: 45, 69: 56, 70: 55 };

const STATUS = [
  status
    .realtimeStatus({
      5: sheetStatus('Slip status', 'slip'),
      6: replies.deviceStatus('Model-specific status'),
    })
    .is(SENDS_STATUS),
  deviceStatus(8, 'device', { 1: 'cheque reader', 3: 'peeler' })
    .is(SENDS_STATUS)
    .replies(({ a }) => (a === 1 ? readerStatus : peelerStatus)),
  request('DLE EOT NUL SOH', 'Real-time model-specific status')
    .is({
      whileDeselected: true,
      remark:
        'No source says what it reports. It is not looked for inside other commands: the bytes are common in pictures.',
    })
    .replies(replies.deviceStatus('Model-specific status')),
  request('DLE ENQ', status.realtimeRecover.command.name)
    .is({ realtime: ifItTakesSheets('stops waiting for a slip and clears its buffers') })
    .mode('n', 'how', { names: { 3: 'stop waiting for a slip' } }),
  request('GS r', 'Status')
    .mode('n', 'which', { names: { 3: 'room on the slip', 51: 'room on the slip' } })
    .replies(roomOnSlip),
  request('GS ( B', 'Customise automatic status')
    .length()
    .allow({ p: '2-3,5,7,9' })
    .fixed('m', 97)
    .repeat(
      'reset',
      ({ p }) => (p === 2 ? 1 : 0),
      (reset) => reset.fixed('n', 0),
    )
    .repeat(
      'bit',
      (values) => (values.p === 2 ? 0 : groupsOf(2, 1)(values)),
      (bit) =>
        bit.u8('n1', 'status', { names: WATCHED }).u8('n2', 'its second code', { allowed: '44-45,55-56' }),
    )
    .require(
      'n2',
      'n1 and n2 are 49 44, 51 45, 69 56 or 70 55',
      ({ n1, n2 }) => (SECOND_CODES[n1] ?? n2) === n2,
    )
    .summary(ofEachGroup(({ n1 = 0 }) => WATCHED[n1] ?? 'none')),
];

const SLIPS = [
  command('ESC C', 'Slip eject length').u8('n', 'length'),
  command('ESC F', 'Eject slips backwards').u8('n', 'switch', lowBit()),
  command('ESC f', 'Slip wait')
    .u8('t1', 'for a slip', { allowed: '0-15', meaning: (t1) => (t1 ? `${t1} min for a slip` : 'no limit') })
    .u8('t2', 'before printing', { allowed: '0-64', meaning: (t2) => `${t2 * 100} ms before printing` }),
  command('ESC q', 'Release the slip'),
  page.enter.as('FS L').named('Double-density page mode'),
  command('GS E', 'Head control').u8('n', 'method', {
    bits: [
      flag(0, 'strike', 'normal', 'copy'),
      flag(2, 'quality', 'fine', 'economy'),
      flag(4, 'speed', 'slow', 'fast'),
    ],
  }),
  sheet.other,
  sheet
    .open(32, 'ask for the status')
    .u8('m', 'which', { allowed: '64-79' })
    .replies(replies.undecodedBlock('Sheet status')),
  sheet
    .open(48, 'side to print on')
    .u8('m', 'side', { names: { 4: 'face of the slip', 68: 'back of the slip' } }),
  sheet.open(81, 'prepare for insertion').fixed('m', 48),
  sheet.open(82, 'end the preparation').fixed('m', 48),
  sheet.open(83, 'wait for insertion').fixed('m', 48),
  sheet.open(84, 'feed to the print start').fixed('m', 1),
  sheet.open(85, 'finish').u8('m', 'how', { names: { 48: 'eject', 49: 'release' } }),
];

/** What only slip, cheque and label models have. */
export const SHEET_COMMANDS = [...STATUS, ...SLIPS, ...CHEQUES, ...SCANNER, ...LABELS];
