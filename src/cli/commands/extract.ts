import { existsSync } from 'node:fs';
import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import { type CaptureSink, type Direction, isSureToDamage } from '../../common/traffic.js';
import { readCapture } from '../../sources/index.js';
import { inputOf, readOptionsOf, stopSignalFor } from '../arguments.js';
import type { InputFlags, OverwriteFlag, ProfileFlags } from '../flags.js';
import { jobFile } from '../output/job-file.js';
import { inputsOf, isEndless, isInput, refuseToOverwrite } from '../output/overwrite.js';
import { PayloadWriter } from '../output/payload.js';
import { progressMeter, tell } from '../output/stderr.js';

const ZEROS = new Uint8Array(1 << 16);

interface ExtractFlags extends InputFlags, ProfileFlags, OverwriteFlag {
  direction: Direction;
  output?: string;
}

function writerFor(path: string | undefined, flags: ExtractFlags): PayloadWriter {
  const { output = '-', overwrite, follow } = flags;
  const rule = { kind: 'job', inputs: inputsOf(path, flags), overwrite } as const;
  if (output === '-') {
    if (process.stdout.isTTY)
      throw new UserError(
        'the payload is binary, and a terminal would act on it. Add -o FILE, or pipe it on.',
      );
    refuseToOverwrite(output, rule);
    return new PayloadWriter();
  }
  const replacesInput = isInput(output, rule.inputs);
  if (follow && replacesInput)
    throw new UserError(`${output} is an input, which --follow never finishes reading. Give another name.`);
  const grows = !existsSync(output) || (isEndless(path, follow) && !replacesInput);
  return new PayloadWriter(jobFile(output, rule, grows));
}

export async function extract(path: string | undefined, flags: ExtractFlags): Promise<void> {
  const input = inputOf(path, flags);
  const writer = writerFor(path, flags);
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
  const signal = isEndless(path, flags.follow) ? stopSignalFor(input) : undefined;
  let hasFailed = true;
  try {
    await readCapture(input, sink, { ...readOptionsOf(flags), signal });
    hasFailed = false;
  } finally {
    await writer.end(hasFailed);
  }
  if (faults > 0)
    tell(
      `the link lost or changed bytes in ${plural(faults, 'place')}, so this is what arrived. "check" says how it failed.`,
    );
  if (lost.gaps === 0) return;
  const zeros = lost.zeroed > 0 ? `, and zeros stand for ${plural(lost.zeroed, 'missing byte')}` : '';
  tell(`the capture has ${plural(lost.gaps, 'gap')}${zeros}. ${lost.hint}`);
}
