// Accounts for what a host sent and the printer did not get.
import type { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describeCutOff } from '../links/net/faults/cut-off.js';
import { isPoll } from '../links/net/sessions/job-bounds.js';
import type { TapContext } from './relay.js';
import type { CutOff, TappedConnection } from './wire.js';

/** More than the buffers of both ends of a connection hold. */
const MOST_UNREAD = 8 << 20;

const MOST_POLLS = 4096;

/** Requests for status that come as the tap stops are no loss. */
export const isJob = (bytes: Uint8Array): boolean => bytes.length > 0 && !isPoll(bytes, MOST_POLLS);

/** Reads what has arrived from a host and is still waiting in the system. */
export async function unreadOf(input: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for (let size = 0, emptyTurns = 0; emptyTurns < 3 && size < MOST_UNREAD;) {
    const chunk = input.read() as Buffer | null;
    emptyTurns = chunk ? 0 : emptyTurns + 1;
    if (chunk) chunks.push(chunk);
    size += chunk?.length ?? 0;
    await nextTurn();
  }
  return Buffer.concat(chunks);
}

/** Records a connection that was cut off, and tells the user. `host` is its address or its port. */
export function reportCutOff(tapped: TappedConnection, cutOff: CutOff, host: string, tap: TapContext): void {
  // Some printers end every connection with a reset.
  const isHarmless = tapped.isClosing && cutOff.undelivered.length + cutOff.unconfirmed === 0;
  tapped.cutOff(cutOff);
  if (!isHarmless) tap.notice(describeCutOff({ ...cutOff, undelivered: cutOff.undelivered.length }, host));
}
