// The entry of the process that forwards, answers and records. It draws nothing, so nothing that the
// display does can delay a byte, and it goes on when the display is gone. A thread would not do:
// serialport's addon uses the main thread's event loop, and Ctrl-Z would stop it.
import { close, write } from 'node:fs';
import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import type { TapConfig } from './config.js';
import { ControlServer, type TapEntry } from './control.js';
import { DisplayFeed } from './display-feed.js';
import { filesOf, FOLDER_VARIABLE, makeTapFolder, tapName } from './folder.js';
import { Forwarder } from './forwarder.js';
import { removeOldLogs, TapLog } from './log.js';
import { DISPLAY_STDERR, type DisplayMessage, type ForwarderMessage, type TapInfo } from './messages.js';
import { goesOn, resourcesOf } from './resources.js';
import { onStopSignal } from './signals.js';

/** How long the display may take over the traffic that still waits for it when the tap has stopped. */
const CATCH_UP_MS = 5000;
const UNLISTED = `"tap --list" will not show this tap, and it keeps no log, because it has no folder to write to. Set ${FOLDER_VARIABLE} to a short path that only you can write to.`;

let forwarder: Forwarder | undefined;
/** Set once the tap is ready. */
let entry: TapEntry | undefined;
let hasDisplayStderr = false;
let isStopping = false;

const send = (message: ForwarderMessage, sent?: (error: Error | null) => void) =>
  process.send?.(message, (error: Error | null) => sent?.(error));
const feed = new DisplayFeed(send, () => forwarder?.state ?? { text: '', conditions: [] });
const log = new TapLog();
const control = new ControlServer({
  state: () => ({ state: isStopping ? 'stopping' : (forwarder?.state.text ?? ''), hasDisplay: feed.isShown }),
  stop(isRepeated) {
    if (!isStopping) feed.notice('The tap is stopping, because "tap --stop" asked it to.');
    else if (!isRepeated) control.notice('The tap is stopping already. One more --stop makes it give up.');
    void stop(isRepeated);
  },
});

function notice(text: string): void {
  log.add(text);
  feed.notice(text);
  control.notice(text);
}

/** Ends a tap that never became ready. */
function abandon(): never {
  void control.close();
  process.exit();
}

/** A tap that cannot be entered in the user's folder runs all the same, with no log. */
async function register(config: TapConfig, { host, summary }: TapInfo): Promise<TapEntry> {
  const { pid, ppid: startedBy } = process;
  const since = new Date();
  const own = { pid, startedBy, since: since.toISOString(), summary, ...resourcesOf({ ...config, host }) };
  const folder = makeTapFolder();
  if (folder === undefined) return { ...own, log: null };
  const files = filesOf(folder, tapName(since, pid));
  const registered = { ...own, log: files.log };
  removeOldLogs(folder).catch(() => undefined);
  return control.open(files, registered).then(
    () => registered,
    () => ({ ...own, log: null }),
  );
}

async function start(config: TapConfig): Promise<void> {
  if (!process.connected) abandon();
  try {
    forwarder = new Forwarder(config, { event: feed.event, changed: feed.changed, notice });
    const info = await forwarder.start();
    const registered = (entry = await register(config, info));
    log.add(`Ready: ${info.summary}`);
    const advice = [...info.advice, ...(entry.log === null ? [UNLISTED] : [])];
    send({ type: 'ready', info: { ...info, advice }, entry }, (error) => {
      if (error) abandon();
      if (registered.log !== null) log.open(registered.log);
    });
    feed.changed();
  } catch (error) {
    const message = error instanceof UserError ? error.message : `internal error: ${String(error)}.`;
    send({ type: 'failed', message }, abandon);
  }
}

/**
 * Only a request that its sender repeats gives up on the bytes in hand. A service manager signals both of
 * the tap's processes, so a second request from elsewhere means nothing new.
 */
async function stop(isRepeated: boolean): Promise<void> {
  if (!forwarder || !entry) abandon();
  if (isStopping) {
    if (!isRepeated) return;
    feed.skip();
    await forwarder.stop();
    return;
  }
  isStopping = true;
  const undelivered = await forwarder.stop();
  log.add(undelivered > 0 ? `Stopped, with ${plural(undelivered, 'byte')} not delivered.` : 'Stopped.');
  await log.flushed();
  await control.close(undelivered);
  setTimeout(() => feed.skip(), CATCH_UP_MS);
  await feed.finish();
  send({ type: 'stopped', undelivered }, () => process.exit(undelivered > 0 ? 1 : 0));
}

/** The display's process has exited or was killed, so it cannot tell the user itself. */
function onDisconnect(): void {
  if (!entry) abandon();
  feed.detach();
  if (!hasDisplayStderr) return;
  const text = isStopping ? '' : `escpos-inspect: The display has ended. ${goesOn(entry)}\n`;
  write(DISPLAY_STDERR, text, () => close(DISPLAY_STDERR, () => undefined));
}

process.on('message', (message: DisplayMessage) => {
  if (message.type === 'start') {
    ({ hasDisplayStderr } = message);
    void start(message.config);
  } else if (message.type === 'more') feed.more();
  else if (message.type === 'toggle') forwarder?.emulator?.toggle(message.condition);
  else if (message.type === 'detach') feed.detach();
  else void stop(message.isRepeated);
});
let signals = 0;
onStopSignal(() => void stop(++signals > 1));
process.on('SIGHUP', () => undefined);
process.on('disconnect', onDisconnect);
process.on('uncaughtException', (error) =>
  notice(`Internal error: ${error.message}. The tap goes on. Please report it.`),
);
