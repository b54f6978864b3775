// One connection of a till, as the live fix knows it.
import { latin1 } from '../../common/format.js';
import { mayOpenProtocol } from '../../sources/links/net/protocols/recognise.js';
import type { Forward } from './outbox.js';

/** A protocol shows itself within this many bytes. */
const OPENING = 256;
/** `DLE EOT` without its parameter. */
const STARTS_OF_POLL = ['\x10', '\x10\x04'];

export class Connection {
  /** Why its bytes pass unread: for good, or until it begins a job after a silence. */
  unread: 'protocol' | 'overlap' | undefined;
  isOpen = true;
  onDone: (() => void) | undefined;
  /** Its first bytes, a character for each. */
  private opening = '';
  private startOfPoll: Buffer | undefined;

  constructor(readonly forward: Forward) {}

  recogniseProtocol(bytes: Buffer): void {
    if (this.opening.length >= OPENING) return;
    this.opening += latin1(bytes.subarray(0, OPENING));
    if (mayOpenProtocol(this.opening)) this.unread = 'protocol';
  }

  /** Keeps the bytes for `afterKept` if they are the start of a poll, and says whether they are. */
  keepStartOfPoll(bytes: Buffer): boolean {
    if (bytes.length > 2 || !STARTS_OF_POLL.includes(latin1(bytes))) return false;
    this.startOfPoll = bytes;
    return true;
  }

  /** Gives up what was kept, with these bytes after it. */
  afterKept(bytes: Buffer = Buffer.alloc(0)): Buffer {
    const kept = this.startOfPoll;
    this.startOfPoll = undefined;
    return kept ? Buffer.concat([kept, bytes]) : bytes;
  }
}
