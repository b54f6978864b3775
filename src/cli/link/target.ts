// Reads where a printer is, and how its port is set, from the command line.
import { existsSync } from 'node:fs';
import { UserError } from '../../common/errors.js';
import { quote } from '../../common/format.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import type { SocketAddress } from '../../sources/live/wire.js';
import type { SerialFlags } from './flags.js';

export type NetworkAddress = { readonly type: 'network' } & SocketAddress;
/** `serial` is any path: `openPrinter` tells a serial port from another device file. */
export type Target = NetworkAddress | { readonly type: 'serial'; readonly path: string };

const LOOPBACK = '127.0.0.1';
const HIGHEST_BAUD = 20_000_000;
const DATA_BITS = [5, 6, 7, 8] as const;
const PARITIES = ['none', 'even', 'odd'] as const;

export function endpointOf(flag: string, text: string, lowestPort: number): NetworkAddress {
  const [, bracketed, plain, port] = /^(?:(?:\[([^\]]+)\]|([^\s:/[\]]+))?:)?(\d+)$/.exec(text) ?? [];
  if (port === undefined || Number(port) < lowestPort || Number(port) > 0xffff) {
    throw new UserError(
      `${flag} ${quote(text)} is no address. Give HOST:PORT with a port from ${lowestPort} to 65535, such as 192.168.1.50:9100 or [::1]:9100.`,
    );
  }
  return { type: 'network', address: bracketed ?? plain ?? LOOPBACK, port: Number(port) };
}

export function targetOf(text: string): Target {
  const isBareHost = /^[\w-]+(\.[\w-]+)+$|^localhost$/.test(text) && !existsSync(text);
  if (isBareHost)
    throw new UserError(`--to ${text} lacks a port. Most printers use 9100: --to ${text}:9100.`);
  // Windows names its ports with a colon, as in COM3: and LPT1:.
  if (/^(COM|LPT)\d+:$/i.test(text)) return { type: 'serial', path: text.slice(0, -1) };
  const isPath = /^[./\\]/.test(text) || !/:|^\d+$/.test(text);
  return isPath ? { type: 'serial', path: text } : endpointOf('--to', text, 1);
}

export function settingsOf({ baud = 9600, framing = '8N1', flow = 'none' }: SerialFlags): PortSettings {
  const [, data, letter = '?', stop] = /^(\d)(\w)([12])$/.exec(framing.toLowerCase()) ?? [];
  const dataBits = DATA_BITS.find((bits) => bits === Number(data));
  const parity = PARITIES.find((name) => name.startsWith(letter));
  if (!dataBits || !parity) {
    throw new UserError(
      `--framing ${quote(framing)} is no framing. Give 5 to 8 data bits, parity N, E or O, and 1 or 2 stop bits, such as 8N1 or 7E1.`,
    );
  }
  if (baud < 1 || baud > HIGHEST_BAUD)
    throw new UserError(`--baud ${baud} is no baud rate. Printers mostly use 9600, 19200, 38400 or 115200.`);
  return { baudRate: baud, dataBits, parity, stopBits: stop === '2' ? 2 : 1, flow };
}

/** The name of the first one that was given. */
export const serialFlagOf = ({ baud, framing, flow }: SerialFlags): string | undefined =>
  Object.entries({ baud, framing, flow }).find(([, value]) => value !== undefined)?.[0];

export function refuseSerialFlags(flags: SerialFlags & { to?: string }): void {
  const given = serialFlagOf(flags);
  if (given) throw new UserError(`--${given} is for a serial port, and ${flags.to} is none. Leave it out.`);
}
