import { CommanderError } from 'commander';
import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { UserError } from '../common/errors.js';
import { isClosedPipe, onOutputError } from './output/output-error.js';
import { clearProgress, tell } from './output/stderr.js';
import { createProgram } from './program.js';

function messageOf(error: unknown): string {
  if (error instanceof UserError) return error.message;
  if (error instanceof CommanderError) {
    return `${error.message
      .replace(/^error: /, '')
      .replaceAll('\n', ' ')
      .replace(/\.$/, '')}. Try --help.`;
  }
  return `internal error: ${error instanceof Error ? error.message : String(error)}. Please report it, with the input.`;
}

function fail(error: unknown): void {
  if (error instanceof CommanderError && error.exitCode === 0) return;
  tell(messageOf(error));
  process.exitCode = 2;
}

onOutputError((error) => {
  // A closed pipe is no error: a reader such as `head` has read all that it wants.
  if (!isClosedPipe(error)) fail(new UserError(`cannot write the output: ${error.message}.`));
  process.exit();
});
process.stderr.on('error', () => undefined);
process.on('exit', clearProgress);
// As it exits, Node restores a terminal's settings, and aborts if that terminal has hung up.
for (const descriptor of [0, 1, 2].filter(isatty))
  process.on('exit', () => {
    if (!isatty(descriptor)) closeSync(descriptor);
  });
process.on('uncaughtException', (error) => {
  // Exit handlers put the terminal back first, so that the message is seen.
  process.once('exit', () => fail(error));
  process.exit(2);
});

const program = createProgram();
if (process.argv.length > 2) void program.parseAsync().catch(fail);
else if (process.stdout.isTTY) program.outputHelp();
else fail(new UserError('no input. Give a capture to open, or try --help.'));
