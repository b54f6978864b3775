import { render } from 'ink';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { App } from './app.js';
import { Controller } from './controller.js';
import type { UiOptions, UiSource } from './source.js';
import {
  colourSupportOf,
  FrameWriter,
  isAskingForPassword,
  openKeyboard,
  suspend,
  terminalSize,
} from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** In this time a small capture is decoded, or found unreadable before the screen is taken over. */
const STARTUP_WAIT_MS = 100;
const PASSWORD_POLL_MS = 200;
/** A program that feeds a pipe writes its own messages to the terminal, as tcpdump does. */
const REPAINT_MS = 1000;

async function show(controller: Controller, failed: Promise<never>): Promise<void> {
  const keyboard = openKeyboard();
  const frameWriter = new FrameWriter();
  const resize = () => {
    frameWriter.invalidate();
    controller.resize(terminalSize());
  };
  const stop = () => controller.stop();
  process.stdout.on('resize', resize);
  process.prependListener('exit', frameWriter.close);
  keyboard.on('error', stop).on('end', stop);
  // Before the first frame, or a key that is pressed on seeing it would be echoed over it.
  keyboard.setRawMode(true);
  frameWriter.open();
  const repainting = keyboard === process.stdin ? undefined : setInterval(frameWriter.repaint, REPAINT_MS);
  const terminalKeys = new Map([
    ['ctrl-l', frameWriter.repaint],
    ['ctrl-z', () => suspend(frameWriter, keyboard)],
  ]);
  const ink = render(
    <App controller={controller} colours={colourSupportOf(process.env)} terminalKeys={terminalKeys} />,
    {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Ink needs only a Writable with columns
      stdout: frameWriter as Writable as NodeJS.WriteStream,
      stdin: keyboard,
      // Each frame is written whole and at once, under CI=true as well.
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
      // The rows are laid out already. Ink's linear renderer joins them, where its usual one would
      // take them apart into cells and spend most of a frame's time on that.
      isScreenReaderEnabled: true,
    },
  );
  try {
    await Promise.race([controller.stopped, failed, ink.waitUntilExit()]);
  } finally {
    clearInterval(repainting);
    frameWriter.close();
    ink.unmount();
    process.stdout.off('resize', resize);
    process.off('exit', frameWriter.close);
    if (keyboard !== process.stdin) keyboard.destroy();
  }
}

/**
 * Shows the traffic until the user quits or a signal comes, and resolves once the source has stopped.
 * If the source fails, what it gave can still be looked at, and its error is thrown afterwards.
 */
export async function runUi(source: UiSource, options: UiOptions): Promise<void> {
  const controller = new Controller(source, options, terminalSize());
  const { store } = controller.view;
  const stop = () => controller.stop();
  for (const signal of SIGNALS) process.on(signal, stop);
  const reading = controller.read();
  const failed = new Promise<never>((_, reject) => {
    reading.catch((error: unknown) => {
      const failure = error instanceof Error ? error : new Error(String(error));
      if (store.capture.bytes['to-printer'] + store.capture.bytes['from-printer'] === 0) reject(failure);
      else store.notice(failure.message);
    });
  });
  try {
    await Promise.race([failed, sleep(STARTUP_WAIT_MS), reading.catch(() => undefined)]);
    store.work(performance.now() + STARTUP_WAIT_MS);
    while (store.capture.end === 0 && !store.isEnded && isAskingForPassword())
      await Promise.race([failed, sleep(PASSWORD_POLL_MS)]);
    await show(controller, failed);
  } finally {
    controller.stop();
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  await reading;
}
