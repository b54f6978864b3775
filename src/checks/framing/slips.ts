// The mistakes that senders make with a size, each as a function from the right value to the one that is sent.
import { littleEndian } from '../../common/format.js';
import type { FieldSpan } from '../../decoder/framing/frame.js';

export const QUESTION_MARK = 0x3f;

export const SLIPS = {
  lost: 'A byte over 7f became 3f',
  dropped: 'The high byte was dropped',
  overflowed: 'The length does not fit its field',
  swapped: 'The bytes are in the wrong order',
  characters: 'Characters were counted, not bytes',
  header: 'The parameters before the data were not counted',
  prefix: 'The code set before the data was not counted',
  roundedDown: 'It was rounded down to whole bytes, where the data was rounded up',
  roundedUp: 'The data was rounded down to whole bytes',
  dots: 'It was given in dots, not in bytes',
  bytes: 'It was given in bytes, not in dots',
  bandBytes: 'It counts columns, and at this density each takes three bytes',
} as const;

export type Slip = keyof typeof SLIPS;

/** A size in a header that disagrees with the data. */
export interface LengthMismatch {
  readonly span: FieldSpan;
  /** What the field should hold, where that can be told. */
  readonly should: number | undefined;
  readonly slip: Slip | undefined;
  /** Where the data starts, and where it ends as declared and as sent. */
  readonly dataAt: number;
  readonly declaredEnd: number;
  readonly end: number;
}

/** What happened to the bytes of a number, if that is how `should` became the field's value. */
export function byteSlip({ value, length: size }: FieldSpan, should: number): Slip | undefined {
  if (should >= 256 ** size) return should % 256 ** size === value ? 'overflowed' : undefined;
  const sent = littleEndian(value, size).join();
  const meant = littleEndian(should, size);
  if (meant.map((byte) => (byte > 0x7f ? QUESTION_MARK : byte)).join() === sent) return 'lost';
  if (should % 256 === value || should % 65536 === value) return 'dropped';
  return meant.reverse().join() === sent ? 'swapped' : undefined;
}
