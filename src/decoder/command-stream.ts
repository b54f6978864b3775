// The printer's second pass: it parses what the host sends, in order, into commands and text.
import type { Time } from '../common/traffic.js';
import { NO_BYTES } from './framing/frame.js';
import type { ParsedCommand } from './framing/parsed-command.js';
import { readsAsJob, TRIAL_LENGTH } from './framing/resync.js';
import { wholeCharacters } from './framing/text-run.js';
import type { Interpreter } from './interpreter.js';
import type { PrinterState } from './printer-state.js';
import type { ByteWindow } from './byte-window.js';

/** A longer run of text is split into several items. */
export const LONGEST_RUN = 4096;
/** Of a longer command only this much is kept, so that a claimed length cannot exhaust memory. */
export const LONGEST_HELD = 4 << 20;

export class CommandStream {
  /** The offset of the first byte that is in no item yet. */
  offset = 0;
  /** The parser may read up to this offset. */
  limit = 0;
  /** When the byte at `offset` came. */
  time: Time = null;
  /** The end of the look-ahead, which a trial parse may read up to. */
  horizon = 0;
  /** The command at `offset`: as far as it has arrived, or whole where the look-ahead shows that. */
  private pending: ParsedCommand | undefined;
  /** The head of a pending command that is too long to hold. */
  private head: Uint8Array | undefined;
  /** While the framing is lost, the next offset to try it from. */
  private retryAt: number | undefined;
  private lostAt = 0;
  private latest: Time = null;

  constructor(
    private readonly stream: number,
    private readonly window: ByteWindow,
    private readonly state: PrinterState,
    private readonly interpreter: Interpreter,
  ) {}

  /** The window may let go of the bytes before this. */
  get keepFrom(): number {
    return this.head ? this.limit : this.offset;
  }

  /** Parses the bytes up to `limit`, which came at `time`. */
  advance(limit: number, time: Time): void {
    if (this.offset === this.limit) this.time = time;
    this.limit = limit;
    this.latest = time;
    const wanted = this.offset + (this.pending ? this.pending.wants || this.pending.length : 0);
    if (this.head) {
      if (limit < wanted) return;
      this.emitOversize(wanted);
    } else if (limit < Math.min(wanted, this.offset + LONGEST_HELD)) return;
    this.parse(false);
  }

  /** Emits what is waiting for more bytes, as it stands. */
  finish(): void {
    if (this.head) this.emitOversize(this.limit);
    this.parse(true);
  }

  /** Emits waiting text, but no command that could still go on. */
  finishText(): void {
    if (!this.pending) this.finish();
  }

  /** The pending command with every byte that has come of it. */
  current(): ParsedCommand | undefined {
    if (!this.pending || this.head) return this.pending;
    const { bytes, base } = this.window;
    const { framer, settings } = this.state;
    return framer.read(bytes, this.offset - base, this.limit - base, settings, this.horizon - base);
  }

  /** The pending command, parsed again only while its header is incomplete and could turn out to be another's. */
  enclosing(): ParsedCommand | undefined {
    const { pending } = this;
    if (!pending) return undefined;
    const { inData, data, length, wants } = pending.frame;
    const isPastHeader =
      wants > 0 ? inData : data.length > 0 && this.limit - this.offset >= length - data.length;
    return isPastHeader ? pending : this.current();
  }

  /** Goes on at `offset`, not knowing whether a command starts there. */
  loseFraming(offset: number): void {
    this.offset = this.retryAt = this.lostAt = offset;
    this.limit = Math.max(this.limit, offset);
  }

  private parse(isFinal: boolean): void {
    this.pending = undefined;
    while (this.offset < this.limit) {
      if (!(this.retryAt === undefined ? this.parseFramed(isFinal) : this.findFraming(isFinal))) return;
    }
  }

