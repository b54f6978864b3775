// A host on a serial port. It knows nothing of connections, so the tap keeps one to the printer for it.
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { PrinterConnector, PrinterLink } from '../printer-link.js';
import { Relay, type TapContext } from '../relay.js';
import { isJob, reportCutOff, unreadOf } from '../undelivered.js';
import { inboxOf, signalBusy } from './inbox.js';
import { RETRY_MS, type SerialLine } from './line.js';

export interface SerialHostOptions extends TapContext {
  /** The tap only listens, and writes nothing to the host. */
  readonly isPassive: boolean;
  /** The printer's own flow control reaches the host. */
  readonly isPrinterSerial: boolean;
}

const NOTHING = Buffer.alloc(0);

function hasJob(input: Readable): boolean {
  const waiting = (input.read() as Buffer | null) ?? NOTHING;
  input.unshift(waiting);
  return isJob(waiting);
}

/** What a broken connection did not send waits for the next one. */
async function serve(line: SerialLine, input: Readable, link: PrinterLink, tap: SerialHostOptions) {
  const reply = (bytes: Buffer) =>
    tap.isPassive ? Promise.resolve() : line.write(bytes).catch(() => undefined);
  const tapped = tap.wire.open();
  const relay = new Relay({ input, isSerial: true, isPassive: tap.isPassive, reply }, link, tapped, tap);
  const onLost = () => void relay.endHost('reset');
  line.once('lost', onLost);
  const { cause, undelivered, unconfirmed } = await relay.run();
  line.off('lost', onLost);
  if (undelivered.length > 0) input.unshift(undelivered);
  const lost = cause === 'stopped' ? await unreadOf(input) : NOTHING;
  if (cause) reportCutOff(tapped, { cause, undelivered: lost, unconfirmed }, line.path, tap);
  else tapped.end();
}

/** Resolves when the tap has been stopped, and has delivered or given up what the host had sent. */
export async function serveSerialHost(
  line: SerialLine,
  printer: PrinterConnector,
  tap: SerialHostOptions,
): Promise<void> {
  const { shutdown, notice } = tap;
  const input = await inboxOf(line, notice);
  const signalling = tap.isPrinterSerial ? undefined : signalBusy(line, input);
  let lastError: string | undefined;
  const isDone = () => shutdown.begun.aborted && (tap.isPassive || !hasJob(input));
  while (!shutdown.givenUp.aborted && !isDone()) {
    const signal = shutdown.begun.aborted ? shutdown.givenUp : shutdown.begun;
    const retryDelay = delay(RETRY_MS, undefined, { signal }).catch(() => undefined);
    try {
      if (line.port ?? input.readableLength > 0) {
        const link = await printer.connect();
        if (lastError) notice('The printer is there again.');
        lastError = undefined;
        await serve(line, input, link, tap);
      }
    } catch (error) {
      const text = error instanceof Error ? error.message : String(error);
      if (text !== lastError) notice(`${text} The tap keeps trying, and what the host sends waits.`);
      lastError = text;
    }
    if (!isDone()) await retryDelay;
  }
  clearInterval(signalling);
  const undelivered = await unreadOf(input);
  if (isJob(undelivered) && !tap.isPassive)
    reportCutOff(tap.wire.open(), { cause: 'stopped', undelivered, unconfirmed: 0 }, line.path, tap);
}
