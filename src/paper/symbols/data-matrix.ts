// DataMatrix as dots. The codewords are made here, because bwip-js sometimes needs more than were measured.
import { isDigit } from '../../common/bytes.js';
import { CAPITALS, DIGITS, FNC1, SMALL_LETTERS } from '../../dissectors/symbols/bytes.js';
import {
  cheapestPlan,
  isUpperHalf,
  LONGEST_SHORT_RUN,
  type EncodationRun,
} from '../../dissectors/symbols/data-matrix-encodation.js';
import { dataMatrixCapacity, dataMatrixMessage } from '../../dissectors/symbols/data-matrix.js';
import type { SymbolSize } from '../../dissectors/symbols/measure.js';
import { byNumber, modulesOf } from './bwip.js';
import { atSize, type Drawing } from './drawing.js';

const LATCHES = { C40: 230, Base256: 231, X12: 238, Text: 239, EDIFACT: 240 };
const ASCII = { firstPair: 130, fnc1: 232, upperShift: 235 };
const UNLATCHES = { triples: 254, edifact: 31 };

/** Each set in the order of its values. The first three values of C40 and Text are shifts. */
const BASIC_SETS = { C40: ` ${DIGITS}${CAPITALS}`, Text: ` ${DIGITS}${SMALL_LETTERS}` };
const X12_SET = `\r*> ${DIGITS}${CAPITALS}`;
const PUNCTUATION = '!"#$%&\'()*+,-./:;<=>?@[\\]^_';

function tripleValues(character: number, encodation: 'C40' | 'Text' | 'X12'): number[] {
  const letter = String.fromCharCode(character);
  if (encodation === 'X12') return [X12_SET.indexOf(letter)];
  if (character === FNC1) return [1, 27];
  if (isUpperHalf(character)) return [1, 30, ...tripleValues(character - 0x80, encodation)];
  if (BASIC_SETS[encodation].includes(letter)) return [3 + BASIC_SETS[encodation].indexOf(letter)];
  if (PUNCTUATION.includes(letter)) return [1, PUNCTUATION.indexOf(letter)];
  return [character < 0x20 ? 0 : 2, character & 0x1f];
}

/** Writes the data codewords of one symbol. How a run ends depends on the room that is left. */
class CodewordWriter {
  constructor(
    readonly codewords: number[],
    private readonly capacity: number,
  ) {}

  private get left(): number {
    return this.capacity - this.codewords.length;
  }

  ascii(characters: readonly number[]): void {
    for (let at = 0; at < characters.length; at++) {
      const [character = 0, next = 0] = [characters[at], characters[at + 1]];
      if (isDigit(character) && isDigit(next)) {
        this.codewords.push(ASCII.firstPair + (character - 0x30) * 10 + next - 0x30);
        at++;
      } else if (isUpperHalf(character)) this.codewords.push(ASCII.upperShift, character - 0x7f);
      else this.codewords.push(character === FNC1 ? ASCII.fnc1 : character + 1);
    }
  }

  run(encodation: EncodationRun['encodation'], characters: readonly number[], isLast: boolean): void {
    this.codewords.push(LATCHES[encodation]);
    if (encodation === 'Base256') this.base256(characters);
    else if (encodation === 'EDIFACT') this.edifact(characters);
    else
      this.triples(
        characters.flatMap((character) => tripleValues(character, encodation)),
        isLast,
      );
  }

  private triples(values: readonly number[], isLast: boolean): void {
    for (let at = 0; at < values.length; at += 3) {
      const [first = 0, second = 0, third = 0] = values.slice(at, at + 3);
      const packed = first * 1600 + second * 40 + third + 1;
      this.codewords.push(packed >> 8, packed & 0xff);
    }
    if (this.left > (isLast ? 0 : 1)) this.codewords.push(UNLATCHES.triples);
  }

  private edifact(characters: readonly number[]): void {
    const values = [...characters.map((character) => character & 0x3f), UNLATCHES.edifact];
    for (let at = 0; at < values.length; at += 4) {
      // A scanner reads the last two codewords of a symbol as ASCII.
      if (this.left <= 2) {
        this.ascii(characters.slice(at));
        return;
      }
      const group = values.slice(at, at + 4);
      const packed = group.reduce((bits, value, index) => bits | (value << (18 - 6 * index)), 0);
      this.codewords.push(...[packed >> 16, (packed >> 8) & 0xff, packed & 0xff].slice(0, group.length));
    }
  }

  private base256(bytes: readonly number[]): void {
    const { length } = bytes;
    const longCount = this.left === length + 1 ? [0] : [Math.floor(length / 250) + 249, length % 250];
    // Each value is scrambled by its position in the symbol.
    for (const value of [...(length > LONGEST_SHORT_RUN ? longCount : [length]), ...bytes])
      this.codewords.push((value + ((149 * (this.codewords.length + 1)) % 255) + 1) & 0xff);
  }
}

export function drawDataMatrix(data: Uint8Array, size: SymbolSize): Drawing | undefined {
  const [rows, columns] = [size.height / size.module, size.width / size.module];
  const { opening, characters } = dataMatrixMessage(data);
  const runs: EncodationRun[] = [];
  for (let run = cheapestPlan(characters).lastRun; run; run = run.previous) runs.unshift(run);
  const writer = new CodewordWriter([...opening], dataMatrixCapacity(rows, columns));
  let written = 0;
  for (const { encodation, from, to } of runs) {
    writer.ascii(characters.slice(written, from));
    writer.run(encodation, characters.slice(from, to), to === characters.length);
    written = to;
  }
  writer.ascii(characters.slice(written));
  const options = { format: rows === columns ? 'square' : 'rectangle', rows, columns, raw: true };
  return atSize(modulesOf('datamatrix', writer.codewords.map(byNumber).join(''), options), size);
}
