// What the decoder emits. Items tile each direction of a stream. They hold little: see describe/.
import type { Direction, Time } from '../common/traffic.js';
import type { Profile } from '../dissectors/spec/profile.js';
import type { ParsedReply } from '../dissectors/spec/reply.js';
import type { Settings } from '../dissectors/spec/settings.js';
import type { ParsedCommand } from './framing/parsed-command.js';

export interface Place {
  readonly stream: number;
  readonly direction: Direction;
  readonly offset: number;
  readonly length: number;
  readonly time: Time;
}

export interface ItemBase extends Place {
  /** Shared with other items and never overwritten. Keeping an item keeps it alive: see `bytesOf`. */
  readonly buffer: Uint8Array;
  readonly start: number;
  /** Counted from 1. A cut, a closed connection or a reset after a pause ends a job that printed something. */
  readonly job: number;
}

/** Why the printer does not carry an item out. */
export type Ignored =
  | 'unsupported'
  | 'truncated'
  | 'range'
  | 'quirk'
  | 'deselected'
  | 'mid-line'
  | 'wrong-mode'
  | 'wrong-state'
  | 'download-mode'
  | 'switched-off';

/** The printer as an item finds it. */
export interface ItemState {
  readonly job: number;
  readonly profile: Profile;
  readonly settings: Settings;
  /** Something was waiting in the line buffer. */
  readonly midLine: boolean;
}

export interface SentItemBase extends ItemBase, ItemState {
  readonly ignored: Ignored | undefined;
}

export interface CommandItem extends SentItemBase {
  readonly kind: 'command';
  readonly parsed: ParsedCommand;
  /** @deprecated The earlier name of `parsed`. */
  readonly reading: ParsedCommand;
}

export interface TextItem extends SentItemBase {
  readonly kind: 'text';
  readonly ascii: boolean;
}

export interface UnknownItem extends ItemBase {
  readonly kind: 'unknown';
  /** `unframed` bytes follow a gap, or a command whose length is not known. */
  readonly why: 'undefined' | 'padding' | 'unframed' | 'unrecognised-reply';
}

export interface ReplyItem extends ItemBase {
  readonly kind: 'reply';
  readonly name: string;
  readonly reply: ParsedReply;
  /** The to-printer offset of the request, or null for a reply that nobody asked for. */
  readonly answers: number | null;
  /** The request in a few words, such as "DLE EOT 4". */
  readonly request: string | undefined;
  /** Where each byte of the reply proper lies, when flow control fell inside it. */
  readonly positions: readonly number[] | undefined;
}

/** Bytes that the capture lacks. They count towards later offsets. */
export interface GapItem extends ItemBase {
  readonly kind: 'gap';
}

/** A command or text for the printer. */
export type SentItem = CommandItem | TextItem;

export type Item = CommandItem | TextItem | UnknownItem | ReplyItem | GapItem;

/** A view of the item's bytes. It is empty for a gap, and only the head of a command too long to hold. */
export const bytesOf = ({ buffer, start, length }: Item): Uint8Array =>
  buffer.subarray(start, start + length);

export function isAllSpaces({
  buffer,
  start,
  length,
}: Pick<ItemBase, 'buffer' | 'start' | 'length'>): boolean {
  for (let at = start; at < start + length; at++) if (buffer[at] !== 0x20) return false;
  return true;
}

/** Whether a customer display takes the item, and the printer does not. */
export const isForDisplay = (item: SentItem): boolean =>
  item.ignored === 'deselected' &&
  item.settings.displaySelected &&
  (item.kind === 'text' || item.parsed.command.family === 'display');

/** The settings that text is decoded under. A display that has chosen no code page is taken to have the printer's first. */
export function textSettingsOf({ settings, profile: { powerOn } }: SentItem): Settings {
  if (settings.selected || !settings.displaySelected) return settings;
  const { codePage = powerOn.codePage, national = powerOn.national } = settings.display ?? {};
  return { ...settings, codePage, national, twoByte: false, utf8: false };
}

export const endOf = ({ offset, length }: Place): number => offset + length;

/** The place of part of an item or finding. Keeping it keeps no bytes alive. */
export const placeIn = (whole: Place, at = 0, length = whole.length - at): Place => ({
  stream: whole.stream,
  direction: whole.direction,
  offset: whole.offset + at,
  length,
  time: whole.time,
});

/** Where an item's bytes are, in its stream and in memory. */
export type ItemBytes = Pick<ItemBase, 'stream' | 'offset' | 'length' | 'time' | 'buffer' | 'start'>;

const direction = 'to-printer';

// The two below spell out every property, because millions of items are made and spreading is slow.

export function textItem(bytes: ItemBytes, state: ItemState, ascii: boolean): TextItem {
  const { stream, offset, length, time, buffer, start } = bytes;
  const { job, profile, settings, midLine } = state;
  let ignored: Ignored | undefined = settings.printsText ? undefined : 'unsupported';
  if (!settings.selected) ignored = settings.downloadMode ? 'download-mode' : 'deselected';
  // prettier-ignore
  return { kind: 'text', stream, direction, offset, length, time, buffer, start, job, profile, settings, midLine, ignored, ascii };
}

export function commandItem(
  bytes: ItemBytes,
  state: ItemState,
  parsed: ParsedCommand,
  ignored: Ignored | undefined,
): CommandItem {
  const { stream, offset, length, time, buffer, start } = bytes;
  const { job, profile, settings, midLine } = state;
  // prettier-ignore
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Released code may still use `reading`.
  return { kind: 'command', stream, direction, offset, length, time, buffer, start, job, profile, settings, midLine, ignored, parsed, reading: parsed };
}
