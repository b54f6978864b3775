import { isAutoName } from '../../analysis/auto/auto-profile.js';
import { prober, type ProbeResult, silentResult } from '../../analysis/probe/index.js';
import type { Silence } from '../../analysis/probe/silence.js';
import { allProfiles, loadProfile } from '../../analysis/profiles.js';
import { UserError } from '../../common/errors.js';
import { Bench, benchConfigOf, PrinterUnreachable } from '../bench/bench.js';
import type { ProbeFlags } from '../bench/probe-flags.js';
import { openProbeLink } from '../bench/probe-link.js';
import { printSheet } from '../bench/sheet-printing.js';
import { SheetProfile } from '../bench/sheet-profile.js';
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
  if (!flags.sheet && (flags.output !== undefined || !flags.print))
    throw new UserError(`${flags.print ? '-o' : '--no-print'} is for the test sheet. Add --sheet.`);
  const sheet = flags.sheet ? new SheetProfile(flags) : undefined;
  if (sheet && !flags.print) return sheet.ask();
  const config = benchConfigOf(flags, inputsOf(undefined, flags));
  const profile = await loadProfile(isAutoName(flags.profile) ? undefined : flags.profile, flags);
  const ask = prober({ profile, profiles: await allProfiles(flags), timeout: flags.timeout });
  await Bench.use(config, async (bench) => {
    const link = await openProbeLink(bench);
    try {
      const result = await ask(link);
      if (!sheet?.needsStdout) show(result, flags);
      if (sheet) await printSheet(link.connection, result, profile, bench.printer.line && config.settings);
      else if (result.silence) fail(result.silence, flags);
      if (result.state === 'fault') process.exitCode = 1;
    } finally {
      link.close();
    }
  }).catch((error: unknown) => {
    if (error instanceof PrinterUnreachable && flags.json)
      show(silentResult({ kind: 'unreachable', message: error.message, hints: [] }), flags);
    throw error;
  });
  await sheet?.ask();
}
