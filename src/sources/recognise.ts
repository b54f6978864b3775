/** Tells the format of an input from its first bytes. */
import { UserError } from '../common/errors.js';
import { isPacketLogger } from './containers/packetlogger-header.js';
import type { FormatName } from './formats.js';
import type { HeadState } from './io/peek.js';
import { textLength } from './text/encoding.js';

export interface Recognised {
  format: FormatName | 'gzip';
  /** A notice for the user, when another format was also plausible. */
  caveat?: string;
}

/** An input with a control code before this offset is not text. Nearly every job has one. */
const MIN_TEXT_LENGTH = 8;
const [ESC, BRACKET] = [0x1b, 0x5b];

const UNPACK = 'Unpack it first';
const CONVERT = 'Convert it with "editcap -F pcapng"';
const COPIED_AS_TEXT = {
  what: 'a pcapng file whose line ends were converted',
  remedy: 'Copy it again as binary',
};

/** Leading bytes in hex, where a dot stands for any digit. */
const MAGIC: [string, Recognised['format'] | { what: string; remedy: string }][] = [
  ['1f8b08', 'gzip'],
  ['d4c3b2a1', 'pcap'],
  ['a1b2c3d4', 'pcap'],
  ['4d3cb2a1', 'pcap'],
  ['a1b23c4d', 'pcap'],
  ['0a0d0d0a........4d3c2b1a', 'pcapng'],
  ['0a0d0d0a........1a2b3c4d', 'pcapng'],
  ['6274736e6f6f7000', 'btsnoop'],
  ['504b0304', { what: 'a zip archive', remedy: UNPACK }],
  ['377abcaf271c', { what: 'a 7-Zip archive', remedy: UNPACK }],
  ['fd377a585a00', { what: 'compressed with xz', remedy: UNPACK }],
  ['28b52ffd', { what: 'compressed with zstd', remedy: UNPACK }],
  ['04224d18', { what: 'compressed with lz4', remedy: UNPACK }],
  ['425a683.314159265359', { what: 'compressed with bzip2', remedy: UNPACK }],
  ['0d0a0d0d0d0a........4d3c2b1a', COPIED_AS_TEXT],
  ['0d0a0d0d0a........4d3c2b1a', COPIED_AS_TEXT],
  ['0a0d0a........4d3c2b1a', COPIED_AS_TEXT],
  ['34cdb2a1', { what: 'a modified pcap file', remedy: CONVERT }],
  ['474d4255..0', { what: 'a Network Monitor capture', remedy: CONVERT }],
  ['736e6f6f70000000', { what: 'a snoop capture', remedy: CONVERT }],
];

/** The entry whose magic the head starts with, or `maybe` when the head is too short to tell. */
function magicOf(head: Buffer): (typeof MAGIC)[number][1] | 'maybe' | undefined {
  const digits = head.toString('hex', 0, 14);
  for (const [magic, meaning] of MAGIC) {
    let same = 0;
    while (same < digits.length && (magic[same] === '.' || magic[same] === digits[same])) same++;
    if (same === magic.length) return meaning;
    if (same === digits.length) return 'maybe';
  }
  return undefined;
}

function opensWithColour(head: Buffer): boolean {
  const at = textLength(head);
  return head[at] === ESC && head[at + 1] === BRACKET;
}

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
  const magic = magicOf(head);
  if (magic === 'maybe' && state !== 'whole') return undefined;
  if (magic === 'gzip') return { format: magic };
  if (forced) return { format: forced };
  if (typeof magic === 'object') {
    throw new UserError(
      `the input is ${magic.what}. ${magic.remedy}, or pass --format raw if a printer was sent these bytes.`,
    );
  }
  if (magic && magic !== 'maybe') return { format: magic };

  if (state === 'growing' && needsMoreBytes(head)) return undefined;
  const packetLogger = isPacketLogger(head, state !== 'growing');
  if (packetLogger === undefined) return undefined;
  if (packetLogger) return { format: 'packetlogger' };
  // Text that was copied from a terminal may open with a colour code.
  const mayBeText = textLength(head) >= Math.min(head.length, MIN_TEXT_LENGTH) || opensWithColour(head);
  if (!mayBeText) return binary(head);
  const { recogniseText } = await import('./text/recognise.js');
  return recogniseText(head, state);
}
