// What each stream of a capture sent to the printer.
import { UserError } from '../../common/errors.js';
import { plural } from '../../common/format.js';
import type { StreamInfo } from '../../common/traffic.js';
import { BlockStore } from './block-store.js';
import { type Pass, runPass } from './pass.js';
import { Payload } from './payload.js';

export class Recording {
  readonly payloads: Payload[] = [];
  private readonly store = new BlockStore();

  open(stream: StreamInfo): Payload {
    const payload = new Payload(stream, this.store);
    this.payloads.push(payload);
    return payload;
  }

  /** One job of each stream that has so many, numbered as `pass` finds them. */
  async job(wanted: number, pass: Pass): Promise<Payload[]> {
    if (wanted < 1) throw new UserError('jobs are numbered from 1.');
    const parts: Payload[] = [];
    let most = 0;
    for (const payload of this.payloads) {
      let [start, end] = [Infinity, payload.length];
      const begin = (job: number, offset: number) => {
        most = Math.max(most, job);
        if (job === wanted) start = Math.min(start, job === 1 ? 0 : offset);
        if (job > wanted) end = Math.min(end, offset);
      };
      await runPass(payload, [], pass, { begin });
      if (start < end) parts.push(payload.slice(start, end));
    }
    if (parts.length > 0) return parts;
    throw new UserError(
      `there is no job ${wanted}: the input has ${plural(most, 'job')}. Leave --job out to take them all.`,
    );
  }

  /** Removes the working copy. */
  close(): void {
    this.store.close();
  }
}
