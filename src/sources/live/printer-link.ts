// The printer's end of a live link, whatever it is plugged into.
import type { Duplex, Readable } from 'node:stream';
import { codeOf } from '../../common/errors.js';

export interface PrinterLink {
  /** It ends when the printer has closed the link, and fails with an error for people when the link breaks. */
  readonly replies: Readable;
  /**
   * Hands `bytes` to the system no faster than the printer takes them, and calls `onSent` with each piece as it
   * goes. Rejects if the link breaks or is destroyed first. One call must settle before the next.
   */
  send(bytes: Buffer, onSent: (piece: Buffer) => void): Promise<void>;
  /** Resolves when what was sent has left this machine, as far as the system tells, or the link is gone. */
  drain(): Promise<void>;
  /** How many of the last bytes sent are known to be stuck in this machine. */
  readonly unconfirmed?: number;
  /** Says that nothing more will be sent. Replies may still come. */
  end(): void;
  destroy(): void;
}

/** Opens links to a printer, real or emulated. */
export interface PrinterConnector {
  /** Rejects with an error whose message says, for people, why there is no link. */
  connect(): Promise<PrinterLink>;
}

/** Whether a link failed because the printer reset it. */
export const isReset = (error: unknown): boolean => ['ECONNRESET', 'EPIPE'].includes(codeOf(error));

export const linkOver = (stream: Duplex): PrinterLink => ({
  replies: stream,
  send: (bytes, onSent) =>
    new Promise((resolve, reject) => {
      if (stream.writable) onSent(bytes);
      stream.write(bytes, (error) => (error ? reject(error) : resolve()));
    }),
  drain: () => Promise.resolve(),
  end: () => void stream.end(),
  destroy: () => void stream.destroy(),
});

/** The printer's side of a Y-cable. The host's bytes reach the printer by themselves. */
export const listeningTo = (printer: PrinterConnector): PrinterConnector => ({
  connect: async () => ({
    ...(await printer.connect()),
    send(bytes, onSent) {
      onSent(bytes);
      return Promise.resolve();
    },
  }),
});
