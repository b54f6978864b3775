// Turns changes in the printer's status into findings.
import type { Status, StatusFlag } from '../../dissectors/spec/reply.js';
import type { Diagnosis, Severity } from '../findings.js';

type Fault = readonly [flag: StatusFlag, severity: Severity, what: string, hint: string];

const STOPS = 'It stops printing, and holds what it is sent until its buffer is full.';

const FAULTS: readonly Fault[] = [
  ['paperOut', 'error', `is out of paper. ${STOPS}`, 'Load a roll. If one is in, clean the paper sensor.'],
  ['coverOpen', 'error', `has its cover open. ${STOPS}`, 'Close the cover until it latches on both sides.'],
  [
    'cutterError',
    'error',
    `has a cutter error. ${STOPS}`,
    'Clear the jam, then send DLE ENQ 1 or switch it off and on.',
  ],
  [
    'unrecoverableError',
    'error',
    'has an unrecoverable error. It prints nothing more.',
    'Switch it off and on. If the error returns, check the power supply or have it serviced.',
  ],
  [
    'recoverableError',
    'error',
    `has a recoverable error. ${STOPS}`,
    'Remove the cause, then send DLE ENQ 1 or switch it off and on.',
  ],
  [
    'autoRecoverableError',
    'error',
    'has an error that clears by itself, usually a hot head. It pauses until then.',
    'Let it cool, and print less solid black.',
  ],
  ['error', 'error', `reports an error. ${STOPS}`, 'Send DLE EOT 3 (10 04 03) to learn which.'],
  ['paperNearEnd', 'note', 'is near the end of its roll.', 'Have a new roll ready.'],
  ['offline', 'note', 'is offline.', 'DLE EOT 2 (10 04 02) gives the cause.'],
];

const RECOVERABLE: readonly StatusFlag[] = ['paperOut', 'coverOpen', 'cutterError', 'autoRecoverableError'];

/** For each general status bit, the specific bits that explain it. Where one is set, only that one is reported. */
const CAUSES: Partial<Record<StatusFlag, readonly StatusFlag[]>> = {
  recoverableError: RECOVERABLE,
  error: [...RECOVERABLE, 'recoverableError', 'unrecoverableError'],
};

/** A finding for each fault that is new, so that a day of polls gives one for each time the paper ran out. */
export function newFaults(before: Status, reported: Status): Diagnosis[] {
  const held = (flag: StatusFlag) => before[flag] === true;
  const holds = (flag: StatusFlag) => reported[flag] ?? held(flag);
  // A general bit that stays set after its cause has cleared is a new fault.
  const isNew = ([flag]: Fault) =>
    reported[flag] === true &&
    (!held(flag) || CAUSES[flag]?.some(held) === true) &&
    !CAUSES[flag]?.some(holds);
  if (!FAULTS.some(isNew)) return [];
  const isStopped = FAULTS.some(([flag, severity]) => severity === 'error' && holds(flag));
  return FAULTS.filter((fault) => isNew(fault) && (fault[1] === 'error' || !isStopped)).map(
    ([subject, severity, what, hint]) => ({
      rule: 'printer-fault',
      severity,
      message: `The printer ${what}`,
      hint,
      subject,
    }),
  );
}
