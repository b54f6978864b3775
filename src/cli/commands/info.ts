import { buildCaptureReport } from '../../analysis/info/index.js';
import { allProfiles, loadProfile } from '../../analysis/profiles.js';
import { inputOf, nameOfInput, readOptionsOf, stopSignalFor } from '../arguments.js';
import type { InputFlags, ProfileFlags } from '../flags.js';
import { printBlocks } from '../output/columns.js';
import { blocksOfReport } from '../output/info.js';
import { toJson } from '../output/json.js';
import { clearProgress, progressMeter, tell } from '../output/stderr.js';

export async function info(
  path: string | undefined,
  flags: InputFlags & ProfileFlags & { json?: boolean },
): Promise<void> {
  const input = inputOf(path, flags);
  const report = await buildCaptureReport(input, {
    ...readOptionsOf(flags),
    signal: stopSignalFor(input),
    profile: await loadProfile(flags.profile, flags),
    candidates: await allProfiles(flags),
    notice: tell,
    progress: progressMeter(),
  });
  clearProgress();
  printBlocks(flags.json ? [[toJson(report)]] : blocksOfReport(nameOfInput(input), report));
}
