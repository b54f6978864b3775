import { hex, littleEndian } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../check.js';
import { hasData } from '../../dissectors/spec/command.js';
import { titleOf } from '../../decoder/describe/command.js';
import type { CommandItem } from '../../decoder/items.js';
import type { Bitmap } from '../../dissectors/spec/actions.js';
import { indexOfPair } from '../support/bytes.js';
import { indexOfJobEnd } from '../support/job-end.js';
import { Repeats } from '../support/repeats.js';
import { describeMismatch, lengthMismatchOf } from './mismatch.js';
import { QUESTION_MARK } from './slips.js';
import { FramingFaults } from './framing-faults.js';

const hint =
  'The job went through a 7-bit text encoder, such as ASCII. Keep it as bytes from end to end, or write the string out as Latin-1.';
const NEARBY = 1024;

/** In a real picture half the inked bytes are over 7F. In this one none is, and 3F has their share. */
function lacksHighBytes({ data, layout, width, height }: Bitmap, context: CheckContext): boolean {
  let [inked, marks] = [0, 0];
  for (const byte of data) {
    if (byte >= 0x80) return false;
    if (byte > 0) inked++;
    if (byte === QUESTION_MARK) marks++;
  }
  if (marks < 8 || marks < inked * 0.4) return false;
  // The first band of a picture, or a narrow one, may well have a white edge.
  if ((layout === 'rows' ? width : height) > 8) return true;
  const nearby = context.ahead().subarray(0, NEARBY);
  const next = nearby.subarray(0, indexOfJobEnd(nearby, 0, context.profile));
  return next.every((byte) => byte < 0x80) && indexOfPair(next, QUESTION_MARK, QUESTION_MARK) >= 0;
}

function watch(context: CheckContext): Hooks {
  const faults = new FramingFaults(context);
  const repeats = new Repeats(context);

  function examineLength(item: CommandItem) {
    const suspect = faults.suspectData(item);
    const mismatch = suspect && lengthMismatchOf(suspect);
    if (!suspect || mismatch?.slip !== 'lost') return;
    const { span, should = 0 } = mismatch;
    const change = `Its ${span.field.label} ${hex(littleEndian(should, span.length))} became ${hex(littleEndian(span.value, span.length))}, as every byte over 7f becomes 3f ("?").`;
    const message = `${describeMismatch(suspect, mismatch)} ${change}`;
    faults.reportForWholeJob(suspect, { severity: 'error', subject: 'length', message, hint }, mismatch.end);
  }

  function examinePixels(item: CommandItem, bitmap: Bitmap | undefined) {
    if (!bitmap || repeats.isFull || !lacksHighBytes(bitmap, context)) return;
    const message = `${titleOf(item.parsed)} has no byte over 7f, and 3f ("?") where they would be. Black areas print with white stripes, and edges come out ragged.`;
    repeats.report(item, { severity: 'warning', subject: 'pixels', message, hint });
  }

  return {
    command: (command) => (hasData(command) ? examineLength : undefined),
    actions: {
      image: (item, { bitmap }) => examinePixels(item, bitmap),
      storeImages: (item, { images }) => examinePixels(item, images[0]?.bitmap),
    },
  };
}

export const highBytesLost: Check = {
  rule: {
    name: 'high-bytes-lost',
    title: 'Some data was replaced by question marks on the way',
    severity: 'error',
    finds: 'A stream in which every byte over 7F became 3F',
    details:
      'QR codes fail from 125 bytes up, and black areas print striped. The job went through a text encoder that writes a question mark for what it cannot encode. It is reported where a size of 3F fits the data only as a value over 7F, and where a picture has many 3F bytes and none higher than 7F. Question marks in text are not judged.',
    example: `> 1d 28 6b 3f 00 31 50 30${' 5a'.repeat(125)} 1d 28 6b 03 00 31 51 30`,
  },
  level: 'encoding',
  watch,
};
