// Under the profile auto the input is read twice, because a printer may give its name at the very end.
import { UserError } from '../../common/errors.js';
import type { CaptureSink } from '../../common/traffic.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Input, readCapture, type ReadOptions } from '../../sources/index.js';
import { openInput } from '../../sources/io/input.js';
import type { Spool } from '../../sources/io/spool.js';
import { isAuto } from './auto-profile.js';
import { Survey } from './survey.js';

type Listener = Partial<Pick<CaptureSink, 'notice' | 'progress'>>;

const PATIENCE_MS = 2000;

async function copyPipe(input: Input, spool: Spool, listener: Listener, signal?: AbortSignal): Promise<void> {
  const waiting = setTimeout(() => {
    listener.notice?.(
      '--profile auto waits for the end of the input. If there is none, Ctrl-C takes what has come.',
    );
  }, PATIENCE_MS);
  try {
    for await (const chunk of openInput(input).read(signal)) {
      spool.add(chunk);
      if (spool.intact) continue;
      throw new UserError(
        '--profile auto keeps a copy of piped input, and this is over 2 GiB or the disk is full. Give the capture as a file, or name the profile.',
      );
    }
  } finally {
    clearTimeout(waiting);
  }
}

/** Calls `read` with the same capture and options, but with the profile that `auto` comes to in place of it. */
export async function withProfileChosen<Options extends ReadOptions & { profile?: Profile }, Result>(
  input: Input,
  options: Options,
  listener: Listener,
  read: (input: Input, options: Options) => Promise<Result>,
): Promise<Result> {
  const auto = options.profile;
  if (!isAuto(auto)) return read(input, options);
  const spool = openInput(input).repeatable
    ? undefined
    : new (await import('../../sources/io/spool.js')).Spool();
  try {
    if (spool) await copyPipe(input, spool, listener, options.signal);
    const again = (): Input => (spool ? { chunks: spool.read() } : input);
    // A signal that ended the pipe has done its work: what was copied is still to be read.
    const signal = spool && options.signal?.aborted ? undefined : options.signal;
    const rest = { ...options, signal, live: false, earlyItems: false };
    const survey = new Survey();
    const sink: CaptureSink = {
      open: (stream) => survey.open(stream),
      notice: () => undefined,
      progress: (bytesRead, total) => listener.progress?.(bytesRead, total),
    };
    // The second pass meets the same error, after it has given what comes before it.
    await readCapture(again(), sink, rest).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
    });
    const profile = survey.choose(auto, (text) => listener.notice?.(text));
    return await read(again(), { ...rest, profile });
  } finally {
    spool?.discard();
  }
}
