// A host on a serial port. It knows nothing of connections, so the tap keeps one to the printer for it.
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { type PrinterConnector, relay } from '../relay.js';
import type { Wire } from '../wire.js';
import { RETRY_MS, type SerialLine } from './line.js';

/** Wraps the serial line as a stream for one connection. Between connections, the host's bytes wait. */
function linkTo(line: SerialLine): Duplex {
  const take = (bytes: Buffer) => line.setPaused(!link.push(bytes));
  const lose = () => link.destroy(new Error(`${line.path} is unplugged.`));
  const detach = () => line.off('data', take).off('lost', lose).setPaused(true);
  let isHeld = true;
  const link: Duplex = new Duplex({
    read() {
      if (isHeld) line.setPaused(false);
    },
    write: (bytes: Buffer, _, done) => void line.write(bytes).then(() => done(), done),
    final(done) {
      isHeld = false;
      detach();
      link.push(null);
      done();
    },
    destroy(error, done) {
      if (isHeld) detach();
      isHeld = false;
      done(error);
    },
  });
  line.on('data', take).on('lost', lose);
  return link;
}

export interface SerialHostOptions {
  readonly isPassive: boolean;
  readonly signal: AbortSignal;
  readonly notice: (text: string) => void;
}

export async function serveSerialHost(
  line: SerialLine,
  printer: PrinterConnector,
  wire: Wire,
  { isPassive, signal, notice }: SerialHostOptions,
): Promise<void> {
  let lastError: string | undefined;
  while (!signal.aborted) {
    if (!line.port) await once(line, 'back');
    const retryDelay = delay(RETRY_MS);
    try {
      const link = await printer.connect();
      if (lastError) notice('The printer is there again.');
      lastError = undefined;
      const host = linkTo(line);
      const relayed = relay(host, link, wire.open(), { isPassive });
      if (!line.port) host.destroy(new Error(`${line.path} is unplugged.`));
      await relayed;
    } catch (error) {
      const text = error instanceof Error ? error.message : String(error);
      if (text !== lastError) notice(`${text} The tap keeps trying, and what the host sends waits.`);
      lastError = text;
    }
    await retryDelay;
  }
}
