// PeriPage pocket printers have no public manual. This is what their open-source drivers send and get back.
import { bytesOfLatin1, hex, hexByte, latin1, quote } from '../../../common/format.js';
import { family, type Names } from '../../spec/declare.js';
import { countedReply, type Reply } from '../../spec/reply.js';

const command = family('status');
const request = (group: number, name: string) =>
  command('DLE 0xFF', `PeriPage: ${name}`).fn('a', group, 'group');
const item = (names: Names) => ({ meaning: (b: number) => names[b] ?? `item ${hexByte(b)}` });

/** Nothing marks where an answer ends. */
const unframed = (name: string, usual: string, opens: Reply['opens'] = () => true): Reply => ({
  ...countedReply(name, [...bytesOfLatin1(usual)], opens, (body) =>
    body.every((byte) => byte >= 0x20 && byte < 0x7f) ? quote(latin1(body), 100) : hex(body, 16),
  ),
  isComplete: (body) => body.length >= 256,
  binary: true,
  optional: true,
  endsWithWrite: true,
});

const answer = unframed('PeriPage answer', '0');
const finished = unframed('PeriPage job done', '\xaa', (byte) => byte === 0xaa);
const accepted: Reply = {
  ...countedReply(
    'PeriPage setting taken',
    [0x4f, 0x4b],
    (byte) => byte === 0x4f,
    (body) => quote(latin1(body)),
  ),
  optional: true,
};
const battery: Reply = {
  ...countedReply(
    'PeriPage battery',
    [0, 100],
    (byte) => byte === 0,
    ([, level = 0]) => `${level}%`,
  ),
  binary: true,
  optional: true,
};

const END_OF_JOB = 0x45;

/** Phomemo's M02 takes it too. */
export const startOrEndJob = request(0xfe, 'job')
  .u8('b', 'step', item({ 1: 'start', [END_OF_JOB]: 'end' }))
  .replies(({ b }) => (b === END_OF_JOB ? finished : undefined));

export const PERIPAGE = [
  command('DLE 0xFF', 'PeriPage query').is({ openEnded: true }).replies(answer),
  request(0x10, 'density')
    .u8('b', 'item', { meaning: () => '' })
    .u8('n', 'density', { meaning: (n) => `level ${n}` })
    .replies(accepted),
  request(0x12, 'power-off delay')
    .u8('nH', 'high byte')
    .u8('nL', 'low byte')
    .summary(({ nH, nL }) => `${nH * 256 + nL} minutes`)
    .replies(accepted),
  request(0x20, 'ask about the printer')
    .u8('b', 'item', item({ 0xf0: 'model', 0xf1: 'firmware', 0xf2: 'serial number' }))
    .replies(answer),
  request(0x30, 'ask about Bluetooth')
    .u8('b', 'item', item({ 0x10: 'hardware', 0x11: 'name', 0x12: 'address' }))
    .replies(answer),
  request(0x40, 'ask for the status').replies(answer),
  request(0x50, 'ask for the battery')
    .u8('b', 'item', item({ 0xf1: 'charge' }))
    .replies(battery),
  request(0x70, 'ask for all details').replies(answer),
  startOrEndJob,
];
