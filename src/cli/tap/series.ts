// The files of a recording that rotates: till-00001.pcapng, till-00002.pcapng and so on for till.pcapng.
import { type FileHandle, open, readdir, rm } from 'node:fs/promises';
import { join, parse, type ParsedPath } from 'node:path';
import { codeOf } from '../../common/errors.js';
import { reasonOf } from '../output/files.js';

const DIGITS = 5;
/** More than any file's header. */
const HEAD = 4096;

export interface SeriesFile {
  readonly file: FileHandle;
  /** The text that the file's header must hold, to count as one of the series. */
  readonly mark: string;
  /** For the user, about old files that could not be deleted. */
  readonly notices: readonly string[];
}

async function headOf(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    return (await file.read(Buffer.alloc(HEAD))).buffer;
  } finally {
    await file.close();
  }
}

export class Series {
  private readonly parts: ParsedPath;
  private last = 0;

  /** `keep` is how many files there may be, with the one that is being written. */
  constructor(
    path: string,
    private readonly keep: number | undefined,
  ) {
    this.parts = parse(path);
  }

  /** Creates the file after the newest one there is, and deletes those that are then too many. */
  async next(): Promise<SeriesFile> {
    // When nothing is deleted, the folder needs reading only once, however many files it comes to hold.
    const older = this.keep === undefined && this.last > 0 ? [] : await this.numbers();
    const file = await this.create(Math.max(this.last, older[0] ?? 0) + 1);
    const notices: string[] = [];
    for (const path of older.slice((this.keep ?? Infinity) - 1).map((number) => this.pathOf(number)))
      await rm(path, { force: true }).catch((error: unknown) =>
        notices.push(`Cannot delete ${path}: ${reasonOf(error)}. The tap will try again at the next file.`),
      );
    return { file, mark: this.markOf(this.last), notices };
  }

  /** Takes the first name from this number on that is free. */
  private create(number: number): Promise<FileHandle> {
    this.last = number;
    return open(this.pathOf(number), 'wx').catch((error: unknown) => {
      if (codeOf(error) === 'EEXIST') return this.create(number + 1);
      throw error;
    });
  }

  private nameOf(number: number): string {
    return `${this.parts.name}-${String(number).padStart(DIGITS, '0')}${this.parts.ext}`;
  }

  private pathOf(number: number): string {
    return join(this.parts.dir, this.nameOf(number));
  }

  private markOf(number: number): string {
    return `(file ${number} of ${this.parts.base})`;
  }

  /** The newest comes first. A file must say that it belongs, because till-20260301.pcapng may be the user's own. */
  private async numbers(): Promise<number[]> {
    const numbers = [];
    for (const entry of await readdir(this.parts.dir || '.', { withFileTypes: true })) {
      const number = parseInt(entry.name.slice(this.parts.name.length + 1));
      if (!entry.isFile() || entry.name !== this.nameOf(number)) continue;
      const head = await headOf(this.pathOf(number)).catch(() => undefined);
      if (head?.includes(this.markOf(number))) numbers.push(number);
    }
    return numbers.sort((a, b) => b - a);
  }
}
