// Reads what a host sends as a printer does: in two passes, and with no look ahead, so that nothing waits.
import { LONGEST_HELD } from '../decoder/command-stream.js';
import type { ParsedCommand } from '../decoder/framing/parsed-command.js';
import { FIRST_PRINTABLE } from '../decoder/framing/trial-parse.js';
import { isSwitchedOn, PrinterState } from '../decoder/printer-state.js';
import { Scanner, type Sequence } from '../decoder/realtime/scanner.js';
import { ByteWindow } from '../decoder/byte-window.js';
import type { Profile } from '../dissectors/spec/profile.js';

export interface Firmware {
  /** A real-time command, on its own or hidden in another. */
  realtime(parsed: ParsedCommand, bytes: Uint8Array): void;
  /** Any other command that the printer carries out, when its turn has come. */
  buffered(parsed: ParsedCommand, bytes: Uint8Array): void;
}

export class Receiver {
  readonly state: PrinterState;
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
    this.state = new PrinterState(profile);
  }

  /** `time` is in seconds. */
  receive(bytes: Uint8Array, time: number): void {
    const { window, state } = this;
    this.timeOut(time);
    window.append(bytes, Math.min(this.nextOffset, this.scanned));
    const { base, end } = window;
    const found = (sequence: Sequence) => this.act(sequence);
    this.scanned = base + Scanner.of(state.profile).scan(window, this.scanned - base, end - base, found);
    this.parse(end);
  }

  /** Some printers wait only so long for the rest of a real-time command, and then take its first byte alone. */
  private timeOut(time: number): void {
    const { end } = this.window;
    const isLate = time - this.receivedAt > (this.state.profile.realtimeTimeout ?? Infinity);
    this.receivedAt = time;
    if (isLate && this.nextOffset === end - 1 && this.latest?.parsed.frame.complete)
      this.nextOffset = this.scanned = end;
  }

  private act({ at, parsed, realtime }: Sequence): void {
    const { window, state } = this;
    const offset = window.base + at;
    // Up to its first byte, which finds the command that it stands in, or that it is.
    this.parse(offset + 1);
    const around = this.latest?.offset === offset ? undefined : this.latest?.parsed;
    if (around?.command.blocksRealtime && around.support === 'supported') return;
    // The decoder expects no reply where few of the profile's printers would send one.
    if (around && realtime.rare && state.profile.dialects.length > 1) return;
    if (!isSwitchedOn(realtime, state.settings)) return;
    if (realtime.cancels) [this.nextOffset, this.latest] = [offset + parsed.length, undefined];
    this.firmware.realtime(parsed, window.slice(offset, offset + parsed.length));
  }

  private parse(limit: number): void {
    const { state, latest } = this;
    const { bytes, base } = this.window;
    if (latest?.offset === this.nextOffset && limit < this.nextOffset + latest.parsed.wants) return;
    while (this.nextOffset < limit) {
      const at = this.nextOffset - base;
      if ((bytes[at] ?? 0) >= FIRST_PRINTABLE) {
        state.midLine ||= state.settings.selected;
        this.nextOffset++;
        continue;
      }
      const parsed = state.framer.read(bytes, at, limit - base, state.settings);
      this.latest = { offset: this.nextOffset, parsed };
      if (parsed.wants > LONGEST_HELD) this.nextOffset += parsed.wants;
      if (parsed.wants > 0) return;
      this.nextOffset += parsed.length;
      if (state.whyIgnored(parsed)) continue;
      state.carryOut(parsed, null);
      if (!parsed.command.realtime) this.firmware.buffered(parsed, bytes.subarray(at, at + parsed.length));
    }
  }
}
