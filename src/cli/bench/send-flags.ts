// The flags of `send`. This module is on the start-up path, so it loads nothing that sends.
import { type Command, InvalidArgumentError } from 'commander';
import {
  type DecodingFlags,
  type InputFlags,
  wholeNumber,
  withDecodingFlags,
  withExamples,
} from '../flags.js';
import { type SerialFlags, withSerialFlags } from '../link/flags.js';

export interface SendFlags extends InputFlags, DecodingFlags, SerialFlags {
  to?: string;
  job?: number;
  timing?: boolean;
  chunk?: number;
  pause?: number;
  wait: number;
  timeout: number;
  yes?: boolean;
  record?: string;
  overwrite?: boolean;
  json?: boolean;
}

function chunkSize(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError('Give 1 or more.');
  return Number(text);
}

function seconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('Give a number of seconds.');
  return Number(text);
}

export function withSendFlags(send: Command): Command {
  withDecodingFlags(send)
    .option('--job <n>', 'take only this job, counted from 1', wholeNumber)
    .option('--record <file>', 'save the traffic as pcapng')
    .option('--overwrite', 'let --record replace a file')
    .option('--json', 'list both directions, one JSON record a line')
    .optionsGroup('The printer:')
    .option('--to <host:port|path>', 'a network printer, a serial port or a device file')
    .option('--yes', 'send commands that rewrite its flash or settings, without asking')
    .option('--wait <seconds>', 'how long to wait for a reply that it owes', seconds, 5)
    .option('--timeout <seconds>', 'give up when it takes no data for this long; 0 for never', seconds, 15)
    .optionsGroup('The pace (by default, as fast as the printer takes it):')
    .option('--timing', "keep the capture's writes, gaps and connections")
    .option('--chunk <n>', 'write at most this many bytes at a time', chunkSize)
    .option('--pause <ms>', 'wait this long after each write', wholeNumber);
  return withExamples(
    withSerialFlags(send),
    'send till.pcap --job 3 --to 192.168.1.50:9100',
    'send till.pcap --timing --to /dev/usb/lp0 --record bench.pcapng',
    'send job.bin --chunk 64 --pause 20 --to /dev/ttyUSB0 --baud 19200',
    'escpos-inspect fix till.pcap -o - | escpos-inspect send - --to 192.168.1.50:9100',
  );
}
