import { codeOf, UserError } from '../../common/errors.js';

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

/** Whether the name is empty, or stands for a standard stream or another open descriptor. */
export const namesNoFile = (path: string): boolean => /^(-$|$|\/dev\/(std|fd\/))/.test(path);
