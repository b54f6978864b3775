// The entry of the process that forwards, answers and records. It draws nothing and writes to no
// terminal, so nothing that the display does can delay a byte. A thread would not do: serialport's
// addon uses the main thread's event loop, and Ctrl-Z would stop it.
import { UserError } from '../../common/errors.js';
import { Forwarder } from './forwarder.js';
import type { DisplayMessage, ForwarderMessage } from './messages.js';
import type { TapConfig } from './config.js';
import { DisplayFeed } from './display-feed.js';

let forwarder: Forwarder | undefined;
let stopping: Promise<unknown> | undefined;

const send = (message: ForwarderMessage, sent?: () => void) => process.send?.(message, () => sent?.());
const feed = new DisplayFeed(send, () => forwarder?.state ?? { text: '', conditions: [] });
const stopForwarder = () => (stopping ??= forwarder?.stop() ?? Promise.resolve());

const quit = () => void stopForwarder().finally(() => process.exit());

async function start(config: TapConfig): Promise<void> {
  forwarder = new Forwarder(config, feed);
  try {
    send({ type: 'ready', ...(await forwarder.start()) });
    feed.changed();
  } catch (error) {
    const message = error instanceof UserError ? error.message : `internal error: ${String(error)}.`;
    send({ type: 'failed', message }, () => process.exit());
  }
}

async function stop(): Promise<void> {
  if (stopping) return;
  await stopForwarder();
  await feed.finish();
  process.exit();
}

process.on('message', (message: DisplayMessage) => {
  if (message.type === 'start') void start(message.config);
  else if (message.type === 'more') feed.more();
  else if (message.type === 'toggle') forwarder?.emulator?.toggle(message.condition);
  else if (message.type === 'quit') quit();
  else {
    if (message.skipQueued) feed.skip();
    void stop();
  }
});
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => void stop());
// The IPC channel closes when the display's process is killed.
process.on('disconnect', quit);
process.on('uncaughtException', (error) =>
  feed.notice(`Internal error: ${error.message}. The tap goes on. Please report it.`),
);
