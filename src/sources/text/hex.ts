/** Pasted hex, and transcripts, which are the same with a direction at the start of a line. */
import { UserError } from '../../common/errors.js';
import type { Direction } from '../../common/traffic.js';
import type { Capture } from '../streams/capture.js';
import type { Channel } from '../streams/channel.js';
import type { LineReader, TextFormat } from './format.js';
import { type HexLine, notHex, scanHex } from './hex-line.js';
import { FOLLOW_HEADING, PROMPT, Titles } from './titles.js';

/** Seconds, then the arrow. `<1B>` is a byte and not an arrow. */
const ARROW = /^\s*(?:(\d+(?:[.,]\d*)?|\.\d+)\s*)?(>|<(?!(?:0x)?[\da-f]{2}h?>))/i;
/** `char peer0_1[] = {`, `var job = new byte[] {`, `job = b'` or `Buffer.from([`, up to the data. */
const DECLARATION =
  /^\s*(?:[a-z_][\w\s[\]*:<>.]{0,80}=\s*(?:new \w+\s?\[\d*\]|[\w. ]{1,30}\()?|(?:new \w+\s?\[\d*\]|Buffer\.from\(|bytes\())\s*(?=[{[("']|b["']|$)/i;
const LONGEST_DECLARATION = 200;
const NODE_BUFFER = /^\s*<Buffer .*>$/;
/** The line that ends `xxd -i`, rules, and the banner of a printer's dump mode. */
const DECORATION =
  /^\s*(?:unsigned int \w+ = \d+;|[-=_~]{3,}|\*{3,}.*|hexadecimal dump|to terminate hexadecimal dump.*|press feed button.*)$/i;

export interface ParsedHexLine extends HexLine {
  direction?: Direction;
  seconds?: number;
  /** The side named by Wireshark's "Follow stream" as C arrays, where peer 0 sent first. */
  peer?: number;
}

export function parseLine(text: string): ParsedHexLine {
  if (DECORATION.test(text) || FOLLOW_HEADING.test(text) || PROMPT.test(text)) return scanHex('');
  if (NODE_BUFFER.test(text)) return scanHex(text.slice(0, -1), text.indexOf('<') + '<Buffer'.length);
  const arrow = ARROW.exec(text);
  if (arrow) {
    const direction = arrow[2] === '>' ? 'to-printer' : 'from-printer';
    const seconds = arrow[1] === undefined ? undefined : Number(arrow[1].replace(',', '.'));
    return { ...scanHex(text, arrow[0].length), direction, seconds };
  }
  const declaration = DECLARATION.exec(text.slice(0, LONGEST_DECLARATION))?.[0] ?? '';
  const peer = /\bpeer([01])_\d/.exec(declaration)?.[1];
  return { ...scanHex(text, declaration.length), peer: peer === undefined ? undefined : Number(peer) };
}

const DATE = /\b(?:(?:19|20)\d\d([-/.])[01]?\d\1[0-3]?\d|[0-3]?\d([-/.])[0-3]?\d\2(?:19|20)\d\d)\b/;
const TIME = /(?<![\w:])\d\d?:\d\d(?::\d\d)?(?![\w:])/;
/** A capitalised word such as "Feed": hex is written in one case. */
const WORD_OF_HEX_LETTERS = /^\s*[A-F][a-f]{2,7}:?$/;
const LONGEST_TITLE = 400;

/** Whether the line is prose above the data. Hex with a typo is not a title, and must be reported. */
export function isTitle(text: string, line: ParsedHexLine): boolean {
  if (line.direction || line.words === 0 || line.hasTextColumn || text.length > LONGEST_TITLE) return false;
  if (WORD_OF_HEX_LETTERS.test(text)) return true;
  // The digits of a date or a time would count as bytes.
  const rest =
    line.faults > 0 || DATE.test(text) ? parseLine(text.replace(DATE, '').replace(TIME, '')) : line;
  if (rest.faults === 0) return rest.words === 0;
  if (/^\s*(0x|\\x|<)?1[bd](?! [a-z]{4})/i.test(text)) return false;
  return (rest.marked + rest.pairs) * 2 <= rest.words && !/^\s*[\da-f]{12}/i.test(text);
}

function open(capture: Capture, label: string): LineReader {
  let channel: Channel | undefined;
  let peer: number | undefined;
  /** In tshark's "follow" output, a tab marks what peer 1 sent. */
  let byTabs = false;
  /**
   * The direction that a line with no arrow continues. It is set once a line to the printer has had an
   * arrow.
   */
  let wrapped: Direction | undefined;
  const titles = new Titles(capture);
  return {
    line(text, number) {
      const line = parseLine(text);
      if (!channel && isTitle(text, line) && titles.skip(text, number)) return;
      if (line.firstFault) throw notHex(line.firstFault.word, number, line.firstFault.column);
      byTabs ||= FOLLOW_HEADING.test(text);
      peer = byTabs ? Number(text.startsWith('\t')) : (line.peer ?? peer);
      if (wrapped ?? line.direction === 'to-printer') wrapped = line.direction ?? wrapped;
      if (line.bytes.length === 0 && !line.direction) return;

      const sides = peer === undefined ? undefined : { names: ['peer 0', 'peer 1'] as const, likely: true };
      channel ??= capture.soleChannel({ transport: 'file', label, twoWay: false, sides });
      const direction = line.direction ?? wrapped ?? (peer === 1 ? 'from-printer' : 'to-printer');
      if (direction === 'from-printer') channel.info.twoWay = true;
      const time =
        line.seconds === undefined || !Number.isFinite(line.seconds) ? null : capture.elapsed(line.seconds);
      channel.data(direction, line.bytes, time, line.direction !== undefined);
    },
    end() {
      if (!channel && titles.count > 0)
        throw new UserError('the text holds no hex. Write each byte as two digits, as in "1b 40".');
    },
  };
}

export const transcript: TextFormat = {
  recognises(text) {
    const { direction, faults, words, marked, pairs, bytes } = parseLine(text);
    if (!direction) return false;
    // "> 2000" could be a line of a receipt. That is decided from the whole text.
    return (
      faults === 0 && words > 0 && (marked + pairs === words || /[a-f]/.test(bytes.toString('hex', 0, 64)))
    );
  },
  open: (capture) => open(capture, 'transcript'),
};

export const hex: TextFormat = {
  recognises: (text) => /^\s*hexadecimal dump$|^Follow: \w+,raw$|^char peer[01]_\d+\[\] = \{/i.test(text),
  open: (capture) => open(capture, 'hex text'),
};
