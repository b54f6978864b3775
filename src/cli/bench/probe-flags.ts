// The flags of `probe`. This module is on the start-up path, so it loads nothing that asks a printer.
import { type Command, InvalidArgumentError } from 'commander';
import { type ProfileFlags, withExamples, withProfileFlags } from '../flags.js';
import { type SerialFlags, withSerialFlags } from '../link/flags.js';
import { type SheetFlags, withSheetFlags } from './sheet-flags.js';

export interface ProbeFlags extends ProfileFlags, SerialFlags, SheetFlags {
  to?: string;
  timeout: number;
  record?: string;
  overwrite?: boolean;
  json?: boolean;
}

const LONGEST_TIMEOUT = 120;

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= LONGEST_TIMEOUT) return value;
  throw new InvalidArgumentError(`Give seconds, such as 0.5 or 10, up to ${LONGEST_TIMEOUT}.`);
}

export function withProbeFlags(probe: Command): Command {
  probe
    .option('--to <host:port|path>', 'the network printer, serial port or device file to ask')
    .option('--timeout <seconds>', 'how long to wait for each reply', seconds, 2)
    .option('--json', 'one JSON object')
    .option('--record <file>', 'save the traffic as pcapng')
    .option('--overwrite', 'let --record or -o replace a file');
  return withExamples(
    withSerialFlags(withSheetFlags(withProfileFlags(probe))),
    'probe --to 192.168.1.50:9100',
    'probe --to /dev/ttyUSB0 --baud 19200 --record probe.pcapng',
    'probe --to COM3 --profile csn-a2 --json',
    'probe --to 192.168.1.50:9100 --sheet -o kitchen.json',
  );
}
