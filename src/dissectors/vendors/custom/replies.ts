import { isDigit } from '../../../common/bytes.js';
import { bytesOfLatin1, latin1, quote } from '../../../common/format.js';
import { realtimeByte, reports, says } from '../../replies/status.js';
import {
  blockReply,
  countedReply,
  type Reply,
  type StatusBit,
  type StatusByte,
  statusReply,
} from '../../spec/reply.js';

const anyByte = (...bits: StatusBit[]): StatusByte => ({ fixed: 0, value: 0, bits });
const fault = (mask: number, what: string) => says(mask, what, what, `no ${what}`);
const running = (mask: number, motor: string) => says(mask, motor, `${motor} on`, `${motor} off`);
const ticket = (mask: number) => says(mask, 'ticket', 'ticket at the exit', 'no ticket at the exit');

/** Paper, user, recoverable and unrecoverable. The black mark's bit is left out, as the sources differ on its sense. */
const STATUS_BYTES = [
  anyByte(
    reports(0x01, 'paperOut'),
    reports(0x04, 'paperNearEnd'),
    ticket(0x20),
    fault(0x40, 'virtual paper end'),
  ),
  anyByte(
    reports(0x03, 'coverOpen'),
    says(0x04, 'spooling', 'spooling', 'not spooling'),
    running(0x08, 'paper motor'),
    reports(0x20, 'feedButton'),
    says(0x40, 'form feed key', 'form feed key down', 'form feed key up'),
  ),
  anyByte(
    reports(0x01, 'autoRecoverableError', 'head too hot', 'head temperature normal'),
    fault(0x02, 'serial error'),
    reports(0x08, 'autoRecoverableError', 'wrong supply voltage', 'supply voltage normal'),
    fault(0x20, 'unknown command'),
    reports(0x40, 'recoverableError', 'paper jam', 'no paper jam'),
    fault(0x80, 'black mark error'),
  ),
  anyByte(
    reports(0x01, 'cutterError'),
    reports(0x04, 'unrecoverableError', 'RAM error', 'no RAM error'),
    reports(0x08, 'unrecoverableError', 'EEPROM error', 'no EEPROM error'),
    fault(0xc2, 'error of the model’s own'),
  ),
];

/** The KPM300 has two more bytes, whose bits are not known. */
const CHOICES = [...STATUS_BYTES, anyByte(), anyByte()];
const exactly = (value: number): StatusByte => ({ fixed: 0xff, value, bits: [] });

/** DLE, then `choice`, then a byte for each bit that is set in it. */
const chosenBytes = (name: string, choice: number): Reply => ({
  ...statusReply(name, exactly(0x10), exactly(choice), ...CHOICES.filter((_, bit) => choice & (1 << bit))),
  binary: true,
});

export const fullStatus = chosenBytes('Full status', 0x0f);

export const automaticStatus = (choice: number): Reply => ({
  ...chosenBytes('Automatic full status', choice),
  optional: true,
  repeats: true,
});

export const printStatus = statusReply(
  'Print status',
  realtimeByte(running(0x04, 'paper motor'), reports(0x20, 'paperOut')),
);

const PAPER_PRESENT = 0x04;

export const ejectorStatus: Reply = {
  ...statusReply('Ejector status', {
    fixed: 0x02,
    value: 0,
    bits: [
      reports(0x01, 'paperNearEnd'),
      says(PAPER_PRESENT, 'paper', 'paper present', 'no paper'),
      ticket(0x08),
      running(0x10, 'paper motor'),
      running(0x20, 'ejector motor'),
      reports(0x40, 'error'),
      reports(0x80, 'recoverableError', 'paper jam', 'no paper jam'),
    ],
  }),
  binary: true,
  make: ({ paperNearEnd, paperOut }) =>
    Uint8Array.of((paperNearEnd ? 1 : 0) | (paperOut ? 0 : PAPER_PRESENT)),
};

const LONGEST_COUNTER = 16;

/** Digits and then a unit, with nothing to mark the end. */
export const counter = (name: string, unit: string): Reply => ({
  ...countedReply(name, [...bytesOfLatin1(`0${unit}`)], isDigit, (body) => quote(latin1(body))),
  isComplete: (body) => body.length >= LONGEST_COUNTER || String.fromCharCode(...body).endsWith(unit),
});

const STORED = '1\xaa';

export const logoStored = blockReply('Logo result', [0x3c, 0x50, 0x43], {
  terminator: 0x3e,
  usual: STORED,
  explain: (text) => (text === STORED ? 'stored' : 'not stored'),
});
