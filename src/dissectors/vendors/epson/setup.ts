// GS ( E: settings that outlast a power-off.
import { quote } from '../../../common/format.js';
import { textLike, withKeyword } from '../../commands/text-forms.js';
import { isDecimal } from '../../replies/blocks.js';
import type { Declaration, Names } from '../../spec/declare.js';
import { blockReply } from '../../spec/reply.js';
import { PATTERNS } from './buzzer.js';
import { functionsOf, groupsOf, ofEachGroup } from './family.js';
import { block, undecodedBlock } from './replies.js';

export const setup = functionsOf('GS ( E', 'Setup', 'setup');

const CUSTOMISED: Names = {
  1: 'NV user memory size',
  2: 'NV graphics memory size',
  3: 'paper width',
  5: 'print density',
  6: 'print speed',
  97: 'head strobes',
};

const switchName = (a: number) => `switch ${a}`;
const customisedName = (a: number) => CUSTOMISED[a] ?? `value ${a}`;
const customised = (a: number, digits: string) => `${customisedName(a)} ${digits}`;

const SWITCH = { allowed: '1-8', meaning: switchName };
const SWITCH_BITS = textLike([/^[012]+$/, 'made of the digits 0, 1 and 2'], '22222221');
// Each new model adds numbers of its own, so no upper limit is checked.
const CUSTOMISED_VALUE = { allowed: '1-255', meaning: customisedName };

/** A reply that holds a setting's number and its value, both in decimal. */
export const settingReply = (name: string, id: number, describe: typeof customised) =>
  blockReply(name, [0x37, id], {
    explain(text) {
      const [number = '', value = '', ...more] = text.split('\x1f');
      return isDecimal(number) && isDecimal(value) && more.length === 0
        ? describe(Number(number), value)
        : quote(text, 80);
    },
  });

/** A buzzer pattern has six steps. */
const withSteps = (pattern: Declaration<string>) =>
  [1, 2, 3, 4, 5, 6].reduce(
    (result, step) =>
      result
        .u8(`m${step}`, 'sound', { names: ['off', 'on'] })
        .u8(`t${step}`, 'time', { allowed: '0-100', meaning: (t) => `for ${t * 100} ms` }),
    pattern,
  );

export const SETUP = [
  setup.other.is({ persists: true }),
  withKeyword(setup.open(1, 'enter'), 'IN').replies(block('Setup mode entered', 0x20)),
  withKeyword(setup.open(2, 'leave'), 'OUT').is({ restarts: true }),
  setup
    .open(3, 'set memory switches')
    .is({
      writesNv: true,
      remark: 'Each switch has eight digits, bit 8 first: 0 is off, 1 is on and 2 leaves it.',
    })
    .repeat('switch', groupsOf(9, 1), (each) =>
      each.u8('a', 'switch', SWITCH).data('bits', () => 8, SWITCH_BITS),
    )
    .summary(ofEachGroup(({ a = 0 }) => switchName(a))),
  setup.open(4, 'ask for a memory switch').u8('a', 'switch', SWITCH).replies(block('Memory switch', 0x21)),
  setup
    .open(5, 'set customised values')
    .is({ writesNv: true })
    .repeat('value', groupsOf(3, 1), (each) => each.u8('a', 'which', CUSTOMISED_VALUE).u16('n', 'value'))
    .summary(ofEachGroup(({ a = 0, n }) => customised(a, String(n)))),
  setup
    .open(6, 'ask for a customised value')
    .u8('a', 'which', CUSTOMISED_VALUE)
    .replies(settingReply('Customised value', 0x27, customised)),
  setup
    .open(99, 'set a buzzer pattern')
    .is({ writesNv: true })
    .repeat('pattern', groupsOf(13, 1), (each) => withSteps(each.u8('n', 'pattern', { names: PATTERNS })))
    .summary(ofEachGroup(({ n = 0 }) => PATTERNS[n] ?? '')),
  setup
    .open(100, 'ask for a buzzer pattern')
    .u8('a', 'pattern', { names: PATTERNS })
    .replies(undecodedBlock('Buzzer pattern')),
];
