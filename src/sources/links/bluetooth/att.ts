/** Bluetooth LE: a job is written to one characteristic, and replies are notified from another. */
import type { Time } from '../../../common/traffic.js';
import { le16, u8 } from '../link.js';
import type { BluetoothStream, Peer } from './peer.js';

const [WRITE_REQUEST, WRITE_COMMAND, SIGNED_WRITE, PREPARE_WRITE, EXECUTE_WRITE] = [
  0x12, 0x52, 0xd2, 0x16, 0x18,
];
const [NOTIFICATION, INDICATION] = [0x1b, 0x1d];
const SIGNATURE_SIZE = 12;
/** Characteristics of one service lie within about this many handles of each other. */
const SAME_SERVICE = 8;
const MAX_PREPARED = 256;

const writeKey = (handle: number) => `LE write ${handle}`;
const notifyKey = (handle: number) => `LE notify ${handle}`;

export class Att {
  private prepared: { handle: number; data: Buffer; length: number }[] = [];
  private lastWritten: number | undefined;

  constructor(private readonly peer: Peer) {}

  /** `length` is the PDU's length on the air. Returns whether it carried user data. */
  read(pdu: Buffer, length: number, time: Time): boolean {
    const [opcode, handle] = [u8(pdu, 0), le16(pdu, 1)];
    if (opcode === EXECUTE_WRITE) {
      const parts = this.prepared.splice(0);
      if (u8(pdu, 1) === 1) for (const part of parts) this.write(part.handle, part.data, part.length, time);
      return false;
    }
    if (pdu.length < 3) return false;
    const size = length - 3 - (opcode === SIGNED_WRITE ? SIGNATURE_SIZE : 0);
    const value = pdu.subarray(3, 3 + Math.max(0, size));
    switch (opcode) {
      case WRITE_REQUEST:
      case WRITE_COMMAND:
      case SIGNED_WRITE:
        return !this.isSubscription(handle, value, size) && this.write(handle, value, size, time);
      case PREPARE_WRITE:
        if (this.prepared.length >= MAX_PREPARED) return false;
        this.prepared.push({ handle, data: pdu.subarray(5), length: length - 5 });
        return true;
      case NOTIFICATION:
      case INDICATION: {
        const stream = this.streamForNotification(handle);
        stream?.deliver('from-printer', value, size, time);
        return stream !== undefined;
      }
      default:
        return false;
    }
  }

  /** Turning notifications on or off is a write too, of two bytes to a descriptor. */
  private isSubscription(handle: number, value: Buffer, size: number): boolean {
    return size === 2 && le16(value, 0) <= 3 && !this.peer.streams.has(writeKey(handle));
  }

  private write(handle: number, data: Buffer, length: number, time: Time): boolean {
    const { streams } = this.peer;
    const key = writeKey(handle);
    const waiting = streams.has(key) ? undefined : this.unpairedNear(handle);
    if (waiting) {
      streams.set(key, waiting);
      waiting.channel.info.label = this.peer.label(key);
    }
    this.lastWritten = handle;
    const stream = this.peer.stream(key, false);
    stream?.deliver('to-printer', data, length, time);
    return stream !== undefined;
  }

  private isPaired(stream: BluetoothStream): boolean {
    return [...this.peer.streams.values()].filter((other) => other === stream).length > 1;
  }

  /** Finds a nearby characteristic that notified before any write. It is taken to carry the replies. */
  private unpairedNear(handle: number): BluetoothStream | undefined {
    for (let distance = 0; distance <= SAME_SERVICE; distance++) {
      for (const near of [handle + distance, handle - distance]) {
        const stream = this.peer.streams.get(notifyKey(near));
        if (stream && !this.isPaired(stream)) return stream;
      }
    }
    return undefined;
  }

  /**
   * The first characteristic to notify after a write is taken to carry its replies. Others get their own
   * streams.
   */
  private streamForNotification(handle: number): BluetoothStream | undefined {
    const { streams } = this.peer;
    const key = notifyKey(handle);
    const written = this.lastWritten === undefined ? undefined : streams.get(writeKey(this.lastWritten));
    if (written && !streams.has(key) && !this.isPaired(written)) streams.set(key, written);
    return this.peer.stream(key, false);
  }
}
