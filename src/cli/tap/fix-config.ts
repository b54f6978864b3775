import { UserError } from '../../common/errors.js';
import { refuseAuto } from '../arguments.js';
import type { DecodingFlags } from '../flags.js';
import type { TapFlags } from './flags.js';

export type FixConfig = DecodingFlags & { readonly only?: string[] };

export function fixConfigOf(flags: TapFlags): FixConfig | undefined {
  const { fix, to, emulate, only, ignore, profile, profileDb, codePage, twoByte } = flags;
  if (!fix && only) throw new UserError('--only goes with --fix.');
  if (!fix) return undefined;
  if (to === undefined && !emulate)
    throw new UserError(
      '--fix mends what goes to a printer, and this tap only listens. Add --to or --emulate.',
    );
  refuseAuto(profile, '--fix');
  return { only, ignore, profile, profileDb, codePage, twoByte };
}
