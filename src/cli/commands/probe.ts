import { isAutoName } from '../../analysis/auto/auto-profile.js';
import { prober, type ProbeResult, silentResult } from '../../analysis/probe/index.js';
import type { Silence } from '../../analysis/probe/silence.js';
import { allProfiles, loadProfile } from '../../analysis/profiles.js';
import { UserError } from '../../common/errors.js';
import type { ProbeFlags } from '../bench/probe-flags.js';
import { openProbeLink } from '../bench/probe-link.js';
import { checkRecording } from '../bench/recording.js';
import { printSheet } from '../bench/sheet-printing.js';
import { SheetProfile } from '../bench/sheet-profile.js';
import { refuseSerialFlags, settingsOf, targetOf } from '../link/target.js';
import { printBlocks } from '../output/columns.js';
import { toJson } from '../output/json.js';
import { inputsOf } from '../output/overwrite.js';
import { blocksOfProbe, recordOfProbe } from '../output/probe.js';

function show(result: ProbeResult, { json }: ProbeFlags): void {
  if (json) printBlocks([[toJson(recordOfProbe(result))]]);
  else printBlocks(blocksOfProbe(result));
}

/** On a terminal the explanation is on the screen already. */
function fail({ message, hints }: Silence, { json }: ProbeFlags): void {
  if (json || !process.stdout.isTTY) throw new UserError(`${message} ${hints[0]}`);
  process.exitCode = 2;
}

export async function probe(flags: ProbeFlags): Promise<void> {
  const sheet = flags.sheet ? new SheetProfile(flags) : undefined;
  if (sheet && !flags.print) return sheet.ask();
  if (flags.to === undefined)
    throw new UserError(
      'say where the printer is: --to HOST:PORT or --to PATH. "probe --help" has examples.',
    );
  const [target, settings] = [targetOf(flags.to), settingsOf(flags)];
  const profile = await loadProfile(isAutoName(flags.profile) ? undefined : flags.profile, flags);
  const ask = prober({ profile, profiles: await allProfiles(flags), timeout: flags.timeout });
  if (target.type === 'network') refuseSerialFlags(flags);
  checkRecording(flags, inputsOf(undefined, flags));
  const link = await openProbeLink(target, settings).catch((error: unknown) => {
    if (error instanceof UserError && flags.json)
      show(silentResult({ kind: 'unreachable', message: error.message, hints: [] }), flags);
    throw error;
  });
  try {
    await link.record(flags);
    const result = await ask(link);
    if (!sheet?.needsStdout) show(result, flags);
    if (sheet)
      await printSheet(link.connection, result, profile, link.kind === 'serial' ? settings : undefined);
    else if (result.silence) fail(result.silence, flags);
    if (result.state === 'fault') process.exitCode = 1;
  } finally {
    await link.close();
  }
  await sheet?.ask();
}
