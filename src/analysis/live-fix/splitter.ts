// Holds what the till sends, and splits it into pieces: whole jobs where it can, and else at the ends of commands.
import { latin1 } from '../../common/format.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { endOf, type SentItem } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { PRINTING } from '../../printer/actions.js';
import { Follower, isGarbage, isSureCut } from './follower.js';
import { MovedPolls } from './moved-polls.js';
import { isAside, isAwaited, openingOf } from './requests.js';
import type { MendRequest } from './types.js';

export interface Piece {
  readonly bytes: Buffer;
  /** A `fragment` is some of one command or one run of text. It is never mended. */
  readonly extent: MendRequest['extent'] | 'fragment';
  /** Bytes that were sent ahead as a poll have been put back in it. */
  readonly hasPollAsData: boolean;
  /** The settings that the till's own bytes have made by its start. */
  readonly settings: Settings;
  /** A command in it that the till waits on. */
  readonly awaited: ParsedCommand | undefined;
}

/** A place between two items. */
interface Mark {
  readonly offset: number;
  readonly settings: Settings;
  /** Something has been sent since the last cut or reset. */
  readonly isInJob: boolean;
}

const UNFINISHED_UTF8 = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

export class Splitter {
  readonly till: Follower;
  private awaited: ParsedCommand | undefined;
  private chunks: Buffer[] = [];
  private readonly polls = new MovedPolls();
  /** Where the held bytes begin, and where the last whole item ends. */
  private start: Mark;
  private whole: Mark;
  /** The held bytes go on with an item whose start has gone. */
  private isContinued = false;
  private isInText = false;
  private hasPrinted = false;
  /** The last of the held items that is no aside. */
  private last: 'none' | 'cut' | 'other' = 'none';
  /** After bytes that are no command, a cut may be only more garbage. */
  private hasGarbage = false;
  private isInHandshake = false;

  constructor(
    profile: Profile,
    private readonly emit: (piece: Piece) => void,
  ) {
    this.till = new Follower(profile, (item) => this.add(item));
    this.start = this.whole = { offset: 0, settings: profile.powerOn, isInJob: false };
  }

  get size(): number {
    return this.till.end - this.start.offset;
  }

  get isInJob(): boolean {
    return this.whole.isInJob || this.isInText || this.till.isInCommand;
  }

  /** Whether every byte of the pending command is still held. */
  get holdsPending(): boolean {
    return this.till.pending !== undefined && this.till.offset >= this.start.offset;
  }

  /** Emits the jobs that are over, whatever holding cannot help, and everything if the till waits on a command. */
  write(bytes: Buffer): void {
    const { till } = this;
    this.chunks.push(bytes);
    till.take(bytes);
    if (till.pending?.frame.complete && till.pending.isRequest) this.awaited ??= till.pending;
    if (till.isInCommand) this.endText(till.offset);
    if (this.isContinued) this.emitFragment();
    else if (this.last !== 'other' && !this.hasGarbage) this.emitWhole('to-cut');
    if (this.awaited) this.release();
  }

  /** Notes a poll that came here, inside the pending command, and has been sent ahead. */
  notePoll(bytes: Buffer): void {
    const { pending, offset, end } = this.till;
    if (pending?.command.family === 'image') this.polls.add(offset, end, bytes);
  }

  /** Emits everything. With `isClosed`, the till has ended its connection. */
  release(isClosed = false): void {
    const { till } = this;
    if (isClosed && !this.mayEndInCharacter()) this.endText(till.end);
    const isOver = this.whole.offset === till.end;
    if (this.last !== 'other' && (isOver || !this.hasGarbage)) this.emitWhole('to-cut');
    else this.emitWhole(isOver && isClosed ? 'to-close' : 'start');
    this.emitFragment();
  }

  /** For after `release`, when the next bytes may not go on from these. */
  loseTrack(): void {
    this.till.loseTrack();
    this.isContinued = this.isInText = false;
    this.start = this.whole = { ...this.whole, offset: this.till.end, isInJob: true };
  }

  private add(item: SentItem): void {
    if (item.kind === 'text') {
      this.beginPrintData();
      this.isInText = this.hasPrinted = true;
      return;
    }
    const { parsed } = item;
    this.polls.commandEnded(item.offset, endOf(item));
    this.endText(item.offset, item.settings);
    const isUnknown = parsed.support === 'undefined';
    let { isInJob } = this.whole;
    if (!isAside(parsed) && (!isUnknown || isGarbage(item))) {
      this.beginPrintData();
      if (isSureCut(item)) this.last = 'cut';
      this.hasGarbage ||= isGarbage(item);
      this.hasPrinted ||= parsed.actionType !== undefined && PRINTING.has(parsed.actionType);
      isInJob = item.ignored !== undefined || !(parsed.resets || (this.last === 'cut' && this.hasPrinted));
      this.hasPrinted &&= isInJob;
    }
    // The host's answer to a block of a reply is a control code that means nothing elsewhere.
    this.isInHandshake = parsed.command.handshake ?? (this.isInHandshake && isUnknown);
    if ((isAwaited(parsed) || this.isInHandshake) && !this.awaited?.command.realtime) this.awaited = parsed;
    this.mark(endOf(item), isInJob);
  }

  private beginPrintData(): void {
    if (this.last === 'cut' ? !this.hasGarbage : this.last === 'none' && this.awaited)
      this.emitWhole('to-cut');
    this.last = 'other';
  }

  private endText(offset: number, settings?: Settings): void {
    if (this.isInText) this.mark(Math.min(offset, this.till.end), true, settings);
    this.isInText = false;
  }

  private mark(offset: number, isInJob: boolean, settings = this.till.printer.settings): void {
    this.whole = { offset, settings, isInJob };
    // A list may turn out to have ended among the bytes that have gone.
    if (offset < this.start.offset) return;
    if (this.isContinued) this.emitUpTo(this.whole, 'fragment');
    this.isContinued = false;
  }

  private mayEndInCharacter(): boolean {
    const last = latin1(this.held().subarray(-3));
    return (this.till.printer.settings.twoByte ? /[\x80-\xff]$/ : UNFINISHED_UTF8).test(last);
  }

  private held(): Buffer {
    const [only, second] = this.chunks;
    const held = only && !second ? only : Buffer.concat(this.chunks);
    this.chunks = [held];
    return held;
  }

  private emitWhole(extent: MendRequest['extent']): void {
    const { start, whole } = this;
    if (whole.offset <= start.offset) return;
    const reader = { profile: this.till.printer.profile, settings: start.settings };
    const hasStart = !start.isInJob || openingOf(this.held(), reader) === 'reset';
    this.emitUpTo(whole, hasStart ? extent : 'rest');
  }

  private emitFragment(): void {
    if (this.size === 0) return;
    this.isContinued = true;
    this.emitUpTo({ ...this.whole, offset: this.till.end, isInJob: true }, 'fragment');
  }

  private emitUpTo(end: Mark, extent: Piece['extent']): void {
    const { offset, settings } = this.start;
    const [held, length] = [this.held(), end.offset - offset];
    const bytes = this.polls.putBack(held, offset, length, this.till);
    this.chunks = length < held.length ? [held.subarray(length)] : [];
    const { awaited } = this;
    [this.start, this.awaited, this.last, this.hasGarbage] = [end, undefined, 'none', false];
    const hasPollAsData = bytes.length > length;
    // Those bytes have completed the picture.
    if (hasPollAsData && extent === 'fragment') this.loseTrack();
    if (length > 0) this.emit({ bytes, extent, settings, awaited, hasPollAsData });
  }
}
