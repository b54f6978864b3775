import { plural } from '../../../common/format.js';
import { switchedTo } from '../../commands/page.js';
import * as status from '../../commands/status.js';
import { information } from '../../replies/blocks.js';
import * as common from '../../replies/status.js';
import { family, type Names } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { statusReply } from '../../spec/reply.js';
import * as replies from './replies.js';

const command = family('status');

export const deviceStatus = (n: number, name: string, parts: Names) =>
  command('DLE EOT', `Real-time ${name} status`)
    .is({ realtime: status.SENDS_STATUS })
    .mode('n', 'which', { allowed: n })
    .u8('a', 'part', { names: parts })
    .replies(replies.deviceStatus(`Status of the ${name}`));

const ON_DEMAND: status.Replies = {
  1: replies.automatic,
  2: replies.extendedStatus,
  4: replies.offlineResponse,
  5: replies.block('Battery status', 0x45, '04'),
};

const CLEAR_KEY = [1, 3, 20, 1, 6, 2, 8];

/** By the tens of a counter's number. */
const COUNTED = [
  '',
  'impact head',
  'thermal head',
  'ink jet head',
  'shuttle head',
  'standard device',
  'optional device',
  'time',
];

const counter = (mnemonic: string, name: string, allowed: string) =>
  command(mnemonic, name)
    .fixed('m', 0)
    .u16('n', 'counter', {
      allowed,
      meaning: (n) =>
        `counter ${n} (${COUNTED[Math.floor((n % 128) / 10)] ?? 'unknown'}${n > 127 ? ', never reset' : ''})`,
    });

export const STATUS = [
  status.realtimeStatus(replies.REALTIME),
  deviceStatus(7, 'ink', { 1: 'first colour', 2: 'second colour' }).replies(replies.inkLevel),
  deviceStatus(18, 'interface', { 1: 'interface', 2: 'customer display' }),
  status.realtimeRecover.allow({ n: '0-2' }),
  status.realtimePulse,
  command('DLE DC4', 'Real-time power-off')
    .is({ realtime: { effect: 'powers off', severity: 'error', enabledBy: 'realtimePowerOff' } })
    .fn('fn', 2)
    .fixed('a', 1)
    .fixed('b', 8)
    .replies(replies.powerNotice),
  command('DLE DC4', 'Real-time buzzer')
    .is({ realtime: { effect: 'sounds or stops its buzzer, if it has one', severity: 'warning' } })
    .fn('fn', 3)
    .u8('a', 'pattern', { allowed: '0-7', meaning: (a) => `pattern ${a}` })
    .u8('n', 'buzzer')
    .u8('r', 'repeats', { allowed: '0-8', meaning: (r) => (r ? plural(r, 'time') : 'without end') })
    .u8('t1', 'on time')
    .u8('t2', 'off time')
    .does(() => ({ type: 'beep' })),
  command('DLE DC4', 'Real-time status on demand')
    .is({ realtime: { effect: 'sends a status that nobody asked for', severity: 'warning' } })
    .fn('fn', 7)
    .u8('m', 'which', {
      names: { 1: 'automatic status', 2: 'extended status', 4: 'offline response', 5: 'battery status' },
    })
    .replies(({ m }) => ON_DEMAND[m]),
  CLEAR_KEY.reduce(
    (declaration, byte, index) => declaration.fixed(`d${index + 1}`, byte),
    command('DLE DC4', 'Real-time buffer clear').fn('fn', 8),
  )
    .is({
      realtime: {
        effect: 'throws away the command and everything it has received',
        severity: 'error',
        cancels: true,
      },
    })
    .sets((_, { settings }) => switchedTo(false, settings))
    .does(() => ({ type: 'clear' }))
    .replies(replies.block('Buffers cleared', 0x25)),
  status.status({
    1: common.paperSensors,
    2: common.drawerPin,
    4: statusReply(
      'Ink status',
      common.plainByte(common.says(0x03, 'ink', 'ink near its end', 'ink adequate')),
    ),
  }),
  status.paperStatus(common.paperSensors),
  status.drawerStatus(common.drawerPin),
  status.printerId(replies.IDS),
  status.automaticStatus(replies.automatic, [...status.ASB_BITS, flag(6, 'panel')]),
  command('GS j', 'Automatic ink status')
    .u8('n', 'watch', {
      bits: [flag(0, 'ink mechanism'), flag(1, 'ink sensor')],
      meaning: (n) => (n ? undefined : 'off'),
    })
    .replies(({ n }) => (n ? replies.inkStatus : undefined)),
  counter('GS g 0', 'Reset a maintenance counter', '10-79').is({ writesNv: true }),
  counter('GS g 2', 'Read a maintenance counter', '10-79,138-207').replies(
    information('Maintenance counter', undefined, '0'),
  ),
];
