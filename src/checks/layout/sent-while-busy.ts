// A printer that is writing or erasing its flash does not listen. This judges what is sent to it next.
import { titleOf } from '../../decoder/describe/command.js';
import type { BusyPeriod } from '../../decoder/interpreter.js';
import type { Place } from '../../decoder/items.js';
import type { RuleDiagnosis } from '../check.js';

export function diagnoseSentWhileBusy({ item, replied }: BusyPeriod, next: Place): RuleDiagnosis | undefined {
  const { parsed, settings } = item;
  const { busyFor: seconds = 0, mnemonic } = parsed.command;
  const pause = item.time === null || next.time === null ? undefined : next.time - item.time;
  if (replied || (pause ?? 0) >= seconds || (pause === undefined && !parsed.isRequest)) return undefined;
  if (settings.logosInRam && parsed.actionType === 'storeImages') return undefined;
  const isSure = parsed.isRequest && (replied === false || pause === 0);
  const wait = seconds < 1 ? `${seconds * 1000} ms` : `${seconds} s`;
  const outcome = isSure
    ? 'These bytes were sent before it answered, so they are lost.'
    : `These bytes may be lost, if they reached it ${parsed.isRequest ? 'before it answered' : `within ${wait}`}.`;
  return {
    severity: isSure ? 'warning' : 'note',
    subject: `data after ${mnemonic}`,
    message: `The printer does not listen while it carries out ${titleOf(parsed)} at offset ${item.offset}. ${outcome}`,
    hint: `Wait ${parsed.isRequest ? `for its reply, or for ${wait},` : wait} before sending more.`,
  };
}
