// Reads bytes as they pass, with no look ahead and no rules, to know where commands end and what the printer keeps.
import { NUL } from '../../common/bytes.js';
import { ByteWindow } from '../../decoder/byte-window.js';
import { LONGEST_HELD } from '../../decoder/command-stream.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import {
  bytesOf,
  type CommandItem,
  commandItem,
  type ItemBytes,
  type SentItem,
  textItem,
} from '../../decoder/items.js';
import { isAnyPrinter, type Profile } from '../../dissectors/spec/profile.js';
import { cutsPaper } from '../../printer/jobs.js';
import { Printer } from '../../printer/printer.js';

/** Bytes that are no command, and no padding. */
export const isGarbage = (item: CommandItem): boolean =>
  item.parsed.support === 'undefined' && bytesOf(item)[0] !== NUL;

/** A cut of one byte, which few printers have, is too often part of some garbage. */
export const isSureCut = ({ parsed, profile }: CommandItem): boolean =>
  cutsPaper(parsed.frame.action) && (parsed.length > 1 || !isAnyPrinter(profile));

export class Follower {
  readonly printer: Printer;
  /** The command that has begun, and has not ended. */
  pending: ParsedCommand | undefined;
  /** False from bytes that could not be followed until the next reset. */
  isKnown = true;
  /** There has been garbage since the last cut or reset. */
  isAfterGarbage = false;
  /** The offset of the next item. It lies beyond `end` while a huge command is being skipped. */
  offset = 0;
  private readonly window = new ByteWindow();

  /** `onItem` hears of each item once the printer has taken it. A run of text comes in parts, as it arrives. */
  constructor(
    profile: Profile,
    private readonly onItem?: (item: SentItem) => void,
  ) {
    this.printer = new Printer(profile);
  }

  /** How many bytes it has taken. */
  get end(): number {
    return this.window.end;
  }

  /** How many more the pending command needs, at least. */
  get missing(): number {
    return Math.max(this.offset + (this.pending?.wants ?? 0) - this.end, 0);
  }

  get isInCommand(): boolean {
    return this.offset !== this.end;
  }

  /** The latest bytes of the pending command. */
  last(count: number): Uint8Array {
    return this.window.slice(Math.max(this.offset, this.end - count), this.end);
  }

  take(chunk: Uint8Array): void {
    this.window.append(chunk, Math.min(this.offset, this.end));
    try {
      if (this.missing === 0) this.parse();
    } catch (error) {
      // A bug here must not cost the caller the bytes that it holds, so it is reported afterwards.
      this.loseTrack();
      queueMicrotask(() => {
        throw error;
      });
    }
  }

  /** Gives up the pending command, and trusts nothing until a reset. */
  loseTrack(): void {
    [this.offset, this.pending, this.isKnown] = [this.end, undefined, false];
  }

  private parse(): void {
    const { printer } = this;
    const { bytes, base, end } = this.window;
    this.pending = undefined;
    while (this.offset < end) {
      const at = this.offset - base;
      const textEnd = printer.framer.textEnd(bytes, at, end - base, printer.settings);
      if (textEnd > at) {
        this.add(textItem(this.advance(textEnd - at), printer, false));
        continue;
      }
      const parsed = printer.framer.read(bytes, at, end - base, printer.settings);
      if (parsed.wants > LONGEST_HELD) this.offset += parsed.wants;
      else if (parsed.wants > 0) {
        this.pending = parsed;
        return;
      } else this.add(commandItem(this.advance(parsed.length), printer, parsed, printer.whyIgnored(parsed)));
    }
  }

  private advance(length: number): ItemBytes {
    const { offset, window } = this;
    this.offset += length;
    return { stream: 0, offset, length, time: null, buffer: window.bytes, start: offset - window.base };
  }

  private add(item: SentItem): void {
    if (item.kind === 'text' || item.parsed.support !== 'undefined') this.printer.take(item);
    if (item.kind === 'command') {
      const resets = item.parsed.resets && !item.ignored;
      this.isKnown = (this.isKnown || resets) && !item.parsed.command.openEnded;
      this.isAfterGarbage = isGarbage(item) || (this.isAfterGarbage && !resets && !isSureCut(item));
    }
    this.onItem?.(item);
  }
}
