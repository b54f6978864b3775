// The replies in the HP Engage One's programming guide.
import { describe, expect, test } from 'vitest';
import { bytes, decode } from '../support/decode.js';

const profile = 'hp-engage-one';
const exchange = (request: string, reply: string) =>
  decode([`0 > ${request}`, `0.01 < ${reply}`], { profile });

function readingOf(request: string, reply: string) {
  const item = exchange(request, reply).items.find((each) => each.kind === 'reply');
  expect(item).toMatchObject({ answers: 0, length: bytes(reply).length });
  return item?.reply;
}

describe('status bits', () => {
  const REALTIME = [
    ['01', '12', ''],
    ['01', '16', 'drawerPin3High'],
    ['01', '1a', 'offline'],
    ['02', '16', 'coverOpen'],
    ['02', '1a', 'feedButton'],
    ['02', '32', 'paperOut'],
    ['02', '52', 'error'],
    ['03', '1a', 'cutterError'],
    ['03', '32', 'unrecoverableError'],
    ['03', '52', 'autoRecoverableError'],
    ['04', '12', ''],
    ['04', '72', 'paperOut'],
  ] as const;

  test.each([
    ...['1004', '1d04'].flatMap((opcode) =>
      REALTIME.map(([n, reply, flag]) => [opcode + n, reply, flag] as const),
    ),
    ['1d05', '80', ''],
    ['1d05', '84', 'coverOpen'],
    ['1d05', '88', 'offline'],
    ['1d05', '90', 'drawerPin3High'],
    ['1d05', 'c0', 'error'],
    ['1b7500', '00', ''],
    ['1b7500', '03', 'drawerPin3High'],
    ['1b76', '00', ''],
    ['1b76', '02', 'coverOpen'],
    ['1b76', '04', 'paperOut'],
    ['1b76', '08', 'cutterError'],
    ['1b76', '20', 'autoRecoverableError'],
    ['1b76', '40', 'autoRecoverableError'],
    ['1d7201', '05', 'paperOut'],
    ['1d7231', '02', 'coverOpen'],
    ['1d7232', '03', 'drawerPin3High'],
    ['1d610f', '10 00 00 00', ''],
    ['1d610f', '14 00 00 00', 'drawerPin3High'],
    ['1d610f', '18 00 00 00', 'offline'],
    ['1d610f', '30 00 00 00', 'coverOpen'],
    ['1d610f', '50 00 00 00', 'feedButton'],
    ['1d610f', '10 04 00 00', 'recoverableError'],
    ['1d610f', '10 08 00 00', 'cutterError'],
    ['1d610f', '10 20 00 00', 'unrecoverableError'],
    ['1d610f', '10 40 00 00', 'recoverableError'],
    ['1d6180', '10 00 0c 00', 'paperOut'],
  ])('%s answered by %s reports "%s" alone', (request, reply, flag) => {
    const status = Object.entries(readingOf(request, reply)?.status ?? {});
    expect(status).not.toEqual([]);
    expect(status.flatMap(([name, isSet]) => (isSet ? [name] : [])).join()).toBe(flag);
  });
});

const QR_SIZE = '1d286b 0300 315230';

test.each([
  ['1b7500', '01', 'drawer 1 closed, drawer 2 open'],
  ['1d61ff', '1c 00 00 00', 'busy'],
  ['1d7204', '04', 'write failed'],
  ['1d7234', '08', 'too small'],
  ['1d7234', '20', 'user characters in flash'],
  ['1d4901', '24', 'H300'],
  ['1d4932', '03', 'has two-byte characters, has a cutter'],
  ['1d4903', '00', '00'],
  ['1d4934', '01', 'a logo is stored'],
  ['1d494023', '"#1234567890" 0d', '1234567890'],
  ['1d494027', '27 "H300-E8CC-NNN00" 0d', 'H300-E8CC'],
  ['1d494033', '33 "189-30CA154A" 0d', '189-30CA154A'],
  ['1d494037', '37 "0DCF" 0d', '0DCF'],
  ['1d494083', '83 "00010000" 0d', '10,000'],
  ['1d4940a3', 'a3 "1.54" 0d', '1.54'],
  ['1d4940b3', 'b3 "00000061" 0d', '61'],
  ['1d4940ef', 'ef "99999999" 0d', '99,999,999'],
  ['1f56', '"1.234.56"', 'loader "1.23", flash "4.56"'],
  ['1b34 04 000000', '110d1300 0d', '11 0d 13 00'],
  ['1d2255 0101', '06', 'ACK'],
  ['1d2255 0404', '15', 'NAK'],
  ['1d228000', '1300', '19 sectors'],
  ['1d228040', '15', 'NAK'],
  ['1d229000', '001900', 'does not give the layout'],
  ['1f090108', '"settings"', 'does not give the layout'],
  ['1d4031', '0d', 'erased'],
  ['1d4033', '15', 'failed'],
  ['1df020cb', '06 1113', 'CRC 1311'],
  ['1df021cb01', '15 0000', 'NAK'],
  ['1b5b7d', '06', 'ACK'],
  ['1d0e', '15', 'NAK'],
  ['1d0f', '06 cf0d', 'CRC 0dcf'],
  ['1d0f', '15', 'NAK'],
  [QR_SIZE, '3759 "120" 1f "120" 1f "1" 1f "00000" 00', '120 x 120 dots, can be printed'],
  [QR_SIZE, '3759 "000" 1f "000" 1f "1" 1f "12001" 00', 'no data'],
  [QR_SIZE, '3759 "600" 1f "600" 1f "1" 1f "12002" 00', 'wider than'],
])('%s answered by %s means %s', (request, reply, meaning) => {
  expect(readingOf(request, reply)?.summary).toContain(meaning);
  // On its own, a request may come in a state where the printer refuses it.
  expect(exchange(request, reply).loud.filter((label) => !label.startsWith('ignored-here'))).toEqual([]);
});

test('the NAK to an allocation that is too large is no second fault', () => {
  const { replies, loud } = exchange('1d2255 1010', '15');
  expect(replies).toMatchObject([{ kind: 'reply', name: 'Acknowledgement' }]);
  expect(loud).toEqual(['range@4 error']);
});

test('replies are told apart by their fixed bits, in whatever order they come', () => {
  const { replies, loud } = exchange('1d61ff 1d7201 1d05 1d0401', '13 90 14000000 16 11 00');
  expect(replies).toMatchObject([
    { name: 'XOFF' },
    { answers: 6 },
    { answers: 0, length: 4 },
    { answers: 8 },
    { name: 'XON' },
    { answers: 3 },
  ]);
  expect(loud).toEqual([]);
});

test('GS a needs no answer, but an erase does', () => {
  const { loud } = decode(['0 > 1d61ff 1d4032', '20 > 1d05', '20.01 < 90'], { profile });
  expect(loud).toEqual(['unanswered-request@3 warning']);
});

test.each([
  ['1d05', '90'],
  ['1d0401', '16'],
  ['1f56', '"1.234.56"'],
  ['1d494023', '"#1234567890" 0d'],
  ['1d4934', '01'],
  ['1d7234', '20'],
  ['1d4031', '0d'],
  ['1d0f', '06 cf0d'],
  [QR_SIZE, '3759 "120" 1f "120" 1f "1" 1f "00000" 00'],
])('the union pairs %s with %s', (request, reply) => {
  const { replies, loud } = decode([`0 > ${request}`, `0.01 < ${reply}`]);
  expect(replies).toMatchObject([{ answers: 0, length: bytes(reply).length }]);
  expect(loud).toEqual([]);
});
