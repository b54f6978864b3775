import { closeSync, createReadStream, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { UserError } from '../../common/errors.js';
import { safeText } from '../../common/format.js';
import type { Input } from '../input.js';

/** Each chunk is valid until the next one is asked for. */
export type Chunks = AsyncIterableIterator<Buffer>;

export interface ByteSource {
  /** The size, or null when more may come at any time. */
  total: number | null;
  /** Whether `read` gives the same bytes when it is called again. */
  repeatable: boolean;
  read(signal?: AbortSignal): Chunks;
}

const CHUNK_SIZE = 1 << 16;
const FOLLOW_INTERVAL_MS = 100;
/** Reads are synchronous, so they pause this often to let timers, keys and signals be handled. */
const YIELD_INTERVAL_MS = 20;

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EACCES: 'permission is denied. Make it readable, or copy it as its owner',
  EISDIR: 'it is a folder. Name a capture file inside it',
};

function cannotRead(path: string, code: string): UserError {
  return new UserError(`cannot read ${safeText(path)}: ${REASONS[code] ?? `the system says ${code}`}.`);
}

/** Turns a system error into a message for the user. Any other error is returned unchanged. */
function toUserError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? cannotRead(path, code) : error;
}

/** Yields the chunks that `next` returns, and lets the event loop run between them. */
async function* readChunks(next: () => Buffer, follow: boolean, signal?: AbortSignal): Chunks {
  let lastYield = Date.now();
  while (!signal?.aborted) {
    const chunk = next();
    if (chunk.length > 0) yield chunk;
    else if (follow) await new Promise((resolve) => setTimeout(resolve, FOLLOW_INTERVAL_MS));
    else return;
    if (Date.now() - lastYield >= YIELD_INTERVAL_MS) {
      await new Promise((resolve) => setImmediate(resolve));
      lastYield = Date.now();
    }
  }
}

/** Reads an open file from `start`, or from where it stands when `start` is null. */
export function readDescriptor(file: number, start: number | null, follow: boolean, signal?: AbortSignal) {
  // One buffer serves every read. A new one each time costs `check` a few percent and about 10 MiB.
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  let position = start;
  const next = () => {
    const size = readSync(file, buffer, 0, CHUNK_SIZE, position);
    if (position !== null) position += size;
    if (follow && size === 0 && fstatSync(file).size < (position ?? 0)) {
      throw new UserError('the file shrank while it was being followed. Open it again.');
    }
    return buffer.subarray(0, size);
  };
  return readChunks(next, follow, signal);
}

async function* readFile(path: string, follow: boolean, signal?: AbortSignal): Chunks {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    yield* readDescriptor(file, 0, follow, signal);
  } catch (error) {
    throw toUserError(error, path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

type Pipe = AsyncIterable<Uint8Array> & { destroy?: () => void };

/** Stops at once when the signal aborts, even if the pipe is silent. */
async function* readPipe(pipe: Pipe, name: string, signal?: AbortSignal): Chunks {
  const iterator = pipe[Symbol.asyncIterator]();
  let wake: (result: undefined) => void = () => undefined;
  const onAbort = () => wake(undefined);
  signal?.addEventListener('abort', onAbort);
  try {
    while (!signal?.aborted) {
      const result = await new Promise<IteratorResult<Uint8Array> | undefined>((resolve, reject) => {
        wake = resolve;
        iterator.next().then(resolve, reject);
      });
      if (!result || result.done) return;
      const chunk = asBuffer(result.value);
      for (let at = 0; at < chunk.length; at += CHUNK_SIZE) yield chunk.subarray(at, at + CHUNK_SIZE);
    }
  } catch (error) {
    throw toUserError(error, name);
  } finally {
    signal?.removeEventListener('abort', onAbort);
    pipe.destroy?.();
    // Not awaited: an iterator that is waiting for data only returns once it has some.
    iterator.return?.().catch(() => undefined);
  }
}

function pipeSource(open: () => Pipe, name: string): ByteSource {
  return { total: null, repeatable: false, read: (signal) => readPipe(open(), name, signal) };
}

function memorySource(bytes: Buffer): ByteSource {
  const read = (signal?: AbortSignal) => {
    let at = 0;
    return readChunks(() => bytes.subarray(at, (at += CHUNK_SIZE)), false, signal);
  };
  return { total: bytes.length, repeatable: true, read };
}

function pathSource(path: string, follow: boolean): ByteSource {
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw toUserError(error, path);
  }
  if (stats.isDirectory()) throw cannotRead(path, 'EISDIR');
  if (!stats.isFile()) return pipeSource(() => createReadStream(path), path);
  return {
    total: follow ? null : stats.size,
    repeatable: !follow,
    read: (signal) => readFile(path, follow, signal),
  };
}

export function openInput(input: Input): ByteSource {
  if ('path' in input) return pathSource(input.path, input.follow ?? false);
  if ('hex' in input) return memorySource(Buffer.from(input.hex));
  if ('bytes' in input) return memorySource(asBuffer(input.bytes));
  if ('chunks' in input) return pipeSource(() => input.chunks, 'the input');
  return pipeSource(() => process.stdin, 'standard input');
}
