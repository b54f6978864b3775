// The polls that were taken out of a picture and sent ahead. One is put back if it turns out to be the picture's data.
import { latin1 } from '../../common/format.js';
import { applyEdits, type Edit, insertion } from '../../decoder/edits.js';
import { isValid } from '../../decoder/framing/trial-parse.js';
import type { Follower } from './follower.js';
import { type Reader, tokensOf } from './requests.js';

interface Picture {
  readonly offset: number;
  /** It puts the poll back. Data does not come alone twice by chance, so a picture with several polls has none. */
  edit: Edit | undefined;
  /** Where it ends without the poll. */
  end: number | undefined;
}

/** Equal bytes are more likely a pattern of dots. */
const WORDS = /^(?!(.)\1)[ -~]+$/;

/** Whether the last `count` bytes of a picture, which `bytes` begins with, are more likely what was sent after it. */
function readsAsSequel(bytes: Uint8Array, count: number, reader: Reader): boolean {
  for (const { at, length, parsed } of tokensOf(bytes, reader)) {
    if (at >= count) break;
    const isSound = parsed
      ? isValid(parsed) && (length > 1 || parsed.command.family === 'feed')
      : at + length > count && WORDS.test(latin1(bytes.subarray(at, count)));
    if (!isSound) return false;
  }
  return true;
}

/** Its offsets count the till's bytes, without the polls. */
export class MovedPolls {
  private pictures: Picture[] = [];

  add(pictureOffset: number, offset: number, poll: Uint8Array): void {
    // The dot that opens the poll becomes white, or the printer would answer a second time.
    const pixels = poll.map((byte) => (byte === poll[0] ? 0 : byte));
    const last = this.pictures.at(-1);
    if (last?.offset === pictureOffset) last.edit = undefined;
    else this.pictures.push({ offset: pictureOffset, edit: insertion(offset, pixels), end: undefined });
  }

  commandEnded(offset: number, end: number): void {
    const last = this.pictures.at(-1);
    if (last?.offset === offset) last.end = end;
  }

  /** The first `length` of the `held` bytes, which begin at `start`, with those polls that were data. */
  putBack(held: Buffer, start: number, length: number, till: Follower): Buffer {
    const settled = this.pictures.filter(({ offset }) => offset < start + length);
    this.pictures = this.pictures.slice(settled.length);
    const edits = settled.flatMap(({ edit, end }) => {
      if (!edit) return [];
      const count = edit.insert.length;
      if (end === undefined) return count === till.missing ? edit : [];
      const isData =
        end - count >= edit.offset && readsAsSequel(held.subarray(end - count - start), count, till.printer);
      return isData ? edit : [];
    });
    const bytes = held.subarray(0, length);
    return edits.length > 0 ? Buffer.from(applyEdits(bytes, edits, start)) : bytes;
  }
}
