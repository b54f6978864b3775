// The printer's end of a tap that has no real printer.
import { Duplex } from 'node:stream';
import type { Emulator } from '../../emulator/emulator.js';
import { linkOver, type PrinterConnector } from '../../sources/live/printer-link.js';

/** Accepts every byte. It replies only if it has an emulator. */
export const virtualPrinter = (emulator?: Emulator, isSerial = false): PrinterConnector => ({
  connect() {
    const connection = emulator?.connect((bytes) => link.push(bytes));
    // A host that is not reading gets no more, so that nothing piles up.
    const tick = () => link.readableLength === 0 && connection?.tick();
    const timer = isSerial ? setInterval(tick, 1000).unref() : undefined;
    /** Set while the host is not reading its replies, which holds back its next requests. */
    let resume: (() => void) | undefined;
    const link: Duplex = new Duplex({
      read() {
        const held = resume;
        resume = undefined;
        held?.();
      },
      write(bytes: Buffer, _, done) {
        // The reply waits for a microtask, so that the request is recorded before it.
        queueMicrotask(() => {
          if (link.destroyed) return;
          try {
            connection?.receive(bytes, performance.now() / 1000);
          } finally {
            if (link.readableLength < link.readableHighWaterMark) done();
            else resume = done;
          }
        });
      },
      final(done) {
        clearInterval(timer);
        connection?.close();
        link.push(null);
        done();
      },
      destroy(error, done) {
        clearInterval(timer);
        connection?.close();
        done(error);
      },
    });
    return Promise.resolve(linkOver(link));
  },
});
