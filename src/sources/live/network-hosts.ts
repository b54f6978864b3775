// Serves the hosts that connect to a tap. Each gets a connection of its own to the printer.
import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { isFlowControl, XOFF } from '../../common/bytes.js';
import { nameOf } from './addresses.js';
import { waitingWhileBusy } from './busy-printer.js';
import type { PrinterConnector } from './printer-link.js';
import { type HostLink, Relay, type TapContext } from './relay.js';
import type { PortSettings } from './serial/port.js';
import { isJob, reportCutOff, unreadOf } from './undelivered.js';
import type { LinkSide } from './wire.js';

/** A till's next connection often comes a moment before the close of its last, which is no overlap. */
const OVERLAP_MS = 500;
/** A half-close is reported if the other side has not closed too within this time. */
const HALF_CLOSE_MS = 1500;
/** A reset discards what the system has not sent yet, so the printer's last bytes get this long. */
const LAST_REPLY_MS = 50;

export interface NetworkHostOptions extends TapContext {
  /** Undefined unless the printer is on a serial port. */
  readonly flow: PortSettings['flow'] | undefined;
}

/** Resets the connection, so that the host knows that its job did not get through. Returns what it had sent. */
async function reset(host: Socket): Promise<Buffer> {
  await delay(LAST_REPLY_MS);
  const unread = await unreadOf(host);
  if (!host.destroyed && !host.writableEnded) host.resetAndDestroy();
  else host.destroy();
  return unread;
}

function linkTo(
  host: Socket,
  { flow, notice }: NetworkHostOptions,
  onClose: (side: LinkSide) => void,
): HostLink {
  let isXoffKept = false;
  let hasAdvised = false;
  return {
    input: host,
    isSerial: false,
    onClose,
    reply(bytes, isHeld) {
      const stopsJob = isHeld && bytes[0] === XOFF;
      if (stopsJob && flow === 'none' && !hasAdvised) {
        hasAdvised = true;
        notice('The printer sent XOFF, and the tap went on sending. Start it with --flow xonxoff.');
      }
      // A host that has written its job and closed would abort the rest of it at the first byte that came back.
      if (flow === 'xonxoff' && isFlowControl(bytes) && (isXoffKept || stopsJob)) {
        isXoffKept = bytes.at(-1) === XOFF;
        return Promise.resolve();
      }
      return new Promise((resolve) => (host.writable ? host.write(bytes, () => resolve()) : resolve()));
    },
  };
}

async function serve(host: Socket, printer: PrinterConnector, tap: NetworkHostOptions): Promise<void> {
  const { wire, notice } = tap;
  const { remoteAddress: address, remotePort: port = 0 } = host;
  const endpoint = address === undefined ? undefined : { address, port };
  const from = endpoint ? nameOf(endpoint) : 'a host that has gone';
  const name = `connection from ${from}`;
  host.on('error', () => undefined);
  let link;
  try {
    link = await printer.connect();
  } catch (error) {
    notice(`${error instanceof Error ? error.message : String(error)} The ${name} was reset.`);
    const undelivered = await reset(host);
    if (undelivered.length === 0) wire.refuse(endpoint);
    else reportCutOff(wire.open(endpoint), { cause: 'unreachable', undelivered, unconfirmed: 0 }, from, tap);
    return;
  }
  const earlier = wire.busy;
  setTimeout(() => {
    if (earlier?.isClosing === false)
      notice(`The ${name} overlaps another. Both are served, and decoded in turn.`);
  }, OVERLAP_MS);
  let halfClosed: NodeJS.Timeout | undefined;
  const onClose = (side: LinkSide) => {
    if (side === 'printer') host.end();
    if (tap.shutdown.begun.aborted) return;
    const text = `The ${side} has half-closed the ${name}. The other direction stays open.`;
    halfClosed = setTimeout(() => notice(text), HALF_CLOSE_MS);
  };
  const tapped = wire.open(endpoint);
  const { cause, ...left } = await new Relay(linkTo(host, tap, onClose), link, tapped, tap).run();
  clearTimeout(halfClosed);
  const late = !cause && tap.shutdown.begun.aborted ? await unreadOf(host) : Buffer.alloc(0);
  if (cause ?? isJob(late)) {
    const undelivered = Buffer.concat([left.undelivered, late, await reset(host)]);
    reportCutOff(tapped, { ...left, cause: cause ?? 'stopped', undelivered }, from, tap);
    return;
  }
  host.destroySoon();
  tapped.end();
  if (tapped.isEmpty && !tap.shutdown.begun.aborted) notice(`The ${name} closed without carrying anything.`);
}

/** Resolves when the tap has been stopped, and every connection has ended. */
export async function serveHosts(
  server: Server,
  printer: PrinterConnector,
  tap: NetworkHostOptions,
): Promise<void> {
  const serving = new Set<Promise<unknown>>();
  const connector = waitingWhileBusy(printer, tap.shutdown.givenUp);
  server.on('connection', (host) => {
    const served = serve(host, connector, tap).finally(() => serving.delete(served));
    serving.add(served);
  });
  server.on('error', (error) => tap.notice(`A connection could not be accepted: ${error.message}.`));
  await once(tap.shutdown.begun, 'abort');
  server.close();
  await Promise.allSettled(serving);
}
