/** PacketLogger files have no magic number, so they are recognised by their first record headers. */
import { u32, u8 } from '../links/link.js';

/** A record header holds the length, seconds, microseconds and type. */
export const RECORD_HEADER = 13;

/** No record is as long as 64 KiB, so the length has two zero bytes, and their place gives the order. */
export const isLittleEndian = (bytes: Buffer, at = 0): boolean =>
  u8(bytes, at) !== 0 || u8(bytes, at + 1) !== 0;

const isKnownType = (type: number) => type <= 0x13 || type >= 0xf0;

/** Undefined when the head is too short to tell and more of it may come. */
export function isPacketLogger(head: Buffer, isWhole: boolean): boolean | undefined {
  const little = isLittleEndian(head);
  let records = 0;
  for (let at = 0; records < 3; records++) {
    const length = u32(head, at, little);
    // Missing bytes read as zeros, so a length that is already too large can only grow.
    if (length > 0xffff || (at + 4 <= head.length && length < RECORD_HEADER - 4)) return false;
    if (at + RECORD_HEADER > head.length) {
      return isWhole ? records > 1 || (records === 1 && at === head.length) : undefined;
    }
    if (u32(head, at + 8, little) > 1e6 || !isKnownType(u8(head, at + 12))) return false;
    at += 4 + length;
  }
  return true;
}
