// Reads and writes an open serial port, in one way on every system.
import { readSync, writeSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { codeOf } from '../../../common/errors.js';
import type { PortSettings } from './port.js';

type PortBinding = Awaited<ReturnType<typeof SerialPort.binding.open>>;
type UnixBinding = Extract<PortBinding, { poller: unknown }>;

interface PortIo {
  /** Waits for bytes. Rejects when the port is gone. */
  read(): Promise<Buffer>;
  /** Returns how many of the bytes the system took, which is 0 if it has no room. Throws when the port is gone. */
  write(bytes: Buffer): number;
  /** Resolves when a write is worth trying again. */
  writable(): Promise<void>;
}

export type SerialHandle = PortIo & Pick<PortBinding, 'drain' | 'flush' | 'get' | 'set' | 'close'>;

/** As much as a Unix port hands over at once. */
const READ_SIZE = 4096;
/** Windows completes a write only when it has been sent, and does not say how far it has got. */
const WINDOWS_PIECE = 256;
/** The wait for room doubles up to this. The system's buffer lasts longer at any printer's speed. */
const LONGEST_RETRY_MS = 32;

function unlessBusy(operation: () => number): number | undefined {
  try {
    return operation();
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

/**
 * The package's own write does not say how much a full port took, and while it waits the package stops watching for
 * bytes to read. The file never blocks, so this uses it directly.
 */
function unixIo(port: UnixBinding): PortIo {
  const buffer = Buffer.alloc(READ_SIZE);
  const file = () => port.fd ?? -1;
  let retryMs = 1;
  return {
    async read() {
      for (;;) {
        await new Promise<void>((resolve, reject) => {
          port.poller.once('readable', (error) => (error ? reject(error) : resolve()));
        });
        const size = unlessBusy(() => readSync(file(), buffer));
        if (size === 0) throw new Error('The port has hung up.');
        if (size) return Buffer.from(buffer.subarray(0, size));
      }
    },
    write(bytes) {
      const size = unlessBusy(() => writeSync(file(), bytes)) ?? 0;
      retryMs = size > 0 ? 0.5 : Math.min(2 * retryMs, LONGEST_RETRY_MS);
      return size;
    },
    writable: () => delay(retryMs),
  };
}

function windowsIo(port: PortBinding): PortIo {
  const buffer = Buffer.alloc(READ_SIZE);
  let writing: Promise<void> | undefined;
  let failure: Error | undefined;
  return {
    read: async () => Buffer.from(buffer.subarray(0, (await port.read(buffer, 0, READ_SIZE)).bytesRead)),
    write(bytes) {
      if (failure) throw failure;
      if (writing) return 0;
      const piece = bytes.subarray(0, WINDOWS_PIECE);
      writing = port
        .write(piece)
        .catch((error: unknown) => void (failure = new Error(String(error))))
        .finally(() => (writing = undefined));
      return piece.length;
    },
    writable: () => Promise.race([writing, delay(LONGEST_RETRY_MS)]),
  };
}

export async function handleOf(port: PortBinding, flow: PortSettings['flow']): Promise<SerialHandle> {
  const isUnix = 'poller' in port;
  // On Windows the package opens a port with RTS off, and a device that watches it would never send.
  if (!isUnix && flow !== 'rtscts') await port.set({ dtr: true, rts: true }).catch(() => undefined);
  return {
    ...(isUnix ? unixIo(port) : windowsIo(port)),
    drain: () => port.drain(),
    flush: () => port.flush(),
    get: () => port.get(),
    set: port.set.bind(port),
    close: () => port.close(),
  };
}
