import { render } from 'ink';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { App } from './app.js';
import { Controller } from './controller.js';
import type { UiOptions, UiSource } from './source.js';
import { coloursOf, Display, isAskingForPassword, openKeyboard, suspend, terminalSize } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** In this time a small capture is decoded, or found unreadable before the screen is taken over. */
const GRACE_MS = 100;
const PASSWORD_POLL_MS = 200;
/** A program that feeds a pipe writes its own messages to the terminal, as tcpdump does. */
const REPAINT_MS = 1000;

async function show(controller: Controller, failed: Promise<never>): Promise<void> {
  const keyboard = openKeyboard();
  const display = new Display();
  const resize = () => {
    display.forget();
    controller.resize(terminalSize());
  };
  const stop = () => controller.stop();
  process.stdout.on('resize', resize);
  process.prependListener('exit', display.close);
  keyboard.on('error', stop).on('end', stop);
  // Before the first frame, or a key that is pressed on seeing it would be echoed over it.
  keyboard.setRawMode(true);
  display.open();
  const repainting = keyboard === process.stdin ? undefined : setInterval(display.repaint, REPAINT_MS);
  const terminalKeys = new Map([
    ['ctrl-l', display.repaint],
    ['ctrl-z', () => suspend(display, keyboard)],
  ]);
  const ink = render(
    <App controller={controller} colours={coloursOf(process.env)} terminalKeys={terminalKeys} />,
    {
      // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- Ink needs only a Writable with columns
      stdout: display as Writable as NodeJS.WriteStream,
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
    display.close();
    ink.unmount();
    process.stdout.off('resize', resize);
    process.off('exit', display.close);
    if (keyboard !== process.stdin) keyboard.destroy();
  }
}

/**
 * Shows the traffic until the user quits or a signal comes, and resolves once the source has stopped.
 * If the source fails, what it gave can still be looked at, and its error is thrown afterwards.
 */
export async function runUi(source: UiSource, options: UiOptions): Promise<void> {
  const controller = new Controller(source, options, terminalSize());
  const { store } = controller.world;
  const stop = () => controller.stop();
  for (const signal of SIGNALS) process.on(signal, stop);
  const parsed = controller.read();
  const failed = new Promise<never>((_, reject) => {
    parsed.catch((error: unknown) => {
      const failure = error instanceof Error ? error : new Error(String(error));
      if (store.tape.bytes['to-printer'] + store.tape.bytes['from-printer'] === 0) reject(failure);
      else store.notice(failure.message);
    });
  });
  try {
    await Promise.race([failed, sleep(GRACE_MS), parsed.catch(() => undefined)]);
    store.work(performance.now() + GRACE_MS);
    while (store.tape.end === 0 && !store.isEnded && isAskingForPassword())
      await Promise.race([failed, sleep(PASSWORD_POLL_MS)]);
    await show(controller, failed);
  } finally {
    controller.stop();
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  await parsed;
}
