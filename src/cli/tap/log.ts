// A tap's notices with their times, in a file of bounded size. Writing never delays the forwarding.
import { appendFile, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { plural, safeText } from '../../common/format.js';
import { TAP_FILE } from './folder.js';

const MAX_SIZE = 1e6;
const KEPT_LOGS = 50;

const twoDigits = (value: number) => String(value).padStart(2, '0');

/** `2026-03-01 09:30:00` on this machine's clock, which is the one that the shop's staff go by. */
export function localTime(time: Date): string {
  const day = [time.getFullYear(), time.getMonth() + 1, time.getDate()];
  const clock = [time.getHours(), time.getMinutes(), time.getSeconds()];
  return `${day.map(twoDigits).join('-')} ${clock.map(twoDigits).join(':')}`;
}

const lineOf = (text: string) => `${localTime(new Date())} ${safeText(text)}\n`;

export class TapLog {
  private path: string | undefined;
  private waiting = '';
  private dropped = 0;
  private size = 0;
  private writing: Promise<void> | undefined;

  constructor(private readonly limit = MAX_SIZE) {}

  /** Lines wait in memory until this is called. A full file becomes `path.1`, in place of the last one. */
  open(path: string): void {
    this.path = path;
    this.write();
  }

  add(text: string): void {
    if (this.waiting.length < this.limit / 4) this.waiting += lineOf(text);
    else this.dropped++;
    this.write();
  }

  async flushed(): Promise<void> {
    await this.writing;
  }

  private write(): void {
    if (this.path !== undefined && this.waiting) this.writing ??= this.drain(this.path);
  }

  private async drain(path: string): Promise<void> {
    while (this.waiting) {
      if (this.dropped > 0)
        this.waiting += lineOf(`${plural(this.dropped, 'more message')} came too fast to be logged.`);
      const bytes = Buffer.from(this.waiting);
      [this.waiting, this.dropped] = ['', 0];
      // A log that cannot be written has nowhere to say so. The next line tries again.
      if (this.size + bytes.length > this.limit) {
        await rename(path, `${path}.1`).catch(() => undefined);
        this.size = 0;
      }
      await appendFile(path, bytes, { mode: 0o600 }).catch(() => undefined);
      this.size += bytes.length;
    }
    this.writing = undefined;
  }
}

/** Deletes the logs of taps that have ended, but for the newest. */
export async function removeOldLogs(folder: string, kept = KEPT_LOGS): Promise<void> {
  const files = await readdir(folder);
  const ended = files.filter((file) => {
    const [, name = '', suffix] = TAP_FILE.exec(file) ?? [];
    return suffix === 'log' && !files.includes(`${name}.json`);
  });
  for (const log of ended.sort().slice(0, -kept))
    for (const file of [log, `${log}.1`]) await rm(join(folder, file), { force: true });
}
