/** Record framing and errors that the capture file formats share. */
import { UserError } from '../../common/errors.js';
import { grouped } from '../../common/format.js';
import { ByteQueue } from '../io/byte-queue.js';
import { DamagedFile, GET_WHOLE_FILE, type Reader } from '../reader.js';
import type { Capture } from '../streams/capture.js';

export const LARGEST_RECORD = 16 << 20;

/**
 * Damage after the first packet only ends the reading early. Damage before it is fatal, as there is
 * nothing to show.
 */
export function damageError(capture: Capture, offset: number, fault: string): UserError {
  const message = `the file is damaged at byte ${grouped(offset)}, where ${fault}`;
  return capture.packets ? new DamagedFile(message) : new UserError(`${message}. ${GET_WHOLE_FILE}`);
}

export const describeClaimedLength = (length: number): string =>
  `a record claims ${grouped(length)} bytes${length > LARGEST_RECORD ? ' and the limit is 16 MiB' : ''}`;

export function reportTruncatedRecord(capture: Capture): void {
  capture.markTruncated('the file ends in the middle of a record', GET_WHOLE_FILE);
}

export interface RecordFormat {
  /** How many bytes `sizeAt` needs. */
  headerSize: number;
  /** The size of the whole record that starts at `at`. */
  sizeAt(bytes: Buffer, at: number): number;
  /** `record` is shorter than its size when the file ends inside it. */
  read(record: Buffer, whole: boolean, offset: number): void;
  end(): void;
}

/** Cuts a file into records that state their own size. */
export function recordReader(capture: Capture, format: RecordFormat): Reader {
  const queue = new ByteQueue();
  let offset = 0;
  let failed = false;
  capture.packets = 0;
  return {
    push(chunk) {
      const bytes = queue.join(chunk);
      let at = 0;
      failed = true;
      while (bytes.length - at >= format.headerSize) {
        const size = format.sizeAt(bytes, at);
        if (size < format.headerSize || size > LARGEST_RECORD)
          throw damageError(capture, offset, describeClaimedLength(size));
        if (bytes.length - at < size) break;
        format.read(bytes.subarray(at, at + size), true, offset);
        at += size;
        offset += size;
      }
      failed = false;
      queue.keep(bytes.subarray(at));
    },
    end() {
      const rest = queue.waiting;
      if (rest.length > 0 && !failed) {
        reportTruncatedRecord(capture);
        if (rest.length >= format.headerSize) format.read(rest, false, offset);
      }
      format.end();
    },
  };
}
