// What a host on a serial port has sent, until the printer can take it.
import { Readable } from 'node:stream';
import { XOFF, XON } from '../../../common/bytes.js';
import type { SerialLine } from './line.js';

/** Twelve minutes of unbroken traffic at 115,200 baud. */
const MOST_KEPT = 8 << 20;
const BUSY_AT = 1024;
const CHECK_MS = 50;

/**
 * A port that is not read holds its sender back if it has RTS/CTS or is a pseudo-terminal, which has no modem
 * lines. Any other would overflow without a word, so the tap goes on reading it.
 */
export async function inboxOf(line: SerialLine, notice: (text: string) => void): Promise<Readable> {
  const hasModemLines = await line.port?.get().then(Boolean, () => false);
  const canOverflow = hasModemLines && line.flow !== 'rtscts';
  const inbox = new Readable({
    highWaterMark: canOverflow ? MOST_KEPT : 1,
    read: () => line.setPaused(false),
  });
  line.on('data', (bytes) => {
    const isFull = !inbox.push(bytes);
    line.setPaused(isFull);
    if (isFull && canOverflow)
      notice(`The tap has no room for more from ${line.path}, so bytes may be lost.`);
  });
  line.setPaused(false);
  return inbox;
}

/** Says "busy" to the host while its bytes wait, as a serial printer would and a network printer cannot. */
export function signalBusy(line: SerialLine, inbox: Readable): NodeJS.Timeout {
  let wasBusy = false;
  return setInterval(() => {
    const isBusy = inbox.readableLength > (wasBusy ? 0 : BUSY_AT);
    if (isBusy === wasBusy) return;
    wasBusy = isBusy;
    if (line.flow === 'xonxoff') line.write(Buffer.of(isBusy ? XOFF : XON)).catch(() => undefined);
    if (line.flow === 'dsrdtr') line.port?.set({ dtr: !isBusy, rts: true }).catch(() => undefined);
  }, CHECK_MS).unref();
}
