import { createGunzip } from 'node:zlib';
import { DamagedFile } from '../reader.js';
import type { Chunks } from './input.js';

/** Deflate expands at most about a thousandfold, so this bounds what one step can produce. */
const STEP = 8 << 10;

/** Cuts the input at multiples of `STEP`, however it arrived. */
async function* aligned(chunks: Chunks): Chunks {
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.length - (bytes.length % STEP);
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/**
 * Yields what could be unpacked before it reports damage. zlib drops the output of the step that fails, so
 * the steps are the same for any chunking, except in a live view, which cannot wait for a whole step.
 */
export async function* gunzip(packed: Chunks, live: boolean, signal?: AbortSignal): Chunks {
  const stream = createGunzip({ chunkSize: 1 << 16 });
  const unpacked: Buffer[] = [];
  const state: { failure?: NodeJS.ErrnoException; closed?: boolean; wake?: () => void } = {};
  stream.on('data', (chunk: Buffer) => unpacked.push(chunk));
  stream.on('error', (error) => (state.failure = error));
  stream.on('close', () => {
    state.closed = true;
    state.wake?.();
  });
  const step = (bytes?: Buffer) =>
    new Promise<void>((resolve) => {
      state.wake = resolve;
      if (state.closed) resolve();
      else if (bytes) stream.write(bytes, () => setImmediate(resolve));
      else stream.end();
    });

  try {
    for await (const chunk of live ? packed : aligned(packed)) {
      for (let at = 0; at < chunk.length && !state.failure; at += STEP) {
        await step(chunk.subarray(at, at + STEP));
        for (const piece of unpacked.splice(0)) {
          if (signal?.aborted) return;
          yield piece;
        }
      }
      if (state.failure) break;
    }
    if (signal?.aborted) return;
    await step();
    yield* unpacked;
    if (state.failure?.code === 'Z_BUF_ERROR') throw new DamagedFile('the gzip file is cut short');
    if (state.failure) throw new DamagedFile(`the gzip file is damaged (${state.failure.message})`);
  } finally {
    stream.destroy();
  }
}
