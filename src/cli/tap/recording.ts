// The file that `--record` names.
import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import manifest from '../../../package.json' with { type: 'json' };
import { UserError } from '../../common/errors.js';
import { fileHeader } from '../../sources/live/pcapng-blocks.js';
import { Recorder } from '../../sources/live/recorder.js';
import { codeOf, reasonOf, writing } from '../output/files.js';
import type { TapInfo } from './messages.js';
import type { TapConfig } from './config.js';

type RecordingTarget = NonNullable<TapConfig['record']>;

const exists = (path: string) =>
  new UserError(`${path} already exists. Give --record another name, or add --overwrite.`);

/** Returns the flags to open the file with. A device such as /dev/null is safe to overwrite. */
export function checkTarget({ path, overwrite }: RecordingTarget): 'w' | 'wx' {
  const stats = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (stats?.isFIFO())
    throw new UserError(`${path} is a pipe. Give --record a file, which can be followed as it grows.`);
  if (overwrite || stats?.isCharacterDevice() || stats?.isDirectory()) return 'w';
  if (stats) throw exists(path);
  return 'wx';
}

export async function openTarget(target: RecordingTarget): Promise<FileHandle> {
  const { path } = target;
  return open(path, checkTarget(target)).catch((error: unknown) => {
    if (codeOf(error) === 'EEXIST') throw exists(path);
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}. Choose another place.`);
  });
}

export interface RecordingListener {
  notice(text: string): void;
  stopped(): void;
}

export const record = (
  file: FileHandle,
  path: string,
  ready: Pick<TapInfo, 'topology' | 'label'>,
  listener: RecordingListener,
): Recorder =>
  new Recorder(file, {
    topology: ready.topology,
    header: fileHeader(`${manifest.name} ${manifest.version}`, ready.label),
    failed(error) {
      listener.stopped();
      listener.notice(
        `Cannot write ${path}: ${reasonOf(error)}. The recording has stopped, and the tap goes on.`,
      );
    },
    fellBehind: () =>
      listener.notice(`The disk cannot keep up, so ${path} will have a gap. The tap goes on.`),
  });
