// A printer's device file that is no serial port, such as /dev/usb/lp0. A blocking call on one would hold a thread,
// and with it the exit, for as long as the printer is stopped. So the file is opened non-blocking, and polled.
import * as fs from 'node:fs';
import { stat } from 'node:fs/promises';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { codeOf, UserError } from '../../common/errors.js';

const [open, read, write, close] = [
  promisify(fs.open),
  promisify(fs.read),
  promisify(fs.write),
  promisify(fs.close),
];
const { O_RDWR, O_WRONLY, O_NONBLOCK, O_NOCTTY } = fs.constants;
const READ_SIZE = 4096;
const NOTHING = Buffer.alloc(0);

export interface DeviceFile {
  readonly isTty: boolean;
  /** No reply can come through it. */
  readonly isOneWay: boolean;
  /** What has come, which may be nothing. */
  read(): Promise<Buffer>;
  /** How many bytes it took, or undefined while it is busy. A write of no bytes asks whether the last has gone. */
  write(bytes: Buffer): Promise<number | undefined>;
  close(): Promise<void>;
}

const GIVE_A_PRINTER = 'Give HOST:PORT, or a device such as /dev/usb/lp0, /dev/ttyUSB0 or COM3';
const MISSING = 'there is no such port or device. Check its name, and that the printer is plugged in and on';
const FAULTS: Readonly<Record<string, string>> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  ENODEV: MISSING,
  ENXIO: MISSING,
  EBUSY: 'another program has it open. Close that program first, or stop the print queue',
  EACCES: 'permission is denied. Join the group that owns it (often lp, dialout or uucp) and log in again',
};

const cannotOpen = (path: string, reason: string) => new UserError(`cannot open ${path}: ${reason}.`);

/** Gives `value` in place of an error that has one of the codes. */
const instead =
  <T>(value: T, ...codes: string[]) =>
  (error: unknown): T => {
    if (codes.includes(codeOf(error))) return value;
    throw error;
  };

/** A parallel port or a shared printer. A longer network path is a file. */
export const isWindowsPrinter = (path: string): boolean =>
  /^(\\\\\.\\)?LPT\d+:?$|^\\\\(?![.?]\\)[^\\/]+\\[^\\/]+$/i.test(path);

/** Never creates a file, and never opens a regular file or a disk. */
async function openDescriptor(path: string): Promise<number> {
  // Node would add a backslash to such a path if it were given as a string.
  if (process.platform === 'win32')
    return open(Buffer.from(path.replace(/^(LPT\d+):?$/i, '\\\\.\\$1')), O_WRONLY);
  const stats = await stat(path);
  const openFor = (access: number) => open(path, access | O_NONBLOCK | O_NOCTTY);
  if (stats.isCharacterDevice())
    return (await openFor(O_RDWR).catch(instead(undefined, 'EACCES'))) ?? openFor(O_WRONLY);
  if (!stats.isFIFO())
    throw cannotOpen(
      path,
      `it is ${stats.isFile() ? 'a file, which is left as it is' : 'no printer’s device'}. ${GIVE_A_PRINTER}`,
    );
  const pipe = await openFor(O_WRONLY).catch(instead(undefined, 'ENXIO'));
  if (pipe === undefined) throw cannotOpen(path, 'it is a pipe that nothing reads. Start its reader first');
  return pipe;
}

export async function openDeviceFile(path: string): Promise<DeviceFile> {
  const descriptor = await openDescriptor(path).catch((error: unknown) => {
    if (error instanceof UserError) throw error;
    throw cannotOpen(path, FAULTS[codeOf(error)] ?? `the system says ${codeOf(error) || String(error)}`);
  });
  const buffer = Buffer.alloc(READ_SIZE);
  // To usblp a read of no bytes is an empty packet, and not the end.
  const readSome = () =>
    read(descriptor, buffer, 0, READ_SIZE, null).then(
      ({ bytesRead }) => Buffer.from(buffer.subarray(0, bytesRead)),
      instead(NOTHING, 'EAGAIN', 'EINTR'),
    );
  const isTty = isatty(descriptor);
  // A one-way printer gives EINVAL on USB, and EIO on a parallel port. /dev/zero gives more than any printer would.
  const isOneWay =
    !isTty &&
    (await readSome().then(
      ({ length }) => length === READ_SIZE,
      () => true,
    ));
  return {
    isTty,
    isOneWay,
    // usblp gives EIO once for a failed transfer, and then reads on.
    read: () => readSome().catch(instead(NOTHING, 'EIO')),
    // ENOSPC is a parallel printer that is out of paper.
    write: (bytes) =>
      write(descriptor, bytes, 0, bytes.length, null).then(
        ({ bytesWritten }) => bytesWritten,
        instead(undefined, 'EAGAIN', 'EINTR', 'ENOSPC'),
      ),
    close: () => close(descriptor).catch(() => undefined),
  };
}
