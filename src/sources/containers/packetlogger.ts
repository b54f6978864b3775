/** Apple's PacketLogger, which records the Bluetooth of a Mac, an iPhone or an iPad. */
import { ACL, COMMAND, EVENT, Hci } from '../links/bluetooth/hci.js';
import { u32, u8 } from '../links/link.js';
import type { Reader } from '../reader.js';
import type { Capture } from '../streams/capture.js';
import { isLittleEndian, RECORD_HEADER } from './packetlogger-header.js';
import { recordReader } from './records.js';

const SENT_DATA = 2;
/** The HCI packet type of each record type. Later record types are audio and the logger's own notes. */
const PACKET_TYPES = [COMMAND, EVENT, ACL, ACL];

export function packetLoggerReader(capture: Capture): Reader {
  const hci = new Hci(capture);
  let little: boolean | undefined;
  let packets = 0;
  return recordReader(capture, {
    headerSize: RECORD_HEADER,
    sizeAt: (bytes, at) => 4 + u32(bytes, at, (little ??= isLittleEndian(bytes, at))),
    read(record, whole) {
      const time = capture.clock(u32(record, 4, little ?? false), u32(record, 8, little ?? false) * 1000);
      const type = u8(record, 12);
      hci.packet(PACKET_TYPES[type] ?? COMMAND, record.subarray(RECORD_HEADER), type === SENT_DATA, time);
      if (whole) capture.packets = ++packets;
    },
    end: () => hci.end(),
  });
}
