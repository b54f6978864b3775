import { expect, test } from 'vitest';
import { Turns } from '../../../src/sources/live/serial/turns.js';
import { bytes } from '../../support/decode.js';

function shared() {
  let now = 1e6;
  const turns = new Turns(() => now);
  return {
    turns,
    wait: (ms) => (now += ms),
    /** Writes if it is that host's turn, and says whether it was. */
    write(host, data) {
      if (!turns.mayWrite(host, bytes(data))) return false;
      turns.writes(host, bytes(data));
      turns.wrote();
      turns.drained();
      return true;
    },
    reply: (data) => turns.recipientsOf(bytes(data)),
  };
}

test.each(['100401', '1d7201', '1d61ff', '1b40 100401'])(
  'a till that polls with %s gives way after its reply',
  (poll) => {
    const { write, reply, wait } = shared();
    expect([write('poller', poll), write('job', '"Tea" 0a 100401')]).toEqual([true, false]);
    expect(reply('12')).toEqual(['poller']);
    expect(write('poller', poll)).toBe(false);
    wait(50);
    expect([write('poller', poll), write('job', '"Tea" 0a')]).toEqual([false, true]);
  },
);

test('a poll that is never answered holds another request back for a second', () => {
  const { write, wait } = shared();
  write('poller', '100401');
  wait(900);
  expect(write('job', '100404')).toBe(false);
  wait(200);
  expect(write('job', '100404')).toBe(true);
});

test('a job is not interrupted at its pauses or its own requests, but is after its cut', () => {
  const { write, reply, wait } = shared();
  write('first', '1b40');
  expect([write('second', '"B"'), write('first', '"Tea" 0a 100401')]).toEqual([false, true]);
  reply('12');
  wait(4000);
  expect([write('second', '"B"'), write('first', '100401')]).toEqual([false, true]);
  reply('12');
  expect(write('first', '"Cake" 0a 1d564200')).toBe(true);
  expect(write('first', '"Next job"')).toBe(false);
  wait(1100);
  expect(write('second', '"B"')).toBe(true);
});

test('a till that has closed keeps the printer until its reply has come whole', () => {
  const { turns, write, reply, wait } = shared();
  write('first', '"Tea" 0a 1d4942');
  turns.finished('first');
  wait(6000);
  expect(write('second', '100401')).toBe(false);
  expect([reply('5f'), reply('"EPSON" 00')]).toEqual([['first'], ['first']]);
  wait(50);
  expect([write('second', '100401'), reply('12')]).toEqual([true, ['second']]);
});

test('a very late reply still goes to the till that asked, and XOFF to the one that writes', () => {
  const { write, reply, wait } = shared();
  write('first', '1d7201');
  wait(20_000);
  expect([write('second', '"Tea"'), reply('13'), reply('00')]).toEqual([true, ['second'], ['first']]);
});

test('automatic status goes to the till that switched it on', () => {
  const { write, reply, wait } = shared();
  write('watcher', '1d61ff');
  reply('10000000');
  wait(50);
  expect([write('job', '"Tea"'), reply('18000c00')]).toEqual([true, ['watcher']]);
});

test('print data does not wait for the reply to another till', () => {
  const { write, reply } = shared();
  write('first', '1d7201');
  expect([write('second', '"Tea" 0a'), reply('00')]).toEqual([true, ['first']]);
});

test('a poll that is written a byte at a time is neither split nor taken for a job', () => {
  const { write, reply } = shared();
  for (const byte of ['10', '04'])
    expect([write('poller', byte), write('job', '"Tea"')]).toEqual([true, false]);
  expect([write('poller', '01'), reply('12'), write('job', '"Tea"')]).toEqual([true, ['poller'], true]);
});

test('tills that come during a write are served in the order in which they came', () => {
  const { turns, write } = shared();
  write('first', '"Tea"');
  turns.writes('first', bytes('"Cake"'));
  expect([write('second', '"Bun"'), write('third', '"Pie"')]).toEqual([false, false]);
  turns.wrote();
  turns.finished('first');
  expect([write('third', '"Pie"'), write('second', '"Bun"')]).toEqual([false, true]);
});
