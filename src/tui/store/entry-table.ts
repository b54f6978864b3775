// Stores every item of a capture in about five bytes. An item is rebuilt from the payload when it is needed.
import type { Time } from '../../common/traffic.js';
import { WHY_IGNORED } from '../../decoder/describe/item.js';
import type { Ignored, Place } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { packTime, unpackTime } from './capture-buffer.js';
import { dropRows, NumberColumn, ObjectColumn, sizeOfTable } from './column.js';
import {
  type EntryTemplate,
  type IndexEntry,
  kindOf,
  PADDING,
  rebuildEntry,
  templateOf,
} from './entry-template.js';
import type { FlowIndex } from './stream-index.js';

const IGNORED = [undefined, ...(Object.keys(WHY_IGNORED) as Ignored[])];
/** Runs are limited to this length, so that an entry's offset within its run fits in two bytes. */
const MAX_RUN_BYTES = 2 ** 16;

/** Consecutive entries of one write and one job. What they have in common is stored once. */
interface EntryRun {
  /** `first` is the index of the run's first entry, and `next` that of the following run. */
  readonly first: number;
  readonly next: number;
  readonly offset: number;
  readonly end: number;
  readonly time: Time;
  readonly job: number;
  readonly flow: FlowIndex;
  readonly profile: Profile;
}

export class EntryTable {
  private readonly rows = {
    /** The entry's offset from the start of its run. */
    start: new NumberColumn(),
    /** Bit 0 is `midLine`. The higher bits are an index into `IGNORED`. */
    flags: new NumberColumn(),
    template: new ObjectColumn<EntryTemplate>(),
    settings: new ObjectColumn<Settings>(),
  };
  private readonly runs = {
    first: new NumberColumn(),
    offset: new NumberColumn(),
    end: new NumberColumn(),
    time: new NumberColumn(),
    job: new NumberColumn(),
    flow: new ObjectColumn<FlowIndex>(),
    profile: new ObjectColumn<Profile>(),
  };
  /** The run that is still growing. It ends at its flow's current end. */
  private openRun: Omit<EntryRun, 'first' | 'next' | 'end'> | undefined;
  private latestTemplate: EntryTemplate | undefined;
  private cachedRun: EntryRun | undefined;

  get first(): number {
    return this.rows.start.first;
  }

  get end(): number {
    return this.rows.start.end;
  }

  get sizeInBytes(): number {
    return sizeOfTable(this.rows) + sizeOfTable(this.runs);
  }

  /** Consecutive padding is merged into one entry, so that a thousand NULs take one row. */
  add(entry: IndexEntry, flow: FlowIndex): void {
    const { rows, runs } = this;
    const { streamIndex } = flow;
    const { offset, time } = entry;
    const template = templateOf(entry, streamIndex.profile);
    let flags = 0;
    if (entry.kind === 'command' || entry.kind === 'text') {
      streamIndex.settings = entry.settings;
      streamIndex.profile = entry.profile;
      flags = (entry.ignored ? IGNORED.indexOf(entry.ignored) * 2 : 0) + Number(entry.midLine);
    }
    const { job, profile } = streamIndex;
    let { openRun } = this;
    const isEvent = entry.kind === 'event';
    const continuesRun =
      openRun?.flow === flow && openRun.time === time && openRun.job === job && openRun.profile === profile;
    if (!openRun || !continuesRun || isEvent || offset - openRun.offset >= MAX_RUN_BYTES) {
      if (openRun) runs.end.set(runs.end.end - 1, openRun.flow.end);
      if (!isEvent) flow.runs.push(runs.first.end);
      runs.first.push(this.end);
      runs.offset.push(offset);
      runs.end.push(offset);
      runs.time.push(packTime(time));
      runs.job.push(job);
      runs.flow.push(flow);
      runs.profile.push(profile);
      openRun = { flow, time, job, profile, offset };
      this.openRun = isEvent ? undefined : openRun;
      this.latestTemplate = undefined;
    }
    this.cachedRun = undefined;
    flow.end = offset + entry.length;
    if (template === PADDING && this.latestTemplate === PADDING) return;
    this.latestTemplate = template;
    rows.start.push(offset - openRun.offset);
    rows.flags.push(flags);
    rows.template.push(template);
    rows.settings.push(streamIndex.settings);
  }

  templateAt(index: number): EntryTemplate {
    return this.rows.template.at(index);
  }

  /** The printer's settings before the entry took effect. */
  settingsAt(index: number): Settings {
    return this.rows.settings.at(index);
  }

  profileAt(index: number): Profile {
    return this.runAt(index).profile;
  }

  flowAt(index: number): FlowIndex {
    return this.runAt(index).flow;
  }

  placeAt(index: number): Place {
    const { start } = this.rows;
    const { flow, time, offset: base, end, next } = this.runAt(index);
    const offset = base + start.at(index);
    const length = (index + 1 < next ? base + start.at(index + 1) : end) - offset;
    return { stream: flow.streamIndex.stream.info.id, direction: flow.direction, offset, length, time };
  }

  at(index: number): IndexEntry {
    const { rows } = this;
    const { flow, job, profile } = this.runAt(index);
    const template = rows.template.at(index);
    const flags = rows.flags.at(index);
    return rebuildEntry(template, this.placeAt(index), flow.payload, {
      job,
      profile,
      settings: rows.settings.at(index),
      midLine: (flags & 1) === 1,
      ignored: IGNORED[flags >> 1],
      answers:
        flow.direction === 'from-printer' && kindOf(template) === 'reply'
          ? flow.streamIndex.requestOf(index)
          : null,
    });
  }

  /**
   * The entry that holds a byte, or the flow's last entry for a byte past its end. Undefined for a dropped
   * byte.
   */
  find(flow: FlowIndex, offset: number): number | undefined {
    const { runs, rows } = this;
    const row = flow.runs.floor(offset, (run) => runs.offset.at(run));
    if (row < flow.runs.first) return undefined;
    const run = flow.runs.at(row);
    const wanted = offset - runs.offset.at(run);
    let [low, high] = [Math.max(this.first, runs.first.at(run)), this.endOfRun(run) - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (rows.start.at(middle) <= wanted) low = middle;
      else high = middle - 1;
    }
    return low <= high && rows.start.at(low) <= wanted ? low : undefined;
  }

  /** Returns the first run that is kept. */
  dropBefore(index: number): number {
    const run = this.runs.first.floor(index);
    this.cachedRun = undefined;
    dropRows(this.rows, index);
    dropRows(this.runs, run);
    return run;
  }

  private endOfRun(run: number): number {
    const { first } = this.runs;
    return run + 1 < first.end ? first.at(run + 1) : this.end;
  }

  /** Caches the latest run, because entries are mostly read in order. */
  private runAt(index: number): EntryRun {
    const { cachedRun, runs, openRun } = this;
    if (cachedRun && index >= cachedRun.first && index < cachedRun.next) return cachedRun;
    const run = runs.first.floor(index);
    return (this.cachedRun = {
      first: runs.first.at(run),
      next: this.endOfRun(run),
      offset: runs.offset.at(run),
      end: openRun && run === runs.first.end - 1 ? openRun.flow.end : runs.end.at(run),
      time: unpackTime(runs.time.at(run)),
      job: runs.job.at(run),
      flow: runs.flow.at(run),
      profile: runs.profile.at(run),
    });
  }
}
