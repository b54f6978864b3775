// Declarations that several of the Chinese makers share.
import { Declaration, family, type Names } from '../../spec/declare.js';
import type { Profile } from '../../spec/profile.js';

/** Another printer's declarations of these commands. */
export const declarationsOf = ({ dialects }: Profile, ...mnemonics: string[]) =>
  dialects
    .flatMap(({ commands }) => commands)
    .filter(({ mnemonic }) => mnemonics.includes(mnemonic))
    .map((command) => ({ command }));

export const selfTest = (mnemonic: string) =>
  family('setup')(mnemonic, 'Self-test').does(() => ({ type: 'testPage' }));

export const barcodeIndent = family('barcode')('GS x', 'Barcode indent')
  .u8('n', 'from the left', { unit: 'dots' })
  .sets(({ n }) => ({ barcodeIndent: n }));

/** A command that chooses the encoding of two-byte mode, and leaves it to `FS &` to turn that mode on. */
export const twoByteEncoding = (mnemonic: string, encodings: Names) =>
  family('charset')(mnemonic, 'Two-byte encoding')
    .u8('n', 'encoding', { names: encodings })
    .sets(({ n }, { settings }) => ({ twoByteEncoding: encodings[n] ?? settings.twoByteEncoding }));

export const chineseEncoding = (more: Names = {}) =>
  twoByteEncoding('ESC 9', { 0: 'GBK', 1: 'UTF-8', 3: 'Big5', ...more });

/**
 * For a profile that cannot know the mode at power-on. Most printers that take UTF-8 this way start in two-byte mode,
 * so software chooses it without `FS &`.
 */
export const withUtf8AtOnce = ({ command }: Pick<Declaration, 'command'>) =>
  new Declaration<string>(command).sets((values, context) => {
    const changes = command.sets?.(values, context);
    return { ...changes, ...(changes?.twoByteEncoding === 'UTF-8' && { twoByte: true }) };
  });
