// Describes a tap for the user, and chooses the addresses in the packets that it records.
import { isIP, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { UserError } from '../../common/errors.js';
import { listed } from '../../common/format.js';
import { LPD_PORT } from '../../sources/links/net/protocols/lpd.js';
import { PRINTER_PORTS } from '../../sources/links/net/sessions/services.js';
import { nameOf } from '../../sources/live/addresses.js';
import { PLACEHOLDER_ADDRESSES } from '../../sources/live/segmenter.js';
import type { SocketAddress } from '../../sources/live/wire.js';
import type { TapInfo } from './messages.js';
import type { TapConfig } from './config.js';

const RAW_PORT = 9100;

const isLoopback = (address: string) => /^(127\.|::1$|localhost$)/i.test(address);
export const isWildcard = (address: string): boolean => address === '0.0.0.0' || address === '::';
const ownAddresses = () => Object.values(networkInterfaces()).flatMap((addresses = []) => addresses);

/** A tap that forwards to itself would open connections until the system had none left. */
export function refuseLoop({ host, printer }: TapConfig): void {
  if (host.type !== 'network' || printer.type !== 'network' || host.port !== printer.port) return;
  const { address } = printer;
  const isAlias = address.toLowerCase() === 'localhost' || isWildcard(address);
  const isOwn = isAlias || isLoopback(address) || ownAddresses().some((own) => own.address === address);
  if (address === host.address || (isWildcard(host.address) ? isOwn : isAlias && isLoopback(host.address)))
    throw new UserError(`--to ${nameOf(printer)} is the tap itself. Give the printer's address.`);
}

/**
 * The printer's address in a recording. It is the real one if its port marks a printer, or else a
 * placeholder.
 */
function recordedPrinter({ host, printer }: TapConfig): SocketAddress {
  const version = host.type === 'network' && isIPv6(host.address) ? 6 : 4;
  const placeholder = PLACEHOLDER_ADDRESSES[`IPv${version}`].printer;
  if (printer.type !== 'network' || !PRINTER_PORTS.includes(printer.port))
    return {
      address: placeholder,
      port: host.type === 'network' && host.port === LPD_PORT ? LPD_PORT : RAW_PORT,
    };
  return { address: isIP(printer.address) === version ? printer.address : placeholder, port: printer.port };
}

function adviceFor({ host }: TapConfig): string[] {
  if (host.type !== 'network') return [];
  if (isLoopback(host.address))
    return [
      `Only this machine can connect. To let a till on the network in, use --listen 0.0.0.0:${host.port}.`,
    ];
  const reachable = ownAddresses().filter(({ family, internal }) => family === 'IPv4' && !internal);
  const names = reachable.map(({ address }) => nameOf({ address, port: host.port }));
  return isWildcard(host.address) && names.length > 0 ? [`Point the till at ${listed(names, 'or')}.`] : [];
}

function roleOf({ printer }: TapConfig): string {
  switch (printer.type) {
    case 'network':
      return `forwarding to ${nameOf(printer)}`;
    case 'serial':
      return `forwarding to ${printer.path}`;
    case 'y-cable':
      return `with replies on ${printer.path}`;
    case 'emulator':
      return `emulating ${printer.profile ?? 'union'}`;
    case 'none':
      return 'answering nothing';
  }
}

/** `config` has the address that the tap is bound to. */
export function describe(config: TapConfig, isDeviceFile = false): TapInfo {
  const { host, printer, settings } = config;
  const { baudRate, dataBits, parity, stopBits } = settings;
  const speed = ` at ${baudRate} baud ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
  const isSerial = host.type === 'serial';
  const place = isSerial ? host.path + speed : nameOf(host);
  const role =
    roleOf(config) +
    (printer.type === 'serial' && !isSerial && !isDeviceFile ? speed : '') +
    (config.fix ? ', with --fix' : '');
  return {
    host,
    summary: `listening on ${place}, ${role}`,
    label: `${isSerial ? 'Serial' : 'TCP'} ${place}, ${role}`,
    advice: adviceFor(config),
    topology: { printer: recordedPrinter(config), twoWay: !isSerial || printer.type !== 'none' },
    isSerial,
  };
}
