/** Guesses about where jobs end, for a reader that does not decode them. */
import { DLE, ESC, GS } from '../../../../common/bytes.js';
import { latin1 } from '../../../../common/format.js';

const LONGEST_POLL = 32;
const TAIL = 16;

/* eslint-disable no-control-regex -- these are printer commands */
/** DLE EOT, DLE ENQ, GS r, GS I, GS a, ESC u, ESC v, Star's three, and the ESC @ and ESC = that come with them. */
const POLL = /^(\x10[\x04\x05][^]|\x1d[rIa][^]|\x1b[u=][^]|\x1b[v@]|\x1b\x06\x01|[\0-\x05])+$/;
/** A cut, a drawer pulse, or a request for status after them. */
const JOB_END = /\x1dV[\0\x0101AB]|\x1b[im]|\x1bp[\0\x0101]|\x10\x04[\x01-\x04]|\x1d[rI][\x01\x0212]/;
/* eslint-enable no-control-regex */

/** Whether a write only asks for status. */
export const isPoll = (write: Uint8Array, longest = LONGEST_POLL): boolean =>
  write.length <= longest && POLL.test(latin1(write));

/** Whether a write could be the last of a job. Most in the middle of one cannot. */
export function mayEndJob(write: Uint8Array): boolean {
  for (let at = Math.max(0, write.length - TAIL); at < write.length; at++) {
    const byte = write[at];
    if (byte === DLE || byte === ESC || byte === GS)
      return JOB_END.test(latin1(write.subarray(at))) || isPoll(write);
  }
  return isPoll(write);
}
