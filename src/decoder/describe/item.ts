// Items in words and as field trees. Nothing here runs until an item is shown.
import { hex, latin1, plural, quote } from '../../common/format.js';
import { mnemonicOf } from '../../dissectors/spec/ascii.js';
import { showRanges } from '../../dissectors/spec/ranges.js';
import { decodeText } from '../../dissectors/text/decode.js';
import {
  bytesOf,
  type CommandItem,
  type Ignored,
  isForDisplay,
  type Item,
  type ReplyItem,
  type TextItem,
  textSettingsOf,
} from '../items.js';
import { bitMeanings, meaningOf, meaningOfData, summaryOf } from './command.js';

export interface BitNode {
  readonly mask: number;
  readonly label: string;
  readonly meaning: string;
}

/** One field of a command or reply. `offset` counts in the stream, like an item's. */
export interface FieldNode {
  readonly name: string;
  readonly label: string;
  readonly offset: number;
  readonly length: number;
  /** A number, or text as it was captured, or null for data that is neither. */
  readonly value: number | string | null;
  /** Safe to print. */
  readonly meaning: string;
  readonly allowed?: string;
  readonly bits?: readonly BitNode[];
}

/** One line about an item, safe to print. */
export interface Headline {
  readonly mnemonic: string;
  readonly name: string;
  readonly summary: string;
}

/** To follow "ignored:". */
export const WHY_IGNORED: Readonly<Record<Ignored, string>> = {
  unsupported: 'not supported',
  truncated: 'cut short',
  range: 'out of range',
  quirk: 'a quirk of this model',
  deselected: 'the printer is deselected',
  'mid-line': 'not at the start of a line',
  'wrong-mode': 'not valid in this mode',
  'wrong-state': 'not valid in this state',
  'download-mode': 'the printer is in download mode',
  'switched-off': 'switched off',
};

/** Why nothing comes of the item, if nothing does. */
export const whyIgnored = (item: Item): string | undefined =>
  'ignored' in item && item.ignored && !isForDisplay(item) ? WHY_IGNORED[item.ignored] : undefined;

/** What the printer prints for a text item. Not safe to print as it is. */
export const textOf = (item: TextItem): string => decodeText(bytesOf(item), textSettingsOf(item));

export function headlineOf(item: Item): Headline {
  switch (item.kind) {
    case 'command': {
      const { mnemonic, name } = item.parsed.command;
      return { mnemonic, name, summary: summaryOf(item.parsed.frame) };
    }
    case 'text':
      return {
        mnemonic: 'text',
        name: isForDisplay(item) ? 'On the display' : '',
        summary: quote(textOf(item), Infinity),
      };
    case 'reply':
      return { mnemonic: 'reply', name: item.name, summary: item.reply.summary };
    case 'gap':
      return { mnemonic: 'gap', name: 'Missing from the capture', summary: plural(item.length, 'byte') };
    case 'unknown': {
      if (item.why === 'padding') return { mnemonic: 'NUL', name: 'Padding', summary: '' };
      const bytes = bytesOf(item);
      if (item.why === 'undefined')
        return { mnemonic: mnemonicOf(bytes.subarray(0, 3)), name: 'Unknown command', summary: '' };
      const name = item.why === 'unframed' ? 'Not decoded' : 'Unknown reply';
      return { mnemonic: '?', name, summary: item.length > 8 ? plural(item.length, 'byte') : hex(bytes) };
    }
  }
}

function commandFields(item: CommandItem): FieldNode[] {
  const { frame, violations } = item.parsed;
  const bytes = bytesOf(item);
  const spans = frame.spans.filter((span) => span.length > 0);
  return spans.map((span): FieldNode => {
    const { field, at, length, value, round } = span;
    const { name } = field;
    const label = round ? `${round} ${field.label}` : field.label;
    const offset = item.offset + at;
    if (field.kind !== 'number') {
      const data = bytes.subarray(at, at + value);
      const text = field.content === 'text' ? latin1(data) : null;
      return { name, label, offset, length, value: text, meaning: meaningOfData(span, data) };
    }
    const violation = violations.find((each) => each.span === span);
    const allowed = violation?.type === 'value' ? violation.allowed : field.allowed;
    const bits =
      field.bits &&
      bitMeanings(field, value).map(({ mask, label, meaning }) => ({
        mask,
        label,
        meaning: meaning || 'off',
      }));
    const meaning = violation ? 'out of range' : (meaningOf(field, value, span.values) ?? field.label);
    return { name, label, offset, length, value, meaning, allowed: allowed && showRanges(allowed), bits };
  });
}

function replyFields({ reply, offset, positions }: ReplyItem): FieldNode[] {
  const place = (at: number) => positions?.[at] ?? at;
  return reply.parts.map(({ name, at, length, value, meaning, bits }) => ({
    name,
    label: name,
    offset: offset + place(at),
    length: place(at + length - 1) + 1 - place(at),
    value,
    meaning,
    bits,
  }));
}

export function fieldsOf(item: Item): FieldNode[] {
  if (item.kind === 'command') return commandFields(item);
  return item.kind === 'reply' ? replyFields(item) : [];
}
