import { fstatSync, statSync } from 'node:fs';
import { UserError } from '../../common/errors.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is as large as the system allows',
  EROFS: 'the disk is read-only',
};

export const codeOf = (error: unknown): string =>
  error instanceof Error && 'code' in error ? String(error.code) : '';

export const reasonOf = (error: unknown): string => REASONS[codeOf(error)] ?? codeOf(error);

/** Runs a file operation, and turns its failure into a message for the user. */
export function writing<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw new UserError(`cannot write ${path}: ${reasonOf(error)}. Choose another place.`);
  }
}

/** Throws if the output is one of the inputs, because a capture often cannot be taken again. */
export function refuseToOverwrite(output: string, inputs: readonly (string | undefined)[]): void {
  const identityOf = (path: string) => {
    const stats = writing(output, () =>
      path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true, throwIfNoEntry: false }),
    );
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  };
  const target = identityOf(output);
  if (target && inputs.some((input) => input !== undefined && identityOf(input) === target)) {
    throw new UserError(`${output} is the input. Give -o another name.`);
  }
}
