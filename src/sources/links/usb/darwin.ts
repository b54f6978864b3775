/** USB on macOS, from the XHC interfaces. */
import { le32, type Link, setBounded, u8 } from '../link.js';
import type { UsbBus } from './bus.js';

const BASE_HEADER = 32;
const [CONTROL, BULK] = [0, 2];
const MAX_IN_FLIGHT = 1024;

export function darwinLink(bus: UsbBus): Link {
  /** Writes whose data came with the submission, so that a copy on the completion is not counted. */
  const delivered = new Map<string, true>();
  return (packet, _wireLength, time) => {
    const headerSize = u8(packet, 2);
    if (packet.length < BASE_HEADER || headerSize < BASE_HEADER) {
      bus.unreadable();
      return;
    }
    const completes = u8(packet, 3) === 1;
    const length = le32(packet, 4);
    const id = packet.toString('hex', 16, 24);
    // The top byte of the location is the bus.
    const device = bus.device(u8(packet, 27), u8(packet, 29));
    const endpoint = u8(packet, 30);
    const type = u8(packet, 31);
    const data = packet.subarray(headerSize);

    if (type === CONTROL) {
      if (completes) device.control.completed(id, data, time);
      else device.control.submitted(id, data.subarray(0, 8), data.subarray(8), time);
    } else if (type === BULK && completes) {
      const status = le32(packet, 8);
      if (!delivered.delete(id)) device.bulk(endpoint, data.subarray(0, length), length, time);
      if (status !== 0 && endpoint < 0x80)
        device.writeFailed(endpoint, `status 0x${status.toString(16)}`, time);
    } else if (type === BULK && endpoint < 0x80 && data.length > 0) {
      setBounded(delivered, id, true, MAX_IN_FLIGHT);
      device.bulk(endpoint, data.subarray(0, length), length, time);
    }
  };
}
