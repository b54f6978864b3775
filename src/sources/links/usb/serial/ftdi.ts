/** An FTDI chip opens every packet that it sends with two status bytes. */
import { XON } from '../../../../common/bytes.js';
import { u8 } from '../../link.js';
import { ftdiStatus, lineErrors, type SerialStatus } from './status.js';

const STATUS_SIZE = 2;
const [FULL_SPEED, HIGH_SPEED] = [1, 2];
const [BUSY, IDLE] = [0x00, 0x60];
const BREAK = 0x10;

/** Some bytes from the printer, and what the adapter reports ahead of them. */
export type Reading = [status: SerialStatus | undefined, bytes: Uint8Array];

/**
 * For a chip with no descriptors or another maker's ID: whether a transfer opens as an FTDI's does. Undefined
 * where a printer's own bytes could look the same, such as XON and a status of 00.
 */
export function hasFtdiStatus(data: Buffer): boolean | undefined {
  const [modem, line] = [u8(data, 0), u8(data, 1)];
  const speed = modem & 0x0f;
  if (data.length < STATUS_SIZE || (speed !== FULL_SPEED && speed !== HIGH_SPEED)) return false;
  return line === IDLE || (line === BUSY && speed === FULL_SPEED && modem !== XON) ? true : undefined;
}

/** The status of a chip that is sending, with CTS on and the other lines off. */
export const isBusyWithCts = (data: Buffer): boolean => u8(data, 0) === XON && u8(data, 1) === BUSY;

/** Where no descriptor gives the size, the first status byte tells a high-speed chip from a full-speed one. */
export const ftdiPacketSize = (data: Buffer, declared = 0): number =>
  declared >= 8 ? declared : u8(data, 0) & HIGH_SPEED ? 512 : 64;

/** How much of a transfer of `size` bytes is payload. */
export const ftdiPayloadIn = (size: number, packetSize: number): number =>
  size - Math.floor(size / packetSize) * STATUS_SIZE - Math.min(size % packetSize, STATUS_SIZE);

export function* ftdiReadings(data: Buffer, packetSize: number): Generator<Reading> {
  for (let at = 0; at + STATUS_SIZE <= data.length; at += packetSize) {
    const line = u8(data, at + 1);
    const status = ftdiStatus(u8(data, at), line);
    const payload = data.subarray(at + STATUS_SIZE, at + packetSize);
    // The error bits linger in packets with no data. A break comes as a last byte of 00, which is not data.
    const isBreak = Boolean(line & BREAK) && payload.at(-1) === 0;
    if (payload.length > 0) status.errors = lineErrors(isBreak ? line : line & ~BREAK);
    yield [status, isBreak ? payload.subarray(0, -1) : payload];
  }
}
