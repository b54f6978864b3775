// The part of the item index that belongs to one stream.
import type { Direction } from '../../common/traffic.js';
import type { Finding } from '../../decoder/findings.js';
import type { ReplyItem } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { type Status, STATUS_FLAGS } from '../../dissectors/spec/reply.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { EMPTY_MEMORY } from '../../printer/memory.js';
import { Printer } from '../../printer/printer.js';
import type { BufferedStream } from './capture-buffer.js';
import { dropRows, NumberColumn, ObjectColumn, sizeOfTable } from './column.js';
import type { Payload } from './payload.js';

/** The index of one direction of a stream. */
export class FlowIndex {
  /** The numbers of this flow's entry runs, in order. */
  readonly runs = new NumberColumn();
  /** The offset after its last item. */
  end = 0;
  /** Findings that arrived before their item, and wait to be attached to it. */
  pendingFindings: Finding[] = [];
  readonly payload: Payload;

  constructor(
    readonly streamIndex: StreamIndex,
    readonly direction: Direction,
  ) {
    this.payload = streamIndex.stream.payload[direction];
  }
}

/**
 * Replies are searched on both sides of a request, because one hidden in a long command can be answered
 * before that command ends.
 */
const REPLY_SEARCH_RADIUS = 512;

export class StreamIndex {
  readonly flows: Readonly<Record<Direction, FlowIndex>>;
  readonly replies = { entry: new NumberColumn(), answers: new NumberColumn() };
  /** The replies that changed the printer's known status, each with the full status after it. */
  readonly changes = { entry: new NumberColumn(), status: new ObjectColumn<Status>() };
  /** The printer's stored images and symbols: now, and at the start of the latest section. */
  readonly printer: Printer;
  sectionMemory = EMPTY_MEMORY;
  status: Status = {};
  settings: Settings;
  job = 1;

  constructor(
    readonly stream: BufferedStream,
    public profile: Profile,
  ) {
    this.printer = new Printer(profile);
    this.settings = profile.powerOn;
    this.flows = {
      'to-printer': new FlowIndex(this, 'to-printer'),
      'from-printer': new FlowIndex(this, 'from-printer'),
    };
  }

  get sizeInBytes(): number {
    const runs = this.flows['to-printer'].runs.sizeInBytes + this.flows['from-printer'].runs.sizeInBytes;
    return runs + sizeOfTable(this.replies) + sizeOfTable(this.changes);
  }

  addReply(entry: number, { answers, reply: { status } }: ReplyItem): void {
    this.replies.entry.push(entry);
    this.replies.answers.push(answers ?? -1);
    if (!status || STATUS_FLAGS.every((flag) => (status[flag] ?? this.status[flag]) === this.status[flag]))
      return;
    this.status = { ...this.status, ...status };
    this.changes.entry.push(entry);
    this.changes.status.push(this.status);
  }

  /** The offset of the request that the reply at `entry` answers. */
  requestOf(entry: number): number | null {
    const offset = this.replies.answers.at(this.replies.entry.floor(entry));
    return offset < 0 ? null : offset;
  }

  /** The first reply whose request lies between `from` and `until`, the byte range of the item at `entry`. */
  replyTo(entry: number, from: number, until: number): number | undefined {
    const { entry: entries, answers } = this.replies;
    const near = entries.floor(entry);
    const end = Math.min(entries.end, near + REPLY_SEARCH_RADIUS);
    for (let row = Math.max(entries.first, near - REPLY_SEARCH_RADIUS); row < end; row++)
      if (answers.at(row) >= from && answers.at(row) < until) return entries.at(row);
    return undefined;
  }

  /** The printer's last known status at `entry`. */
  statusAt(entry: number): Status {
    const row = this.changes.entry.floor(entry);
    return row < this.changes.entry.first ? {} : this.changes.status.at(row);
  }

  dropBefore(entry: number, run: number): void {
    for (const { runs } of Object.values(this.flows)) runs.dropBefore(runs.floor(run - 1) + 1);
    dropRows(this.replies, this.replies.entry.floor(entry - 1) + 1);
    // The last change before `entry` is kept, because it gives the status of the entries that follow.
    dropRows(this.changes, this.changes.entry.floor(entry - 1));
  }
}
