// Probes a mock printer in-process, on a clock that moves only when the probe waits.
import { prober } from '../../src/analysis/probe/index.js';
import { allProfiles } from '../../src/analysis/profiles.js';
import { Emulator } from '../../src/emulator/emulator.js';
import { bytes, profileNamed } from './decode.js';

export const PROFILES = await allProfiles();

/** `printer(request, say)` gets each write in hex, and first an empty one. `say(bytes, after)` replies. */
export async function probeMock(printer, { profile = 'union', kind = 'network', isHeld = false } = {}) {
  let time = 0;
  const due = [];
  const sent = [];
  const say = (reply, after = 0.002) => {
    due.push({ at: time + after, reply: reply === 'close' ? undefined : bytes(reply) });
    due.sort((a, b) => a.at - b.at);
  };
  const link = {
    kind,
    isHeld,
    isClosed: false,
    now: () => time,
    write(request) {
      sent.push(Buffer.from(request).toString('hex'));
      printer(sent.at(-1), say);
    },
    read(seconds) {
      const next = due[0]?.at <= time + seconds ? due.shift() : undefined;
      if (!link.isClosed) time = next ? Math.max(time, next.at) : time + seconds;
      if (next && !next.reply) link.isClosed = true;
      return Promise.resolve(link.isClosed ? undefined : next?.reply);
    },
  };
  printer('', say);
  const result = await prober({ profile: profileNamed(profile), profiles: PROFILES, timeout: 2 })(link);
  return { ...result, sent, seconds: time };
}

/** A printer that answers the requests in a table, and no others. */
export const answering = (table) => (request, say) => table[request] && say(table[request]);

/** `later` is what the printer says afterwards, when its faults are cleared and its paper then runs out. */
export async function probeEmulator(emulated, conditions = [], options = {}) {
  const emulator = new Emulator(profileNamed(emulated), conditions);
  let answer;
  const link = emulator.connect((reply) => answer(reply));
  const result = await probeMock((request, say) => {
    answer = say;
    link.receive(bytes(request), 0);
  }, options);
  const later = [];
  answer = (reply) => later.push(...reply);
  for (const condition of conditions) emulator.set(condition, false);
  emulator.toggle('paperOut');
  return { ...result, later };
}

/** A TM-T88V with its drawer shut, by the tables of Epson's reference. */
export const EPSON = {
  100401: '16',
  100402: '12',
  100403: '12',
  100404: '12',
  '1d4901': '20',
  '1d4902': '03',
  '1d4941': '5f "30.06 ESC/POS" 00',
  '1d4942': '5f "EPSON" 00',
  '1d4943': '5f "TM-T88V" 00',
  '1d4944': '5f "MQ9F012345" 00',
  '1d4945': '5f "KANJI JAPANESE" 00',
};
