import { bytesOfLatin1, hexByte, latin1, quote } from '../../common/format.js';
import type { KnownState } from './state.js';

/** What a printer can say of itself. */
export const STATUS_FLAGS = [
  'offline',
  'coverOpen',
  'feedButton',
  'paperNearEnd',
  'paperOut',
  'cutterError',
  'recoverableError',
  'unrecoverableError',
  'autoRecoverableError',
  'error',
  'waitingForRecovery',
  'drawerPin3High',
  'paperNotTorn',
  'markReached',
] as const;
export type StatusFlag = (typeof STATUS_FLAGS)[number];
export type Status = Partial<Record<StatusFlag, boolean>>;

/** The emulator's status, which also has what no reply reports on its own. */
export type OwnStatus = Status & { readonly stoppedPrinting?: boolean };

export interface Identity {
  maker?: string;
  model?: string;
  firmware?: string;
  serialNumber?: string;
}

/** How many marks and how many ends of jobs the printer has come to, since the host last cleared the count. */
export interface Counters {
  readonly marks: number;
  readonly jobs: number;
}

/** One part of a reply. `at` counts from the reply's first byte, flow control left out. */
export interface ReplyPart {
  readonly name: string;
  readonly at: number;
  readonly length: number;
  readonly value: number | string;
  readonly meaning: string;
  readonly bits?: readonly { mask: number; label: string; meaning: string }[];
}

export interface ParsedReply {
  readonly summary: string;
  readonly parts: readonly ReplyPart[];
  readonly status?: Status;
  readonly text?: string;
  readonly identity?: Identity;
  /** The reply to another request, which travels inside this one. */
  readonly carries?: Uint8Array;
}

/** One kind of reply: how to recognise it, read it and, for the emulator, write it. */
export interface Reply {
  readonly name: string;
  /** Whether a reply of this kind can begin with this byte. */
  readonly opens: (byte: number) => boolean;
  readonly isComplete: (body: readonly number[]) => boolean;
  readonly read: (body: Uint8Array) => ParsedReply;
  readonly make: (status: OwnStatus, identity: Identity, counters?: Counters) => Uint8Array;
  /** The reply of a printer in this state, where it gives back what it has been sent. */
  readonly under?: (state: KnownState) => Reply;
  /** On a serial port it comes again each second, changed or not. */
  readonly repeatsOnSerial?: boolean;
  /** Its bytes may be 11 or 13, which are then not flow control. */
  readonly binary?: boolean;
  /** The same for the bytes after these, in a reply whose first part is not binary. */
  readonly turnsBinary?: (body: readonly number[]) => boolean;
  /** No length is known, so it ends where the bytes that arrived together end. */
  readonly endsWithWrite?: boolean;
  /** The printer may also stay silent, or send it unasked. */
  readonly optional?: boolean;
  /** Once it has been asked for, the printer sends it again whenever its status changes. */
  readonly repeats?: boolean;
}

/** Bits that mean one thing when any of them is set. */
export interface StatusBit {
  readonly mask: number;
  readonly label: string;
  readonly set: string;
  readonly clear: string;
  readonly flag?: StatusFlag;
  /** What else makes the printer set them. */
  readonly alsoSet?: (status: OwnStatus) => boolean | undefined;
}

/** `value` holds the bits that never change, and `fixed` says which those are. */
export interface StatusByte {
  readonly fixed: number;
  readonly value: number;
  readonly bits: readonly StatusBit[];
}

/** States that are no news, and stay out of a summary unless nothing else is in it. */
const ORDINARY = new Set<StatusFlag | undefined>(['drawerPin3High']);

