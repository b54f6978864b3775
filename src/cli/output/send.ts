// The line that `send` ends with.
import type { Job } from '../../analysis/send/job.js';
import { unfinishedCommand } from '../../analysis/send/unfinished.js';
import { UserError } from '../../common/errors.js';
import { capitalised, grouped, inSeconds, listed, plural } from '../../common/format.js';
import type { Bench } from '../bench/bench.js';
import { PrinterReset } from '../bench/connection.js';
import type { Player } from '../bench/player.js';

const sentences = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');

const leftInside = (command: string, verb = 'is') =>
  `The printer ${verb} left inside ${command}, and would take the next job as the rest. Switch it off and on first.`;

export function summaryOf({ name, log }: Bench, job: Job, player: Player, seconds: number): string {
  const { sent, connections, unanswered } = player;
  const over = connections > 1 ? `, over ${plural(connections, 'connection')}` : '';
  const replies = log.replies > 0 ? `, and got ${plural(log.replies, 'reply', 'replies')}` : '';
  const command = unfinishedCommand(job.bytes(), job.profile);
  return sentences(
    `Sent ${plural(sent, 'byte')} to ${name} in ${inSeconds(seconds)}${over}${replies}.`,
    unanswered > 0 && `${plural(unanswered, 'request')} got no reply.`,
    log.faults.length > 0 && `The printer reports: ${listed(log.faults)}.`,
    command && leftInside(command),
  );
}

export function failureOf(error: UserError, job: Job, { sent, unconfirmed }: Player): UserError {
  const cause = capitalised(error.message);
  if (sent === 0) return new UserError(`${cause} None of the ${plural(job.length, 'byte')} had been sent.`);
  const command = unfinishedCommand(job.bytes(sent), job.profile);
  // A printer that resets may have dropped any of what it had been sent.
  const isInDoubt = error instanceof PrinterReset || unconfirmed > 0;
  return new UserError(
    sentences(
      cause,
      sent < job.length
        ? `${grouped(sent)} of ${plural(job.length, 'byte')} had been sent, and ${grouped(job.length - sent)} had not.`
        : `All ${plural(sent, 'byte')} had been sent.`,
      unconfirmed > 0 && `The last ${grouped(unconfirmed)} of those sent may not have reached the printer.`,
      isInDoubt ? leftInside(command ?? 'a command', 'may be') : command && leftInside(command),
    ),
  );
}
