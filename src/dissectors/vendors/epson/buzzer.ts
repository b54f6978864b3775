// ESC ( A. Patterns and limits differ from model to model, so no range is checked.
import { plural } from '../../../common/format.js';
import type { Names } from '../../spec/declare.js';
import { functionsOf } from './family.js';

const buzzer = functionsOf('ESC ( A', 'Buzzer', 'mechanism');

const PATTERN = { meaning: (n: number) => `pattern ${n}` };
const tenths = (what: string) => ({ meaning: (t: number) => `${what} ${t * 100} ms` });

const atEvent = (fn: number, name: string, events: Names) =>
  buzzer
    .open(fn, name)
    .u8('a', 'event', { meaning: (a) => events[a] })
    .fixed('b', 1)
    .fixed('n', 100)
    .u8('c', 'switch', { role: 'switch', meaning: (c) => (c ? 'sounds' : 'silent') })
    .u8('t1', 'on time', { meaning: (t1) => (t1 === 255 ? 'without a break' : `on for ${t1 * 100} ms`) })
    .u8('t2', 'off time', tenths('off for'));

export const BUZZER = [
  buzzer.other,
  buzzer
    .open(48, 'beep')
    .u8('n', 'pattern', PATTERN)
    .u8('c', 'repeats', { unit: 'times' })
    .u8('t', 'cycle', tenths('every'))
    .does(() => ({ type: 'beep' })),
  buzzer
    .open(97, 'sound a pattern')
    .u8('n', 'pattern', PATTERN)
    .u8('c', 'repeats', { unit: 'times' })
    // Only the TM-U230's form has them.
    .repeat(
      'timing',
      ({ p }) => (p > 3 ? 1 : 0),
      (timing) => timing.u8('t1', 'on time', tenths('on for')).u8('t2', 'off time', tenths('off for')),
    )
    .summary(({ p, n, c, t1 }) => `${p > 3 ? `${t1 * 100} ms` : `pattern ${n}`}, ${plural(c, 'time')}`)
    .does(() => ({ type: 'beep' })),
  atEvent(98, 'sound when offline', {
    48: 'cover open',
    49: 'paper out',
    50: 'recoverable error',
    51: 'unrecoverable error',
  }),
  atEvent(99, 'sound at other events', { 48: 'paper near its end' }),
];
