// FS ( E: NV graphics that the printer adds above and below each receipt.
import { quote } from '../../../common/format.js';
import { keyOf } from '../../commands/graphics.js';
import { withKeyword } from '../../commands/text-forms.js';
import type { Names } from '../../spec/declare.js';
import { functionsOf, groupsOf, ofEachGroup } from './family.js';
import { undecodedBlock } from './replies.js';

const logo = functionsOf('FS ( E', 'Top and bottom logo', 'image');
const open = (fn: number, name: string) => logo.open(fn, name).fixed('m', 2);
const AT_LINE_START = { lineStart: true, onlyIn: 'standard' } as const;

const LOGOS: Names = { 48: 'top logo', 49: 'bottom logo' };
const OCCASIONS: Names = {
  48: 'while feeding to the cutter',
  64: 'at power-on',
  65: 'when the cover closes',
  66: 'after an error is cleared',
  67: 'after the feed button',
};
const occasionsIn = groupsOf(2, 2);

const choose = (fn: number, name: string) =>
  open(fn, name)
    .is({ ...AT_LINE_START, writesNv: true })
    .u8('kc1', 'key', { role: 'key', allowed: '32-126', meaning: () => '' })
    .u8('kc2', 'key', {
      role: 'key',
      allowed: '32-126',
      meaning: (kc2, { kc1 }) => `key ${quote(keyOf(kc1, kc2))}`,
    })
    .u8('a', 'alignment', { names: { 48: 'left', 49: 'centre', 50: 'right' } });

export const LOGO_FUNCTIONS = [
  logo.other,
  withKeyword(open(60, 'cancel').is({ writesNv: true }).u8('c', 'logo', { names: LOGOS }), 'CLR'),
  open(61, 'ask for the settings')
    .u8('c', 'which', { names: { ...LOGOS, 50: 'when it prints' } })
    .replies(undecodedBlock('Logo settings')),
  choose(62, 'set the top logo').u8('n', 'lines removed after it', { unit: 'lines removed' }),
  choose(63, 'set the bottom logo'),
  open(64, 'set when it prints')
    .is({ writesNv: true })
    .allow({ p: '4-12' })
    .repeat('occasion', occasionsIn, (each) =>
      each.u8('a', 'occasion', { names: OCCASIONS }).u8('n', 'switch', { names: { 48: 'off', 49: 'on' } }),
    )
    .summary(ofEachGroup(({ a = 0, n }) => `${n === 49 ? '' : 'not '}${OCCASIONS[a] ?? ''}`)),
  open(65, 'switch')
    .is(AT_LINE_START)
    .u8('a', 'logo', { names: LOGOS })
    .u8('n', 'switch', { names: { 48: 'on', 49: 'off' } }),
];
