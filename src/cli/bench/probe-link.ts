// A connection to the printer, as a probe uses it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ProbeLink } from '../../analysis/probe/link.js';
import type { PrinterConnector } from '../../sources/live/printer-link.js';
import { BenchConnection, type TrafficListener } from './connection.js';

const POLL_MS = 2;

export async function openProbeLink(
  printer: PrinterConnector,
  kind: ProbeLink['kind'],
  listener: TrafficListener,
): Promise<ProbeLink & { connection: BenchConnection; close(): void }> {
  const heard: Buffer[] = [];
  const connection = await BenchConnection.open(printer, (from, bytes) => {
    listener(from, bytes);
    if (from === 'printer') heard.push(bytes);
  });
  const now = () => performance.now() / 1000;
  let [writes, unsent] = [Promise.resolve(), 0];
  return {
    kind,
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
      // A link that breaks says so by its ending.
      writes = writes
        .then(() => connection.send(bytes))
        .then(
          () => void unsent--,
          () => undefined,
        );
    },
    async read(seconds) {
      const deadline = now() + seconds;
      while (heard.length === 0 && !connection.ending && now() < deadline) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        // On a busy machine the timer may fire before the system is asked for what has arrived.
        await nextTurn();
      }
      return heard.shift();
    },
    close: () => connection.destroy(),
  };
}
