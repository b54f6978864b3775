// Opens the printer that `--to` names.
import { isWindowsPrinter, openDeviceFile } from '../../sources/live/device-file.js';
import { devicePrinter } from '../../sources/live/device-line.js';
import { networkPrinter } from '../../sources/live/network.js';
import type { PrinterConnector } from '../../sources/live/printer-link.js';
import { SerialLine } from '../../sources/live/serial/line.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { SerialPrinter } from '../../sources/live/serial/printer.js';
import type { Target } from './target.js';

export interface OpenPrinter extends PrinterConnector {
  /** Set for a device file that is no serial port. */
  readonly device?: { readonly isOneWay: boolean };
  /** Set for a serial port. */
  readonly line?: SerialLine;
  /** Lets go of a port. Links over the network are closed each by itself. */
  close(): void;
}

export async function openPrinter(
  target: Target,
  settings: PortSettings,
  notice: (text: string) => void,
): Promise<OpenPrinter> {
  if (target.type === 'network') return { ...networkPrinter(target), close: () => undefined };
  const { path } = target;
  const file =
    process.platform !== 'win32' || isWindowsPrinter(path) ? await openDeviceFile(path) : undefined;
  if (file && !file.isTty)
    return { ...devicePrinter(file, path, () => openDeviceFile(path), notice), device: file };
  const line = new SerialLine(path, { settings, isPrinter: true, notice });
  // Closing the file first would hang the line up.
  await line.open().finally(() => file?.close());
  const printer = new SerialPrinter(line, notice);
  return { connect: () => printer.connect(), close: () => line.close(), line };
}
