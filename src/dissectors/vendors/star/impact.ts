// What only Star's impact printers have. No profile takes these: they are declared so that they can be named.
import { family } from '../../spec/declare.js';
import { dialect } from '../../spec/profile.js';

const command = family('layout');

const pitch = (mnemonic: string, name: string, perInch: number) =>
  command(mnemonic, name).u8('n', 'pitch', { meaning: (n) => `${n}/${perInch} inch` });

export const impact = dialect('Star’s impact printers', [
  command('ESC 1', 'Line pitch of 7/72 inch'),
  pitch('ESC A', 'Define the line pitch', 72),
  command('ESC 2', 'Use the defined line pitch'),
  pitch('ESC 3', 'Line pitch in 216ths of an inch', 216),
  pitch('ESC y', 'Line pitch in 144ths of an inch', 144),
  command('ESC U', 'Direction of the head').u8('n', 'direction'),
]);
