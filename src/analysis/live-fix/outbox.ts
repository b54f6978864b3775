// Has the pieces mended one at a time, and sends them to the printer in order. One that takes too long goes unchanged.
import { hex } from '../../common/format.js';
import { applyEdits } from '../../decoder/edits.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { encodingOf } from '../../dissectors/text/decode.js';
import { switchTo } from '../../dissectors/text/switches.js';
import { Follower } from './follower.js';
import type { Log } from './log.js';
import { openingOf } from './requests.js';
import type { Piece } from './splitter.js';
import type { Mend, MendRequest, MendResult } from './types.js';

export type Forward = (bytes: Buffer) => void;

interface Entry {
  readonly piece: Piece;
  readonly forward: Forward;
  /** When it goes, mended or not. */
  due: number;
}

/** Mending gets less time while the till waits on a command that is behind it. */
const DEADLINE_MS = { usual: 2000, inOrder: 250, realtime: 50 };

const RECODING = new Set(['utf8-text', 'code-page', 'kanji-mode']);

export class Outbox {
  /** It follows what the printer has been sent, after the edits. */
  readonly sent: Follower;
  /** How many bytes have gone to the printer, and how many wait. */
  offset = 0;
  size = 0;
  private readonly queue: Entry[] = [];
  private isMending = false;
  /** An edit may have left the printer in another encoding than the till's. */
  private isRecoded = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    profile: Profile,
    private readonly mend: Mend,
    private readonly log: Log,
    private readonly onSent: () => void,
  ) {
    this.sent = new Follower(profile);
  }

  get isAwaited(): boolean {
    return this.queue.some(({ piece }) => piece.awaited);
  }

  holds(forward: Forward): boolean {
    return this.queue.some((entry) => entry.forward === forward);
  }

  /** It waits there until `advance` or `flush`. */
  add(piece: Piece, forward: Forward): void {
    const { awaited, bytes } = piece;
    const kind = awaited && (awaited.command.realtime ? 'realtime' : 'inOrder');
    const due = performance.now() + DEADLINE_MS[kind ?? 'usual'];
    for (let at = this.queue.length, entry; (entry = this.queue[--at]) && entry.due > due;) entry.due = due;
    this.queue.push({ piece, forward, due });
    this.size += bytes.length;
  }

  /** Sends what needs no mending, and has the next piece mended. */
  advance(): void {
    clearTimeout(this.timer);
    for (let entry; (entry = this.queue[0]);) {
      const request = this.requestFor(entry);
      if (request && entry.due > performance.now()) {
        this.timer = setTimeout(() => this.advance(), Math.ceil(entry.due - performance.now()));
        if (!this.isMending) void this.mendFirst(entry, request);
        return;
      }
      if (request) this.log.unread(this.offset, 'the fixer was not done with them in time');
      this.sendFirst(entry);
    }
  }

  /** Sends everything at once, and unchanged. */
  flush(why: string): void {
    clearTimeout(this.timer);
    for (let entry; (entry = this.queue[0]);) {
      if (this.requestFor(entry)) this.log.unread(this.offset, why);
      this.sendFirst(entry);
    }
  }

  /** Sends bytes at once that leave the printer as it is, or that cannot be followed. */
  sendAside(bytes: Buffer, forward: Forward): void {
    forward(bytes);
    this.offset += bytes.length;
  }

  /** Readies the printer for the first piece. Returns nothing if that cannot be mended. */
  private requestFor({ piece, forward }: Entry): MendRequest | undefined {
    const { bytes, extent } = piece;
    const { printer, isInCommand, isKnown, isAfterGarbage } = this.sent;
    const opening = isInCommand ? 'nothing' : openingOf(bytes, printer);
    if (opening === 'other' && this.isRecoded) this.restoreEncoding(piece, forward);
    this.isRecoded &&= opening === 'nothing';
    const { settings, memory, midLine, profile } = printer;
    if (extent === 'fragment' || opening === 'nothing') return undefined;
    const isSound = opening === 'reset' || (isKnown && !(extent === 'rest' && isAfterGarbage));
    if (isSound && !settings.downloadMode && !memory.isDefiningMacro)
      return { bytes, extent, kept: { settings, memory }, midLine, profile: profile.name };
    this.log.unread(this.offset, 'it is not known how the printer will read them');
    return undefined;
  }

  /** The piece may go unchanged, so it must find the encoding that the till has chosen. */
  private restoreEncoding({ settings }: Piece, forward: Forward): void {
    const { printer, isKnown } = this.sent;
    const encoding = encodingOf(settings);
    const back = isKnown ? switchTo(encoding, printer.profile, printer.settings)?.bytes : undefined;
    if (!back?.length) return;
    this.log.edit('code-page', this.offset, `insert ${hex(back)}, to give the till its ${encoding} back`);
    this.send(Buffer.from(back), forward);
  }

  private async mendFirst(entry: Entry, request: MendRequest): Promise<void> {
    this.isMending = true;
    const result = await this.mend(request).catch((error: unknown) => {
      this.log.unread(this.offset, `the fixer failed (${String(error)})`);
      return undefined;
    });
    this.isMending = false;
    if (this.queue[0] === entry) this.sendFirst(entry, result);
    this.advance();
  }

  private sendFirst({ piece: { bytes }, forward }: Entry, result?: MendResult): void {
    const { offset } = this;
    this.queue.shift();
    this.size -= bytes.length;
    this.send(result?.edits.length ? Buffer.from(applyEdits(bytes, result.edits)) : bytes, forward);
    this.isRecoded ||= result?.edits.some(({ rules }) => rules.some((rule) => RECODING.has(rule))) ?? false;
    if (result) this.log.result(result, offset);
    this.onSent();
  }

  private send(bytes: Buffer, forward: Forward): void {
    this.sendAside(bytes, forward);
    this.sent.take(bytes);
  }
}
