// Opens a serial port with the optional serialport package.
import { stat } from 'node:fs/promises';
import type { SerialPort } from 'serialport';
import { UserError } from '../../../common/errors.js';
import { handleOf, type SerialHandle } from './handle.js';

export interface PortSettings {
  readonly baudRate: number;
  readonly dataBits: 5 | 6 | 7 | 8;
  readonly parity: 'none' | 'odd' | 'even';
  readonly stopBits: 1 | 2;
  readonly flow: 'none' | 'rtscts' | 'dsrdtr' | 'xonxoff';
}

export type OpenPort = (path: string, settings: PortSettings) => Promise<SerialHandle>;

const NOT_A_PORT = 'it is not a serial port. Give a device such as /dev/ttyUSB0 or COM3';

/**
 * The addon's errors have the system's message and no code. Windows denies access to a port that is in
 * use.
 */
const FAULTS: readonly [RegExp, string][] = [
  [/no such (file|device)|not found/i, 'there is no such port. Check its name, and that it is plugged in'],
  [/cannot lock|busy|access denied/i, 'another program has it open. Close that program first'],
  [
    /permission denied|not permitted/i,
    'permission is denied. Join the group that owns the port (often dialout or uucp) and log in again',
  ],
  [/inappropriate ioctl/i, NOT_A_PORT],
  [/baud rate/i, 'it does not take that baud rate. Give another with --baud'],
];

export function cannotOpen(path: string, error: unknown): UserError {
  const message = error instanceof Error ? error.message : String(error);
  const reason = FAULTS.find(([pattern]) => pattern.test(message))?.[1] ?? message.replace(/^Error:? /, '');
  return new UserError(`cannot open ${path}: ${reason}.`);
}

async function loadBinding(): Promise<typeof SerialPort.binding> {
  try {
    return (await import('serialport')).SerialPort.binding;
  } catch {
    throw new UserError(
      'serial ports need the optional package serialport, which is missing or does not load on this system. Install escpos-inspect again without --omit=optional.',
    );
  }
}

export const openPort: OpenPort = async (path, { flow, ...framing }) => {
  const binding = await loadBinding();
  const refuse = (error: unknown) => Promise.reject(cannotOpen(path, error));
  const isDevice = process.platform === 'win32' || (await stat(path).catch(refuse)).isCharacterDevice();
  if (!isDevice) throw cannotOpen(path, NOT_A_PORT);
  // The system's XON/XOFF would swallow those two bytes, in images too, so the tap does that itself.
  return handleOf(await binding.open({ path, ...framing, rtscts: flow === 'rtscts' }).catch(refuse), flow);
};
