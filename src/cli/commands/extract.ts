import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import { type CaptureSink, type Direction, isSureToDamage } from '../../common/traffic.js';
import { readCapture } from '../../sources/index.js';
import { inputOf, readOptionsOf, stopSignalFor } from '../arguments.js';
import type { InputFlags, OverwriteFlag, ProfileFlags } from '../flags.js';
import { inputsOf, refuseToOverwrite } from '../output/overwrite.js';
import { PayloadWriter } from '../output/payload.js';
import { progressMeter, tell } from '../output/stderr.js';

const ZEROS = new Uint8Array(1 << 16);

export async function extract(
  path: string | undefined,
  flags: InputFlags & ProfileFlags & OverwriteFlag & { direction: Direction; output?: string },
): Promise<void> {
  const input = inputOf(path, flags);
  const output = flags.output === '-' ? undefined : flags.output;
  if (output === undefined && process.stdout.isTTY) {
    throw new UserError('the payload is binary, and a terminal would act on it. Add -o FILE, or pipe it on.');
  }
  const inputs = inputsOf(path, flags);
  refuseToOverwrite(output ?? '-', { kind: 'job', inputs, overwrite: flags.overwrite });
  const writer = new PayloadWriter(output);
  const showProgress = progressMeter();
  const lost = { gaps: 0, zeroed: 0, hint: '' };
  let faults = 0;
  const sink: CaptureSink = {
    open() {
      const write = writer.nextStream();
      return {
        data(direction, bytes) {
          if (direction === flags.direction) write(bytes);
        },
        gap(direction, { length, hint }) {
          if (direction !== flags.direction) return;
          Object.assign(lost, { gaps: lost.gaps + 1, zeroed: lost.zeroed + (length ?? 0), hint });
          for (let left = length ?? 0; left > 0; left -= ZEROS.length) write(ZEROS.subarray(0, left));
        },
        event({ fault }) {
          if (isSureToDamage(fault, flags.direction)) faults++;
        },
        end: () => undefined,
      };
    },
    notice: tell,
    progress(bytesRead, total) {
      showProgress(bytesRead, total);
      return writer.drained();
    },
  };
  try {
    await readCapture(input, sink, { ...readOptionsOf(flags), signal: stopSignalFor(input) });
    writer.open();
  } finally {
    await writer.end();
  }
  if (faults > 0)
    tell(
      `the link lost or changed bytes in ${plural(faults, 'place')}, so this is what arrived. "check" says how it failed.`,
    );
  if (lost.gaps === 0) return;
  const zeros = lost.zeroed > 0 ? `, and zeros stand for ${plural(lost.zeroed, 'missing byte')}` : '';
  tell(`the capture has ${plural(lost.gaps, 'gap')}${zeros}. ${lost.hint}`);
}
