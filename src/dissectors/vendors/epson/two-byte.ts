// Japanese, Chinese and Korean characters.
import * as charset from '../../commands/charset.js';
import { digit, family, isOn, lowBit, orDigits } from '../../spec/declare.js';
import { flag } from '../../spec/fields.js';
import { includes, type Ranges, ranges } from '../../spec/ranges.js';

const twoByteStyling = (mnemonic: string, name: string) =>
  family('text')(mnemonic, name).is({ stylesTwoByte: true });
const characters = family('charset');

/** The second bytes that are free for the user's characters, by the first: in JIS, Shift JIS and the others. */
const USER_CODES: Record<number, Ranges> = {
  119: ranges('33-126'),
  236: ranges('64-126,128-158'),
  254: ranges('161-254'),
};

const userCharacter = (mnemonic: string, name: string) =>
  characters(mnemonic, name)
    .u8('c1', 'first byte', { allowed: '119,236,254' })
    .u8('c2', 'second byte')
    .require(
      'c2',
      'c2 is 33-126 after 119, 64-126 or 128-158 after 236, and 161-254 after 254',
      ({ c1, c2 }) => includes(USER_CODES[c1] ?? [[0, 255]], c2),
    );

export const TWO_BYTE = [
  charset.twoByteOn,
  charset.twoByteOff,
  twoByteStyling('FS !', 'Two-byte print mode')
    .u8('n', 'style', {
      bits: [flag(2, 'double width'), flag(3, 'double height'), flag(7, 'underline')],
    })
    .sets(({ n }) => ({ twoByteEnlarged: (n & 0x0c) !== 0 })),
  twoByteStyling('FS -', 'Two-byte underline').u8('n', 'thickness', {
    names: orDigits('off', '1 dot', '2 dots'),
  }),
  twoByteStyling('FS W', 'Two-byte quadruple size')
    .u8('n', 'switch', lowBit())
    .sets(({ n }) => ({ twoByteEnlarged: isOn(n) })),
  twoByteStyling('FS S', 'Two-byte character spacing')
    .u8('n1', 'left', { meaning: (n1) => `${n1} units left` })
    .u8('n2', 'right', { meaning: (n2) => `${n2} right` }),
  // Only Japanese models have it, and they read Shift JIS without FS &.
  characters('FS C', 'Kanji code system')
    .u8('n', 'system', { names: orDigits('JIS', 'Shift JIS', 'Shift JIS 2004') })
    .sets(({ n }, { settings }) => {
      if (digit(n)) return { twoByte: true, twoByteEncoding: 'Shift JIS' };
      // They start in JIS, so 0 only undoes Shift JIS. A Sunmi is sent 0 for GB18030.
      return settings.twoByteEncoding === 'Shift JIS' ? { twoByteEncoding: 'JIS' } : {};
    }),
  userCharacter('FS 2', 'Define a two-byte character')
    .is({ remark: 'Read as 24 x 24 dots. A 20 x 24 font takes 60 bytes and a 16 x 16 font 32, not 72.' })
    .pixels(() => 72),
  userCharacter('FS ?', 'Delete a two-byte character'),
];
