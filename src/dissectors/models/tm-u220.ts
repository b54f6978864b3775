// Epson's TM-U220, an impact printer, with 76 mm paper and its switches as they leave the factory.
import type { Command } from '../spec/command.js';
import { Declaration } from '../spec/declare.js';
import type { Profile } from '../spec/profile.js';
import { deriveProfile, fontLimit, hasMnemonic } from './derive-profile.js';
import { builtIn } from './makers.js';

const mnemonics = (prefix: string, rest: string) => Array.from(rest, (letter) => `${prefix} ${letter}`);

const isListed = hasMnemonic(
  ...['HT', 'LF', 'CR', 'DLE EOT', 'DLE ENQ', 'DLE DC4', 'ESC SP', 'ESC ( A'],
  ...mnemonics('ESC', '!$%&*-23<=?@DEGJKMRUadeimprtuv{'),
  ...mnemonics('ESC c', '345'),
  ...mnemonics('FS', '!&-.2?CSWpq'),
  ...mnemonics('GS', 'IVar'),
  // Epson's Windows driver sends GS ( J to every model.
  ...mnemonics('GS (', 'ACDEJ'),
);

/** The pins are two rows apart, and no picture is printed taller than that makes it. */
function withPinRows(command: Command): Command {
  if (!hasMnemonic('ESC *', 'FS p')(command)) return command;
  return new Declaration(command).amend((action) => ({ ...action, scaleY: 2 })).command;
}

/**
 * A dot is half a pin's step either way: 1/160 inch across and 1/144 inch down. The model has one resolution, so
 * the paper is drawn a tenth too short.
 */
export const tmU220 = (): Profile =>
  deriveProfile(builtIn('epson'), {
    name: 'epson-tm-u220',
    title: 'Epson TM-U220',
    source: 'the TM-U220’s list of commands and its Technical Reference Guide, as public projects give them',
    partial: true,
    identity: { model: 'TM-U220' },
    recognisedBy: /\bTM-?U220/i,
    model: {
      dpi: 160,
      width: 400,
      fonts: [
        { width: 12, height: 18 },
        { width: 10, height: 18 },
      ],
      lineSpacing: 24,
      unitsX: 160,
      unitsY: 160,
      pageHeight: 0,
      // The shortest of the series, that of type D. The blade of types A and B is 153 away.
      cutterGap: 120,
    },
    powerOn: { font: 1 },
    lacks: [(command) => !isListed(command)],
    limits: [
      fontLimit([0, 1]),
      { appliesTo: hasMnemonic('ESC *'), allow: { m: '0-1' } },
      { appliesTo: hasMnemonic('ESC &'), allow: { y: 2 } },
    ],
    amend: withPinRows,
    // It has no ESC $, but libraries send ESC $ 0 0 before each line, and that does no harm.
    quirks: [
      {
        command: 'ESC $',
        when: { n: '1-65535' },
        effect: 'prints-parameters',
        workaround: 'Place the text with spaces, or with ESC D and HT.',
        source: 'the TM-U220’s list of commands',
      },
    ],
  });
