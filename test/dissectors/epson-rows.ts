// Writes the rows of Epson's length-prefixed families.
import { counted, hex16, hex8 } from '../support/manual.js';

const PREFIXES = { ESC: '1b', FS: '1c', GS: '1d' };

export function call(mnemonic, body) {
  const [prefix, , letter] = mnemonic.split(' ');
  return counted(`${PREFIXES[prefix]} "(${letter}"`, body);
}

/** The rows of one family, from `[bytes after the length, words]`. */
export const functions = (mnemonic, ...bodies) =>
  bodies.map(([body, words]) => [mnemonic, call(mnemonic, body), words]);

/** A function that no model has, whose bytes are shown as they are. */
export const UNKNOWN = ['fe 01', 'fe 01'];

/** A row of ranges for one family. In `body`, `nn` stands for the value, `nnnn` for it in 16 bits, and `tt` for text. */
export const limits = (mnemonic, body, legal, illegal) => [
  `${mnemonic} ${body}`,
  (value) =>
    call(
      mnemonic,
      typeof value === 'string'
        ? body.replace('tt', `"${value}"`)
        : body.replace('nnnn', hex16(value)).replace('nn', hex8(value)),
    ),
  legal,
  illegal,
];
