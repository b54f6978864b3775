// What a host sends that is no print command, and the shapes of commands that nobody defines.
import { dialect } from '../spec/profile.js';
import { byteName, mnemonicOf } from '../spec/ascii.js';
import type { Command } from '../spec/command.js';
import { family } from '../spec/declare.js';

const command = family('status');

/** The host's answers to one block of a reply. */
export const BLOCK_ANSWERS = dialect('host', [
  command('ACK', 'Block received'),
  command('NAK', 'Send the block again'),
  command('CAN', 'Send no more blocks'),
]);

const UNDEFINED_NAME = 'Unknown';

export const UNDEFINED = dialect(
  'nobody',
  ['ESC', 'FS', 'GS', 'US'].flatMap((prefix) => [
    command(prefix, UNDEFINED_NAME).u8('code', 'command'),
    command(`${prefix} (`, UNDEFINED_NAME).u8('code', 'command').length().data('parameters', 'rest'),
  ]),
);

const made = new Map<string, Command>();

function once(key: string, make: () => { command: Command }): Command {
  const found = made.get(key) ?? make().command;
  made.set(key, found);
  return found;
}

export const undefinedControl = (byte: number): Command =>
  once(String(byte), () => command(byteName(byte), UNDEFINED_NAME));

export const wakeUp = (byte: number): Command =>
  once(`wake ${byte}`, () => family('setup')(byteName(byte), 'Wake up').is({ whileDeselected: true }));

/** What there is of an opcode when the stream ends inside it. */
export const cutShort = (bytes: Uint8Array): Command =>
  once(mnemonicOf(bytes), () => family('setup')(mnemonicOf(bytes), 'Start of a command').u8('code', 'rest'));
