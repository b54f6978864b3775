// Writes the bytes of the test sheet.
import { concatenated } from '../../common/bytes.js';
import { bytesOfLatin1, littleEndian } from '../../common/format.js';
import { opcodeOf } from '../../dissectors/spec/ascii.js';

/** A byte, text, or bytes. */
export type Part = number | string | ArrayLike<number>;

export const bytesOf = (...parts: readonly Part[]): Uint8Array =>
  concatenated(
    ...parts.map((part) =>
      typeof part === 'number' ? [part] : typeof part === 'string' ? bytesOfLatin1(part) : part,
    ),
  );

export const command = (mnemonic: string, ...parts: readonly Part[]): Uint8Array =>
  bytesOf(opcodeOf(mnemonic), ...parts);

/** The parts, after their length in `size` bytes. */
export function counted(size: number, ...parts: readonly Part[]): Uint8Array {
  const data = bytesOf(...parts);
  return bytesOf(littleEndian(data.length, size), data);
}
