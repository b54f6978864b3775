import type { Realtime } from '../spec/command.js';
import { digit, family, type Names, orDigits } from '../spec/declare.js';
import { type BitField, flag } from '../spec/fields.js';
import type { Reply } from '../spec/reply.js';

const command = family('status');

/** The replies to a request, by its parameter. */
export type Replies = Readonly<Record<number, Reply>>;

const namesOf = (replies: Replies): Names =>
  Object.fromEntries(
    Object.entries(replies).map(([n, { name }]) => [
      n,
      name.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase()),
    ]),
  );

/** Makes the replies to 1, 2, 3 and 4 those to the ASCII digits as well. */
const withDigits = (replies: Replies): Replies => ({
  ...replies,
  ...Object.fromEntries(Object.entries(replies).flatMap(([n, reply]) => (+n < 5 ? [[+n + 48, reply]] : []))),
});

export const SENDS_STATUS: Realtime = {
  effect: 'sends a status byte that the host may take for the answer to its next request',
  severity: 'warning',
};

export const realtimeStatus = (replies: Replies) =>
  command('DLE EOT', 'Real-time status')
    .is({ realtime: SENDS_STATUS, outOfRange: 'The printer ignores it and sends no reply.' })
    .mode('n', 'which', { names: namesOf(replies) })
    .replies(({ n }) => replies[n]);

export const realtimeRecover = command('DLE ENQ', 'Real-time recovery')
  .is({
    realtime: {
      effect: 'recovers if it is in an error state, and with n = 2 throws away everything it has received',
      severity: 'warning',
      recovers: ({ n }) => ([undefined, 'resume', 'clear'] as const)[n ?? 0],
    },
  })
  .u8('n', 'how', {
    names: ['end the wait for recovery', 'recover and resume', 'recover and clear the buffers'],
    allowed: '1-2',
  });

export const realtimePulse = command('DLE DC4', 'Real-time drawer pulse')
  .is({ realtime: { effect: 'opens the cash drawer', severity: 'error', enabledBy: 'realtimePulse' } })
  .fn('fn', 1)
  .u8('m', 'connector', { names: ['pin 2', 'pin 5'] })
  .u8('t', 'time', { allowed: '1-8', meaning: (t) => `on for ${t * 100} ms` })
  .does(({ m, t }) => ({ type: 'pulse', pin: m ? 5 : 2, onMs: t * 100, offMs: t * 100 }));

/** A request that waits its turn in the buffer, and whose one parameter chooses the reply. */
function request(mnemonic: string, name: string, replies: Replies) {
  const all = withDigits(replies);
  return command(mnemonic, name)
    .u8('n', 'which', { names: namesOf(all) })
    .replies(({ n }) => all[n]);
}

export const status = (replies: Replies) => request('GS r', 'Status', replies);

export const printerId = (replies: Replies) => request('GS I', 'Printer ID', replies);

export const paperStatus = (reply: Reply) => command('ESC v', 'Paper status').replies(reply);

export const drawerStatus = (reply: Reply) =>
  command('ESC u', 'Drawer status')
    .u8('n', 'connector', { names: orDigits('pin 3') })
    .replies(({ n }) => (digit(n) ? undefined : reply));

export const ASB_BITS: readonly BitField[] = [
  { ...flag(0, 'drawer'), watches: ['drawerPin3High'] },
  { ...flag(1, 'online'), watches: ['offline', 'coverOpen'] },
  { ...flag(2, 'errors'), watches: ['cutterError'] },
  { ...flag(3, 'paper'), watches: ['paperNearEnd', 'paperOut'] },
];

export const automaticStatus = (reply: Reply, bits = ASB_BITS) => {
  const watched = bits.reduce((mask, bit) => mask | bit.mask, 0);
  const isWatching = (n: number) => (n & (watched || 0xff)) !== 0;
  return command('GS a', 'Automatic status')
    .u8('n', 'watch', { bits, meaning: (n) => (isWatching(n) ? (watched ? undefined : 'on') : 'off') })
    .sets(({ n }) => ({ automaticStatus: isWatching(n) }))
    .replies(({ n }) => (isWatching(n) ? reply : undefined));
};
