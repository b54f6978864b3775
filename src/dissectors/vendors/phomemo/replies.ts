// What a Phomemo sends, asked or not.
import { bytesOfLatin1, hex, hexByte, latin1, quote } from '../../../common/format.js';
import type { Names } from '../../spec/declare.js';
import type { Identity, ParsedReply, Reply, Status } from '../../spec/reply.js';

const OPENING = 0x1a;
const [PAPER_OUT, PAPER_IN, COVER_OPEN, COVER_CLOSED] = [0x88, 0x89, 0x98, 0x99];
const LOW_BATTERY: Names = { 0xa1: '10', 0xa2: '5', 0xa3: '3', 0xa4: '0' };
export const MEDIA: Names = { 0x0a: 'labels with gaps', 0x0b: 'continuous paper', 0x26: 'labels with marks' };

/** What follows the opening and the number of one kind of message. */
interface Message {
  readonly name: string;
  /** Absent where it is not known. */
  readonly length?: number;
  readonly read: (data: Uint8Array) => Omit<ParsedReply, 'parts'>;
}

const oneByte = (
  name: string,
  words: (n: number) => string = hexByte,
  status?: (n: number) => Status,
): Message => ({
  name,
  length: 1,
  read: ([n = 0]) => ({ summary: words(n), status: status?.(n) }),
});

const written = (
  name: string,
  show: (data: Uint8Array) => string,
  length?: number,
  identifies?: keyof Identity,
): Message => ({
  name,
  length,
  read(data) {
    const text = show(data);
    return { summary: quote(text, 80), text, identity: identifies && { [identifies]: text } };
  },
});

const dotted = (data: Uint8Array) => data.join('.');

const MESSAGES: Readonly<Record<number, Message>> = {
  0x03: oneByte('heat'),
  0x04: oneByte('battery', (n) => `${LOW_BATTERY[n] ?? n}%`),
  0x05: oneByte(
    'cover',
    (n) => (n === COVER_OPEN ? 'open' : n === COVER_CLOSED ? 'closed' : hexByte(n)),
    (n) => ({ coverOpen: n === COVER_OPEN }),
  ),
  0x06: oneByte(
    'paper',
    (n) => (n === PAPER_OUT ? 'out' : 'present'),
    (n) => ({ paperOut: n === PAPER_OUT }),
  ),
  0x07: written('firmware', dotted, 3, 'firmware'),
  0x08: written('serial number', latin1, 15, 'serialNumber'),
  0x09: oneByte('power-off timer', String),
  0x0b: oneByte('print state'),
  0x0c: oneByte('media', (n) => MEDIA[n] ?? hexByte(n)),
  0x0d: written('MAC address', latin1),
  0x0f: oneByte('print state'),
  0x11: written('version', dotted),
  0x17: oneByte('chip'),
};
const LONGEST_MESSAGE = 64;

function readMessage(body: Uint8Array): ParsedReply {
  const [, kind = 0] = body;
  const data = body.subarray(2);
  const message = data.length > 0 ? MESSAGES[kind] : undefined;
  const { summary, ...facts } = message?.read(data) ?? { summary: hex(data, 16) };
  const name = message?.name ?? `message ${hexByte(kind)}`;
  const parts = [
    {
      name: 'header',
      at: 0,
      length: body.length - data.length,
      value: hex(body.subarray(0, 2)),
      meaning: name,
    },
    { name: 'data', at: 2, length: data.length, value: hex(data), meaning: summary },
  ];
  return { ...facts, summary: `${name} ${summary}`.trim(), parts: parts.filter(({ length }) => length > 0) };
}

/** Every message opens alike, and only its second byte says what it is about. */
const message = (kind: number, make: (status: Status) => Iterable<number>): Reply => ({
  name: 'Phomemo message',
  opens: (byte) => byte === OPENING,
  isComplete: (body) => body.length >= 2 + (MESSAGES[body[1] ?? 0]?.length ?? LONGEST_MESSAGE),
  read: readMessage,
  make: (status) => Uint8Array.of(OPENING, kind, ...make(status)),
  binary: true,
  optional: true,
  endsWithWrite: true,
});

/** By the last byte of the request. No source gives the byte for paper that is present. */
export const ANSWERS: readonly (readonly [request: number, about: string, reply: Reply])[] = [
  [0x07, 'firmware', message(0x07, () => [1, 0, 0])],
  [0x08, 'battery', message(0x04, () => [100])],
  [0x09, 'serial number', message(0x08, () => bytesOfLatin1('EMULATED0000001'))],
  [0x0e, 'power-off timer', message(0x09, () => [12])],
  [0x11, 'paper', message(0x06, ({ paperOut }) => [paperOut ? PAPER_OUT : PAPER_IN])],
  [0x12, 'cover', message(0x05, ({ coverOpen }) => [coverOpen ? COVER_OPEN : COVER_CLOSED])],
  [0x19, 'media', message(0x0c, () => [0x0b])],
  [0x20, 'MAC address', message(0x0d, () => bytesOfLatin1('020000000001'))],
  [0x33, 'version', message(0x11, () => [1, 0, 0])],
];

export const printState = message(0x0f, () => [0x0c]);
