// The line that ends a job of `send`, or a trial of `send --bisect`.
import type { Trial } from '../../analysis/bisect/trial.js';
import type { Job } from '../../analysis/send/job.js';
import { unfinishedCommand } from '../../analysis/send/unfinished.js';
import { UserError } from '../../common/errors.js';
import { capitalised, grouped, inSeconds, listed, plural } from '../../common/format.js';
import { PrinterReset } from '../bench/connection.js';
import type { Playback } from '../bench/playback.js';
import type { Player } from '../bench/player.js';

const sentences = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');

const leftInside = (command: string, verb = 'is') =>
  `The printer ${verb} left inside ${command}, and would take the next job as the rest. Switch it off and on first.`;

const troubleOf = ({ player: { unanswered }, log: { faults } }: Playback) =>
  sentences(
    unanswered > 0 && `${plural(unanswered, 'request')} got no reply.`,
    faults.length > 0 && `The printer reports: ${listed(faults)}.`,
  );

export function summaryOfTrial(playback: Playback, trial: Trial, isAttended: boolean): string {
  const { player, failure } = playback;
  return sentences(
    `Trial ${trial.number}: sent ${plural(trial.parts.length, 'item')} of the job, in ${plural(player.sent, 'byte')}.`,
    isAttended && trial.additions !== 'label' && 'It has no label or feed, so you may have to press FEED.',
    troubleOf(playback),
    failure && `${failure.message} That may be the fault. If the printer hangs, switch it off and on.`,
  );
}

export function summaryOf(playback: Playback, job: Job): string {
  const { name, log, seconds } = playback;
  const { sent, connections } = playback.player;
  const over = connections > 1 ? `, over ${plural(connections, 'connection')}` : '';
  const replies = log.replies > 0 ? `, and got ${plural(log.replies, 'reply', 'replies')}` : '';
  const command = unfinishedCommand(job.bytes(), job.profile);
  return sentences(
    `Sent ${plural(sent, 'byte')} to ${name} in ${inSeconds(seconds)}${over}${replies}.`,
    troubleOf(playback),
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
