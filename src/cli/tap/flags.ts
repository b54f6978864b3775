// The flags of `tap`. This module is on the start-up path, so it loads nothing that runs a tap.
import type { Command } from 'commander';
import { type Condition, CONDITIONS } from '../../emulator/conditions.js';
import { type DecodingFlags, ruleList, wholeNumber, withDecodingFlags, withExamples } from '../flags.js';
import { type SerialFlags, withSerialFlags } from '../link/flags.js';

export interface TapFlags extends DecodingFlags, SerialFlags, Partial<Record<Condition, boolean>> {
  listen?: string;
  serial?: string;
  to?: string;
  replies?: string;
  emulate?: boolean;
  record?: string;
  rotate?: string;
  keep?: number;
  overwrite?: boolean;
  json?: boolean;
  fix?: boolean;
  only?: string[];
  background?: boolean;
  list?: boolean;
  stop?: string | true;
}

export function withTapFlags(tap: Command): Command {
  tap
    .optionsGroup('The host:')
    .option('--listen <[host:]port>', 'wait for it on this TCP port; on loopback unless a host is given')
    .option('--serial <path>', 'it is on this serial port')
    .optionsGroup('The printer (with none of these, the tap only listens):')
    .option('--to <host:port|path>', 'forward to this network printer or serial port')
    .option('--emulate', "answer as the profile's printer would")
    .option('--replies <path>', "listen on the printer's side of a Y-cable too");
  withSerialFlags(tap).optionsGroup('The emulated printer:');
  for (const { flag, label, key } of CONDITIONS)
    tap.option(`--${flag}`, `start with ${label}; ${key} switches it in the UI`);
  tap
    .optionsGroup("A stopgap until the till's software is mended:")
    .option('--fix', 'make the edits of "fix" that are sure, as the traffic passes')
    .option('--only <rule>', "make only this rule's edits; may be repeated", ruleList)
    .optionsGroup('A tap that is left running:')
    .option('--background', 'start with no display, and return once the tap is ready')
    .option('--rotate <size>', 'record to numbered files of at most this size, such as 50M')
    .option('--keep <n>', 'delete all but the newest n of those files', wholeNumber)
    .option('--list', "show this user's running taps")
    .option('--stop [pid|all]', 'stop one, once it has delivered what it holds')
    .optionsGroup('Options:')
    .option('--record <file>', 'save the traffic as pcapng')
    .option('--overwrite', 'let --record replace a file')
    .option('--json', 'one JSON record a line, in place of the UI');
  return withExamples(
    withDecodingFlags(tap),
    'tap --listen 0.0.0.0:9100 --to 192.168.1.50:9100 --record till.pcapng',
    'tap --listen 9100 --emulate --profile epson --paper-out',
    'tap --listen 0.0.0.0:9100 --to 192.168.1.50:9100 --fix --only utf8-text',
    'tap --serial /dev/ttyUSB0 --to /dev/ttyUSB1 --baud 19200',
    'tap --serial COM3 --replies COM4',
    'tap --serial COM3 --to COM4 --background --record till.pcapng --rotate 50M --keep 20',
    'tap --list',
    'tap --stop',
  );
}
