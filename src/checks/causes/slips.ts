// Searches doubtful commands for the slip behind them, and reports it with its symptoms folded under it.
import { isPrefix, NUL, SPACE } from '../../common/bytes.js';
import type { Finding } from '../../decoder/findings.js';
import type { ParsedCommand } from '../../decoder/framing/parsed-command.js';
import { placeIn, type SentItem, type UnknownItem } from '../../decoder/items.js';
import { LOOK_AHEAD } from '../../decoder/stream-decoder.js';
import { WorkLimit } from '../../printer/work-limit.js';
import { undoForJob } from '../../repair/conversions/candidates.js';
import { JobCosts, type LineState, type ParseState } from '../../repair/cost/job.js';
import { isDoubtful, placesWithoutPrefix } from '../../repair/doubts.js';
import { editsOf, inStream } from '../../repair/edits.js';
import { findRepair } from '../../repair/search.js';
import type { Suspect } from '../../repair/slips/candidate.js';
import type { CheckContext } from '../check.js';
import { diagnoseLimit } from '../limits.js';
import { tryJob } from '../stream/trial-job.js';
import { onwardFrom } from '../support/bytes.js';
import { printsBlock } from '../support/printer.js';
import { describeRepair } from './describe-repair.js';
import { foldFrom, type Found, reachOf } from './symptoms.js';

/** In steps of a search: enough for a thousand fruitless ones at once, and then for one in every few receipts. */
const WORK = { atOnce: 1 << 18, forEachByte: 0.1 };
/** A search that finds a cause counts for this share, so that a fault in every receipt is always found. */
const SHARE_IF_FOUND = 1 / 4;
/** Putting a search's candidates together takes about as long as this many steps. */
const STEPS_OF_A_SEARCH = 64;
type Item = SentItem | UnknownItem;

/** How many bytes after a command are read for the symptoms of a wrong length. */
const NEARBY = 32;

/** The costs are those of ESC/POS. In another language they are trusted only for sized data that runs into a fault. */
function hasWrongLength(item: Item, bytes: Uint8Array): boolean {
  if (item.kind !== 'command' || item.parsed.command.fields.at(-1)?.kind !== 'data') return false;
  const next = bytes.subarray(item.length, item.length + NEARBY);
  return (
    item.ignored === 'truncated' || (!item.ignored && tryJob(next, item.profile, item.settings).faults > 0)
  );
}

export class SlipFinder {
  /** The offset up to which the bytes have been dealt with. */
  private coveredUntil = 0;
  private readonly work = new WorkLimit(WORK.atOnce, WORK.forEachByte);
  private limitReportedIn = 0;

  constructor(private readonly context: CheckContext) {}

  /** For bytes whose cause is already known. */
  cover(until: number): void {
    this.coveredUntil = Math.max(this.coveredUntil, until);
  }

  covers({ offset }: Item): boolean {
    return offset < this.coveredUntil;
  }

  /** Searches the item, and reports what is found. */
  examine(item: Item, state: ParseState): void {
    const { context } = this;
    // A command that was broken into has a finding of its own, and its end cannot be judged.
    if (this.covers(item) || context.isInterrupted() || context.injectedBytes() > 0) return;
    if (this.limitReportedIn === item.job && !this.work.allows(0, item.offset)) return;
    const bytes = onwardFrom(item, context);
    if (context.profile.languages && !hasWrongLength(item, bytes)) return;
    const line = item.kind !== 'unknown' && item.midLine ? 'middle' : 'start';
    const costs = new JobCosts(bytes, state, bytes.length < item.length + LOOK_AHEAD);
    const parsed =
      item.kind === 'text' ? undefined : item.kind === 'command' ? item.parsed : costs.read(bytes);
    // Only the head of a very long command is held.
    if (parsed && item.length > parsed.length) return;
    const first = this.search(item, costs, 0, parsed ?? item.length, line);
    if (first) this.reportFrom(item, costs, first);
  }

