import { hex } from '../../common/format.js';
import type { CheckContext } from '../check.js';
import type { SentItem, UnknownItem } from '../../decoder/items.js';

export const [NUL, LF, CR, DLE, ESC, FS, GS, SPACE] = [
  0x00, 0x0a, 0x0d, 0x10, 0x1b, 0x1c, 0x1d, 0x20,
] as const;

export const isLetter = (byte = 0): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;

/** ESC, FS or GS, which open the commands of two bytes or more. */
export const isPrefix = (byte = 0): boolean => byte >= ESC && byte <= GS;

/** Whether a parameter may pass the test, which cannot be ruled out for a command whose bytes vary. */
export const mayHave = (bytes: Uint8Array | undefined, test: (byte: number) => boolean): boolean =>
  bytes?.subarray(2).some(test) ?? true;

/** The item in hand and the look-ahead, as one view. */
export const onwardFrom = (item: SentItem | UnknownItem, context: CheckContext): Uint8Array =>
  item.buffer.subarray(item.start, item.start + item.length + context.ahead().length);

export function indexOfPair(bytes: Uint8Array, first: number, second: number, from = 0): number {
  let at = bytes.indexOf(first, from);
  while (at >= 0 && bytes[at + 1] !== second) at = bytes.indexOf(first, at + 1);
  return at;
}

/** `ESC d 4 (1b 64 04)`. */
export const commandWithHex = (mnemonic: string, opcode: readonly number[], n: number): string =>
  `${mnemonic} ${n} (${hex([...opcode, n])})`;
