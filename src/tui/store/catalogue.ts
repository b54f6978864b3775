// One decoding of the tape, under one profile: its entries, jobs, replies and findings.
import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { FindingGroups } from '../../analysis/finding-groups.js';
import type { LinkEvent, StreamInfo, Time } from '../../common/traffic.js';
import type { Finding, Severity } from '../../decoder/findings.js';
import type { Item, Place } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { afterReset, type Memory, remember } from '../../paper/memory.js';
import { Column, dropRows, Palette, weightOf } from './column.js';
import { Entries } from './entries.js';
import { FindingLog, rankOf, severityOf } from './finding-log.js';
import type { Entry } from './shapes.js';
import type { Tape } from './tape.js';
import { type Lane, Track } from './track.js';

/** Entries in a row that belong to one job of one stream. Streams that overlap cut a job into several. */
export interface Section {
  readonly id: number;
  readonly first: number;
  readonly end: number;
  readonly job: number;
  readonly worst: Severity | undefined;
  /** As its first entry found it, less what that entry clears. */
  readonly memory: Memory;
}

const MEMORY_WEIGHT = 256;
const MOST_REMEMBERED = 2000;

/** Roughly what it costs to keep `memory` as well as an earlier one. */
function addedWeight(memory: Memory, earlier: Memory): number {
  if (memory === earlier) return 0;
  const images = memory.images.filter((image) => !earlier.images.includes(image));
  const characters = memory.characters === earlier.characters ? 0 : memory.characters.size;
  return images.reduce((sum, { bitmap }) => sum + bitmap.data.length, MEMORY_WEIGHT * (1 + characters));
}

/** Most jobs start with a reset, and so need not keep the last job's symbols and images alive. */
function memoryToKeep({ memory, keptMemory }: Track, first: Entry): Memory {
  const isReset = first.kind === 'command' && !first.ignored && first.parsed.frame.action?.type === 'reset';
  const needed = isReset ? afterReset(memory) : memory;
  const isSame = (Object.keys(needed) as (keyof Memory)[]).every((part) => needed[part] === keptMemory[part]);
  return isSame ? keptMemory : needed;
}

export class Catalogue implements AnalysisSink {
  readonly entries = new Entries();
  readonly findings = new FindingLog();
  readonly groups = new FindingGroups();
  readonly tracks = new Map<number, Track>();
  /** Over all streams. */
  jobs = 0;
  private readonly sections = {
    first: new Column(),
    job: new Column(),
    rank: new Column(),
    memory: new Palette<Memory>(),
    /** Of this section's memory and all earlier ones. */
    memoryWeight: new Column(),
  };
  private latest: Track | undefined;

  constructor(
    private readonly tape: Tape,
    readonly profile: Profile,
  ) {}

  get isEmpty(): boolean {
    return this.entries.first === this.entries.end;
  }

  get weight(): number {
    const { memoryWeight } = this.sections;
    let weight = this.entries.weight + this.findings.weight + weightOf(this.sections);
    weight += memoryWeight.at(memoryWeight.end - 1) - memoryWeight.at(memoryWeight.first);
    for (const track of this.tracks.values()) weight += track.weight;
    return weight;
  }

  stream({ id }: StreamInfo): void {
    const stream = this.tape.streams.get(id);
    if (stream) this.tracks.set(id, new Track(stream, this.profile));
  }

  item(item: Item): void {
    const track = item.stream === this.latest?.stream.info.id ? this.latest : this.tracks.get(item.stream);
    if (!track) return;
    const lane = item.direction === 'to-printer' ? track.lanes['to-printer'] : track.lanes['from-printer'];
    if (item.direction === 'to-printer' && (item.job > track.job || lane.end === 0)) this.jobs++;
    this.add(item, lane, item.job);
    const index = this.entries.end - 1;
    if (item.kind === 'reply') track.addReply(index, item);
    else track.memory = remember(track.memory, item);
    if (lane.waiting.length > 0) for (const finding of lane.waiting.splice(0)) this.attach(finding, lane);
  }

  finding(finding: Finding): void {
    this.groups.add(finding);
    const lane = this.laneOf(finding);
    if (lane) this.attach(finding, lane);
  }

