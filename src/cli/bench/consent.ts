// Asks before a job rewrites the printer's flash or settings.
import { lastingChanges } from '../../analysis/lasting-changes.js';
import { UserError } from '../../common/errors.js';
import { grouped } from '../../common/format.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { tell } from '../output/stderr.js';
import type { Questions } from './questions.js';

/** Throws unless the job has no such command, or the user agrees to send it. */
export async function confirmLastingChanges(
  job: Iterable<Uint8Array>,
  profile: Profile,
  questions: Questions,
  warning?: string,
): Promise<void> {
  const changes = lastingChanges(job, profile);
  if (changes.length === 0) return;
  tell("These commands rewrite the printer's flash or settings, which switching it off does not undo:");
  for (const { title, offset, count } of changes)
    process.stderr.write(
      `  ${title}, ${count > 1 ? `${grouped(count)} times, first ` : ''}at offset ${offset}\n`,
    );
  if (warning) tell(warning);
  const isAgreed = questions.hasTerminal ? await questions.confirm('Send them?') : undefined;
  if (!isAgreed)
    throw new UserError(
      `nothing was sent${isAgreed === false ? '' : ', because there is nobody to ask'}. Add --yes to send those commands.`,
    );
}
