// The folder in which a user's taps keep their entries, control sockets and logs.
import { lstatSync, mkdirSync, statSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const FOLDER_VARIABLE = 'ESCPOS_INSPECT_TAPS';
/** A socket's path may have 103 bytes on macOS, and a tap's name and suffix take up to 29. */
const LONGEST_FOLDER = 74;
const WRITABLE_BY_OTHERS = 0o022;

const isWindows = process.platform === 'win32';
const uid = process.getuid?.();

function attempt<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

/** The home folder comes first, because the system clears the temporary one while a tap still runs. */
function candidates(): string[] {
  const chosen = process.env[FOLDER_VARIABLE];
  if (chosen) return [resolve(chosen)];
  const state = isWindows ? 'AppData/Local' : '.local/state';
  // Under sudo, the home folder may be another user's.
  const isAtHome = attempt(() => statSync(homedir()).uid === (uid ?? 0));
  return [
    ...(isAtHome ? [join(homedir(), state, 'escpos-inspect')] : []),
    join(tmpdir(), `escpos-inspect-${uid ?? 'taps'}`),
  ];
}

/** In a shared temporary folder, someone else may have made the folder, or a link of its name. */
function isUsable(folder: string): boolean {
  const stats = attempt(() => lstatSync(folder));
  if (!stats?.isDirectory()) return false;
  return isWindows || (stats.uid === uid && !(stats.mode & WRITABLE_BY_OTHERS));
}

/** The folders that may hold this user's taps. */
export const tapFolders = (): string[] => candidates().filter(isUsable);

/** The folder for a new tap, or undefined if none can be made. */
export const makeTapFolder = (): string | undefined =>
  candidates().find((folder) => {
    if (!isWindows && Buffer.byteLength(folder) > LONGEST_FOLDER) return false;
    attempt(() => mkdirSync(folder, { recursive: true, mode: 0o700 }));
    return isUsable(folder);
  });

export interface TapFiles {
  /** Says what the tap is, for as long as it runs. */
  readonly entry: string;
  /** A socket, or a named pipe on Windows. */
  readonly control: string;
  readonly log: string;
}

/** Matches the name of any of a tap's files. The groups are the tap's name and the suffix. */
export const TAP_FILE = /^(\d{8}-\d{6}-\d+)\.(.+)$/;

/** Such as 20260301-093000-4242. With the time in it, a pid that comes round again gives another name. */
export const tapName = (since: Date, pid: number): string =>
  `${since.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}-${pid}`;

export const filesOf = (folder: string, name: string): TapFiles => ({
  entry: join(folder, `${name}.json`),
  control: isWindows ? `\\\\.\\pipe\\escpos-inspect-${name}` : join(folder, `${name}.sock`),
  log: join(folder, `${name}.log`),
});
