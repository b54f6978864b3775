// ESC ( A. Each model has only some of the functions.
import { plural } from '../../../common/format.js';
import type { Names } from '../../spec/declare.js';
import { functionsOf } from './family.js';

const buzzer = functionsOf('ESC ( A', 'Buzzer', 'mechanism');

export const PATTERNS: Names = {
  1: 'pattern A',
  2: 'pattern B',
  3: 'pattern C',
  4: 'pattern D',
  5: 'pattern E',
};
const SOUNDS: Names = { ...PATTERNS, 6: 'error sound', 7: 'paper-end sound', 100: 'plain tone' };

const tenths = (what: string) => ({ meaning: (t: number) => `${what} ${t * 100} ms` });

const atEvent = (fn: number, name: string, events: Names) =>
  buzzer
    .open(fn, name)
    .u8('a', 'event', { names: events })
    .fixed('b', 1)
    .fixed('n', 100)
    .u8('c', 'switch', { role: 'switch', names: { 0: 'silent', 255: 'sounds' } })
    .u8('t1', 'on time', {
      allowed: '1-50,255',
      meaning: (t1) => (t1 === 255 ? 'without a break' : `on for ${t1 * 100} ms`),
    })
    .u8('t2', 'off time', { allowed: '1-50', ...tenths('off for') });

export const BUZZER = [
  buzzer.other,
  buzzer
    .open(48, 'beep')
    .u8('n', 'pattern', { allowed: '48-58', meaning: (n) => (n > 48 ? `pattern ${n - 48}` : 'silent') })
    .u8('c', 'repeats', { allowed: '0-63', unit: 'times' })
    .u8('t', 'cycle', { allowed: '10-255', ...tenths('every') })
    .does(() => ({ type: 'beep' })),
  buzzer
    .open(97, 'sound a pattern')
    .u8('n', 'pattern', { names: SOUNDS })
    .u8('c', 'repeats', { unit: 'times' })
    .require('c', 'c is at most 63 where n is 100', ({ n, c }) => n !== 100 || c <= 63)
    .repeat(
      'timing',
      ({ n }) => (n === 100 ? 1 : 0),
      (timing) => timing.u8('t1', 'on time', tenths('on for')).u8('t2', 'off time', tenths('off for')),
    )
    .summary(({ n, c, t1 }) => `${n === 100 ? `${t1 * 100} ms` : (SOUNDS[n] ?? '')}, ${plural(c, 'time')}`)
    .does(() => ({ type: 'beep' })),
  atEvent(98, 'sound when offline', {
    48: 'cover open',
    49: 'paper out',
    50: 'recoverable error',
    51: 'unrecoverable error',
  }),
  atEvent(99, 'sound at other events', { 48: 'paper near its end' }),
];
