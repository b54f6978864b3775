// The flags of `send`. This module is on the start-up path, so it loads nothing that sends.
import { type Command, InvalidArgumentError } from 'commander';
import {
  type DecodingFlags,
  type InputFlags,
  wholeNumber,
  withDecodingFlags,
  withExamples,
} from '../flags.js';
import { withSerialFlags } from '../link/flags.js';
import { type BenchFlags, withBenchFlags } from './flags.js';

export interface SendFlags extends InputFlags, DecodingFlags, BenchFlags {
  job?: number;
  timing?: boolean;
  chunk?: number;
  pause?: number;
  wait: number;
  timeout: number;
  yes?: boolean;
  bisect?: boolean;
  judge?: string;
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
    .option('--json', 'list both directions, one JSON record a line')
    .optionsGroup('The printer:');
  withBenchFlags(send)
    .option('--yes', 'send commands that rewrite its flash or settings, without asking')
    .option('--wait <seconds>', 'how long to wait for a reply that it owes', seconds, 5)
    .option('--timeout <seconds>', 'give up when it takes no data for this long; 0 for never', seconds, 15)
    .optionsGroup('The pace (by default, as fast as the printer takes it):')
    .option('--timing', "keep the capture's writes, gaps and connections")
    .option('--chunk <n>', 'write at most this many bytes at a time', chunkSize)
    .option('--pause <ms>', 'wait this long after each write', wholeNumber)
    .optionsGroup('Finding what the printer cannot take:')
    .option('--bisect', 'send smaller and smaller jobs, and ask after each whether the fault showed')
    .option(
      '--judge <command>',
      'run this after each trial, in place of asking. As in "git bisect run", it exits with 0 if the trial was good, ' +
        '1 to 124 if the fault showed, and 125 if it cannot tell. It gets ESCPOS_TRIAL (the number), ' +
        'ESCPOS_TRIAL_FILE (the bytes) and ESCPOS_LINK (ok, stalled or broken)',
    )
    .option('-o, --output <file>', 'write the smallest job that shows the fault');
  return withExamples(
    withSerialFlags(send),
    'send till.pcap --job 3 --to 192.168.1.50:9100',
    'send till.pcap --timing --to /dev/usb/lp0 --record bench.pcapng',
    'send job.bin --chunk 64 --pause 20 --to /dev/ttyUSB0 --baud 19200',
    'send till.pcap --job 3 --to 192.168.1.50:9100 --bisect -o smallest.bin',
    'send job.bin --to 192.168.1.50:9100 --bisect --judge ./is-printer-well.sh',
    'escpos-inspect fix till.pcap -o - | escpos-inspect send - --to 192.168.1.50:9100',
  );
}
