// The commands that most receipts have. Where a trial parse finds one, the bytes are probably a job and not pixels.
import { opcodeOf } from './spec/ascii.js';
import type { Command } from './spec/command.js';

const MNEMONICS = new Set([
  ...Array.from('@!aEdJtM23p*$imG{-', (letter) => `ESC ${letter}`),
  ...Array.from('!VkhwHfBLW/', (letter) => `GS ${letter}`),
  ...['GS ( k', 'GS ( L', 'GS v 0', 'GS 8 L', 'FS .', 'FS &', 'FS p', 'DLE EOT'],
]);

export const COMMON_OPCODES = [...MNEMONICS].map(opcodeOf);

const OPENINGS = new Set(COMMON_OPCODES.map(([first = 0, second = 0]) => first * 256 + second));

/** The common commands that differ from this opcode only in their prefix. */
export const withOtherPrefix = ([first, second = 0]: readonly number[]): (readonly number[])[] =>
  COMMON_OPCODES.filter((opcode) => opcode.length === 2 && opcode[0] !== first && opcode[1] === second);

export const isCommon = ({ mnemonic }: Command): boolean => MNEMONICS.has(mnemonic);

/** Whether one of the common commands begins with these two bytes. */
export const opensCommonCommand = (first = 0, second = 0): boolean => OPENINGS.has(first * 256 + second);
