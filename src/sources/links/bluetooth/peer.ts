import type { DeviceIdentity, Direction, Gap, Time } from '../../../common/traffic.js';
import type { Capture } from '../../streams/capture.js';
import type { Channel } from '../../streams/channel.js';

const SHORTENED = {
  cause: 'the Bluetooth log does not have the whole packet',
  hint: 'On Android, set the HCI snoop log to Enabled, not to a filtered mode, then turn Bluetooth off and on.',
};
const MAX_STREAMS = 64;

/** One serial channel, or one pair of GATT characteristics. */
export class BluetoothStream {
  private connected = false;

  constructor(readonly channel: Channel) {}

  /** `length` is the payload's length on the air, which `data` may fall short of. */
  deliver(direction: Direction, data: Buffer, length: number, time: Time): void {
    if (length <= 0) return;
    if (!this.connected) this.channel.event({ type: 'connected', text: 'Bluetooth connection in use' }, time);
    this.connected = true;
    this.channel.data(direction, data, time, true);
    this.channel.lost(direction, length - data.length, SHORTENED, time);
  }

  gap(direction: Direction, gap: Gap, time: Time): void {
    if (this.connected) this.channel.gap(direction, gap, time);
  }

  disconnect(time: Time): void {
    if (this.connected)
      this.channel.event({ type: 'disconnected', text: 'Bluetooth connection closed' }, time);
    this.connected = false;
  }
}

/** The device at the other end. */
export class Peer {
  /** Keyed by channel or characteristic, such as "RFCOMM 1". Two keys may share a stream. */
  readonly streams = new Map<string, BluetoothStream>();
  private identity: DeviceIdentity | undefined;

  constructor(
    private readonly capture: Capture,
    private readonly address: string,
  ) {}

  /** Undefined when the device has more streams than any printer would. */
  stream(key: string, isHostUnknown: boolean): BluetoothStream | undefined {
    const known = this.streams.get(key);
    if (known ?? this.streams.size >= MAX_STREAMS) return known;
    const sides = isHostUnknown
      ? { names: ['the capturing device', this.address] as const, likely: true }
      : undefined;
    const channel = this.capture.channel({
      transport: 'bluetooth',
      label: this.label(key),
      twoWay: true,
      sides,
    });
    if (this.identity) channel.info.identity = this.identity;
    if (key.startsWith('RFCOMM')) channel.info.flowControl = true;
    const stream = new BluetoothStream(channel);
    this.streams.set(key, stream);
    return stream;
  }

  label(key: string): string {
    return `Bluetooth ${this.address} (${key})`;
  }

  name(model: string): void {
    this.identity = { model };
    for (const { channel } of this.streams.values()) channel.info.identity = this.identity;
  }

  gap(gap: Gap, time: Time, direction: Direction = 'to-printer'): void {
    for (const stream of new Set(this.streams.values())) stream.gap(direction, gap, time);
  }

  disconnect(time: Time): void {
    for (const stream of this.streams.values()) stream.disconnect(time);
  }
}
