import { UserError } from '../../common/errors.js';
import type { Capture } from '../streams/capture.js';

export interface LineReader {
  /** `text` is not blank and has no trailing white space. `ending` is its line end. Lines count from 1. */
  line(text: string, number: number, ending: string): void;
  end?(): void;
}

/** The interface that every text format implements. */
export interface TextFormat {
  /** Whether this line could come from no other format, nor from a receipt. */
  recognises(line: string): boolean;
  open(capture: Capture): LineReader;
}

export const lineError = (line: number, column: number, fault: string): UserError =>
  new UserError(`line ${line}, column ${column}: ${fault}`);
