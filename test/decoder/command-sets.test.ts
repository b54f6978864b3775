import { describe, expect, test } from 'vitest';
import { family } from '../../src/dissectors/spec/declare.js';
import { dialect } from '../../src/dissectors/spec/profile.js';
import { bytes, decode, profileNamed } from '../support/decode.js';

const command = family('setup');
const profile = {
  ...profileNamed('epson'),
  others: undefined,
  dialects: [
    dialect('made up', [
      command('ESC A', 'Enter').sets(() => ({ commandSet: 'rows' })),
      command('ESC H', 'High first').u16be('n', 'value'),
      command('ESC N', 'Decimal').decimal('n', 'value', { signed: true }).u8('end', 'closing letter'),
    ]),
  ],
  commandSets: {
    rows: [
      dialect('made up', [
        command('b', 'Row')
          .u8('n', 'length')
          .pixels(({ n }) => n),
        command('ESC B', 'Leave').sets(() => ({ commandSet: null })),
      ]),
    ],
  },
};

/** The items, which must be the same whether the bytes come at once or one by one. */
function sent(source) {
  const whole = decode(source, { profile, checks: [] }).sent;
  const single = Array.from(bytes(source), (byte) => [byte]);
  expect(decode(single, { profile, checks: [] }).sent).toEqual(whole);
  return whole;
}

describe('a command set', () => {
  test('frames the bytes only while it is in force', () => {
    const items = sent('"ab" 1b41 "a" 62 02 1b42 1b42 "ab"');
    expect(items.map(({ name, text }) => name ?? text)).toEqual(['ab', 'Enter', 'a', 'Row', 'Leave', 'ab']);
  });
});

describe('numbers', () => {
  test.each([
    ['1b48 0102', 258, 2],
    ['1b4e "576X"', 576, 3],
    ['1b4e "-24X"', -24, 3],
    ['1b4e "+7X"', 7, 2],
  ])('%s is %i', (source, value, length) => {
    expect(sent(source)).toMatchObject([{ length: bytes(source).length }]);
    expect(sent(source)[0].fields[0]).toMatchObject({ offset: 2, length, value });
  });

  test('digits that the stream ends in are cut short', () => {
    expect(decode('1b4e "57"', { profile, checks: [] }).loud).toEqual(['truncated@0 error']);
  });
});
