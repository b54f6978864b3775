// Turns the flags of `tap` into a configuration, or says what is wrong with them.
import { existsSync } from 'node:fs';
import { UserError } from '../../common/errors.js';
import { quote } from '../../common/format.js';
import { type Condition, CONDITIONS } from '../../emulator/conditions.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import type { SocketAddress } from '../../sources/live/wire.js';
import { refuseAuto } from '../arguments.js';
import type { ProfileFlags } from '../flags.js';
import type { TapFlags } from './flags.js';

type NetworkAddress = { readonly type: 'network' } & SocketAddress;

export interface TapConfig {
  readonly host: NetworkAddress | { readonly type: 'serial'; readonly path: string };
  readonly printer:
    | NetworkAddress
    | { readonly type: 'serial' | 'y-cable'; readonly path: string }
    | ({ readonly type: 'emulator'; readonly conditions: readonly Condition[] } & ProfileFlags)
    | { readonly type: 'none' };
  readonly settings: PortSettings;
  readonly record: { readonly path: string; readonly overwrite: boolean } | undefined;
}

const LOOPBACK = '127.0.0.1';
const HIGHEST_BAUD = 20_000_000;
const DATA_BITS = [5, 6, 7, 8] as const;
const PARITIES = ['none', 'even', 'odd'] as const;

function endpointOf(flag: string, text: string, lowestPort: number): NetworkAddress {
  const [, bracketed, plain, port] = /^(?:(?:\[([^\]]+)\]|([^\s:/[\]]+))?:)?(\d+)$/.exec(text) ?? [];
  if (port === undefined || Number(port) < lowestPort || Number(port) > 0xffff) {
    throw new UserError(
      `${flag} ${quote(text)} is no address. Give HOST:PORT with a port from ${lowestPort} to 65535, such as 192.168.1.50:9100 or [::1]:9100.`,
    );
  }
  return { type: 'network', address: bracketed ?? plain ?? LOOPBACK, port: Number(port) };
}

function targetOf(text: string): TapConfig['printer'] {
  const isBareHost = /^[\w-]+(\.[\w-]+)+$|^localhost$/.test(text) && !existsSync(text);
  if (isBareHost)
    throw new UserError(`--to ${text} lacks a port. Most printers use 9100: --to ${text}:9100.`);
  const isPath = /^[./\\]/.test(text) || !/:|^\d+$/.test(text);
  return isPath ? { type: 'serial', path: text } : endpointOf('--to', text, 1);
}

function hostOf({ listen, serial }: TapFlags): TapConfig['host'] {
  if (listen !== undefined && serial === undefined) return endpointOf('--listen', listen, 0);
  if (serial !== undefined && listen === undefined) return { type: 'serial', path: serial };
  throw new UserError(
    listen === undefined
      ? 'say where the host is: --listen PORT or --serial PATH. "tap --help" has examples.'
      : "--listen and --serial both say where the host is. Give one, and the printer's port with --to.",
  );
}

function printerOf(flags: TapFlags): TapConfig['printer'] {
  const { to, emulate, replies, profile, profileDb, codePage, twoByte } = flags;
  const given = Object.entries({ to, emulate, replies }).filter(([, value]) => value !== undefined);
  if (given.length > 1)
    throw new UserError(`--${given[0]?.[0]} and --${given[1]?.[0]} both say where the printer is. Give one.`);
  const conditions = CONDITIONS.filter(({ name }) => flags[name]);
  if (emulate) {
    refuseAuto(profile, 'the emulator');
    const names = conditions.map(({ name }) => name);
    return { type: 'emulator', conditions: names, profile, profileDb, codePage, twoByte };
  }
  if (conditions[0])
    throw new UserError(`--${conditions[0].flag} is a state of the emulator. Add --emulate.`);
  if (replies === undefined) return to === undefined ? { type: 'none' } : targetOf(to);
  if (flags.serial === undefined)
    throw new UserError("--replies is the second port of a Y-cable. Give the host's side with --serial.");
  return { type: 'y-cable', path: replies };
}

function settingsOf({ baud = 9600, framing = '8N1', flow = 'none' }: TapFlags): PortSettings {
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

export function configOf(flags: TapFlags): TapConfig {
  const [host, printer] = [hostOf(flags), printerOf(flags)];
  const { baud, framing, flow, record, overwrite = false } = flags;
  const serialFlag = Object.entries({ baud, framing, flow }).find(([, value]) => value !== undefined)?.[0];
  if (serialFlag && !('path' in host || 'path' in printer))
    throw new UserError(`--${serialFlag} is for a serial port, and this tap has none. Leave it out.`);
  if ('path' in host && 'path' in printer && host.path === printer.path)
    throw new UserError(`${host.path} is given for both the host and the printer. Each needs its own port.`);
  if (overwrite && record === undefined) throw new UserError('--overwrite goes with --record FILE.');
  if (record !== undefined && /^(-$|$|\/dev\/(std|fd\/))/.test(record))
    throw new UserError('--record needs a file. Another program can follow it as it grows.');
  const recording = record === undefined ? undefined : { path: record, overwrite };
  return { host, printer, settings: settingsOf(flags), record: recording };
}
