// A connection to the printer as a probe uses it, and its recording.
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { ProbeLink } from '../../analysis/probe/link.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import type { Recorder } from '../../sources/live/recorder.js';
import { PLACEHOLDER_ADDRESSES } from '../../sources/live/segmenter.js';
import { Wire, type WireEvent } from '../../sources/live/wire.js';
import { type OpenPrinter, openPrinter } from '../link/open-printer.js';
import type { Target } from '../link/target.js';

import { BenchConnection, PrinterReset, type TrafficListener } from './connection.js';
import type { ProbeFlags } from './probe-flags.js';
import { startRecording } from './recording.js';

const POLL_MS = 2;
/** More reads than a probe takes in. It bounds what is kept of something that never stops sending. */
const MOST_UNREAD = 256;

export interface OpenProbeLink extends ProbeLink {
  readonly connection: BenchConnection;
  /** Records all that has passed and will pass, if the flags say so. */
  record(flags: ProbeFlags): Promise<void>;
  close(): Promise<void>;
}

const kindOf = ({ type }: Target, { device }: OpenPrinter): ProbeLink['kind'] =>
  device ? (device.isOneWay ? 'one-way' : 'device') : type;

export async function openProbeLink(target: Target, settings: PortSettings): Promise<OpenProbeLink> {
  // The port's notices are a tap's. Here an unplug is told as a closed link.
  const printer = await openPrinter(target, settings, () => undefined);
  const kind = kindOf(target, printer);
  let recorder: Recorder | undefined;
  // The file is made only once there is a link, so that a failed attempt does not stand in the way of the next.
  let early: WireEvent[] | undefined = [];
  const tapped = new Wire((event) => (early ? early.push(event) : recorder?.add(event))).open();
  const unread: Buffer[] = [];
  const stop = new AbortController();
  const listener: TrafficListener = (from, bytes) => {
    tapped.data(from, bytes);
    if (from === 'printer' && unread.length < MOST_UNREAD) unread.push(bytes);
  };
  const connection = await BenchConnection.open(printer, listener, { signal: stop.signal });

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
    async record(flags) {
      const topology = {
        printer: { address: PLACEHOLDER_ADDRESSES.IPv4.printer, port: 9100 },
        twoWay: kind !== 'one-way',
      };
      recorder = await startRecording(flags, { topology, label: `Probe of ${flags.to}`, isSerial: false });
      for (const event of early ?? []) recorder?.add(event);
      early = undefined;
    },
    async close() {
      const { ending } = connection;
      if (ending) tapped.close('printer', ending instanceof PrinterReset ? 'reset' : 'close');
      if (!(ending instanceof PrinterReset)) tapped.close('host', 'close');
      tapped.end();
      stop.abort();
      connection.destroy();
      printer.close();
      await recorder?.close();
    },
  };
}
