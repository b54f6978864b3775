import { capitalised, grouped, hex, littleEndian } from '../../common/format.js';
import type { Check, CheckContext, Hooks, RuleDiagnosis } from '../check.js';
import { hasData } from '../../dissectors/spec/command.js';
import { LOOK_AHEAD } from '../../decoder/stream-decoder.js';
import { hasRole } from '../../dissectors/spec/fields.js';
import { diagnoseLimit } from '../limits.js';
import { describeMismatch, lengthMismatchOf } from './mismatch.js';
import { overrunOf } from './picture-mismatch.js';
import { type LengthMismatch, SLIPS } from './slips.js';
import { FramingFaults } from './framing-faults.js';
import type { Suspect } from './suspect.js';

function fixOf({ item }: Suspect, { span, should, slip }: LengthMismatch): string {
  const { field, length: size } = span;
  const isPicture = item.parsed.command.family === 'image';
  const why = slip ? `${SLIPS[slip]}: ` : '';
  let fix = 'make the header agree with the data. Each row of a picture is padded to whole bytes';
  if (should !== undefined && should >= 256 ** size)
    fix = isPicture ? 'send the picture in strips, or with GS 8 L' : 'shorten the data';
  else if (slip === 'roundedUp') fix = `pad each row to whole bytes, or send ${field.name} = ${should ?? 0}`;
  else if (should !== undefined) {
    const names = size === 2 ? `${field.name}L ${field.name}H` : field.name;
    fix = `send ${names} = ${hex(littleEndian(should, size))} (${grouped(should)})`;
    const length = item.parsed.command.fields.find((each) => hasRole(each, 'length'));
    if (length && !hasRole(field, 'length') && slip !== 'bytes') fix += ', and a length that matches';
  }
  return capitalised(`${why.replace(/^It /, `The ${field.label} `)}${fix}.`);
}

/** From which byte the decoder's findings on the command are folded. `truncated` is not, nor `range` unless a slip explains it. */
function foldFrom({ item }: Suspect, { span, slip }: LengthMismatch): number {
  const isSlip = slip !== undefined && slip !== 'header';
  if (!isSlip && item.parsed.violations.some(({ type }) => type === 'length')) return item.length;
  return item.parsed.frame.complete ? 0 : span.at;
}

function watch(context: CheckContext): Hooks {
  const faults = new FramingFaults(context);
  return {
    command: (command) =>
      hasData(command)
        ? (item) => {
            const suspect = faults.suspectData(item);
            const mismatch = suspect && (lengthMismatchOf(suspect) ?? overrunOf(suspect));
            if (!mismatch) return;
            const diagnosis: RuleDiagnosis = {
              subject: `${command.mnemonic} ${mismatch.slip ?? ''}`,
              severity: (mismatch.slip ?? suspect.isFaulty) ? 'error' : 'warning',
              message: describeMismatch(suspect, mismatch),
              hint: fixOf(suspect, mismatch),
            };
            faults.report(suspect, diagnosis, mismatch.end, foldFrom(suspect, mismatch));
            if (mismatch.end >= item.length + LOOK_AHEAD) context.report(item, diagnoseLimit('look-ahead'));
          }
        : undefined,
  };
}

export const lengthMismatch: Check = {
  rule: {
    name: 'length-mismatch',
    title: 'An instruction gives the wrong length for its data',
    severity: 'error',
    finds: 'A declared size that disagrees with the data',
    details:
      'A picture is skewed and garbage follows it, or a long QR code fails and its end prints as text. The usual slips are tried on the header: a dropped high byte, swapped bytes, characters counted for bytes, dots for bytes, a width rounded down. Where the stream parses with one undone, the finding gives the right header. Left-over data that no slip explains is a warning.',
    example: '> 1d 28 6b 06 00 31 50 30 5a 6f c3 ab 1d 28 6b 03 00 31 51 30',
  },
  level: 'header',
  watch,
};
