import { readFileSync, statSync } from 'node:fs';
import { codeOf, UserError } from '../../common/errors.js';
import { safeText } from '../../common/format.js';
import { encodingOf, textLength } from '../../sources/text/encoding.js';

/** This is far above the size of the community database, but stops a large capture given by mistake. */
const MAX_FILE_BYTES = 16 << 20;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path',
  ENOTDIR: 'there is no such file. Check the path',
  EACCES: 'permission is denied. Make it readable',
  EISDIR: 'it is a folder. Name a JSON file',
};

function readFileBytes(path: string, what: string): Buffer {
  let reason = 'it is too large to be one. Check the path';
  try {
    const stats = statSync(path);
    if (stats.isCharacterDevice()) reason = 'it is a device. Name a JSON file';
    else if (stats.size <= MAX_FILE_BYTES) return readFileSync(path);
  } catch (error) {
    const code = codeOf(error);
    reason = REASONS[code] ?? `the system says ${code}`;
  }
  throw new UserError(`cannot read the ${what} ${safeText(path)}: ${reason}.`);
}

/** Node's message, with a line and column in place of a position. */
function describeSyntaxError(text: string, { message }: Error): string {
  const position = /position (\d+)/.exec(message)?.[1];
  if (position === undefined)
    return safeText(message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' '));
  const lines = text.slice(0, Number(position)).split('\n');
  const fault = message.replace(/( in JSON)? at position.*/s, '');
  return `${safeText(fault)} at line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** Reads JSON as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function readJson(path: string, what: string): unknown {
  const bytes = readFileBytes(path, what);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (!text.trim()) throw new UserError(`the ${what} ${safeText(path)} is empty. Check the path.`);
  if (textLength(bytes) < bytes.length - 1) {
    throw new UserError(`the ${what} ${safeText(path)} is not JSON, but a binary file. Check the path.`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new UserError(
      `the ${what} ${safeText(path)} is not JSON: ${describeSyntaxError(text, error)}. JSON has double quotes, no comments and no comma before a closing bracket.`,
    );
  }
}
