// An output that is either written whole or left as it was.
import {
  closeSync,
  fchmodSync,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { codeOf, UserError } from '../../common/errors.js';
import { writing } from './files.js';

export interface Output {
  readonly isTerminal?: boolean;
  write(bytes: Uint8Array): void;
  finish(): void;
  /** Drops what has not been finished. */
  discard(): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** These name a file that is open already, which has to stay the same file. */
export const DESCRIPTOR = /^\/dev\/(std|fd\/)|^\/proc\//;

/** The unfinished files, which are removed however the process ends. */
const drafts = new Set<string>();
const removeDrafts = () => drafts.forEach((draft) => rmSync(draft, { force: true }));
const exitOn = (signal: NodeJS.Signals) => process.exit(128 + constants.signals[signal]);

function guardDrafts(method: 'on' | 'off'): void {
  process[method]('exit', removeDrafts);
  for (const signal of SIGNALS) process[method](signal, exitOn);
}

function openDraft(folder: string): [number, string] {
  const draft = join(folder, `escpos-inspect-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  const file = openSync(draft, 'wx');
  if (drafts.add(draft).size === 1) guardDrafts('on');
  return [file, draft];
}

/** Unlike `copyFileSync`, this needs no right but to write, and never removes the target. */
function copyInto(draft: string, target: string): void {
  const [from, to, buffer] = [openSync(draft, 'r'), openSync(target, 'w'), Buffer.alloc(1 << 16)];
  for (let size; (size = readSync(from, buffer)) > 0;) writeFileSync(to, buffer.subarray(0, size));
  closeSync(from);
  closeSync(to);
}

export class WholeFile implements Output {
  readonly isTerminal: boolean;
  /** Whether there was a file before. */
  readonly replaces: boolean;
  private file: number | undefined;
  private readonly target: string;
  /** The file that takes the target's place at the end. A device or a pipe is written directly, and has none. */
  private readonly draft: string | undefined;

  /** A file that `grows` is written directly too, so that others can read it meanwhile. */
  constructor(
    private readonly path: string,
    grows = false,
  ) {
    const old = writing(path, () => statSync(path, { throwIfNoEntry: false }));
    if (old?.isDirectory())
      throw new UserError(`cannot write ${path}: it is a folder. Give -o a file's name.`);
    const isDanglingLink = !old && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
    const isDirect = grows || isDanglingLink || old?.isFile() === false || DESCRIPTOR.test(path);
    this.replaces = old !== undefined;
    this.target = old && !isDirect ? realpathSync(path) : path;
    const [file, draft] = writing(path, () => (isDirect ? [openSync(path, 'w')] : this.openDraft()));
    [this.file, this.draft, this.isTerminal] = [file, draft, isatty(file)];
    if (old && draft) writing(path, () => fchmodSync(file, old.mode));
  }

  /** A file with all its bytes, which only waits for `finish`. */
  static of(path: string, content: Uint8Array | string): WholeFile {
    const file = new WholeFile(path);
    file.write(content);
    file.close();
    return file;
  }

  write(content: Uint8Array | string): void {
    writing(this.path, () => this.file !== undefined && writeFileSync(this.file, content));
  }

  finish(): void {
    const { draft, target } = this;
    this.close();
    if (draft === undefined) return;
    try {
      renameSync(draft, target);
    } catch {
      // A file that is mounted by itself, or is in another's folder, can be written but not replaced.
      writing(this.path, () => copyInto(draft, target));
    }
    this.discard();
  }

  discard(): void {
    this.close();
    if (this.draft === undefined || !drafts.delete(this.draft)) return;
    rmSync(this.draft, { force: true });
    if (drafts.size === 0) guardDrafts('off');
  }

  private close(): void {
    const { file } = this;
    this.file = undefined;
    if (file !== undefined) writing(this.path, () => closeSync(file));
  }

  private openDraft(): [number, string] {
    // Renaming would get round a file's write protection.
    if (this.replaces) closeSync(openSync(this.target, 'r+'));
    try {
      return openDraft(dirname(this.target));
    } catch (error) {
      if (!this.replaces || !/^E(ACCES|PERM|ROFS)$/.test(codeOf(error))) throw error;
      return openDraft(tmpdir());
    }
  }
}
