/** Which events on a TCP connection are faults, and what to say of them. */
import { grouped, inSeconds, plural } from '../../../../common/format.js';
import type { LinkEvent, LinkFault } from '../../../../common/traffic.js';
import { eventOf } from '../../link.js';

/** How far a connection has got. Durations are in seconds. */
export interface Progress {
  /** The host's bytes that the printer has acknowledged, and those that it has not. */
  taken: number;
  untaken: number;
  /** False when the capture has no acknowledgements to go by. */
  seesPrinter: boolean;
  /** A tap has made the acknowledgements up. */
  isFromTap: boolean;
  /** Since the host last sent new bytes, or else since it connected. */
  quietFor: number;
  hasHostClosed: boolean;
  hasPrinterClosed: boolean;
  /** The printer has replied to the host's last bytes. */
  hasReplied: boolean;
  /** Those bytes did not look like the end of a job. */
  isInJob: boolean;
  isWindowClosed: boolean;
  /** Since the printer last took anything, while its window is closed or bytes are not acknowledged. */
  waited: number;
  /** The host's window probes and retransmissions in that time. */
  retries: number;
}

/** A printer that hangs up sooner than this after the host's bytes has not timed out. */
const PROMPT_SECONDS = 2;
/** A printer with a small buffer closes its window many times in a long image, for less than this. */
const STALL_SECONDS = 2;
export const NOTABLE_SECONDS = 5;
const LONG_SECONDS = 30;
/** A host retransmits within this time, so longer with no retransmission means that the capture lacks the answer. */
const RETRANSMISSION_SECONDS = 1;

const NOT_PRINTED = 'Acknowledged bytes have reached its network interface, but may not have been printed.';
export const HINTS = {
  hangUp:
    'Check whether the printer restarted, had an error or was taken by another host, and compare its idle time-out with the pauses in the job. The host should connect again and send the whole job.',
  stall:
    'A printer stops reading when it cannot print and its buffer is full. Check the paper, the cover and its error light. The host should ask for status before a job.',
  silence:
    'Check the printer’s power, and its cable or Wi-Fi signal, and that no other device has its address.',
  busy: 'Many printers serve one connection at a time. Check whether another host or program keeps one open.',
};

export const tcpEventOf = (fault: LinkFault): LinkEvent => eventOf(fault, `TCP: ${fault.subject}`);

const damaging = (
  severity: LinkFault['severity'],
  subject: string,
  message: string,
  hint: string,
): LinkFault => ({
  severity,
  subject,
  message,
  hint,
  damages: 'to-printer',
});

function describeAcknowledged({ taken, untaken, isFromTap }: Progress): string {
  if (isFromTap)
    return `It had been sent ${plural(taken, 'byte')} on this connection, and may not have taken or printed them all.`;
  if (taken === 0) return untaken > 0 ? `It acknowledged none of the ${plural(untaken, 'byte')} sent.` : '';
  const share =
    untaken > 0
      ? `${grouped(taken)} of the ${plural(taken + untaken, 'byte')}`
      : `all ${plural(taken, 'byte')}`;
  return `It had acknowledged ${share} sent on this connection. ${NOT_PRINTED}`;
}

const isStalled = ({ isWindowClosed, waited }: Progress) => isWindowClosed && waited >= STALL_SECONDS;

/** Without the printer's side, it takes more retransmissions to show that it does not answer. */
const isSilent = ({ isWindowClosed, seesPrinter, retries, waited }: Progress) =>
  !isWindowClosed && retries >= (seesPrinter ? 2 : 4) && waited >= RETRANSMISSION_SECONDS;

/** When a reset comes, one probe is enough to show that the host had more to send. */
export const hasStopped = (progress: Progress): boolean =>
  isStalled(progress) || isSilent(progress) || (progress.isWindowClosed && progress.retries > 0);

/** `outcome` completes the first sentence. */
function stopped(progress: Progress, severity: LinkFault['severity'], outcome: string): LinkFault {
  const { isWindowClosed, seesPrinter, waited, retries } = progress;
  const what = isWindowClosed
    ? `The printer took no data for ${inSeconds(waited)} (TCP window 0)`
    : `The printer acknowledged nothing for ${inSeconds(waited)}, while the host sent its data again ${plural(retries, 'time')}`;
  const message = `${what}, ${outcome}. ${seesPrinter ? describeAcknowledged(progress) : ''}`.trimEnd();
  return damaging(
    severity,
    isWindowClosed ? 'stall' : 'silence',
    message,
    isWindowClosed ? HINTS.stall : HINTS.silence,
  );
}

