// The file that `--record` names.
import { statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import manifest from '../../../package.json' with { type: 'json' };
import { codeOf, UserError } from '../../common/errors.js';
import { fileHeader } from '../../sources/live/pcapng-blocks.js';
import { Recorder } from '../../sources/live/recorder.js';
import { reasonOf, writing } from '../output/files.js';
import type { TapInfo } from './messages.js';
import type { RecordingTarget } from './config.js';
import { Series, type SeriesFile } from './series.js';

export interface OpenTarget extends Partial<SeriesFile> {
  readonly file: FileHandle;
  /** Set when the file is the first of a series. */
  readonly rotate?: { readonly size: number; readonly series: Series };
}

const exists = (path: string) =>
  new UserError(`${path} already exists. Give --record another name, or add --overwrite.`);

/** Returns the flags to open the file with. A device such as /dev/null is safe to overwrite. */
export function checkTarget({ path, overwrite, rotate }: RecordingTarget): 'w' | 'wx' {
  const stats = writing(path, () => statSync(path, { throwIfNoEntry: false }));
  if (rotate && stats?.isFile() === false)
    throw new UserError(`${path} is no file. With --rotate, give --record a name such as till.pcapng.`);
  if (rotate) return 'wx';
  if (stats?.isFIFO())
    throw new UserError(`${path} is a pipe. Give --record a file, which can be followed as it grows.`);
  if (overwrite || stats?.isCharacterDevice() || stats?.isDirectory()) return 'w';
  if (stats) throw exists(path);
  return 'wx';
}

export async function openTarget(target: RecordingTarget): Promise<OpenTarget> {
  const { path, rotate } = target;
  const flags = checkTarget(target);
  try {
    if (!rotate) return { file: await open(path, flags) };
    const series = new Series(path, rotate.keep);
    return { ...(await series.next()), rotate: { size: rotate.size, series } };
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw exists(path);
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}. Choose another place.`);
  }
}

export interface RecordingListener {
  notice(text: string): void;
  stopped(): void;
}

export function record(
  target: OpenTarget,
  path: string,
  ready: Pick<TapInfo, 'topology' | 'label'>,
  listener: RecordingListener,
): Recorder {
  const begin = ({ file, mark, notices = [] }: OpenTarget) => {
    for (const text of notices) listener.notice(text);
    const description = mark ? `${ready.label} ${mark}` : ready.label;
    return { file, header: fileHeader(`${manifest.name} ${manifest.version}`, description) };
  };
  const { rotate } = target;
  return new Recorder(target.file, {
    topology: ready.topology,
    header: begin(target).header,
    rotate: rotate && { size: rotate.size, next: () => rotate.series.next().then(begin) },
    failed(error) {
      listener.stopped();
      listener.notice(
        `Cannot write ${path}: ${reasonOf(error)}. The recording has stopped, and the traffic goes on.`,
      );
    },
    fellBehind: () =>
      listener.notice(`The disk cannot keep up, so ${path} will have a gap. The traffic goes on.`),
  });
}
