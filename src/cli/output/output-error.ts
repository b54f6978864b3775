// What happens when standard output takes no more.
import { codeOf } from '../../common/errors.js';

let current: ((error: Error) => void) | undefined;

export const isClosedPipe = (error: Error): boolean => ['EPIPE', 'EOF'].includes(codeOf(error));

/** Sets the handler, in place of the one before. */
export function onOutputError(handler: (error: Error) => void): void {
  if (current) process.stdout.off('error', current);
  process.stdout.on('error', (current = handler));
}
