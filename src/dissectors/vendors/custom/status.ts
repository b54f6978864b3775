import { realtimeStatus, SENDS_STATUS } from '../../commands/status.js';
import { family } from '../../spec/declare.js';
import { type BitField, flag } from '../../spec/fields.js';
import { automaticStatus, counter, fullStatus, printStatus } from './replies.js';

const command = family('status');

const WATCHED: readonly BitField[] = [
  { ...flag(0, 'paper'), watches: ['paperNearEnd', 'paperOut'] },
  { ...flag(1, 'cover and keys'), watches: ['coverOpen', 'feedButton'] },
  { ...flag(2, 'recoverable errors'), watches: ['recoverableError', 'autoRecoverableError'] },
  { ...flag(3, 'unrecoverable errors'), watches: ['cutterError', 'unrecoverableError'] },
];

const COUNTERS = [
  ['GS 0xE1', 'Paper left', 'cm'],
  ['GS 0xE2', 'Count of cuts', 'cuts'],
  ['GS 0xE3', 'Paper used', 'cm'],
  ['GS 0xE4', 'Count of retractions', 'ret'],
  ['GS 0xE5', 'Count of power-ups', 'on'],
] as const;

export const STATUS = [
  realtimeStatus({ 17: printStatus, 20: fullStatus }).is({ realtime: { ...SENDS_STATUS, rare: true } }),
  command('GS 0xE0', 'Automatic full status')
    .u8('n', 'watch', { bits: WATCHED, meaning: (n) => (n ? undefined : 'off') })
    .sets(({ n }) => ({ automaticStatus: n !== 0 }))
    .replies(({ n }) => (n ? automaticStatus(n) : undefined)),
  ...COUNTERS.map(([mnemonic, name, unit]) => command(mnemonic, name).replies(counter(name, unit))),
];
