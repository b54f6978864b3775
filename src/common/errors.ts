/** A job that cannot be done. The message is one line that names the cause and what to try. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

/** A system error's code, such as ENOENT, or '' if it has none. */
export const codeOf = (error: unknown): string =>
  error instanceof Error && 'code' in error ? String(error.code) : '';
