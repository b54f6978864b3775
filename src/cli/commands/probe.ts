import { isAutoName } from '../../analysis/auto/auto-profile.js';
import { prober, type ProbeResult, silentResult } from '../../analysis/probe/index.js';
import { allProfiles, loadProfile } from '../../analysis/profiles.js';
import { UserError } from '../../common/errors.js';
import type { ProbeFlags } from '../bench/probe-flags.js';
import { openProbeLink } from '../bench/probe-link.js';
import { printSheet } from '../bench/sheet-printing.js';
import { SheetProfile } from '../bench/sheet-profile.js';
import { openPrinter } from '../link/open-printer.js';
import { settingsOf, targetOf } from '../link/target.js';
import { printBlocks } from '../output/columns.js';
import { toJson } from '../output/json.js';
import { blocksOfProbe, recordOfProbe } from '../output/probe.js';
import { tell } from '../output/stderr.js';

function show(result: ProbeResult, { json }: ProbeFlags): void {
  if (json) printBlocks([[toJson(recordOfProbe(result))]]);
  else if (result.silence?.kind !== 'unreachable') printBlocks(blocksOfProbe(result));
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
  let printer, link;
  try {
    printer = await openPrinter(target, settings, tell);
    link = await openProbeLink(printer, target.type, () => undefined);
  } catch (error) {
    if (error instanceof UserError)
      show(silentResult({ kind: 'unreachable', message: error.message, hints: [] }), flags);
    throw error;
  }
  try {
    const result = await ask(link);
    if (!sheet?.needsStdout) show(result, flags);
    if (sheet)
      await printSheet(link.connection, result, profile, link.kind === 'serial' ? settings : undefined);
    else if (result.silence) throw new UserError(`${result.silence.message} ${result.silence.hints[0]}`);
    if (result.state === 'fault') process.exitCode = 1;
  } finally {
    link.close();
    printer.close();
  }
  await sheet?.ask();
}
