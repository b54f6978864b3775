import { DecodingSink } from '../../analysis/decoding-sink.js';
import type { DecoderOptions } from '../../analysis/decoder.js';
import { decodingOptionsOf, profileChoicesOf } from '../arguments.js';
import { jsonListing } from '../output/json.js';
import { TextListing } from '../output/listing.js';
import { tell } from '../output/stderr.js';
import { LineWriter } from '../output/stdout.js';
import type { TapFlags } from '../tap/flags.js';
import { configOf } from '../tap/config.js';
import { TapSource } from '../tap/tap-source.js';

const CATCH_UP_MS = 5000;

async function list(source: TapSource, options: DecoderOptions, json: boolean): Promise<void> {
  const out = new LineWriter();
  const listing = json ? undefined : new TextListing(out);
  const sink = Object.assign(listing ?? jsonListing(out), { notice: tell, progress: () => out.drained() });
  const decoding = new DecodingSink(sink, options, 'live');
  decoding.watchForPauses();
  try {
    await source.read(decoding);
  } finally {
    decoding.close();
    listing?.end();
    out.flush();
  }
}

/** The first signal lets the listing catch up for a while, the second does not, and the third kills. */
function stopOnSignals(source: TapSource): void {
  const names = ['SIGINT', 'SIGTERM'];
  let count = 0;
  const stop = () => {
    source.stop(++count > 1);
    setTimeout(() => source.stop(true), CATCH_UP_MS).unref();
    if (count > 1) for (const name of names) process.off(name, stop);
  };
  for (const name of names) process.on(name, stop);
}

export async function tap(flags: TapFlags): Promise<void> {
  const config = configOf(flags);
  const options = await decodingOptionsOf(flags);
  const hasUi = process.stdout.isTTY && !flags.json;
  const source = new TapSource(config);
  try {
    if (!hasUi) stopOnSignals(source);
    const { summary } = await source.ready;
    // A bug in the display must not stop the forwarding, or the till would lose its printer.
    process.setUncaughtExceptionCaptureCallback((error) =>
      source.notice(`Internal error in the display: ${error.message}. The traffic is not affected.`),
    );
    if (hasUi) {
      const { runUi } = await import('../../tui/index.js');
      await runUi(source, { ...options, ...(await profileChoicesOf(flags)) });
    } else {
      tell(`Ready: ${summary}`);
      await list(source, options, flags.json ?? false);
    }
  } finally {
    process.setUncaughtExceptionCaptureCallback(null);
    await source.close();
  }
}
