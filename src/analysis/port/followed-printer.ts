// A printer of the port's own, beside the decoder's: one does what the job means, and one gets the rewritten job.
import { Framer } from '../../decoder/framing/framer.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { commandItem, type SentItem, textItem } from '../../decoder/items.js';
import type { Action } from '../../dissectors/spec/actions.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { printWidthOf, type Settings } from '../../dissectors/spec/settings.js';
import { blockFor } from '../../printer/blocks.js';
import type { Block } from '../../printer/elements.js';
import type { Memory } from '../../printer/memory.js';
import { Printer } from '../../printer/printer.js';

const placeOf = (buffer: Uint8Array, offset: number) =>
  ({ stream: 0, offset, length: buffer.length, time: null, buffer, start: 0 }) as const;

export class FollowedPrinter extends Printer {
  /** The offset of the item that is being ported. */
  offset = 0;

  constructor(profile: Profile, settings: Settings, memory?: Memory) {
    super(profile, {}, memory);
    this.settings = settings;
  }

  /** The width of the line. */
  get room(): number {
    return printWidthOf(this.settings, this.profile.model);
  }

  get graphicPage(): Block {
    return this.mechanism.graphic.block(this);
  }

  /** A printer to try bytes on, with the same settings and memory, at the start of a line. */
  copy(): FollowedPrinter {
    return new FollowedPrinter(this.profile, this.settings, this.memory);
  }

  /** Takes up a line that another printer has begun. */
  joinLine(x: number, isMidLine: boolean): void {
    Object.assign(this.mechanism.buffer, { x, isMidLine });
  }

  /** How it reads these bytes, if as one command of its own with nothing out of range. */
  read(bytes: Uint8Array): ParsedCommand | undefined {
    const parsed = Framer.of(this.profile).read(bytes, 0, bytes.length, this.settings);
    const isLegal = !parsed.refusal && parsed.violations.length === 0;
    return isLegal && parsed.length === bytes.length ? parsed : undefined;
  }

  /** The command may be another printer's. */
  obey(parsed: ParsedCommand, bytes: Uint8Array): void {
    this.take(commandItem(placeOf(bytes, this.offset), this, parsed, undefined));
  }

  /** Commands that it would not carry out are passed over, and print no garbage. */
  send(bytes: Uint8Array): void {
    for (const { at, length, parsed } of trialParse(bytes, this.profile, this.settings)) {
      const part = bytes.subarray(at, at + length);
      if (!parsed) this.take(textItem(placeOf(part, this.offset), this, false));
      else if (!this.whyIgnored(parsed)) this.obey(parsed, part);
    }
  }

  /** What the command's action would print, given that much room. */
  blockOf(
    parsed: ParsedCommand,
    action: Action,
    room: number,
    settings: Settings = this.settings,
  ): Block | undefined {
    const { profile, storage } = this;
    const source: SentItem = commandItem(placeOf(new Uint8Array(), this.offset), this, parsed, undefined);
    return blockFor(action, { source, parsed, settings, profile, storage, room, listener: {} });
  }
}
