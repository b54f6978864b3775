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
/**
 * The UI waits this long before opening, so that a small capture is already decoded or reported as
 * unreadable.
 */
const STARTUP_WAIT_MS = 100;
const PASSWORD_POLL_MS = 200;
/** With piped input the screen is repainted regularly, because a program such as tcpdump may write over it. */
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
  // Raw mode is set before the first frame, so that an early key press is not echoed over it.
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
      // Debug mode makes Ink write every frame in full and without delay, even under CI=true.
      debug: true,
      exitOnCtrlC: false,
      patchConsole: false,
      // The rows are already laid out. Ink's screen reader renderer only joins them, whereas the default one
      // splits them into cells, which would take most of a frame's time.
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
 * Shows the traffic until the user quits or a signal arrives, and resolves once the source has stopped. If
 * the source fails, the traffic read so far stays on screen, and the error is thrown on exit. The result
 * is true if the user quit, and false after a signal or the loss of the terminal.
 */
export async function runUi(source: UiSource, options: UiOptions): Promise<boolean> {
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
  return controller.state.hasQuit;
}