  /** `token` is the command at `at`, or the length of the text there. */
  private search(
    item: Item,
    whole: JobCosts,
    at: number,
    token: ParsedCommand | number,
    line: LineState,
  ): Found | undefined {
    const parsed = typeof token === 'number' ? undefined : token;
    const starts = typeof token === 'number' ? placesWithoutPrefix(whole.bytes, at, at + token) : [at];
    for (const start of starts) {
      const costs =
        start === 0 ? whole : new JobCosts(whole.bytes.subarray(start), whole.state, whole.isWhole);
      if (parsed && !isDoubtful(costs, parsed)) return undefined;
      if (!this.mayWork(item)) return undefined;
      const suspect = { costs, parsed, line: start > at ? 'middle' : line, followsText: start > at } as const;
      const repair = findRepair(suspect);
      const steps = STEPS_OF_A_SEARCH + costs.steps + (costs.pixels.known >> 7);
      this.work.spend(steps * (repair ? SHARE_IF_FOUND : shareIfFruitless(suspect)));
      if (repair) return { at: start, suspect, repair };
    }
    return undefined;
  }

  private mayWork(item: Item): boolean {
    if (this.work.allows(0, item.offset)) return true;
    if (this.limitReportedIn !== item.job) this.context.report(item, diagnoseLimit('searches'));
    this.limitReportedIn = item.job;
    return false;
  }

  /** Reports the slip, and folds its symptoms under it. */
  private reportFrom(item: Item, costs: JobCosts, first: Found): void {
    const { context } = this;
    const cause = this.report(item, first);
    const until = item.offset + this.followSender(item, costs, first);
    this.cover(until);
    if (!cause) return;
    if (first.at + first.repair.end === costs.bytes.length && !costs.isWhole)
      context.report(item, diagnoseLimit('look-ahead'));
    context.blame(cause, item.offset + foldFrom(first, cause.rule), until);
    // What the command was to print is later found to be unprinted.
    if (printsBlock(first.repair.meant)) context.blame(cause, context.printer.startedAt, item.offset);
  }

  /**
   * Reads on after a slip as its sender meant, and reports any other slip there, which the printer's reading would hide.
   * Returns the index at which the symptoms are over and both readings begin a command or text again.
   */
  private followSender(item: Item, costs: JobCosts, first: Found): number {
    const { bytes } = costs;
    let [printerAt, senderAt, until] = [item.length, 0, 0];
    let line: LineState = 'start';
    const goPast = (found: Found) => {
      until = Math.max(until, reachOf(found, bytes, costs.state));
      // A conversion has changed the rest of its job, and its edits mend all of that.
      senderAt = found.repair.candidate.conversion ? until : found.at + found.repair.end;
      line = found.repair.line;
    };
    goPast(first);
    while (senderAt < bytes.length) {
      while (printerAt < senderAt) printerAt += lengthAt(costs, printerAt);
      if (senderAt === printerAt && senderAt >= until) break;
      const length = lengthAt(costs, senderAt);
      const token = (bytes[senderAt] ?? 0) < SPACE ? costs.read(bytes, senderAt) : length;
      const isCutOff = senderAt + length === bytes.length && !costs.isWhole;
      const found = isCutOff ? undefined : this.search(item, costs, senderAt, token, line);
      if (found) {
        this.report(item, found);
        goPast(found);
        continue;
      }
      senderAt += length;
      line = typeof token === 'number' ? 'middle' : costs.placeCost(token, line)[1];
    }
    return senderAt;
  }

  private report(item: Item, { at, suspect, repair }: Found): Finding | undefined {
    const { bytes, state } = suspect.costs;
    const { conversion } = repair.candidate;
    const diagnosis = describeRepair(suspect, repair);
    if (!this.context.isOn(diagnosis.rule)) return undefined;
    const edits = conversion ? undoForJob(bytes, conversion, state).edits : editsOf(bytes, repair);
    const place = placeIn(item, at, at === 0 && suspect.parsed ? item.length : repair.end);
    return this.context.report(place, { ...diagnosis, edits: inStream(bytes, edits, place.offset) });
  }
}

/** Healthy traffic must never use up the searches, so one that has no symptom to explain counts for little or nothing. */
function shareIfFruitless({ parsed, costs }: Suspect): number {
  if (parsed) return parsed.refusal ? 1 : 1 / 8;
  const next = costs.bytes.find((byte) => byte < SPACE);
  return next === NUL || isPrefix(next) ? 0 : 1;
}

/** Of the command or the run of text at `at`. */
function lengthAt(costs: JobCosts, at: number): number {
  const { bytes } = costs;
  let end = at;
  while ((bytes[end] ?? 0) >= SPACE) end++;
  return end > at ? end - at : costs.read(bytes, at).length;
}
