/** An FTDI chip opens every packet that it sends with two status bytes. */
import type { Gap, Time } from '../../../common/traffic.js';
import type { Channel } from '../../streams/channel.js';
import { u8 } from '../link.js';

const STATUS_SIZE = 2;
const XON = 0x11;
const HANDSHAKE_LINES = [
  [0x10, 'CTS'],
  [0x20, 'DSR'],
] as const;
const [OVERRUN, PARITY_ERROR, FRAMING_ERROR] = [0x02, 0x04, 0x08];

/** For a chip with no descriptors or another maker's ID: whether a transfer opens as an FTDI's does. */
export function hasFtdiStatus(data: Buffer): boolean {
  const speed = u8(data, 0) & 0x0f;
  if (data.length < STATUS_SIZE) return false;
  return u8(data, 1) === 0x60
    ? speed === 1 || speed === 2
    : speed === 1 && u8(data, 1) === 0 && u8(data, 0) !== XON;
}

export class FtdiReceiver {
  private handshake: number | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly loss: Omit<Gap, 'length'>,
  ) {}

  /** `length` is the transfer's length on the wire, which `data` may fall short of. */
  transfer(data: Buffer, length: number, maxPacketSize: number | undefined, time: Time): void {
    // The low bits of the first status byte tell a high-speed chip from a full-speed one.
    const packetSize = maxPacketSize && maxPacketSize >= 8 ? maxPacketSize : u8(data, 0) & 2 ? 512 : 64;
    for (let at = 0; at + STATUS_SIZE <= data.length; at += packetSize) {
      const payload = data.subarray(at + STATUS_SIZE, at + packetSize);
      this.status(u8(data, at), payload.length > 0 ? u8(data, at + 1) : 0, time);
      this.channel.data('from-printer', payload, time, true);
    }
    const payloadIn = (size: number) =>
      size - Math.floor(size / packetSize) * STATUS_SIZE - Math.min(size % packetSize, STATUS_SIZE);
    this.channel.lost('from-printer', payloadIn(length) - payloadIn(data.length), this.loss, time);
  }

  private status(modem: number, line: number, time: Time): void {
    const say = (text: string) => this.channel.event({ type: 'info', text }, time);
    const changed = modem ^ (this.handshake ?? modem);
    this.handshake = modem;
    for (const [bit, name] of HANDSHAKE_LINES) {
      if (!(changed & bit)) continue;
      say(`${name} went ${modem & bit ? 'on' : 'off'}`);
      if (!(modem & bit)) this.channel.info.flowControl = true;
    }
    if (line & OVERRUN) say('The adapter reports an overrun: it dropped bytes from the printer');
    if (line & (PARITY_ERROR | FRAMING_ERROR)) {
      say(
        `The adapter reports a ${line & FRAMING_ERROR ? 'framing' : 'parity'} error: check the line settings`,
      );
    }
  }
}
