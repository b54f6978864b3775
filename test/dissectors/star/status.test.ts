// The blocks with a trailer are as a TSP143III sends them on a network.
import { describe, expect, test } from 'vitest';
import { Emulator } from '../../../src/emulator/emulator.js';
import { hexOf } from '../../checks/cases.js';
import { bytes, decode, profileNamed } from '../../support/decode.js';

const IDLE = '2306 0000 0000 0000 00';
const ON_NETWORK = '2386 0000 0000 0000 00';

const exchange = (...steps) => decode(steps, { profile: 'star-line' });

test.each([
  ['1b0601', IDLE, { offline: false, paperOut: false, coverOpen: false }],
  ['1b0601', '2386 2800 0000 0004 00 0000', { offline: true, coverOpen: true }],
  ['1b0601', `${ON_NETWORK} 0000`, { offline: false, paperOut: false }],
  ['1b0601', '2386 0800 0008 0004 00 0000', { offline: true, paperOut: true, coverOpen: false }],
  ['17', '2386 0200 0000 0002 00 0000', { markReached: true }],
  [
    '1b0601',
    '2106 4464 0000 0000',
    {
      drawerPin3High: true,
      feedButton: true,
      recoverableError: true,
      unrecoverableError: true,
      autoRecoverableError: true,
    },
  ],
  ['05', 'a4', { error: true, drawerPin3High: true, paperOut: false }],
  ['1b0601', '0f02 0008 0002 00', { cutterError: true, paperNearEnd: true }],
  ['05', '28', { paperOut: true }],
  ['04', '94', { paperNearEnd: true, paperOut: false, drawerPin3High: true }],
  ['04', `${ON_NETWORK} 0800 "02:B" 0100 18 ";"`, { paperOut: false }],
])('%s is answered by %s', (request, reply, status) => {
  const { replies } = exchange(`> ${request}`, `< ${reply}`);
  expect(replies).toMatchObject([{ answers: 0, length: bytes(reply).length, status }]);
});

test.each([
  ['1b0601', '2106 0000 0000 006e', /ETB counter 31/],
  ['1b163331', '1b163331 00000113', /^275/],
  ['1b163331', `${ON_NETWORK} 1100 "1331:B" 0800 1b163331 00000113 ";"`, /^275/],
  ['05', `${ON_NETWORK} 0800 "01:B" 0100 20 ";"`, /buffer empty/],
  ['1b1d7849', '1b1d7849 01', /cannot be printed/],
  ['1b1d7949', '1b1d7949 1101', /273 dots/],
  ['1b1d03050200', `${ON_NETWORK} 000f "23:B" 0008 1b1d03050200 0300 ";"`, /^3 s/],
  ['1b232a0a00', `${ON_NETWORK} 1d00 "11:B" 1600 1b232a2c "TSP100IIIUVer1.9" 0a00 ";"`, /TSP100IIIU/],
])('%s is answered by %s, in words', (request, reply, words) => {
  const { replies, loud } = exchange(`> ${request}`, `< ${reply}`);
  expect(replies).toMatchObject([
    { answers: 0, length: bytes(reply).length, summary: expect.stringMatching(words) },
  ]);
  expect(loud).toEqual([]);
});

test('the longest block gives the width of the paper', () => {
  const [, { reply }] = exchange('> 1b0601', '< 410c 00*13 22').items;
  expect(reply.parts.at(-1).meaning).toMatch(/58 mm, cleaning due/);
});

test('a short serial number loses its padding', () => {
  const [, { reply }] = exchange(
    '> 1b1d2949 0100 31',
    '< 1b1d2949 0100 31 "PrSrN=123" 00*13 ",BtAtC=01" 0a00',
  ).items;
  expect(reply.identity.serialNumber).toBe('123');
});

test.each(['000f', '0f00'])(
  'a reply in a trailer of length %s is paired, though a plain block comes first',
  (length) => {
    const carrier = `${ON_NETWORK} ${length} "20:B" 0008 1b1d03010000 1300 ";"`;
    const { replies, loud } = exchange('> 1b1d03010000', `< ${ON_NETWORK} 0000 ${carrier}`);
    expect([replies.map(({ answers }) => answers), loud]).toEqual([[null, 0], []]);
  },
);

test('a status request is answered ahead of one that waits for the paper', () => {
  const { replies, loud } = exchange('> 1b1d03010000 1b0601', `< ${IDLE}`, '< 1b1d03010000 0100');
  expect([replies.map(({ answers }) => answers), loud]).toEqual([[6, 0], []]);
});

test('flow control may fall inside a block', () => {
  expect(exchange('> 1b0601', '< 2306 13 0000 11 0000 0000 00').replies).toMatchObject([
    { length: 11, answers: 0 },
  ]);
});

test('the version names the model', () => {
  const [, { reply }] = exchange('> 1b232a0a00', '< 1b232a2c "TSP100IIIUVer1.9" 0a00').items;
  expect(reply.identity).toEqual({ maker: 'Star', model: 'TSP100IIIU', firmware: '1.9' });
});

describe('the emulator', () => {
  function printer(...conditions) {
    const emulator = new Emulator(profileNamed('star-line'), conditions);
    let heard = '';
    const link = emulator.connect((reply) => (heard += hexOf(reply)));
    const during = (act) => ((heard = ''), act(), heard);
    return {
      send: (job) => during(() => link.receive(bytes(job), 0)),
      set: (condition) => during(() => emulator.set(condition, true)),
    };
  }

  test('answers real-time requests while it is out of paper, and holds the job counter', () => {
    expect(printer('paperOut').send('"Tea" 0a 1b1d03010000 1b0601 05 04')).toBe(
      hexOf('2306 0800 0008 0000 00 28 18'),
    );
  });

  test('counts jobs and marks', () => {
    const { send } = printer();
    expect(send('1b1d03010203 1b1d03010000')).toBe(hexOf('1b1d03010203 0100 1b1d03010000 0200'));
    expect(send('17')).toBe('');
    expect(send('1b0601 1b0601')).toBe(hexOf('2306 0200 0000 0002 00 2306 0000 0000 0002 00'));
    expect(send('1b1e4500 1b0601')).toBe(hexOf(IDLE));
  });

  test('sends automatic status on a change and after a mark, and a reset does not end that', () => {
    const { send, set } = printer();
    expect(send('1b1e6101 1b40')).toBe('');
    expect(send('17')).toBe(hexOf('2306 0200 0000 0002 00'));
    expect(set('paperLow')).toBe(hexOf('2306 0000 0006 0002 00'));
    send('1b1e6100');
    expect(set('coverOpen')).toBe('');
  });
});
