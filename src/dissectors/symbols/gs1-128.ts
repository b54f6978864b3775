// What the data of a GS1-128 barcode encodes, and what it prints as text.
import { isDigit } from '../../common/bytes.js';
import { byteSet, FNC1, textOf } from './bytes.js';
import { checkDigitOf } from './check-digit.js';
import { linearPart } from './composite.js';

const [BRACE, STAR, ONE] = [0x7b, 0x2a, 0x31];
/** The portable printers take this byte for FNC1. */
const FNC1_BYTE = 0xc1;
const isOnlyText = byteSet('() ');
const canBeEscaped = byteSet('(){* ');

/** The check digit, as a character, for the digits at the end of the text. */
function checkCharacter(text: readonly number[]): number {
  const from = text.findLastIndex((code) => !isDigit(code)) + 1;
  return 0x30 + checkDigitOf(textOf(text, from));
}

/**
 * Brackets and spaces are only for the text, and `*` asks for a check digit. A brace escapes any of those,
 * and `{1` is FNC1. The characters always open with one FNC1.
 */
export function parseGs1128(sent: Uint8Array): { characters: number[]; text: string } {
  const data = linearPart(sent);
  const characters = [FNC1];
  const text: number[] = [];
  const addFnc1 = () => {
    if (characters.length > 1) characters.push(FNC1);
  };
  for (let at = 0; at < data.length; at++) {
    const isEscape = data[at] === BRACE && at + 1 < data.length;
    const byte = data[isEscape ? ++at : at] ?? 0;
    if (isEscape && !canBeEscaped(byte)) {
      if (byte === ONE) addFnc1();
      continue;
    }
    const character = byte === STAR && !isEscape ? checkCharacter(text) : byte;
    text.push(character);
    if (byte === FNC1_BYTE) addFnc1();
    else if (isEscape || !isOnlyText(byte)) characters.push(character);
  }
  return { characters, text: textOf(text) };
}
