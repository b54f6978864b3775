import { quote } from '../../common/format.js';
import type { Capture } from '../streams/capture.js';

export const MAX_TITLE_LINES = 8;

/** What `tshark -z follow` puts above and below a stream. */
export const FOLLOW_HEADING = /^(?:={20,}|Follow: \w+,(?:raw|hex)|Filter: \w+\.stream .*|Node [01]: \S*)$/;

/** The empty prompt of a shell, cmd or PowerShell, which is copied along with a tool's output. */
export const PROMPT = /^(?:\$|\[?[\w.-]{1,64}@.{1,200}[$#%]|(?:PS )?[A-Z]:\\.{0,260}>)$/;

/** Lines of prose above pasted data. Each is skipped with a notice. */
export class Titles {
  count = 0;

  constructor(private readonly capture: Capture) {}

  /** Returns false, and skips nothing, once the limit on title lines is reached. */
  skip(text: string, number: number): boolean {
    if (this.count === MAX_TITLE_LINES) return false;
    this.count++;
    this.capture.notice(`Line ${number} is taken as a title and skipped: ${quote(text.trim())}`);
    return true;
  }
}
