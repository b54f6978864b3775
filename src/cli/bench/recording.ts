// The file that `--record` names on the bench.
import { UserError } from '../../common/errors.js';
import type { LiveOptions } from '../../sources/live/live-capture.js';
import type { Recorder } from '../../sources/live/recorder.js';
import { type Inputs, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { openTarget, record } from '../tap/recording.js';

interface RecordFlags {
  readonly record?: string;
  readonly overwrite?: boolean;
}

export function checkRecording({ record: path, overwrite = false }: RecordFlags, inputs: Inputs): void {
  if (path === undefined) return;
  if (/^(-$|$|\/dev\/(std|fd\/))/.test(path)) throw new UserError('--record needs a file.');
  refuseToOverwrite(path, { kind: 'recording', inputs, overwrite });
}

export async function startRecording(
  { record: path, overwrite = false }: RecordFlags,
  live: LiveOptions,
): Promise<Recorder | undefined> {
  if (path === undefined) return undefined;
  const listener = {
    notice: (text: string) => tell(text.replace('tap goes', 'job goes')),
    stopped: () => undefined,
  };
  return record(await openTarget({ path, overwrite }), path, live, listener);
}
