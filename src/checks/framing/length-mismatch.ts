import { grouped, hex, littleEndian, plural } from '../../common/format.js';
import type { Check, CheckContext, Hooks } from '../../decoder/check.js';
import { titleOf } from '../../decoder/describe/command.js';
import type { Diagnosis } from '../../decoder/findings.js';
import { nameEaten } from './eaten.js';
import { lengthMismatchOf } from './find-mismatch.js';
import { overrunOf } from './picture-mismatch.js';
import { type LengthMismatch, SLIPS } from './slips.js';
import { hasData, type Suspect, suspectsIn } from './suspect.js';

const rule = 'length-mismatch';

function mendOf({ item }: Suspect, { span, should, slip }: LengthMismatch): string {
  const { field, length: size } = span;
  const isPicture = item.parsed.command.family === 'image';
  const why = slip ? `${SLIPS[slip]}: ` : '';
  let mend = 'make the header agree with the data. Each row of a picture is padded to whole bytes';
  if (should !== undefined && should >= 256 ** size)
    mend = isPicture ? 'send the picture in strips, or with GS 8 L' : 'shorten the data';
  else if (slip === 'roundedUp') mend = `pad each row to whole bytes, or send ${field.name} = ${should ?? 0}`;
  else if (should !== undefined) {
    const names = size === 2 ? `${field.name}L ${field.name}H` : field.name;
    mend = `send ${names} = ${hex(littleEndian(should, size))} (${grouped(should)})`;
    if (field.name !== 'p' && item.parsed.frame.values.p !== undefined && slip !== 'bytes')
      mend += ', and a length that matches';
  }
  const sentence = `${why.replace(/^It /, `The ${field.label} `)}${mend}.`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

/** What the header says and what came, and what the printer makes of that. */
export function describeMismatch(suspect: Suspect, { dataAt, declaredEnd, end }: LengthMismatch): string {
  const { item } = suspect;
  const isPicture = item.parsed.command.family === 'image';
  const stated = `${titleOf(item.parsed)} declares ${plural(Math.max(0, declaredEnd - dataAt), 'byte')} of data, but ${grouped(end - dataAt)} ${end - dataAt === 1 ? 'is' : 'are'} sent.`;
  if (end === item.length) return `${stated} The printer drops the picture, or prints it skewed.`;
  if (end > item.length)
    return `${stated} ${isPicture ? 'The picture is skewed or cut short, and the rest prints as garbage' : 'The rest prints as text, and the symbol is incomplete or missing'}.`;
  return `${stated} The printer ${end < suspect.bytes.length ? `takes ${nameEaten(suspect, end)} as data` : 'waits for the rest'}.`;
}

/** `truncated` stands by itself, and so does `range` unless a slip explains it. */
function foldFrom({ item }: Suspect, { span, slip }: LengthMismatch): number {
  const isSlip = slip !== undefined && slip !== 'header';
  if (!isSlip && item.parsed.violations.some(({ type }) => type === 'length')) return item.length;
  return item.parsed.frame.complete ? 0 : span.at;
}

function watch(context: CheckContext): Hooks {
  const suspects = suspectsIn(context);
  return {
    command: (command) =>
      hasData(command)
        ? (item) => {
            const suspect = suspects.unlessWellEnded(item);
            const mismatch = suspect && (lengthMismatchOf(suspect) ?? overrunOf(suspect));
            if (!mismatch) return;
            const diagnosis: Diagnosis = {
              rule,
              subject: `${command.mnemonic} ${mismatch.slip ?? ''}`,
              severity: (mismatch.slip ?? suspect.isFaulty) ? 'error' : 'warning',
              message: describeMismatch(suspect, mismatch),
              hint: mendOf(suspect, mismatch),
            };
            suspect.convict(diagnosis, mismatch.end, foldFrom(suspect, mismatch));
          }
        : undefined,
  };
}

export const lengthMismatch: Check = {
  rule: {
    name: rule,
    severity: 'error',
    finds: 'A declared size that disagrees with the data',
    details:
      'A picture is skewed and garbage follows it, or a long QR code fails and its end prints as text. The usual slips are tried on the header: a dropped high byte, swapped bytes, characters counted for bytes, dots for bytes, a width rounded down. Where the stream parses with one undone, the finding gives the right header. Left-over data that no slip explains is a warning.',
    example: '> 1d 28 6b 06 00 31 50 30 5a 6f c3 ab 1d 28 6b 03 00 31 51 30',
  },
  watch,
};
