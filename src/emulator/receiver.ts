// Reads what a host sends as a printer does: in two passes, and with no look ahead, so that nothing waits.
import { LONGEST_HELD } from '../decoder/command-stream.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { commandItem, type ItemBytes, textItem } from '../decoder/items.js';
import { isSwitchedOn } from '../decoder/printer-state.js';
import { Scanner, type Sequence } from '../decoder/realtime/scanner.js';
import { ByteWindow } from '../decoder/byte-window.js';
import { isAnyPrinter, type Profile } from '../dissectors/spec/profile.js';
import { Printer } from '../printer/printer.js';

export interface Firmware {
  /** A real-time command, on its own or hidden in another. */
  realtime(parsed: ParsedCommand, bytes: Uint8Array): void;
  /** Any other command that the printer carries out or finds out of range, when its turn has come. */
  buffered(parsed: ParsedCommand, bytes: Uint8Array): void;
}

export class Receiver {
  readonly printer: Printer;
  private readonly window = new ByteWindow();
  private scanned = 0;
  /** The offset of the next command. It lies beyond what has arrived while a huge one is being skipped. */
  private nextOffset = 0;
  /** The command that was read last, whole or not. */
  private latest: { offset: number; parsed: ParsedCommand } | undefined;
  private receivedAt = 0;

  constructor(
    profile: Profile,
    private readonly firmware: Firmware,
  ) {
    this.printer = new Printer(profile);
  }

  /** `time` is in seconds. */
  receive(bytes: Uint8Array, time: number): void {
    const { window, printer } = this;
    this.timeOut(time);
    window.append(bytes, Math.min(this.nextOffset, this.scanned));
    const { base, end } = window;
    const found = (sequence: Sequence) => this.act(sequence);
    this.scanned = base + Scanner.of(printer.profile).scan(window, this.scanned - base, end - base, found);
    this.parse(end);
  }

  /** Some printers wait only so long for the rest of a real-time command, and then take its first byte alone. */
  private timeOut(time: number): void {
    const { end } = this.window;
    const isLate = time - this.receivedAt > (this.printer.profile.realtimeTimeout ?? Infinity);
    this.receivedAt = time;
    if (isLate && this.nextOffset === end - 1 && this.latest?.parsed.frame.complete)
      this.nextOffset = this.scanned = end;
  }

  private act({ at, parsed, realtime }: Sequence): void {
    const { window, printer } = this;
    const offset = window.base + at;
    // Parsing up to its first byte shows whether it is a command of its own, or lies inside another.
    this.parse(offset + 1);
    const enclosing = this.latest?.offset === offset ? undefined : this.latest?.parsed;
    if (enclosing?.command.blocksRealtime && enclosing.support === 'supported') return;
    // The decoder expects no reply where few of the profile's printers would send one.
    if (enclosing && realtime.rare && isAnyPrinter(printer.profile)) return;
    if (!isSwitchedOn(realtime, printer.settings)) return;
    if (realtime.cancels) [this.nextOffset, this.latest] = [offset + parsed.length, undefined];
    this.firmware.realtime(parsed, window.slice(offset, offset + parsed.length));
  }

  private takeBytes(length: number): ItemBytes {
    const { bytes: buffer, base } = this.window;
    const offset = this.nextOffset;
    this.nextOffset += length;
    return { stream: 0, offset, length, time: null, buffer, start: offset - base };
  }

  private parse(limit: number): void {
    const { printer, latest } = this;
    const { bytes, base } = this.window;
    if (latest?.offset === this.nextOffset && limit < this.nextOffset + latest.parsed.wants) return;
    while (this.nextOffset < limit) {
      const at = this.nextOffset - base;
      const end = printer.framer.textEnd(bytes, at, limit - base, printer.settings);
      if (end > at) {
        printer.take(textItem(this.takeBytes(end - at), printer, false));
        continue;
      }
      const parsed = printer.framer.read(bytes, at, limit - base, printer.settings);
      this.latest = { offset: this.nextOffset, parsed };
      if (parsed.wants > LONGEST_HELD) this.nextOffset += parsed.wants;
      if (parsed.wants > 0) return;
      const item = commandItem(this.takeBytes(parsed.length), printer, parsed, printer.whyIgnored(parsed));
      if (parsed.support !== 'undefined') printer.take(item);
      if ((!item.ignored || item.ignored === 'range') && !parsed.command.realtime)
        this.firmware.buffered(parsed, bytes.subarray(at, at + parsed.length));
    }
  }
}
