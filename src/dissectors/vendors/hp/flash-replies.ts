// What an HP printer sends back about its flash memory.
import { grouped, hex, hexByte } from '../../../common/format.js';
import { countedReply, type Reply } from '../../spec/reply.js';

const ACK = 0x06;
const NAK = 0x15;
const CR = 0x0d;
const anyByte = () => true;

const isVerdict = (byte: number) => byte === ACK || byte === NAK;
const word = (body: Uint8Array, at: number) => (body[at] ?? 0) + (body[at + 1] ?? 0) * 256;

export const verdict = countedReply('Acknowledgement', [ACK], isVerdict, ([byte]) =>
  byte === ACK ? 'ACK: done' : 'NAK: refused',
);

export const refusal: Reply = { ...verdict, make: () => Uint8Array.of(NAK), opens: (byte) => byte === NAK };

export const erased = countedReply(
  'Erase result',
  [CR],
  (byte) => byte === CR || byte === NAK,
  ([byte]) => (byte === CR ? 'erased' : 'NAK: the erase failed'),
);

export const crc: Reply = {
  ...countedReply('CRC', [ACK, 0, 0], isVerdict, (body) =>
    body[0] === ACK ? `CRC ${hexByte(body[2] ?? 0)}${hexByte(body[1] ?? 0)}` : 'NAK: there is none',
  ),
  binary: true,
};

/** A font's CRC is three bytes either way, but a refusal in download mode is a bare NAK. */
export const firmwareCrc: Reply = { ...crc, isComplete: (body) => body[0] === NAK || crc.isComplete(body) };

export const sectors: Reply = {
  ...countedReply('Flash sectors', [22, 0], anyByte, (body) => `${grouped(word(body, 0))} sectors`),
  binary: true,
};

const SECTOR = 0x10000;

/** It stops at the end of a sector. The manual does not give the address's byte order, so either is allowed for. */
export function userData(count: number, address: number): Reply {
  const swapped = (address & 0xff00) | (address >> 16);
  const counts = [address, swapped].map((start) => Math.min(count, SECTOR - (start % SECTOR)));
  return {
    ...countedReply('User data', [...Array<number>(counts[0] ?? 0).fill(0xff), CR], anyByte, (body) =>
      hex(body.subarray(0, -1), 16),
    ),
    isComplete: (body) => body.length > count || (body.at(-1) === CR && counts.includes(body.length - 1)),
    binary: true,
  };
}
