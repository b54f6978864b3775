/** RFCOMM, the serial port of classic Bluetooth. */
import type { Time } from '../../../common/traffic.js';
import { u8 } from '../link.js';
import type { Peer } from './peer.js';

const [DATA, DISCONNECT] = [0xef, 0x43];
/** On a data frame, this bit announces a credit byte that the length does not count. */
const POLL_FINAL = 0x10;
const CHECK_SIZE = 1;

/** `length` is the frame's length on the air. Returns whether it carried user data. */
export function readRfcomm(peer: Peer, frame: Buffer, length: number, sent: boolean | undefined, time: Time) {
  const [address, control, low] = [u8(frame, 0), u8(frame, 1), u8(frame, 2)];
  const type = control & ~POLL_FINAL;
  const hasCredit = type === DATA && control !== type;
  const start = (low & 1 ? 3 : 4) + Number(hasCredit);
  const size =
    frame.length > 3 ? (low >> 1) | (low & 1 ? 0 : u8(frame, 3) << 7) : length - start - CHECK_SIZE;
  const serverChannel = address >> 3;
  if (!(address & 1) || start + size + CHECK_SIZE !== length || serverChannel === 0) return false;

  const key = `RFCOMM ${serverChannel}`;
  if (type === DISCONNECT) peer.streams.get(key)?.disconnect(time);
  if (type !== DATA || size <= 0) return false;
  // Data from the end that opened the session has the command bit set.
  const direction = (sent ?? (address & 2) !== 0) ? 'to-printer' : 'from-printer';
  const stream = peer.stream(key, true);
  stream?.deliver(direction, frame.subarray(start, start + size), size, time);
  return stream !== undefined;
}
