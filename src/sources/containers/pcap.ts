/** Classic pcap. pcap-parser reads the records. This adapter adds nanosecond files, limits and cut files. */
import { EventEmitter } from 'node:events';
import { type PacketHeader, parse } from 'pcap-parser';
import { UserError } from '../../common/errors.js';
import { ByteQueue } from '../io/byte-queue.js';
import { Links } from '../links/index.js';
import type { Link } from '../links/link.js';
import { notFormat, type Reader } from '../reader.js';
import type { Capture } from '../streams/capture.js';
import { describeClaimedLength, reportTruncatedRecord, damageError, LARGEST_RECORD } from './records.js';

const FILE_HEADER = 24;
const RECORD_HEADER = 16;
const MICROSECOND_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;
/** How the header of a second file reads as that of a record, in either byte order. */
const MAGIC_AS_SECONDS = [0xa1b2c3d4, 0xd4c3b2a1, 0xa1b23c4d, 0x4d3cb2a1];
const VERSION_AS_TICKS = [0x00040002, 0x04000200, 0x00020004, 0x02000400];

function faultOf(header: PacketHeader): string | undefined {
  const { timestampSeconds: seconds, timestampMicroseconds: ticks, capturedLength, originalLength } = header;
  if (capturedLength > LARGEST_RECORD) return describeClaimedLength(capturedLength);
  if (seconds + ticks + capturedLength + originalLength === 0) return 'there are zeros in place of a record';
  return VERSION_AS_TICKS.includes(ticks) && MAGIC_AS_SECONDS.includes(seconds)
    ? 'another pcap file starts (mergecap joins them properly)'
    : undefined;
}

export function pcapReader(capture: Capture): Reader {
  // An emitter stands in for the parser's stream, so that packets come out during `push`.
  const input = Object.assign(new EventEmitter(), { pause: () => undefined, resume: () => undefined });
  const parser = parse(input);
  const links = new Links(capture);
  /** The parser copies its whole backlog for every chunk, so bytes wait here until it can use them. */
  const queue = new ByteQueue();
  let link: Link | undefined;
  let isLittleEndian = true;
  let nanosecondsPerTick = 1000;
  let packets = (capture.packets = 0);
  /** How many bytes the parser has been given. */
  let fed = 0;
  /** The file offset of the record being read, and its header once the parser has reported it. */
  let offset = 0;
  let header: PacketHeader | undefined;
  /** The part of that record's data that the parser holds. It would never emit it if the file ended here. */
  let partialData = Buffer.alloc(0);

  function deliver(data: Buffer): void {
    if (!header) return;
    const time = capture.clock(header.timestampSeconds, header.timestampMicroseconds * nanosecondsPerTick);
    link?.(data, header.originalLength, time);
    header = undefined;
  }

  parser.on('error', (error) => {
    throw new UserError(`the pcap header is damaged (${error.message}). Save the capture again as pcapng.`);
  });
  parser.on('globalHeader', ({ linkLayerType }) => {
    // The upper bits describe the frame check sequence.
    link = links.open(linkLayerType & 0xffff, isLittleEndian);
    offset = FILE_HEADER;
  });
  parser.on('packetHeader', (next) => {
    const fault = faultOf(next);
    if (fault) throw damageError(capture, offset, fault);
    header = next;
  });
  parser.on('packetData', (data) => {
    deliver(data);
    offset += RECORD_HEADER + data.length;
    capture.packets = ++packets;
  });

  /** Returns a copy with the microsecond magic. The parser knows no other, and the layout is the same. */
  function readMagic(bytes: Buffer): Buffer {
    isLittleEndian = bytes[0] !== 0xa1;
    const magic = isLittleEndian ? bytes.readUInt32LE() : bytes.readUInt32BE();
    if (magic === NANOSECOND_MAGIC) nanosecondsPerTick = 1;
    else if (magic !== MICROSECOND_MAGIC) throw notFormat('a pcap file');
    const copy = Buffer.from(bytes);
    if (isLittleEndian) copy.writeUInt32LE(MICROSECOND_MAGIC);
    else copy.writeUInt32BE(MICROSECOND_MAGIC);
    return copy;
  }

  return {
    push(chunk) {
      const bytes = queue.join(chunk);
      const needed = link ? offset + RECORD_HEADER + (header?.capturedLength ?? 0) : FILE_HEADER;
      const isEnough = fed + bytes.length >= needed;
      queue.keep(isEnough ? Buffer.alloc(0) : bytes);
      if (!isEnough) return;
      fed += bytes.length;
      input.emit('data', link ? bytes : readMagic(bytes));
      const held = header ? fed - offset - RECORD_HEADER : 0;
      partialData = Buffer.from(bytes.subarray(bytes.length - held));
    },
    end() {
      if (!link || fed + queue.waiting.length > offset) reportTruncatedRecord(capture);
      deliver(Buffer.concat([partialData, queue.waiting]));
      links.end();
    },
  };
}
