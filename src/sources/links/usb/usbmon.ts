/** Linux usbmon, as libpcap records it. The header is in the byte order of the file. */
import { type Link, u16, u32, u8 } from '../link.js';
import type { UsbBus } from './bus.js';

const [SUBMIT, COMPLETE] = [0x53, 0x43];
const [CONTROL, BULK] = [2, 3];

export function usbmonLink(bus: UsbBus, headerSize: number, little: boolean): Link {
  return (packet, _wireLength, time) => {
    if (packet.length < 40) {
      bus.unreadable();
      return;
    }
    const event = u8(packet, 8);
    const type = u8(packet, 9);
    const endpoint = u8(packet, 10);
    const device = bus.device(u16(packet, 12, little), u8(packet, 11));
    const length = u32(packet, 32, little);
    const end = headerSize + Math.min(length, u32(packet, 36, little));

    if (type === BULK) {
      // OUT data is in the submission, and IN data is in the completion.
      if (event === (endpoint & 0x80 ? COMPLETE : SUBMIT)) {
        device.bulk(endpoint, packet.subarray(headerSize, end), length, time);
      } else if (event !== SUBMIT && endpoint < 0x80) {
        device.writeEnded(endpoint, length, u32(packet, 28, little) | 0, time);
      }
    } else if (type === CONTROL) {
      const id = packet.toString('hex', 0, 8);
      const data = packet.subarray(headerSize, end);
      if (event === COMPLETE) device.control.completed(id, data, time);
      else if (u8(packet, 14) === 0) device.control.submitted(id, packet.subarray(40, 48), data, time);
    }
  };
}
