// Requests for the status, the counters and the printer's identity.
import { family, isOn } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { STATUS_FLAGS } from '../../spec/reply.js';
import { endingInLfNul } from './parameters.js';
import * as replies from './replies.js';
import { automaticBlock, statusBlock } from './status-block.js';

const command = family('status');

const [DEFAULTS, SEND_NOW] = [16, 255];
const WATCHED = STATUS_FLAGS.filter((name) => name !== 'markReached');

export const automaticStatus = command('ESC RS a', 'When to send the status')
  .is({ outlastsReset: true, remark: 'Do not ask for the status while it is sent automatically.' })
  .u8('n', 'conditions', {
    allowed: '0-3,48-51',
    meaning: (n) => ({ [DEFAULTS]: 'defaults', [SEND_NOW]: 'now' })[n],
    bits: [
      { ...flag(0, 'automatic status', 'on each change', 'not on changes'), watches: WATCHED },
      flag(1, 'on connecting'),
    ],
  })
  .sets(({ n }) => (n === SEND_NOW ? {} : { automaticStatus: isOn(n) }))
  .replies(({ n }) => (n === SEND_NOW ? statusBlock : undefined));

/** The newer models take two more values. */
export const newerAutomaticStatus = automaticStatus.allow({ n: `0-3,${DEFAULTS},48-51,${SEND_NOW}` });

export const BYTE_REQUESTS = [
  command('ENQ', 'Real-time status (ENQ)').is({ immediate: true }).replies(replies.enqStatus),
  command('EOT', 'Real-time status (EOT)').is({ immediate: true }).replies(replies.eotStatus),
];

const document = (s: number, name: string) =>
  command('ESC GS ETX', `Document: ${name}`)
    .mode('s', 'step', { allowed: s })
    .u8('n1', 'tag')
    .u8('n2', 'tag');

export const DOCUMENTS = [
  document(0, 'read the job counter').replies(({ s, n1, n2 }) => replies.jobCount(s, n1, n2)),
  document(1, 'count the job once it is printed')
    .does(() => ({ type: 'count', counter: 'jobs', step: 'add', feedsLine: true }))
    .replies(({ s, n1, n2 }) => replies.jobCount(s, n1, n2)),
  document(2, 'clear the job counter').does(() => ({ type: 'count', counter: 'jobs', step: 'clear' })),
  document(3, 'start').is({ remark: 'After an error, the printer drops what comes before the end.' }),
  document(4, 'end').does(() => ({ type: 'return', feeds: 'if-pending' })),
  document(5, 'timeout')
    .redefine('n1', { names: ['default', 'set', 'read'] })
    .redefine('n2', { unit: 'seconds' })
    .replies(({ n1, n2 }) => (n1 === 2 ? replies.dataTimeout(n2) : undefined)),
];

const information = (fn: number, name: string) => command('ESC GS ) I', name).length().fn('fn', fn);

export const INFORMATION = [
  information(48, 'Information: two-byte fonts').fixed('d1', 0).fixed('d2', 0).replies(replies.twoByteFonts),
  information(49, 'Information: the printer').replies(replies.printerInformation),
];

export const logoInformation = command('ESC GS ) L', 'Ask about logos')
  .length()
  .u8('fn', 'which', { names: { 48: 'checksum', 49: 'size', 50: 'keys' } })
  .data('key', 'rest')
  .replies(replies.logoInformation);

export const STATUS = [
  command('ESC ACK SOH', 'Ask for the status block').is({ immediate: true }).replies(statusBlock),
  command('ETB', 'Mark the place in the job')
    .is({ remark: 'Once all before it is printed, the counter in the status block goes up by one.' })
    .does(() => ({ type: 'count', counter: 'marks', step: 'add' }))
    .replies(automaticBlock),
  command('ESC RS E', 'Clear the ETB counter')
    .u8('n', 'value', { allowed: '0,48', meaning: () => '' })
    .does(() => ({ type: 'count', counter: 'marks', step: 'clear' })),
  endingInLfNul(command('ESC # *', 'Ask for the model and version')).replies(replies.version),
  ...DOCUMENTS,
  ...INFORMATION,
];
