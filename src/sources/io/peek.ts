import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Chunks } from './input.js';

/** The format is recognised from this much of the input, however it arrives. */
export const HEAD_SIZE = 16 << 10;
/** A live view waits this long for a full head, then guesses from what it has. */
const STALL_MS = 300;

/**
 * How much of the head there is.
 * - `growing`: more may come, so a verdict must be one that no later bytes could change.
 * - `stalled`: more may come, but a live view has waited long enough and accepts a guess.
 * - `full`: it has reached `HEAD_SIZE`.
 * - `whole`: the input has ended.
 */
export type HeadState = 'growing' | 'stalled' | 'full' | 'whole';

/** Returns undefined to ask for more. It must give a verdict on a head that is full or whole. */
export type Recogniser<T> = (head: Buffer, state: HeadState) => Promise<T | undefined>;

type ReadResult = IteratorResult<Buffer, unknown> | { failure: unknown };

/** Reads until `recognise` has a verdict, and returns it with the input from its first byte. */
export async function peek<T>(chunks: Chunks, live: boolean, recognise: Recogniser<T>): Promise<[T, Chunks]> {
  const next = (): Promise<ReadResult> => chunks.next().catch((failure: unknown) => ({ failure }));
  let head = Buffer.alloc(0);
  let examined = 0;
  let pending: Promise<ReadResult> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let stall: Promise<undefined> | undefined;
  let state: HeadState = 'growing';

  async function* replay(): Chunks {
    if (head.length > 0) yield head;
    const result = await pending;
    if (result && 'failure' in result) throw result.failure;
    if (result?.done) return;
    if (result) yield result.value;
    yield* chunks;
  }

  try {
    for (;;) {
      pending ??= next();
      const result = await (stall && state === 'growing' ? Promise.race([pending, stall]) : pending);
      if (!result) state = 'stalled';
      else if ('failure' in result || result.done) state = 'whole';
      else {
        pending = undefined;
        head = Buffer.concat([head, result.value]);
        if (head.length >= HEAD_SIZE) state = 'full';
        if (live) stall ??= new Promise((resolve) => (timer = setTimeout(resolve, STALL_MS, undefined)));
      }
      // Examining the head after each of many tiny chunks would take quadratic time, so this first takes
      // any that are ready.
      const hasGrownLittle = state === 'growing' && head.length < examined * 2;
      if (hasGrownLittle && (await Promise.race([(pending = next()), nextTurn()]))) continue;
      examined = head.length;
      const verdict = await recognise(head.subarray(0, HEAD_SIZE), state);
      if (verdict !== undefined) return [verdict, replay()];
    }
  } finally {
    clearTimeout(timer);
  }
}
