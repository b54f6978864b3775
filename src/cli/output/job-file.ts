// The file that `extract` or `fix` writes a raw job to.
import { accessSync, closeSync, constants, openSync, readSync, realpathSync, rmSync } from 'node:fs';
import { writing } from './files.js';
import { isRegularFile, mayBeEarlierJob, type OverwriteRule, refuseToOverwrite } from './overwrite.js';
import { DESCRIPTOR, type Output, WholeFile } from './whole-file.js';

/** Changes nothing, and throws `refusal` as soon as the bytes differ from those in the file. */
function sameBytes(path: string, refusal: unknown): Output {
  const file = writing(path, () => openSync(path, 'r'));
  const next = (size: number) => {
    const old = Buffer.alloc(size);
    return old.subarray(0, readSync(file, old));
  };
  return {
    write(bytes) {
      if (!next(bytes.length).equals(bytes)) throw refusal;
    },
    finish() {
      if (next(1).length > 0) throw refusal;
    },
    discard: () => closeSync(file),
  };
}

function unlink(path: string): void {
  try {
    accessSync(path, constants.W_OK);
    if (isRegularFile(path) && !DESCRIPTOR.test(path)) rmSync(realpathSync(path));
  } catch {
    // It is written in place then, or opening it says why it cannot be.
  }
}

/** Checks the file at once, and returns the function that opens it. */
export function jobFile(path: string, rule: Omit<OverwriteRule, 'kind'>, grows = false): () => Output {
  try {
    refuseToOverwrite(path, { ...rule, kind: 'job' });
  } catch (refusal) {
    // A host may send its printer hex, XML or a PDF, and the same command has to work twice.
    if (mayBeEarlierJob(path, rule.inputs)) return () => sameBytes(path, refusal);
    throw refusal;
  }
  return () => {
    // The old file may be what feeds the pipe. Whoever reads it can go on once it is unlinked.
    if (grows && rule.overwrite) unlink(path);
    return new WholeFile(path, grows);
  };
}
