// Opens the printer that `--to` names.
import { networkPrinter } from '../../sources/live/network.js';
import { linkOver, type PrinterConnector } from '../../sources/live/printer-link.js';
import { SerialLine } from '../../sources/live/serial/line.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { SerialPrinter } from '../../sources/live/serial/printer.js';
import type { Target } from './target.js';

export interface OpenPrinter extends PrinterConnector {
  /** Lets go of a port. Links over the network are closed each by itself. */
  close(): void;
}

export async function openPrinter(
  target: Target,
  settings: PortSettings,
  notice: (text: string) => void,
): Promise<OpenPrinter> {
  if (target.type === 'network')
    return { connect: async () => linkOver(await networkPrinter(target).connect()), close: () => undefined };
  const line = new SerialLine(target.path, { settings, isPrinter: true, notice });
  await line.open();
  const printer = new SerialPrinter(line, notice);
  return { connect: async () => linkOver(await printer.connect()), close: () => line.close() };
}
