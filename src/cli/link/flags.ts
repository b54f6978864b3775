// The flags of a serial port. This module is on the start-up path, so it loads nothing that opens one.
import { type Command, Option } from 'commander';
import { wholeNumber } from '../flags.js';

const FLOW_CONTROLS = ['none', 'rtscts', 'dsrdtr', 'xonxoff'] as const;

export interface SerialFlags {
  baud?: number;
  framing?: string;
  flow?: (typeof FLOW_CONTROLS)[number];
}

export const withSerialFlags = (command: Command): Command =>
  command
    .optionsGroup('Serial ports:')
    .option('--baud <rate>', 'the baud rate (default: 9600)', wholeNumber)
    .option('--framing <8N1>', 'data bits, parity and stop bits (default: 8N1)')
    .addOption(new Option('--flow <kind>', 'flow control (default: none)').choices(FLOW_CONTROLS));
