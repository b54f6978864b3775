import { expect, test } from 'vitest';
import { decode } from '../../support/decode.js';
import { CUT } from '../cases.js';

const rareIn = (traffic, profile) =>
  decode(traffic, { profile }).findings.filter(({ rule }) => rule === 'rare-command');

test('says who has the command, and what the others print', () => {
  expect(rareIn('1b40 1b37 0b7828 "Tea" 0a', 'union')).toMatchObject([
    { offset: 2, severity: 'note', message: expect.stringMatching(/the portable.* may print "x\("/) },
  ]);
});

test('names the common command that differs only in its first byte', () => {
  expect(rareIn('1b40 1d4501 "Tea" 0a', 'union')[0].hint).toContain('If ESC E (Bold) was meant');
});

test('is given once in each job', () => {
  const job = `1b40 1b420202 "Tea" 0a 1b420202 ${CUT}`;
  expect(rareIn(`${job} ${job}`, 'union').map(({ offset }) => offset)).toEqual([2, 20]);
});

test('is not given for Epson’s commands, nor once the printer is named', () => {
  expect(rareIn(`1b40 1b6101 "Tea" 0a ${CUT}`, 'union')).toEqual([]);
  expect(rareIn('1b40 1b37 0b7828 "Tea" 0a', 'portable-58')).toEqual([]);
});
