// Sets up the terminal, writes frames to it, and restores it.
import { spawnSync } from 'node:child_process';
import { openSync, writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import { UserError } from '../common/errors.js';
import type { ColourSupport } from './draw/paint.js';
import type { TerminalSize } from './state/state.js';

const CSI = '\x1b[';
/** The alternate screen, no cursor, no wrapping, mouse reports, and no reordering of right-to-left text. */
const ENTER = ['?1049h', '?25l', '?7l', '?1000h', '?1006h', '8l'].map((code) => CSI + code).join('');
const LEAVE = ['0m', '8h', '?1006l', '?1000l', '?7h', '?25h', '?1049l'].map((code) => CSI + code).join('');

export const terminalSize = (): TerminalSize => ({
  columns: process.stdout.columns || 80,
  rows: process.stdout.rows || 24,
});

export function colourSupportOf(env: NodeJS.ProcessEnv): ColourSupport {
  // `CI` is ignored, because it would turn colours off although someone is using the terminal.
  const { NO_COLOR: noColour, ...rest } = Object.fromEntries(
    Object.entries(env).filter(([name]) => name !== 'CI'),
  );
  const depth = noColour ? 1 : process.stdout.getColorDepth(rest);
  return depth >= 8 ? 'many' : depth > 1 ? 'few' : 'none';
}

/** Returns standard input, or opens the terminal directly if the capture is piped to standard input. */
export function openKeyboard(): NodeJS.ReadStream {
  if (process.stdin.isTTY) return process.stdin;
  try {
    // Windows needs write access to put the console in raw mode.
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw new UserError('there is no keyboard to read keys from. Use "escpos-inspect dump" for a listing.');
  }
}

/** Whether another program in the pipeline, such as sudo, has the terminal's echo off to ask for a password. */
export function isAskingForPassword(): boolean {
  if (process.platform === 'win32' || process.stdin.isTTY) return false;
  const { status, stdout } = spawnSync('stty', ['-a'], {
    stdio: [process.stdout.fd, 'pipe', 'ignore'],
    encoding: 'utf8',
  });
  return status === 0 && /\s-echo\s/.test(stdout) && !/\s-icanon\s/.test(stdout);
}

/**
 * The stream that Ink writes whole frames to. Only the rows that changed are sent to the terminal, each at
 * its own position, so the last row can be used and nothing scrolls or flickers.
 */
export class FrameWriter extends Writable {
  private shown: readonly string[] = [];
  private isOpen = false;

  constructor() {
    super({ decodeStrings: false });
  }

  get columns(): number {
    return terminalSize().columns;
  }

  readonly open = (): void => {
    this.isOpen = true;
    process.stdout.write(ENTER);
    this.repaint();
  };

  readonly close = (): void => {
    if (!this.isOpen) return;
    this.isOpen = false;
    try {
      // The write is synchronous, because the process may be exiting. A Windows console needs the stream,
      // which translates escape codes.
      if (process.platform === 'win32') process.stdout.write(LEAVE);
      else writeSync(process.stdout.fd, LEAVE);
    } catch {
      // The terminal has hung up.
    }
  };

  /** Makes the next frame be drawn in full. */
  invalidate(): void {
    this.shown = [];
  }

  /** Redraws every row, in case another program has written over the screen. */
  readonly repaint = (): void => {
    const rows = this.shown;
    this.invalidate();
    this.show(rows);
  };

  override _write(frame: string, _: BufferEncoding, done: () => void): void {
    if (frame) this.show(frame.split('\n'));
    done();
  }

  private show(rows: readonly string[]): void {
    const changed = rows
      .map((row, at) => (row === this.shown[at] ? '' : `${CSI}${at + 1}H${CSI}2K${row}`))
      .join('');
    this.shown = rows;
    if (changed && this.isOpen) process.stdout.write(`${CSI}?2026h${changed}${CSI}?2026l`);
  }
}

/**
 * Suspends the process on Ctrl-Z, which raw mode delivers as an ordinary key. Returns when the job is
 * resumed.
 */
export function suspend(frameWriter: FrameWriter, keyboard: NodeJS.ReadStream): void {
  if (process.platform === 'win32') return;
  frameWriter.close();
  keyboard.setRawMode(false);
  process.kill(0, 'SIGTSTP');
  keyboard.setRawMode(true);
  frameWriter.open();
}
