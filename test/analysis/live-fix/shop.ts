// Tills, a live fix and a printer in one process, under a clock that the test moves.
import { afterEach, beforeEach, vi } from 'vitest';
import { LiveFix } from '../../../src/analysis/live-fix/index.js';
import { mendPiece } from '../../../src/analysis/live-fix/mend.js';
import { bytes, profileNamed } from '../../support/decode.js';

/** Long enough for whatever is held to be released. */
export const PAUSE = 300;

export function useFakeClock() {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
  afterEach(() => void vi.useRealTimers());
}

/** Mending takes no time on that clock, unless `mend` is given. */
export function shop({ profile: name = 'union', ...others } = {}) {
  const options = { profile: profileNamed(name), ...others };
  const [received, notices] = [[], []];
  let running = 0;
  const mend = (request) => {
    running++;
    return mendPiece(structuredClone(request), options).finally(() => running--);
  };
  const fix = new LiveFix({ mend, notice: (text) => notices.push(text), ...options });

  async function wait(ms = 0) {
    do await new Promise(setImmediate);
    while (running > 0);
    if (ms === 0) return;
    vi.advanceTimersByTime(Math.min(ms, PAUSE));
    await wait(Math.max(ms - PAUSE, 0));
  }

  const connect = () => {
    const filter = fix.filter((piece) => received.push(piece));
    return { filter, write: (source) => filter.write(bytes(source)), end: () => filter.end() };
  };

  const printed = () => Buffer.concat(received).toString('hex');

  /** Plays one connection. A number is a pause. Returns all that the printer has got. */
  async function play(...steps) {
    const till = connect();
    for (const step of steps) {
      if (typeof step !== 'number') till.write(step);
      await wait(typeof step === 'number' ? step : 0);
    }
    await till.end();
    return printed();
  }

  return { connect, play, wait, printed, notices };
}
