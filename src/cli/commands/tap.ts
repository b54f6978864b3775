import { DecodingSink } from '../../analysis/decoding-sink.js';
import { UserError } from '../../common/errors.js';
import { decodingOptionsOf, profileChoicesOf, refuseUnknownRules } from '../arguments.js';
import { reasonOf } from '../output/files.js';
import { jsonListing } from '../output/json.js';
import { TextListing } from '../output/listing.js';
import { isClosedPipe, onOutputError } from '../output/output-error.js';
import { tell } from '../output/stderr.js';
import { LineWriter } from '../output/stdout.js';
import type { TapFlags } from '../tap/flags.js';
import { configOf, refuseToRecordOver } from '../tap/config.js';
import type { TapEntry } from '../tap/control.js';
import { listTaps, stopTaps } from '../tap/manage.js';
import { goesOn, refuseTaken, resourcesOf } from '../tap/resources.js';
import { runningTaps } from '../tap/running-taps.js';
import { onStopSignal } from '../tap/signals.js';
import { TapSource } from '../tap/tap-source.js';

type DecodingOptions = Awaited<ReturnType<typeof decodingOptionsOf>>;

const HUNG_UP = 'The terminal has hung up.';

async function list(source: TapSource, options: DecodingOptions, json: boolean): Promise<void> {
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

/** Shows the traffic until the tap ends, the user quits, or the display is lost. Only quitting stops the tap. */
async function display(source: TapSource, entry: TapEntry, options: DecodingOptions, flags: TapFlags) {
  let isLost = false;
  const lose = (cause: string) => {
    source.detach();
    if (!isLost && !source.isStopping) tell(`${cause} ${goesOn(entry)}`);
    isLost = true;
  };
  onOutputError((error) =>
    lose(isClosedPipe(error) ? 'The output was closed.' : `Cannot write the output: ${reasonOf(error)}.`),
  );
  const hasUi = process.stdout.isTTY && !flags.json;
  process.on('SIGHUP', () => {
    // The UI closes by itself, and a listing into a file or a pipe goes on.
    if (!process.stdout.isTTY) tell(`${HUNG_UP} ${goesOn(entry)}`);
    else if (!hasUi) lose(HUNG_UP);
  });
  process.setUncaughtExceptionCaptureCallback((error) =>
    source.notice(`Internal error in the display: ${error.message}. The traffic is not affected.`),
  );
  try {
    if (hasUi) {
      const { runUi } = await import('../../tui/index.js');
      const uiOptions = { ...options, ...(await profileChoicesOf(flags)) };
      // A signal may have come while the UI was loading.
      const hasQuit = !source.isStopping && (await runUi(source, uiOptions));
      if (hasQuit) source.stop();
      else lose(HUNG_UP);
    } else {
      tell(`Ready: ${entry.summary}`);
      await list(source, options, flags.json ?? false);
    }
  } catch (error) {
    // A UI that cannot open, for want of a keyboard for example, is a tap that could not start.
    if (error instanceof UserError) {
      source.detach();
      source.stop();
      throw error;
    }
    lose(`Internal error in the display: ${String(error)}.`);
  }
}

function manage({ list, stop, json = false, ...others }: TapFlags): Promise<void> {
  if (Object.keys(others).length > 0 || (stop !== undefined && (list ?? json)))
    throw new UserError(list ? '--list goes with no flag but --json.' : '--stop goes with no other flag.');
  return stop === undefined ? listTaps(json) : stopTaps(stop);
}

export async function tap(flags: TapFlags): Promise<void> {
  if (flags.list || flags.stop !== undefined) return manage(flags);
  const config = configOf(flags);
  // A running tap is named first, because it may be the one that is writing the file.
  refuseTaken(resourcesOf(config), await runningTaps());
  refuseToRecordOver(flags);
  await refuseUnknownRules(flags.only ?? []);
  const options = await decodingOptionsOf(flags);
  const source = new TapSource(config, flags.background ?? false);
  // The first signal lets the tap deliver what it holds, the second does not, and the third kills.
  const restoreSignals = onStopSignal(() => {
    if (source.isStopping) restoreSignals();
    source.stop();
  });
  const { info, entry } = await source.ready;
  if (flags.background && !source.isStopping) {
    for (const text of [`Ready: ${info.summary}`, ...info.advice, goesOn(entry)]) tell(text);
    if (flags.json) process.stdout.write(`${JSON.stringify(entry)}\n`);
    source.release();
    return;
  }
  await display(source, entry, options, flags);
  // This process stays when the display is lost, so that whoever holds its pid can still stop the tap.
  if ((await source.ended()) > 0) process.exitCode = 1;
}
