import { analyse } from '../../analysis/analyse.js';
import { analysisOptionsOf, inputOf, stopSignalFor } from '../arguments.js';
import type { DecodingFlags, InputFlags } from '../flags.js';
import { jsonListing } from '../output/json.js';
import { TextListing } from '../output/listing.js';
import { progressMeter, tell } from '../output/stderr.js';
import { blockingStdout, LineWriter } from '../output/stdout.js';

export async function dump(
  path: string | undefined,
  flags: InputFlags & DecodingFlags & { json?: boolean },
): Promise<void> {
  const input = inputOf(path, flags);
  const options = { ...(await analysisOptionsOf(flags)), signal: stopSignalFor(input) };
  const out = new LineWriter(blockingStdout());
  const listing = flags.json ? undefined : new TextListing(out);
  const showProgress = progressMeter();
  const sink = Object.assign(listing ?? jsonListing(out), {
    notice: tell,
    progress(bytesRead: number, total: number | null) {
      // On a terminal the listing already shows progress, so the meter is left out.
      if (!process.stdout.isTTY && total !== null) showProgress(bytesRead, total);
      return out.drained();
    },
  });
  try {
    await analyse(input, sink, options);
  } finally {
    listing?.end();
    out.flush();
  }
}
