// Many printers refuse a second connection. A till would try again, but the tap has accepted its connection and hides
// the refusal, so the tap tries again for it.
import { setTimeout as delay } from 'node:timers/promises';
import type { PrinterConnector, PrinterLink } from './printer-link.js';

const RETRY_MS = 100;
const LONGEST_WAIT_MS = 30_000;
/** A printer may go on refusing while it prints what the last connection brought. */
const PRINTING_MS = 5000;

/** Links are opened in the order in which they were asked for. */
export function waitingWhileBusy(printer: PrinterConnector, givenUp: AbortSignal): PrinterConnector {
  let links = 0;
  let closedAt = -Infinity;
  let failure: Error | undefined;
  let lastInQueue: Promise<unknown> = Promise.resolve();
  const isBusy = () => links > 0 || performance.now() - closedAt < PRINTING_MS;

  async function connect(deadline: number): Promise<PrinterLink> {
    for (;;) {
      // An attempt may take seconds, so those who have waited too long share the last one's failure.
      if (failure && (givenUp.aborted || performance.now() > deadline)) throw failure;
      try {
        const link = await printer.connect();
        [links, failure] = [links + 1, undefined];
        link.replies.once('close', () => ([links, closedAt] = [links - 1, performance.now()]));
        return link;
      } catch (error) {
        failure = error instanceof Error ? error : new Error(String(error));
        if (!isBusy()) throw failure;
        await delay(RETRY_MS);
      }
    }
  }

  return {
    connect() {
      const deadline = performance.now() + LONGEST_WAIT_MS;
      const link = lastInQueue.then(() => connect(deadline));
      // While a printer is off, each attempt may take seconds, and none need wait for another.
      lastInQueue = isBusy()
        ? link.catch(() => undefined)
        : Promise.race([link.catch(() => undefined), delay(RETRY_MS)]);
      return link;
    },
  };
}
