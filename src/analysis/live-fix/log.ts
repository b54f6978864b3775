// Says what the live fix did, and what it left alone.
import { plural } from '../../common/format.js';
import { EditGroups, placesOf, wordsOf } from '../fix/edit-groups.js';
import type { LeftBecause, MendResult } from './types.js';

const MAX_LINES = 20;
/** A reason for passing bytes unread is given again only after this long. */
const REPEAT_MS = 60_000;

const LEFT_BECAUSE: Record<LeftBecause, string> = {
  guess: 'mending it would mean guessing a value or making up data',
  width: 'the paper’s width is not known. Name the printer with --profile',
  part: 'only part of their job was at hand, and most rules need all of it',
  pauses: 'only the traffic around their job tells whether its blank paper is meant',
  'no-better': 'the job was no better with the edits',
  'no-edit': 'no edit is known to mend it',
};

export class Log {
  private readonly saidAt = new Map<string, number>();

  constructor(private readonly notice: (text: string) => void) {}

  /** `start` is the offset of the piece in what went to the printer. The offsets that are given count the same bytes. */
  result({ edits, left }: MendResult, start: number): void {
    const groups = new EditGroups();
    let shift = start;
    for (const edit of edits) {
      groups.add({ ...edit, offset: edit.offset + shift });
      shift += edit.insert.length - edit.remove;
    }
    const listed = groups
      .all()
      .flatMap(({ rules, edits }) => [...edits.values()].map((same) => ({ rules, same })))
      .slice(0, MAX_LINES);
    for (const { rules, same } of listed) this.edit(rules.join(' and '), placesOf(same), wordsOf(same));
    const others = listed.reduce((count, { same }) => count - same.count, edits.length);
    if (others > 0) this.notice(`Mended the same job with ${plural(others, 'more edit')}.`);
    for (const { rule, offset, because } of left) {
      const earlier = edits.filter((edit) => edit.offset + edit.remove <= offset);
      const at = earlier.reduce((sum, { insert, remove }) => sum + insert.length - remove, start + offset);
      // What looks like a fault here may be none in the whole of the traffic.
      if (because === 'part' || because === 'pauses') this.unread(at, LEFT_BECAUSE[because]);
      else this.left(rule, at, LEFT_BECAUSE[because]);
    }
  }

  edit(rule: string, place: string | number, words: string): void {
    this.notice(`Mended ${rule} at ${place}: ${words}.`);
  }

  left(rule: string, offset: number, why: string): void {
    this.notice(`Left ${rule} at ${offset} alone, because ${why}.`);
  }

  /** For bytes that were not looked at, and so may well be healthy. */
  unread(offset: number, why: string): void {
    const now = performance.now();
    if (now - (this.saidAt.get(why) ?? -Infinity) < REPEAT_MS) return;
    this.saidAt.set(why, now);
    this.notice(`Passed the bytes at ${offset} on unchanged, because ${why}.`);
  }
}
