/** Tells the format of an input from its first bytes. */
import { isPacketLogger } from './containers/packetlogger-header.js';
import type { FormatName } from './formats.js';
import type { HeadState } from './io/peek.js';
import { magicOf } from './magic.js';
import { refusal } from './refusal.js';
import { textLength } from './text/encoding.js';

export interface Recognised {
  format: FormatName | 'gzip';
  /** A notice for the user, when another format was also plausible. */
  caveat?: string;
}

/** An input with a control code before this offset is not text. Nearly every job has one. */
const MIN_TEXT_LENGTH = 8;
const [ESC, BRACKET] = [0x1b, 0x5b];

function opensWithColour(head: Buffer): boolean {
  const at = textLength(head);
  return head[at] === ESC && head[at + 1] === BRACKET;
}

/** Text that was copied from a terminal may open with a colour code. */
export const mayBeText = (head: Buffer): boolean =>
  textLength(head) >= Math.min(head.length, MIN_TEXT_LENGTH) || opensWithColour(head);

/** Whether the next bytes could still make this the start of UTF-16 text or of a colour code. */
function needsMoreBytes(head: Buffer): boolean {
  if (head.length < 4 && head.includes(0)) return true;
  return head.at(-1) === ESC && textLength(head) === head.length - 1;
}

function binary(head: Buffer): Recognised {
  if (head[0] !== 0xff || head[1] !== 0xfe) return { format: 'raw' };
  const caveat =
    'The input starts as UTF-16 text does. If PowerShell saved it with ">", its bytes were changed: save it again from cmd.';
  return { format: 'raw', caveat };
}

/** With `forced`, only gzip is looked for. Undefined asks for more of the input. */
export async function recognise(
  head: Buffer,
  state: HeadState,
  forced?: FormatName,
): Promise<Recognised | undefined> {
  const magic = magicOf(head, state);
  if (magic === 'maybe') return undefined;
  if (magic === 'gzip') return { format: magic };
  if (forced) return { format: forced };
  if (typeof magic === 'object') throw refusal(magic);
  if (magic) return { format: magic };

  if (state === 'growing' && needsMoreBytes(head)) return undefined;
  const packetLogger = isPacketLogger(head, state !== 'growing');
  if (packetLogger === undefined) return undefined;
  if (packetLogger) return { format: 'packetlogger' };
  if (!mayBeText(head)) return binary(head);
  const { recogniseText } = await import('./text/recognise.js');
  const verdict = recogniseText(head, state);
  if (verdict?.format !== 'raw') return verdict;
  return (await import('./text/terminal-logs.js')).recogniseTerminalLog(head, state, verdict);
}
