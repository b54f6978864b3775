// Finds this user's taps, and talks to them. control.ts is the other end.
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { codeOf } from '../../common/errors.js';
import type { ControlReply, ControlRequest, TapEntry } from './control.js';
import { filesOf, TAP_FILE, type TapFiles, tapFolders } from './folder.js';

export interface RunningTap {
  readonly entry: TapEntry;
  readonly files: TapFiles;
}

/** The system takes the connection for a tap that is busy or suspended too. */
async function hasEnded({ control }: TapFiles): Promise<boolean> {
  const socket = connect(control);
  try {
    await once(socket, 'connect');
    return false;
  } catch (error) {
    return ['ECONNREFUSED', 'ENOENT'].includes(codeOf(error));
  } finally {
    socket.destroy();
  }
}

async function tapAt(files: TapFiles): Promise<RunningTap[]> {
  try {
    if (!(await hasEnded(files)))
      return [{ entry: JSON.parse(readFileSync(files.entry, 'utf8')) as TapEntry, files }];
    for (const path of [files.entry, files.control]) rmSync(path, { force: true });
  } catch {
    // The tap is just writing its entry, or has just removed it.
  }
  return [];
}

/** The oldest comes first. The entries of taps that were killed are removed. */
export async function runningTaps(): Promise<RunningTap[]> {
  const found = tapFolders().flatMap((folder) =>
    readdirSync(folder).flatMap((file) => {
      const [, name = '', suffix] = TAP_FILE.exec(file) ?? [];
      return suffix === 'json' ? [tapAt(filesOf(folder, name))] : [];
    }),
  );
  return (await Promise.all(found)).flat().sort((a, b) => a.entry.since.localeCompare(b.entry.since));
}

/** Passes on the replies until one is no notice, and returns that one. Undefined if none comes. */
export function ask(
  { files }: RunningTap,
  request: ControlRequest,
  { timeout, notice }: { timeout: number; notice?: (text: string) => void },
): Promise<ControlReply | undefined> {
  const socket = connect(files.control).setTimeout(timeout, () => socket.destroy());
  socket.write(`${request}\n`);
  return new Promise((resolve) => {
    socket.on('error', () => undefined).on('close', () => resolve(undefined));
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', (line) => {
        const reply = JSON.parse(line) as ControlReply;
        if (reply.type === 'notice') notice?.(reply.text);
        else {
          resolve(reply);
          socket.destroy();
        }
      });
  });
}
