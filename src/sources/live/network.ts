// The two ends of a tap that are TCP sockets.
import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { UserError } from '../../common/errors.js';
import { nameOf } from './addresses.js';
import { type PrinterConnector, relay, reset } from './relay.js';
import type { SocketAddress, LinkSide, Wire } from './wire.js';

const CONNECT_MS = 5000;
/** A till's next connection often comes a moment before the close of its last, which is no overlap. */
const OVERLAP_MS = 500;
/** Without keep-alives, a till that loses power would hold its connection for as long as the tap runs. */
const SOCKET = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 };

const UNKNOWN_NAME = 'no machine has that name. Check the spelling';
const UNREACHABLE = 'there is no route to it. Check that it is on, and on this network';
const CONNECT_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'it refused the connection. Check the port, and that no other host is connected to it',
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
  const code = error instanceof Error && 'code' in error ? String(error.code) : String(error);
  return faults[code] ?? `the system says ${code}`;
}

export const networkPrinter = (endpoint: SocketAddress): PrinterConnector => ({
  async connect() {
    const socket = connect({ ...SOCKET, host: endpoint.address, port: endpoint.port });
    const timeout = Object.assign(new Error('timeout'), { code: 'ETIMEDOUT' });
    const timer = setTimeout(() => socket.destroy(timeout), CONNECT_MS);
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      const reason = reasonOf(error, CONNECT_FAULTS);
      throw new UserError(`Cannot reach the printer at ${nameOf(endpoint)}: ${reason}.`);
    } finally {
      clearTimeout(timer);
    }
  },
});

/** Opens the port, until `signal` closes it and its connections. */
export async function listen(
  endpoint: SocketAddress,
  signal: AbortSignal,
): Promise<{ server: Server; bound: SocketAddress }> {
  const server = createServer({ ...SOCKET, pauseOnConnect: true });
  try {
    await once(server.listen({ host: endpoint.address, port: endpoint.port, signal }), 'listening');
  } catch (error) {
    throw new UserError(`cannot listen on ${nameOf(endpoint)}: ${reasonOf(error, LISTEN_FAULTS)}.`);
  }
  const hosts = new Set<Socket>();
  server.on('connection', (host) => hosts.add(host.once('close', () => hosts.delete(host))));
  signal.addEventListener('abort', () => hosts.forEach((host) => host.destroy()));
  const bound = server.address();
  return { server, bound: bound && typeof bound === 'object' ? bound : endpoint };
}

/** Gives each host that connects a connection of its own to the printer. */
export function serveHosts(
  server: Server,
  printer: PrinterConnector,
  wire: Wire,
  notice: (text: string) => void,
): void {
  async function serve(host: Socket): Promise<void> {
    const { remoteAddress: address, remotePort: port = 0 } = host;
    const endpoint = address === undefined ? undefined : { address, port };
    const name = endpoint ? nameOf(endpoint) : 'a host that has gone';
    host.on('error', () => undefined);
    let link;
    try {
      link = await printer.connect();
    } catch (error) {
      wire.refuse(endpoint);
      notice(
        `${error instanceof Error ? error.message : String(error)} The connection from ${name} was reset.`,
      );
      reset(host);
      return;
    }
    const earlier = wire.busy;
    setTimeout(() => {
      if (earlier?.isClosing === false)
        notice(`The connection from ${name} overlaps another. Both are served at once, and decoded in turn.`);
    }, OVERLAP_MS);
    const onHalfClose = (by: LinkSide) =>
      notice(`The ${by} has half-closed the connection from ${name}. The other direction stays open.`);
    const onBroken = (side: LinkSide) => {
      if (side === 'printer') notice(`The printer dropped the connection from ${name}.`);
    };
    const tapped = wire.open(endpoint);
    await relay(host, link, tapped, { onHalfClose, onBroken });
    if (tapped.isEmpty) notice(`The connection from ${name} closed without carrying anything.`);
  }
  server.on('connection', (host) => void serve(host));
  server.on('error', (error) => notice(`A connection could not be accepted: ${reasonOf(error, {})}.`));
}
