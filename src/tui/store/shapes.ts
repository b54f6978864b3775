// What is kept of an item besides its place, and how the item is made again from that and its bytes.
import { latin1 } from '../../common/format.js';
import { LONGEST_HELD } from '../../decoder/command-stream.js';
import { NO_BYTES } from '../../decoder/framing/frame.js';
import { Framer } from '../../decoder/framing/framer.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import {
  bytesOf,
  type CommandItem,
  type Item,
  type Place,
  type ReplyItem,
  type UnknownItem,
} from '../../decoder/items.js';
import type { Command } from '../../dissectors/spec/command.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Payload } from './payload.js';

/** Something that happened to the link. It has a row among the items, and no bytes. */
export interface EventEntry extends Place {
  readonly kind: 'event';
  readonly text: string;
}

export type Entry = Item | EventEntry;

/** The part of an entry that many others share. */
export type Shape =
  | Command
  | { readonly kind: 'text'; readonly ascii: boolean }
  | { readonly kind: 'gap' }
  | Pick<UnknownItem, 'kind' | 'why'>
  | Pick<ReplyItem, 'kind' | 'name' | 'reply' | 'request' | 'positions'>
  | Pick<EventEntry, 'kind' | 'text'>;

export const kindOf = (shape: Shape): Entry['kind'] => ('kind' in shape ? shape.kind : 'command');

const ASCII: Shape = { kind: 'text', ascii: true };
const HIGH_TEXT: Shape = { kind: 'text', ascii: false };
const GAP: Shape = { kind: 'gap' };
export const PADDING: Shape = { kind: 'unknown', why: 'padding' };
const MOST_SHARED = 4096;
const shared = new Map<string, Shape>();

function share(key: string, shape: Shape): Shape {
  const known = shared.get(key);
  if (known) return known;
  if (shared.size >= MOST_SHARED) shared.clear();
  shared.set(key, shape);
  return shape;
}

export function shapeOf(entry: Entry, profile: Profile): Shape {
  switch (entry.kind) {
    case 'command':
      return entry.parsed.command;
    case 'text':
      return entry.ascii ? ASCII : HIGH_TEXT;
    case 'gap':
      return GAP;
    case 'unknown':
      return entry.why === 'padding' ? PADDING : share(entry.why, { kind: 'unknown', why: entry.why });
    case 'event':
      return { kind: 'event', text: entry.text };
    case 'reply': {
      const { kind, name, reply, request, positions } = entry;
      const key = `${profile.name}\n${name}\n${request ?? ''}\n${reply.summary}\n${latin1(bytesOf(entry))}`;
      return share(key, { kind, name, reply, request, positions });
    }
  }
}

/** As many bytes after a command as can bear on how it is read. */
const LOOK_AHEAD = 16;

type Circumstances = Pick<CommandItem, 'profile' | 'settings' | 'midLine' | 'ignored' | 'job'> &
  Pick<ReplyItem, 'answers'>;

/** The decoder may have seen the bytes after the command, or none, or taken it as the answer to a block. */
function reread(command: Command, bytes: Uint8Array, length: number, around: Circumstances): ParsedCommand {
  const { profile, settings, ignored } = around;
  const framer = Framer.of(profile);
  const held = Math.min(length, LONGEST_HELD);
  const isIt = (parsed: ParsedCommand) => parsed.length === held && parsed.command.name === command.name;
  const ahead = framer.read(bytes, 0, ignored === 'truncated' ? held : bytes.length, settings);
  if (length > held) return ignored === 'truncated' ? ahead : ahead.completed();
  if (isIt(ahead)) return ahead;
  const alone = framer.read(bytes, 0, held, settings);
  return isIt(alone) ? alone : (framer.readBlockAnswer(bytes, 0, settings) ?? alone);
}

export function restore(shape: Shape, place: Place, payload: Payload, around: Circumstances): Entry {
  const { stream, direction, offset, length, time } = place;
  const { job, profile, settings, midLine, ignored, answers } = around;
  if (!('kind' in shape)) {
    const buffer = payload.slice(offset, offset + Math.min(length + LOOK_AHEAD, LONGEST_HELD));
    const parsed = reread(shape, buffer, length, around);
    // Spelled out, because a search makes millions of these and spreading is slow.
    // prettier-ignore
    return { kind: 'command', stream, direction, offset, length, time, buffer, start: 0, job, profile, settings, midLine, ignored, parsed };
  }
  if (shape.kind === 'event') return { ...shape, ...place };
  const buffer =
    shape.kind === 'gap' ? NO_BYTES : payload.slice(offset, offset + Math.min(length, LONGEST_HELD));
  if (shape.kind === 'text') {
    // prettier-ignore
    return { kind: 'text', stream, direction, offset, length, time, buffer, start: 0, job, profile, settings, midLine, ignored, ascii: shape.ascii };
  }
  const held = { ...place, buffer, start: 0, job };
  return shape.kind === 'reply' ? { ...shape, ...held, answers } : { ...shape, ...held };
}
