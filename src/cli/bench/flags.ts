// The flags that `send` and `probe` share. This module is on the start-up path.
import type { Command } from 'commander';
import type { SerialFlags } from '../link/flags.js';

export interface BenchFlags extends SerialFlags {
  to?: string;
  record?: string;
  output?: string;
  overwrite?: boolean;
  json?: boolean;
}

export const withBenchFlags = (command: Command): Command =>
  command
    .option('--to <host:port|path>', 'a network printer, a serial port or a device file')
    .option('--record <file>', 'save the traffic as pcapng')
    .option('--overwrite', 'let --record or -o replace a file');