  event({ text }: Pick<LinkEvent, 'text'>, time: Time, stream: number): void {
    const direction = 'to-printer';
    const lane = this.laneOf({ stream, direction });
    if (lane) this.add({ kind: 'event', text, stream, direction, offset: lane.end, length: 0, time }, lane);
  }

  /** Gives a row to the findings that lie past a stream's last byte, such as a capture that is cut short. */
  endStream(stream: number): void {
    const lanes = Object.values(this.tracks.get(stream)?.lanes ?? {});
    const left = lanes.flatMap(({ waiting }) => waiting.splice(0));
    if (left[0]) this.event({ text: 'End of the capture' }, left[0].time, stream);
    for (const finding of left) this.mark(this.entries.end - 1, finding);
  }

  laneOf({ stream, direction }: Pick<Place, 'stream' | 'direction'>): Lane | undefined {
    return this.tracks.get(stream)?.lanes[direction];
  }

  find(place: Pick<Place, 'stream' | 'direction' | 'offset'>): number | undefined {
    const lane = this.laneOf(place);
    return lane && this.entries.find(lane, place.offset);
  }

  findingsAt(index: number): Finding[] {
    return this.findings.worstAt(index) ? this.findings.at(index, this.entries.placeAt(index)) : [];
  }

  /** The reply to the request at `index`, or the request of the reply. */
  partnerOf(index: number): number | undefined {
    const { track, direction } = this.entries.laneAt(index);
    const entry = this.entries.at(index);
    if (direction === 'to-printer') return track.replyTo(index, entry.offset, entry.offset + entry.length);
    if (entry.kind !== 'reply' || entry.answers === null) return undefined;
    return this.entries.find(track.lanes['to-printer'], entry.answers);
  }

  sectionAt(index: number): Section {
    const { first, job, rank, memory } = this.sections;
    const id = first.floor(index);
    return {
      id,
      first: Math.max(first.at(id), this.entries.first),
      end: id + 1 < first.end ? first.at(id + 1) : this.entries.end,
      job: job.at(id),
      worst: severityOf(rank.at(id)),
      memory: memory.at(id),
    };
  }

  /** What the printer held when it came to an entry, as far as the last few entries and the job's start tell. */
  memoryAt(index: number): Memory {
    const section = this.sectionAt(index);
    let { memory } = section;
    for (let at = Math.max(section.first, index - MOST_REMEMBERED); at < index; at++) {
      const entry = this.entries.at(at);
      if (entry.kind !== 'event') memory = remember(memory, entry);
    }
    return memory;
  }

  dropBefore(index: number): void {
    if (index <= this.entries.first) return;
    const run = this.entries.dropBefore(index);
    this.findings.dropBefore(index);
    dropRows(this.sections, this.sections.first.floor(index));
    for (const [id, track] of this.tracks) {
      if (this.tape.streams.has(id)) track.dropBefore(index, run);
      else this.tracks.delete(id);
    }
  }

  private add(entry: Entry, lane: Lane, job = 0): void {
    const { track } = lane;
    if (track !== this.latest || job > track.job) {
      this.latest = track;
      track.job = Math.max(track.job, job);
      const { first, job: jobs, memory, memoryWeight } = this.sections;
      first.push(this.entries.end);
      jobs.push(track.job);
      const kept = memoryToKeep(track, entry);
      memory.push(kept);
      memoryWeight.push(memoryWeight.at(memoryWeight.end - 1) + addedWeight(kept, track.keptMemory));
      track.keptMemory = kept;
    }
    this.entries.add(entry, lane);
  }

  private attach(finding: Finding, lane: Lane): void {
    if (finding.offset >= lane.end) {
      lane.waiting.push(finding);
      return;
    }
    const index = this.entries.find(lane, finding.offset);
    if (index !== undefined) this.mark(index, finding);
  }

  private mark(index: number, finding: Finding): void {
    const { first, rank } = this.sections;
    const id = first.floor(index);
    this.findings.add(index, finding);
    rank.set(id, Math.max(rank.at(id), rankOf(finding.severity)));
  }
}
