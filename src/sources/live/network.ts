// The two ends of a tap that are TCP sockets.
import { once } from 'node:events';
import { connect, createServer, type Server } from 'node:net';
import { codeOf, UserError } from '../../common/errors.js';
import { nameOf } from './addresses.js';
import type { PrinterConnector } from './printer-link.js';
import { SocketLink } from './socket-link.js';
import type { SocketAddress } from './wire.js';

const CONNECT_MS = 5000;
/** Without keep-alives, a till that loses power would hold its connection for as long as the tap runs. */
const SOCKET = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 };

const UNKNOWN_NAME = 'no machine has that name. Check the spelling';
const UNREACHABLE = 'there is no route to it. Check that it is on, and on this network';
const CONNECT_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'it refused the connection. Check the port, and that no other host is connected to it',
  ECONNRESET: 'it accepted the connection and closed it at once. Check that no other host is connected to it',
  ETIMEDOUT: 'it does not answer. Check that it is on, and its address',
  EHOSTUNREACH: UNREACHABLE,
  ENETUNREACH: UNREACHABLE,
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
};
const LISTEN_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program is using that port. Stop it, or choose another port',
  EACCES: 'permission is denied. Choose a port above 1023',
  EADDRNOTAVAIL: "this machine has no such address. --listen takes the tap's own, and --to the printer's",
  ENOTFOUND: UNKNOWN_NAME,
  EAI_AGAIN: UNKNOWN_NAME,
};

function reasonOf(error: unknown, faults: Readonly<Record<string, string>>): string {
  const code = codeOf(error) || String(error);
  return faults[code] ?? `the system says ${code}`;
}

export const networkPrinter = (endpoint: SocketAddress): PrinterConnector => ({
  async connect() {
    const socket = connect({ ...SOCKET, host: endpoint.address, port: endpoint.port });
    const timeout = Object.assign(new Error('timeout'), { code: 'ETIMEDOUT' });
    const timer = setTimeout(() => socket.destroy(timeout), CONNECT_MS);
    try {
      await once(socket, 'connect');
      return new SocketLink(socket);
    } catch (error) {
      const reason = reasonOf(error, CONNECT_FAULTS);
      throw new UserError(`Cannot reach the printer at ${nameOf(endpoint)}: ${reason}.`);
    } finally {
      clearTimeout(timer);
    }
  },
});

export async function listen(endpoint: SocketAddress): Promise<{ server: Server; bound: SocketAddress }> {
  // With no high-water mark, Node reads nothing ahead from a host that is held back.
  const server = createServer({ ...SOCKET, pauseOnConnect: true, highWaterMark: 0 });
  try {
    await once(server.listen({ host: endpoint.address, port: endpoint.port }), 'listening');
  } catch (error) {
    throw new UserError(`cannot listen on ${nameOf(endpoint)}: ${reasonOf(error, LISTEN_FAULTS)}.`);
  }
  const bound = server.address();
  return { server, bound: bound && typeof bound === 'object' ? bound : endpoint };
}
