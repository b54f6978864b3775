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
  ['1b0601', '0f02 0008 0002 00', { cutterError: true, paperNearEnd: true }],
  ['05', '28', { paperOut: true }],
  ['04', '94', { paperNearEnd: true, paperOut: false, drawerPin3High: true }],
  ['04', `${ON_NETWORK} 0800 "02:B" 0100 18 ";"`, { paperOut: false }],
])('%s is answered by %s', (request, reply, status) => {
  const { replies } = exchange(`> ${request}`, `< ${reply}`);
  expect(replies).toMatchObject([{ answers: 0, length: bytes(reply).length, status }]);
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
