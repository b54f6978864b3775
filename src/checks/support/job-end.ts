// Where the job in hand ends. What a rule finds in one job must not depend on the jobs after it.
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { type Token, trialParse } from '../../decoder/framing/trial-parse.js';
import type { SentItem } from '../../decoder/items.js';
import { LOOK_AHEAD } from '../../decoder/stream-decoder.js';
import { cutsPaper } from '../../printer/jobs.js';
import type { CheckContext } from '../check.js';
import { diagnoseLimit } from '../limits.js';

export const endsJob = ({ resets, frame, actionType }: ParsedCommand): boolean =>
  resets || cutsPaper(frame.action) || actionType === 'endPage';

/** The commands and text after the item, up to the end of its job. It says so if that lies beyond the look-ahead. */
export function* restOfJob(item: SentItem, context: CheckContext): Generator<Token, void> {
  const ahead = context.ahead();
  for (const token of trialParse(ahead, item.profile, item.settings)) {
    if (token.parsed && endsJob(token.parsed)) return;
    yield token;
  }
  if (ahead.length === LOOK_AHEAD) context.report(item, diagnoseLimit('rest-of-job'));
}
