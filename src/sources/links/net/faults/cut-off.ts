/** Why a tap did not deliver a host's bytes. A recording says it in the data of a reset, as RFC 1122 allows. */
import { latin1, plural } from '../../../../common/format.js';
import type { LinkFault } from '../../../../common/traffic.js';
import { HINTS } from './verdicts.js';

const CAUSES = {
  stopped: {
    what: 'The tap was stopped',
    hint: 'Print that job again. The tap gives up when it is stopped twice, or when the printer takes nothing more.',
  },
  abandoned: { what: 'The sender gave up', hint: 'See why the printer had stopped, and send the job again.' },
  reset: { what: 'The printer reset the connection', hint: HINTS.hangUp },
  broken: { what: 'The link to the printer broke', hint: 'Check the printer’s power and its cable.' },
  unreachable: { what: 'The tap could not reach the printer', hint: HINTS.silence },
} as const;

export type CutOffCause = keyof typeof CAUSES;

export interface CutOffCounts {
  readonly cause: CutOffCause;
  /** The bytes that the tap had taken from the host, and never sent. */
  readonly undelivered: number;
  /** The last of those that it did send, which this machine still held. */
  readonly unconfirmed: number;
}

const RESET_TEXT = /^escpos-inspect: (\w+), (\d{1,15}) undelivered, (\d{1,15}) unconfirmed$/;
const isCause = (name: string): name is CutOffCause => Object.hasOwn(CAUSES, name);

export const resetTextOf = ({ cause, undelivered, unconfirmed }: CutOffCounts): Buffer =>
  Buffer.from(`escpos-inspect: ${cause}, ${undelivered} undelivered, ${unconfirmed} unconfirmed`);

export function readResetText(data: Uint8Array): CutOffCounts | undefined {
  const [, cause = '', undelivered, unconfirmed] = RESET_TEXT.exec(latin1(data)) ?? [];
  return isCause(cause)
    ? { cause, undelivered: Number(undelivered), unconfirmed: Number(unconfirmed) }
    : undefined;
}

export const causeInWords = (cause: CutOffCause): string => CAUSES[cause].what;

export function describeCutOff({ cause, undelivered, unconfirmed }: CutOffCounts, host?: string): string {
  return [
    `${CAUSES[cause].what}${host ? ` (host: ${host})` : ''}.`,
    undelivered > 0 &&
      `${plural(undelivered, 'byte')} from the host ${undelivered === 1 ? 'was' : 'were'} not delivered.`,
    unconfirmed > 0 &&
      `Of what had been sent, the printer had not taken the last ${plural(unconfirmed, 'byte')}, which may be lost.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const cutOffFault = (counts: CutOffCounts): LinkFault => ({
  severity: counts.undelivered > 0 ? 'error' : 'warning',
  subject: `cut off: ${counts.cause}`,
  message: describeCutOff(counts),
  hint: CAUSES[counts.cause].hint,
  damages: 'to-printer',
  onlyIfUnfinished: counts.undelivered + counts.unconfirmed === 0,
});