  /** Emits items while the framing is known. Returns false when it must wait for more bytes. */
  private parseFramed(isFinal: boolean): boolean {
    const { stream, state, interpreter, window, latest } = this;
    const { bytes, base } = window;
    const end = this.limit - base;
    let { time } = this;
    let at = this.offset - base;
    let isOpenEnded = false;
    for (; at < end && !isOpenEnded; time = latest) {
      const { isText } = state.framer.setInForce(state.settings);
      if (isText[bytes[at] ?? 0]) {
        const longest = Math.min(end - at, LONGEST_RUN);
        let length = 0;
        let allBits = 0;
        for (let byte; length < longest && isText[(byte = bytes[at + length] ?? 0)]; length++)
          allBits |= byte;
        if (length === LONGEST_RUN) length = wholeCharacters(bytes.subarray(at, at + length), state.settings);
        else if (at + length === end && !isFinal) break;
        interpreter.text(base + at, length, time, allBits < 0x80);
        at += length;
        continue;
      }
      const parsed =
        interpreter.blockAnswer(bytes, at) ??
        state.framer.readCached(bytes, at, Math.min(end, at + LONGEST_HELD), state.settings) ??
        this.parseUncached(at, end, isFinal);
      const { length } = parsed;
      if (at + length > end || (parsed.wants > 0 && (!isFinal || length === LONGEST_HELD))) {
        this.moveTo(base + at, time);
        return this.wait(parsed, isFinal);
      }
      if (!interpreter.passWithoutItem(parsed, base + at + length)) {
        interpreter.command({ stream, offset: base + at, length, time, buffer: bytes, start: at }, parsed);
        isOpenEnded = parsed.command.openEnded === true && parsed.frame.complete;
      }
      at += length;
    }
    this.moveTo(base + at, time);
    if (isOpenEnded) this.loseFraming(this.offset);
    return at === end || isOpenEnded;
  }

  /** A command that the end of a write cuts in two is usually in the cache, which spares parsing its first part. */
  private parseUncached(at: number, end: number, isFinal: boolean): ParsedCommand {
    const { framer, settings } = this.state;
    const { bytes, base } = this.window;
    const whole = isFinal
      ? undefined
      : framer.readCached(bytes, at, Math.min(this.horizon - base, at + LONGEST_HELD - 1), settings);
    return whole && at + whole.length > end
      ? whole
      : framer.read(bytes, at, Math.min(end, at + LONGEST_HELD), settings, this.horizon - base);
  }

  private moveTo(offset: number, time: Time): void {
    this.offset = offset;
    this.time = time;
  }

  private wait(parsed: ParsedCommand, isFinal: boolean): boolean {
    this.pending = parsed;
    if (parsed.length < LONGEST_HELD) return false;
    this.head = this.window.slice(this.offset, this.offset + LONGEST_HELD);
    const wanted = this.offset + parsed.wants;
    if (this.limit < wanted && !isFinal) return false;
    this.emitOversize(Math.min(wanted, this.limit));
    return true;
  }

  private emitOversize(end: number): void {
    const { pending, head = NO_BYTES, offset } = this;
    this.pending = this.head = undefined;
    if (!pending) return;
    const parsed = end - offset < pending.wants ? pending : pending.completed();
    this.interpreter.command(
      { stream: this.stream, offset, length: end - offset, time: this.time, buffer: head, start: 0 },
      parsed,
    );
    this.offset = end;
    this.time = this.latest;
  }

  /** Tries the first byte, then each control code, as the place where commands start again. Returns false when it must wait. */
  private findFraming(isFinal: boolean): boolean {
    const { window, state } = this;
    const stop = Math.min(this.limit, this.offset + LONGEST_RUN);
    const { isText } = state.framer.setInForce(state.settings);
    let at = this.retryAt ?? this.offset;
    for (; at < stop; at++) {
      const byte = window.bytes[at - window.base] ?? 0;
      if (at > this.lostAt && (byte === 0 || isText[byte])) continue;
      const trial = window.slice(at, Math.min(at + TRIAL_LENGTH, this.horizon));
      if (readsAsJob(trial, state.profile, state.settings)) break;
    }
    this.retryAt = at < stop ? undefined : at;
    if (at === this.limit && at - this.offset < LONGEST_RUN && !isFinal) return false;
    if (at > this.offset) {
      const { stream, offset, time } = this;
      const bytes = {
        stream,
        offset,
        length: at - offset,
        time,
        buffer: window.bytes,
        start: offset - window.base,
      };
      this.interpreter.unframed(bytes, offset === this.lostAt);
      this.offset = at;
      this.time = this.latest;
    }
    return true;
  }
}
