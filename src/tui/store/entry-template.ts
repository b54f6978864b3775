// What the index stores of an item besides its position, and how the item is rebuilt from that and its bytes.
import { latin1 } from '../../common/format.js';
import { LONGEST_HELD } from '../../decoder/command-stream.js';
import { NO_BYTES } from '../../decoder/framing/frame.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import {
  bytesOf,
  type CommandItem,
  commandItem,
  type Item,
  type Place,
  type ReplyItem,
  textItem,
  type UnknownItem,
} from '../../decoder/items.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Payload } from './payload.js';

/** A link event, such as a disconnection. It has a row among the items, but no bytes. */
export interface EventEntry extends Place {
  readonly kind: 'event';
  readonly text: string;
}

export type IndexEntry = Item | EventEntry;

/** The part of an entry that is the same for many entries, and so is stored once. */
export type EntryTemplate =
  | Command
  | { readonly kind: 'text'; readonly ascii: boolean }
  | { readonly kind: 'gap' }
  | Pick<UnknownItem, 'kind' | 'why'>
  | Pick<ReplyItem, 'kind' | 'name' | 'reply' | 'request' | 'positions'>
  | Pick<EventEntry, 'kind' | 'text'>;

export const kindOf = (template: EntryTemplate): IndexEntry['kind'] =>
  'kind' in template ? template.kind : 'command';

const ASCII_TEXT: EntryTemplate = { kind: 'text', ascii: true };
const NON_ASCII_TEXT: EntryTemplate = { kind: 'text', ascii: false };
const GAP: EntryTemplate = { kind: 'gap' };
export const PADDING: EntryTemplate = { kind: 'unknown', why: 'padding' };
const MAX_INTERNED = 4096;
const interned = new Map<string, EntryTemplate>();

function intern(key: string, template: EntryTemplate): EntryTemplate {
  const known = interned.get(key);
  if (known) return known;
  if (interned.size >= MAX_INTERNED) interned.clear();
  interned.set(key, template);
  return template;
}

export function templateOf(entry: IndexEntry, profile: Profile): EntryTemplate {
  switch (entry.kind) {
    case 'command':
      return entry.parsed.command;
    case 'text':
      return entry.ascii ? ASCII_TEXT : NON_ASCII_TEXT;
    case 'gap':
      return GAP;
    case 'unknown':
      return entry.why === 'padding' ? PADDING : intern(entry.why, { kind: 'unknown', why: entry.why });
    case 'event':
      return { kind: 'event', text: entry.text };
    case 'reply': {
      const { kind, name, reply, request, positions } = entry;
      const key = `${profile.name}\n${name}\n${request ?? ''}\n${reply.summary}\n${latin1(bytesOf(entry))}`;
      return intern(key, { kind, name, reply, request, positions });
    }
  }
}

/** The most bytes after a command that can affect how it is parsed. */
const LOOK_AHEAD = 16;

type DecodeContext = Pick<CommandItem, 'profile' | 'settings' | 'midLine' | 'ignored' | 'job'> &
  Pick<ReplyItem, 'answers'>;

/**
 * Parses a command again. The decoder may have parsed it with look-ahead, without, or as the answer to a
 * block, so each is tried until the result matches.
 */
function reparse(command: Command, bytes: Uint8Array, length: number, context: DecodeContext): ParsedCommand {
  const { profile, settings, ignored } = context;
  const framer = Framer.of(profile);
  const held = Math.min(length, LONGEST_HELD);
  const isSameCommand = (parsed: ParsedCommand) =>
    parsed.length === held && parsed.command.name === command.name;
  const withLookAhead = framer.read(bytes, 0, ignored === 'truncated' ? held : bytes.length, settings);
  if (length > held) return ignored === 'truncated' ? withLookAhead : withLookAhead.completed();
  if (isSameCommand(withLookAhead)) return withLookAhead;
  const alone = framer.read(bytes, 0, held, settings);
  return isSameCommand(alone) ? alone : (framer.readBlockAnswer(bytes, 0, settings) ?? alone);
}

export function rebuildEntry(
  template: EntryTemplate,
  place: Place,
  payload: Payload,
  context: DecodeContext,
): IndexEntry {
  const { stream, offset, length, time } = place;
  const { job, ignored, answers } = context;
  if (!('kind' in template)) {
    const buffer = payload.slice(offset, offset + Math.min(length + LOOK_AHEAD, LONGEST_HELD));
    const parsed = reparse(template, buffer, length, context);
    return commandItem({ stream, offset, length, time, buffer, start: 0 }, context, parsed, ignored);
  }
  if (template.kind === 'event') return { ...template, ...place };
  const buffer =
    template.kind === 'gap' ? NO_BYTES : payload.slice(offset, offset + Math.min(length, LONGEST_HELD));
  if (template.kind === 'text')
    return textItem({ stream, offset, length, time, buffer, start: 0 }, context, template.ascii);
  const held = { ...place, buffer, start: 0, job };
  return template.kind === 'reply' ? { ...template, ...held, answers } : { ...template, ...held };
}
