import { UserError } from '../common/errors.js';

/** Turns the bytes of one format into traffic on the capture's channels. */
export interface Reader {
  /** `bytes` is valid during the call only. */
  push(bytes: Buffer): void;
  end(): void;
}

/** The file cannot be read past this point. What came before it is still decoded. */
export class DamagedFile extends UserError {}

export const notFormat = (format: string): UserError =>
  new UserError(`the input is not ${format}. Leave out --format to have it recognised.`);

export const GET_WHOLE_FILE = 'Stop the capture before you copy its file, and copy it as binary.';