function readStatus(layout: readonly StatusByte[], body: Uint8Array): ParsedReply {
  const status: Status = {};
  const news = new Set<string>();
  const usual = new Set<string>();
  const parts = layout.slice(0, body.length).map(({ bits }, at): ReplyPart => {
    const value = body[at] ?? 0;
    const read = bits.map(({ mask, label, set, clear, flag }) => {
      const isSet = (value & mask) !== 0;
      if (flag) status[flag] = isSet || (status[flag] ?? false);
      (isSet && !ORDINARY.has(flag) ? news : usual).add(isSet ? set : clear);
      return { mask, label, meaning: isSet ? set : clear };
    });
    const name = layout.length > 1 ? `byte ${at + 1}` : 'status';
    return { name, at, length: 1, value, meaning: read.map((bit) => bit.meaning).join(', '), bits: read };
  });
  const calm = usual.size > 4 ? 'no fault' : [...usual].join(', ') || 'nothing to report';
  return { summary: news.size ? [...news].join(', ') : calm, parts, status };
}

/** A reply of one or more bytes of flags. */
export function statusReply(name: string, ...layout: [StatusByte, ...StatusByte[]]): Reply {
  // A till polls all day and mostly gets the same answer.
  let last: { body: Uint8Array; parsed: ParsedReply } | undefined;
  return {
    name,
    opens: (byte) => (byte & layout[0].fixed) === (layout[0].value & layout[0].fixed),
    isComplete: (body) => body.length === layout.length,
    read(body) {
      if (last?.body.length !== body.length || !last.body.every((byte, at) => byte === body[at])) {
        last = { body, parsed: readStatus(layout, body) };
      }
      return last.parsed;
    },
    make: (status) =>
      Uint8Array.from(layout, ({ value, bits }) =>
        bits.reduce(
          (byte, { mask, flag, alsoSet }) =>
            (flag && status[flag]) || alsoSet?.(status) ? byte | mask : byte,
          value,
        ),
      ),
  };
}

/** A reply of a fixed number of bytes. `usual` is what a healthy printer sends. */
export function countedReply(
  name: string,
  usual: readonly number[],
  opens: (byte: number) => boolean,
  explain: (body: Uint8Array) => string,
): Reply {
  return {
    name,
    opens,
    isComplete: (body) => body.length >= usual.length,
    read(body) {
      const summary = explain(body);
      const value = body.length === 1 ? (body[0] ?? 0) : Array.from(body, hexByte).join(' ');
      return { summary, parts: [{ name: 'value', at: 0, length: body.length, value, meaning: summary }] };
    },
    make: () => Uint8Array.from(usual),
  };
}

export interface BlockOptions {
  /** NUL unless given. */
  terminator?: number;
  /** What a healthy printer sends between header and terminator. */
  usual?: string;
  /** The part of the printer's identity that the text is. */
  identifies?: keyof Identity;
  explain?: (text: string) => string;
}

/** No manual has a longer block, and a reply that never ends must not be held for ever. */
const LONGEST_BLOCK = 1024;

/** A header, some text and a terminator. */
export function blockReply(name: string, header: readonly number[], options: BlockOptions = {}): Reply {
  const { terminator = 0, usual = '', identifies, explain = (text: string) => quote(text, 80) } = options;
  return {
    name,
    opens: (byte) => byte === header[0],
    isComplete: (body) => (body.length > 1 && body.at(-1) === terminator) || body.length >= LONGEST_BLOCK,
    read(body) {
      const end = body.at(-1) === terminator ? body.length - 1 : body.length;
      const start = Math.min(header.length, end);
      const text = latin1(body.subarray(start, end));
      const summary = explain(text);
      const opening = Array.from(body.subarray(0, start), hexByte).join(' ');
      const parts: ReplyPart[] = [
        { name: 'header', at: 0, length: start, value: opening, meaning: name },
        { name: 'data', at: start, length: end - start, value: text, meaning: summary },
        { name: 'end', at: end, length: body.length - end, value: terminator, meaning: 'terminator' },
      ];
      const identity = identifies && { [identifies]: text };
      return { summary, parts: parts.filter((part) => part.length), text, identity };
    },
    make: (_, identity) =>
      Uint8Array.from([
        ...header,
        ...bytesOfLatin1((identifies && identity[identifies]) ?? usual),
        terminator,
      ]),
  };
}
