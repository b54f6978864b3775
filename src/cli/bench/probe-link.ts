// A connection to the printer on the bench, as a probe uses it.
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { ProbeLink } from '../../analysis/probe/link.js';
import type { TappedConnection } from '../../sources/live/wire.js';
import type { Bench } from './bench.js';
import { BenchConnection, PrinterReset, type TrafficListener } from './connection.js';

const POLL_MS = 2;
/** More reads than a probe takes in. It bounds what is kept of something that never stops sending. */
const MOST_UNREAD = 256;

export interface OpenProbeLink extends ProbeLink {
  readonly connection: BenchConnection;
  close(): void;
}

function kindOf({ printer: { device, line } }: Bench): ProbeLink['kind'] {
  if (device) return device.isOneWay ? 'one-way' : 'device';
  return line ? 'serial' : 'network';
}

export async function openProbeLink(bench: Bench): Promise<OpenProbeLink> {
  let tapped: TappedConnection | undefined = undefined;
  const unread: Buffer[] = [];
  const stop = new AbortController();
  const listener: TrafficListener = (from, bytes) => {
    tapped?.data(from, bytes);
    if (from === 'printer' && unread.length < MOST_UNREAD) unread.push(bytes);
  };
  const connection = await BenchConnection.open(bench, listener, { signal: stop.signal });
  tapped = bench.wire.open();

  const now = () => performance.now() / 1000;
  let [writes, unsent] = [Promise.resolve(), 0];
  return {
    kind: kindOf(bench),
    connection,
    now,
    get isClosed() {
      return connection.ending !== undefined;
    },
    get isHeld() {
      return unsent > 0;
    },
    write(bytes) {
      unsent++;
      writes = writes
        .then(async () => {
          await connection.send(bytes);
          await connection.drain();
          unsent--;
        })
        // A link that breaks says so by its ending.
        .catch(() => undefined);
    },
    async read(seconds) {
      const deadline = now() + seconds;
      while (unread.length === 0 && !connection.ending && now() < deadline) {
        await delay(POLL_MS);
        // On a busy machine the timer may fire before the system is asked for what has arrived.
        await nextTurn();
      }
      return unread.shift();
    },
    close() {
      const { ending } = connection;
      if (ending) tapped.close('printer', ending instanceof PrinterReset ? 'reset' : 'close');
      if (!(ending instanceof PrinterReset)) tapped.close('host', 'close');
      tapped.end();
      stop.abort();
      connection.destroy();
    },
  };
}
