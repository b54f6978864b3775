// `tap --list` and `tap --stop`.
import { UserError } from '../../common/errors.js';
import { listed, plural, quote, safeText } from '../../common/format.js';
import { tell } from '../output/stderr.js';
import { localTime } from './log.js';
import { ask, type RunningTap, runningTaps } from './running-taps.js';

const STATE_MS = 5000;
/** Longer than a tap goes on delivering. */
const STOP_MS = 150_000;
const NONE = 'No tap is running under this user.';

async function recordOf(tap: RunningTap) {
  const reply = await ask(tap, 'state', { timeout: STATE_MS });
  const { state, hasDisplay } = reply?.type === 'state' ? reply : { state: 'no answer', hasDisplay: null };
  return { ...tap.entry, state, hasDisplay };
}

function textOf(tap: Awaited<ReturnType<typeof recordOf>>): string {
  const display = tap.hasDisplay === null ? '' : tap.hasDisplay ? ', with a display' : ', no display';
  const lines = [
    `Tap ${tap.pid}: ${tap.summary}`,
    `  Since      ${localTime(new Date(tap.since))}`,
    `  State      ${tap.state}${display}`,
    ...(tap.recording === null ? [] : [`  Recording  ${tap.recording}`]),
    ...(tap.log === null ? [] : [`  Log        ${tap.log}`]),
  ];
  return lines.map(safeText).join('\n');
}

export async function listTaps(json: boolean): Promise<void> {
  const records = await Promise.all((await runningTaps()).map(recordOf));
  if (records.length === 0 && !json) tell(NONE);
  for (const record of records) process.stdout.write(`${json ? JSON.stringify(record) : textOf(record)}\n`);
}

/** `which` is a pid, "all", or true for the only tap. */
export function chooseTaps(taps: readonly RunningTap[], which: string | true): readonly RunningTap[] {
  const pids = taps.map(({ entry }) => String(entry.pid));
  if (which === true && taps.length > 1)
    throw new UserError(
      `${taps.length} taps are running. Give --stop ${listed([...pids, 'all'], 'or')}; "tap --list" says which is which.`,
    );
  if (which === true || which === 'all') return taps;
  if (!/^\d+$/.test(which)) throw new UserError(`--stop takes a pid or "all", and not ${quote(which)}.`);
  const tap =
    taps.find(({ entry }) => entry.pid === Number(which)) ??
    taps.findLast(({ entry }) => entry.startedBy === Number(which));
  if (!tap) throw new UserError(`no tap of this user has the pid ${which}. "tap --list" shows them.`);
  return [tap];
}

/** Returns the exit status. */
async function stopTap(tap: RunningTap): Promise<number> {
  const { pid, log } = tap.entry;
  const reply = await ask(tap, 'stop', { timeout: STOP_MS, notice: tell });
  if (reply?.type !== 'stopped') {
    tell(`tap ${pid} did not say that it has stopped. See "tap --list", and its log, ${log}.`);
    return 2;
  }
  const { undelivered } = reply;
  const loss = undelivered > 0 ? `, with ${plural(undelivered, 'byte')} not delivered` : '';
  tell(`Tap ${pid} has stopped${loss}. Its log is ${log}.`);
  return undelivered > 0 ? 1 : 0;
}

export async function stopTaps(which: string | true): Promise<void> {
  const taps = chooseTaps(await runningTaps(), which);
  if (taps.length === 0) tell(NONE);
  process.exitCode = Math.max(0, ...(await Promise.all(taps.map(stopTap))));
}
