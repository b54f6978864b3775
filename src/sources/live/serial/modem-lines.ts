// Passes modem lines between two ports, as a null-modem cable does.
import { setTimeout as delay } from 'node:timers/promises';
import type { SerialHandle } from './handle.js';
import { MODEM_POLL_MS, RETRY_MS, type SerialLine } from './line.js';

type ModemEnd = Pick<SerialLine, 'path' | 'port'>;

export interface ModemOptions {
  /**
   * The system drives RTS for flow control. RTS is then not copied, and the tap's full buffer holds the
   * sender back.
   */
  readonly systemDrivesRts: boolean;
  readonly signal: AbortSignal;
  /** Called at most once. */
  readonly onNoModemLines: (path: string) => void;
}

/** DSR at either port becomes DTR at the other, and CTS becomes RTS. */
export async function passModemLines(
  [a, b]: readonly [ModemEnd, ModemEnd],
  options: ModemOptions,
): Promise<void> {
  const sent = new WeakMap<SerialHandle, { dtr: boolean; rts: boolean }>();
  let asked = a;
  let isFirst = true;

  async function repeat(from: ModemEnd, to: ModemEnd): Promise<void> {
    const [source, target] = [from.port, to.port];
    if (!source || !target) return;
    asked = from;
    const { dsr: dtr, cts } = await source.get();
    const rts = cts || options.systemDrivesRts;
    const last = sent.get(target);
    asked = to;
    if (last?.dtr !== dtr || last.rts !== rts) await target.set({ dtr, rts });
    sent.set(target, { dtr, rts });
  }

  while (!options.signal.aborted) {
    try {
      await repeat(a, b);
      await repeat(b, a);
      await delay(MODEM_POLL_MS);
    } catch {
      // A later failure is an unplug, which is reported elsewhere.
      if (isFirst) options.onNoModemLines(asked.path);
      await delay(RETRY_MS);
    }
    isFirst = false;
  }
}
