import { isIPv4, isIPv6 } from 'node:net';
import type { SocketAddress } from './wire.js';

export const nameOf = ({ address, port }: SocketAddress): string =>
  isIPv6(address) ? `[${address}]:${port}` : `${address}:${port}`;

/** An IP address in hex, as the packet readers keep it. */
export function hexOf(address: string): string {
  if (isIPv4(address)) return Buffer.from(address.split('.').map(Number)).toString('hex');
  // The URL parser rewrites a dotted tail in hex, but takes no zone.
  const { hostname } = new URL(`tcp://[${address.replace(/%.*/, '')}]`);
  const [head = '', tail = ''] = hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.replace(/(\w+):?/g, (_, group: string) => group.padStart(4, '0')));
  return head.padEnd(32 - tail.length, '0') + tail;
}
