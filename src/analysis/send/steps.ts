// Cuts a job into the writes that are made, and says how far apart they are.
import { inSeconds } from '../../common/format.js';
import { secondsBetween, type Time } from '../../common/traffic.js';
import { rawBytesOf } from '../fix/payload.js';
import type { Job } from './job.js';

export interface Pacing {
  /** Keep the capture's writes, gaps and connections. */
  readonly timing?: boolean | undefined;
  /** The most bytes in one write. */
  readonly chunk?: number | undefined;
  /** Milliseconds of silence after each write. */
  readonly pause?: number | undefined;
}

export interface Step {
  /** Milliseconds after the step before. */
  readonly gap: number;
  /** Valid until the next step is taken. */
  readonly write: Uint8Array | 'close';
}

const LARGEST_WRITE = 1 << 16;

/** Writes of `size` bytes, and a last one that may be shorter. */
export function* evenSteps(parts: Iterable<Uint8Array>, size = LARGEST_WRITE): Generator<Step, void> {
  const write = new Uint8Array(Math.min(size, LARGEST_WRITE));
  let filled = 0;
  for (const part of parts)
    for (let at = 0; at < part.length;) {
      const taken = part.subarray(at, at + write.length - filled);
      write.set(taken, filled);
      at += taken.length;
      filled = (filled + taken.length) % write.length;
      if (filled === 0) yield { gap: 0, write };
    }
  if (filled > 0) yield { gap: 0, write: write.subarray(0, filled) };
}

/** The last connection is left open, because the printer may still owe replies on it. */
function* capturedSteps({ payloads }: Job, { timing, chunk = Infinity }: Pacing): Generator<Step, void> {
  let closing: Step | undefined;
  for (const payload of payloads) {
    let latest: Time = null;
    const gapUntil = (time: Time) => {
      const gap = timing ? Math.max(0, secondsBetween(latest ?? time, time)) * 1000 : 0;
      if (latest === null || gap > 0) latest = time;
      return gap;
    };
    let isOpen = false;
    for (const piece of payload.play([])) {
      if (piece.kind === 'disconnected' && isOpen) closing ??= { gap: gapUntil(piece.time), write: 'close' };
      for (const bytes of rawBytesOf(piece)) {
        if (closing && timing) yield closing;
        [closing, isOpen] = [undefined, true];
        for (let at = 0; at < bytes.length; at += chunk)
          yield { gap: gapUntil(piece.time), write: bytes.subarray(at, at + chunk) };
      }
    }
    closing ??= { gap: 0, write: 'close' };
  }
}

export function stepsOf(job: Job, pacing: Pacing): Iterable<Step> {
  const { timing = false, chunk, pause } = pacing;
  const keepsWrites = timing || (pause !== undefined && chunk === undefined);
  return keepsWrites ? capturedSteps(job, pacing) : evenSteps(job.bytes(), chunk);
}

/** What the user should know of the pace before it starts. */
export function paceNoticeOf(job: Job, pacing: Pacing): string | undefined {
  const { timing, chunk, pause } = pacing;
  if (timing && !job.payloads.some(({ hasClock }) => hasClock))
    return 'The input has no clock, so --timing has no gaps to keep. --chunk and --pause set a pace.';
  if (pause !== undefined && chunk === undefined && job.payloads.every(({ isRaw }) => isRaw))
    return 'The input does not show its writes, so there are none to pause between. Add --chunk N.';
  let total = 0;
  if (timing ?? pause) for (const { gap } of stepsOf(job, pacing)) total += Math.max(gap, pause ?? 0) / 1000;
  return total > 10 ? `At this pace it takes at least ${inSeconds(Math.round(total))}.` : undefined;
}
