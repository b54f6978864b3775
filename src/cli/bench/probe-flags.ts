// The flags of `probe`. This module is on the start-up path, so it loads nothing that asks a printer.
import { type Command, InvalidArgumentError } from 'commander';
import { type ProfileFlags, withExamples, withProfileFlags } from '../flags.js';
import { withSerialFlags } from '../link/flags.js';
import { type BenchFlags, withBenchFlags } from './flags.js';

export interface ProbeFlags extends ProfileFlags, BenchFlags {
  timeout: number;
  sheet?: boolean;
  print: boolean;
}

const LONGEST_TIMEOUT = 120;

function seconds(text: string): number {
  const value = Number(text);
  if (value > 0 && value <= LONGEST_TIMEOUT) return value;
  throw new InvalidArgumentError(`Give seconds, such as 0.5 or 10, up to ${LONGEST_TIMEOUT}.`);
}

export function withProbeFlags(probe: Command): Command {
  withProfileFlags(withBenchFlags(probe))
    .option('--timeout <seconds>', 'how long to wait for each reply', seconds, 2)
    .option('--json', 'one JSON object')
    .optionsGroup('Test sheet:')
    .option('--sheet', 'print a test sheet, ask what came out, and write a profile file')
    .option('-o, --output <profile.json>', 'write the profile to this file, not to standard output')
    .option('--no-print', 'only ask, about a sheet that has been printed already');
  return withExamples(
    withSerialFlags(probe),
    'probe --to 192.168.1.50:9100',
    'probe --to /dev/ttyUSB0 --baud 19200 --record probe.pcapng',
    'probe --to COM3 --profile csn-a2 --json',
    'probe --to 192.168.1.50:9100 --sheet -o kitchen.json',
  );
}
