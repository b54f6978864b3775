// Lines of styled text, measured in terminal columns. `sliceColumns` sanitises all text on its way to the
// screen.
import stringWidth from 'string-width';
import { safeText } from '../../common/format.js';
import type { Style } from './styles.js';

export type StyledSpan = readonly [text: string, style?: Style];
export type StyledLine = readonly StyledSpan[];

/** Text that is known to take one column per character: ASCII, arrows, boxes, blocks and the UI's own icons. */
const NARROW = /^[\x20-\x7e\u2190-\u2193\u2500-\u259f·…▲▸▾●✗✓]*$/;
/**
 * These characters are replaced, because terminals disagree on their width or join them to their neighbours.
 */
const AMBIGUOUS_WIDTH = /[\p{Cf}\p{Cn}\p{Co}\p{DI}\p{Emoji_Modifier}\p{RI}\u1160-\u11ff]/gu;
const COMBINING = /[\p{Mn}\p{Me}]/u;
const widths = new Map<string, number>();

const sanitise = (text: string) =>
  NARROW.test(text) ? text : safeText(text).replace(AMBIGUOUS_WIDTH, '\ufffd');

/** Measures by code point and not by grapheme, because terminals do. */
function widthOfCharacter(character: string): number {
  let width = widths.get(character);
  if (width === undefined)
    widths.set(character, (width = COMBINING.test(character) ? 0 : stringWidth(character) || 1));
  return width;
}

function widthOfText(text: string): number {
  if (NARROW.test(text)) return text.length;
  let width = 0;
  for (const character of sanitise(text)) width += widthOfCharacter(character);
  return width;
}

export const widthOf = (line: StyledLine): number => line.reduce((sum, [text]) => sum + widthOfText(text), 0);

export const blank = (width: number, style?: Style): StyledSpan => [' '.repeat(Math.max(0, width)), style];

/** Returns the columns from `from` up to but excluding `to`. A wide character cut in half becomes a space. */
export function sliceColumns(line: StyledLine, from: number, to: number): StyledSpan[] {
  const spans: StyledSpan[] = [];
  let column = 0;
  for (const [raw, style] of line) {
    if (column >= to) break;
    let text = '';
    if (NARROW.test(raw)) {
      text = raw.slice(Math.max(0, from - column), to - column);
      column += raw.length;
    } else {
      for (const character of sanitise(raw)) {
        const end = column + widthOfCharacter(character);
        if (end > column ? column >= from && end <= to : text !== '' && end <= to) text += character;
        else if (end > column && end > from && column < to) text += ' ';
        if ((column = end) > to) break;
      }
    }
    if (text) spans.push([text, style]);
  }
  return spans;
}

/** Pads the line, or truncates it with an ellipsis, to exactly `width` columns. */
export function fitToWidth(line: StyledLine, width: number, padding?: Style): StyledSpan[] {
  const spare = width - widthOf(line);
  if (spare >= 0) return [...sliceColumns(line, 0, width), blank(spare, padding)];
  const kept = sliceColumns(line, 0, width - 1);
  return width > 0 ? [...kept, ['…', kept.at(-1)?.[1] ?? padding]] : [];
}

/** Puts `left` and `right` at the two ends of a line. If both do not fit, `left` is truncated. */
export function alignLeftAndRight(
  left: StyledLine,
  right: StyledLine,
  width: number,
  padding?: Style,
): StyledSpan[] {
  const room = Math.max(0, width - widthOf(right));
  return [...fitToWidth(left, room, padding), ...sliceColumns(right, 0, width - room)];
}

export const withStyle = (line: StyledLine, style: Style): StyledSpan[] =>
  line.map(([text]) => [text, style]);

export const joinLines = (lines: readonly StyledLine[], separator: StyledSpan): StyledSpan[] =>
  lines.flatMap((line, index) => (index > 0 ? [separator, ...line] : line));

/** Breaks a line at spaces. The lines after the first are indented. */
export function wrap(line: StyledLine, width: number, indent = 0): StyledLine[] {
  const lines: StyledSpan[][] = [];
  const margin = width > indent * 2 ? indent : 0;
  let current: StyledSpan[] = [];
  let used = 0;
  const breakLine = () => {
    lines.push(current);
    [current, used] = [[blank(margin)], margin];
  };
  for (const [text, style] of line) {
    for (const word of text.match(/ *[^ ]+| +/g) ?? []) {
      const fits = used + widthOfText(word) <= width;
      if (!fits && word.trim() === '') continue;
      if (!fits && used > margin && widthOfText(word.trimStart()) <= width - margin) breakLine();
      const rest = fits || used > margin || lines.length === 0 ? word : word.trimStart();
      // Only a word that is longer than a whole line is broken between characters.
      for (const piece of used + widthOfText(rest) <= width ? [rest] : sanitise(rest)) {
        if (used + widthOfText(piece) > width && used > margin) breakLine();
        current.push([piece, style]);
        used += widthOfText(piece);
      }
    }
  }
  return [...lines, current];
}