/** The printer has hung up first. */
function hungUp(progress: Progress, verb: 'reset' | 'closed'): LinkFault | undefined {
  const { taken, untaken, quietFor, hasHostClosed, hasReplied, isInJob } = progress;
  const isPrompt = !hasHostClosed && quietFor < PROMPT_SECONDS;
  if (untaken > 0 || (isPrompt && isInJob)) {
    const message = `The printer ${verb} the connection in the middle of a job. ${describeAcknowledged(progress)}`;
    return damaging('error', 'hang-up', message, HINTS.hangUp);
  }
  if (!isPrompt || hasReplied) return undefined;
  if (taken === 0) {
    const message = `The printer accepted a connection and ${verb} it at once, before the host had sent anything.`;
    return { severity: 'warning', subject: 'turned away', message, hint: HINTS.busy };
  }
  const message = `The printer ${verb} the connection straight after the host’s last bytes, before the host had closed it, so the job may not have printed in full. ${describeAcknowledged(progress)}`;
  return damaging('warning', 'early hang-up', message, HINTS.hangUp);
}

/** Unlike a reset, a close shows that the printer has read everything, so it is harmless at the end of a job. */
export const closedByPrinter = (progress: Progress): LinkFault | undefined =>
  progress.isInJob || progress.taken === 0 ? hungUp(progress, 'closed') : undefined;

export function sentTooLate({ untaken }: Progress, verb: 'reset' | 'closed'): LinkFault {
  const message = `The host sent ${plural(untaken, 'byte')} on a connection that the printer had already ${verb}, and they were not delivered.`;
  const hint =
    'Printers hang up on a connection that is idle, or when they are busy. The host should connect for each job, or notice the close and connect again.';
  return damaging('error', 'too late', message, hint);
}

export function resetByPrinter(progress: Progress): LinkFault | undefined {
  const { untaken, hasPrinterClosed } = progress;
  if (hasStopped(progress)) return stopped(progress, 'error', 'and then it reset the connection');
  if (hasPrinterClosed) return untaken > 0 ? sentTooLate(progress, 'closed') : undefined;
  return hungUp(progress, 'reset');
}

export function resetByHost(progress: Progress): LinkFault | undefined {
  const { untaken, isWindowClosed, isInJob, retries, waited } = progress;
  if (hasStopped(progress))
    return stopped(
      progress,
      progress.seesPrinter ? 'error' : 'warning',
      'until the host gave up and reset the connection',
    );
  const wasHeldBack = isWindowClosed && isInJob;
  const wasInFlight = untaken > 0 && (retries > 0 || waited <= RETRANSMISSION_SECONDS);
  if (!wasHeldBack && !wasInFlight) return undefined;
  const when = wasInFlight
    ? `before the printer had acknowledged the last ${plural(untaken, 'byte')}`
    : 'while the printer had no room for more (TCP window 0)';
  const message = `The host reset the connection ${when}. A reset throws away what is still in either side’s buffers, so the end of the job may not have printed.`;
  const hint =
    'The host should read the printer’s replies and then close the connection in the ordinary way. A socket is reset if it is closed with replies unread, or with a linger time of 0.';
  return damaging(isInJob ? 'error' : 'warning', 'abort', message, hint);
}

/** The capture has no more of a connection that neither side has reset. */
export function leftWaiting(progress: Progress): LinkFault | undefined {
  if (!isStalled(progress) && !isSilent(progress)) return undefined;
  const isSure = progress.seesPrinter && progress.waited >= LONG_SECONDS;
  return stopped(progress, isSure ? 'error' : 'warning', 'and the capture does not show it going on');
}

/** The same, too soon to call it a stall. The closed window still explains a job that breaks off. */
export function leftHeldBack(progress: Progress): LinkFault | undefined {
  const { isWindowClosed, seesPrinter, isInJob, hasHostClosed, hasPrinterClosed } = progress;
  if (!isWindowClosed || !seesPrinter || !isInJob || hasHostClosed || hasPrinterClosed) return undefined;
  const message =
    'The capture ends while the printer has no room for more (TCP window 0), so the host may still have had the rest of the job to send.';
  const hint = `Capture for longer, to see whether the printer goes on. ${HINTS.stall}`;
  return { ...damaging('warning', 'held back', message, hint), onlyIfUnfinished: true };
}

/** For a live view, which cannot wait to see how it ends. */
export function stillWaiting(progress: Progress): LinkFault | undefined {
  if (progress.waited < NOTABLE_SECONDS || !leftWaiting(progress)) return undefined;
  return { ...stopped(progress, 'warning', 'and has not gone on yet'), damages: undefined };
}

export function recovered(progress: Progress): LinkFault | undefined {
  const { waited, isWindowClosed, retries } = progress;
  if (waited < NOTABLE_SECONDS || (!isWindowClosed && retries === 0)) return undefined;
  const severity = waited < LONG_SECONDS ? 'note' : 'warning';
  const fault = stopped({ ...progress, seesPrinter: false }, severity, 'and then went on with nothing lost');
  return { ...fault, subject: `${fault.subject} that ended`, damages: undefined };
}
