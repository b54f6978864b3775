// GS I @: the items that a service tool writes, clears and reads.
import { bytesOfLatin1, grouped, quote } from '../../../common/format.js';
import { quoted } from '../../commands/barcodes.js';
import { family } from '../../spec/declare.js';
import type { DataFault } from '../../spec/fields.js';
import { blockReply, type Identity, type Reply } from '../../spec/reply.js';
import { configuring } from '../../spec/state.js';

const command = (n: number, name: string) =>
  family('status')('GS I @', `Diagnostics: ${name}`).mode('n', 'function', { allowed: n });

const changing = (n: number, name: string) => command(n, name).is({ persists: true });

const writes = (n: number, item: string, length: number, characters: RegExp) => {
  const validate = (value: Uint8Array): DataFault | undefined => {
    const at = value.findIndex((byte) => !characters.test(String.fromCharCode(byte)));
    if (at < 0) return undefined;
    return {
      rule: 'range',
      at,
      problem: `the ${item} has a byte it cannot hold`,
      hint: `Send all ${length} characters in ASCII.`,
    };
  };
  return [`write the ${item}`, `write and print the ${item}`].map((name, step) =>
    changing(n + step, name)
      .data('value', () => length, { content: 'text', validate, examples: ['1'.repeat(length)] })
      .summary(quoted)
      .sets((_, { settings, data }) => configuring({ [item]: [...data] }, settings)),
  );
};

function reads(n: number, item: string, length: number, identifies?: keyof Identity) {
  const name = item.charAt(0).toUpperCase() + item.slice(1);
  const explain = (text: string) =>
    length === 8 && /^\d+$/.test(text) ? grouped(Number(text)) : quote(text);
  const reply = blockReply(name, [n], { terminator: 0x0d, identifies, explain });
  const unwritten: Reply = {
    ...reply,
    make: (_, identity) =>
      bytesOfLatin1(
        `${String.fromCharCode(n)}${((identifies && identity[identifies]) ?? '').padStart(length, '0').slice(0, length)}\r`,
      ),
  };
  return command(n, `read the ${item}`).replies({
    ...unwritten,
    under({ settings }) {
      const written = settings.configuration[item];
      return written?.length ? { ...reply, make: () => Uint8Array.of(n, ...written, 0x0d) } : unwritten;
    },
  });
}

/** Each tally takes four numbers in a row: write, write and print, clear, read. */
const TALLIES = {
  0x80: 'receipt lines',
  0x84: 'knife cuts',
  0x90: 'hours on',
  0xa4: 'flash cycles',
  0xa8: 'knife jams',
  0xac: 'cover openings',
  0xb8: 'barcodes printed',
  0xbc: 'characters printed',
  0xc0: 'printer faults',
  0xc4: 'thousands of dots printed',
  0xc8: 'thousands of dots on this head',
  0xcc: 'head changes',
  0xd0: 'receipt mechanism changes',
  0xd4: 'knife mechanism changes',
  0xdc: 'thermistor errors',
  0xe0: 'low voltage errors',
  0xe4: 'high voltage errors',
  0xe8: 'power cycles',
  0xec: 'EEPROM updates',
};

const PRINTABLE = /[ -~]/;

export const DIAGNOSTICS = [
  ...writes(0x20, 'serial number', 10, PRINTABLE),
  reads(0x23, 'serial number', 10, 'serialNumber'),
  ...writes(0x24, 'model number', 15, PRINTABLE),
  reads(0x27, 'model number', 15, 'model'),
  reads(0x33, 'firmware part number', 12),
  reads(0x37, 'firmware CRC', 4),
  reads(0xa3, 'firmware version', 4, 'firmware'),
  changing(0xb2, 'clear the highest temperature'),
  reads(0xb3, 'highest temperature', 8),
  ...Object.entries(TALLIES).flatMap(([first, counted]) => {
    const [n, item] = [Number(first), `tally of ${counted}`];
    const clears = changing(n + 2, `clear the ${item}`).sets((_, { settings }) =>
      configuring({ [item]: [] }, settings),
    );
    return [...writes(n, item, 8, /\d/), clears, reads(n + 3, item, 8)];
  }),
];
