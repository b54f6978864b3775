import { latin1 } from '../../common/format.js';

// eslint-disable-next-line no-control-regex -- these are printer commands
const START_OF_POLL = /^(\x10[\x04\x05]?|\x1d[rIa]?|\x1b[u=\x06]?)$/;

/** Many tills write a request for status a byte at a time. This joins such writes, so that they pass for no job. */
export class PollJoiner {
  private start: Buffer | undefined;

  /** Returns the write with any start that came before it, or undefined while it is only such a start. */
  join(bytes: Uint8Array): Uint8Array | undefined {
    const joined = this.start ? Buffer.concat([this.start, bytes]) : bytes;
    const isStart = joined.length <= 2 && START_OF_POLL.test(latin1(joined));
    this.start = isStart ? Buffer.from(joined) : undefined;
    return isStart ? undefined : joined;
  }
}
